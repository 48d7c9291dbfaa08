"""A name for a changed scenario, so that it is never taken for the one that it came from."""

from simulator.presets.diseases import DISEASES
from simulator.presets.scenarios import PRESETS
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.wording.focus import focus_of

_SAID_OR_IDLE = {"title", "days", "runs", "seed", "observed", "focus", "disease", "population"}
"""Fields that a name leaves out.

The context or the headline gives them, or they change nothing that a reader would act on.
"""


def described(scenario: Scenario, start: Scenario | None) -> str:
    """A name from the scenario's policy and its other changes.

    Changes are counted from the real outbreak, or else from `start`.
    """
    name = focus_of(scenario).description(scenario)
    alike = (
        each.scenario
        for each in PRESETS.values()
        if (each.scenario.place, each.scenario.start) == (scenario.place, scenario.start)
    )
    origin = next(alike, start)
    changed = _unsaid_changes(scenario, origin, name) if origin else []
    if len(changed) == 1:
        label = str(Scenario.model_fields[changed[0]].title)
        name += f", with a change to “{label}”"
    elif changed:
        name += f", with {len(changed)} other settings changed"
    return name if len(name) <= 120 else name[:119] + "…"


def _unsaid_changes(scenario: Scenario, origin: Scenario, name: str) -> list[str]:
    said = set(_SAID_OR_IDLE)
    if scenario.disease != origin.disease:
        said |= set(DISEASES["covid-19"].fields)
    if scenario.population != origin.population:
        said.add("hospital_capacity")
    if "slow isolation" in name:
        said.add("isolation_delay")
    ours, theirs = scenario.immunity, origin.immunity
    own_vaccine = ours.vaccine != theirs.vaccine and scenario.disease == origin.disease
    if not (ours.vaccinates and own_vaccine):  # Coverage is said, but not how good the vaccine is.
        said.add("immunity")
    if scenario.reacts:
        said.add("rules")
    if "Rules" in name or _around_lockdown(scenario) == _around_lockdown(origin):
        said.add("timeline")
    return [
        field
        for field in Scenario.model_fields
        if field not in said and getattr(scenario, field) != getattr(origin, field)
    ]


def _around_lockdown(scenario: Scenario) -> list[tuple[int, int | None, float | None]]:
    return [
        (stage.level, None if stage.level == LOCKDOWN else stage.days, stage.transmission)
        for stage in scenario.timeline
    ]
