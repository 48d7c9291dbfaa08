"""The optimistic and pessimistic scenarios of Hendy 2021's Figure 7."""

from simulator.cases import Cases
from simulator.errors import InputError
from simulator.fitting.setup import imports_of
from simulator.presets import new_zealand
from simulator.presets.scenarios import preset
from simulator.reproduction.behaviour import with_r
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import Imports

OUTLOOKS = {"optimistic": (0.75, 1.78, 0.95), "pessimistic": (0.2, 2.3, 2.2)}
"""The paper's detection, and R at Levels 2 and 3."""


def elimination_scenario(outlook: str, cases: Cases | None = None) -> Scenario:
    """New Zealand to 31 July as the paper sets it up, seeded from a case file if one is given."""
    if outlook not in OUTLOOKS:
        raise InputError(f"the preset must be {' or '.join(OUTLOOKS)}, not {outlook[:40]!r}")
    detection, level_2, level_3 = OUTLOOKS[outlook]
    real = preset("nz-2020")
    scenario = real.replace(
        title=outlook.capitalize(),
        timeline=real.timeline[:4],
        detection=detection,
        reporting_delay=6,
    )
    # The paper's model has no quarantine: every imported case can spread until isolated.
    imports: Imports | None = new_zealand.IMPORTS.replace(quarantine_from=None)
    if cases:
        imports = imports_of(cases, earliest=real.start, latest=real.end)
    if imports is None:
        raise InputError(
            f"the file needs up to 20,000 imported cases from {real.start} to {real.end}"
        )
    # The paper's longer wait for a report is its belief about the data, and not a policy.
    scenario = scenario.replace(seeding={"imports": imports.with_delays_of(scenario)})
    for level, r in {2: level_2, 3: level_3, 4: 0.35}.items():
        scenario = with_r(scenario, level, r)
    return scenario
