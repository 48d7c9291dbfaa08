"""The nearest scenario to a given one that has a lockdown whose length can be varied."""

from typing import Literal, NamedTuple

from simulator.presets import new_zealand
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import MAX_DAYS
from simulator.scenario.timeline import LOCKDOWN, MAX_STAGES, Stage
from simulator.strategy.lockdown import lockdown_day

Change = Literal["rules off", "lockdown added", "lockdown joined", "lockdown ended", "days added"]

_TRIAL_DAYS = 28
_DAYS_TO_NOTICE = 14
_DAYS_AFTER_START = 128
"""Days to simulate from the start of lockdown, as in `nz-2020`.

This leaves room for twelve weeks of lockdown, and then to see whether it worked.
"""


class Nearest(NamedTuple):
    """A scenario with a lockdown to vary, and the changes that were made to get it."""

    scenario: Scenario
    changes: list[Change]
    """Empty if the scenario needed none."""


def with_a_lockdown_to_vary(scenario: Scenario) -> Nearest:
    changes: list[Change] = ["rules off"] if scenario.reacts else []
    stages = list(scenario.timeline)
    if all(stage.level != LOCKDOWN for stage in stages):
        stages = _with_lockdown_added(scenario)
        changes.append("lockdown added")
    index = [stage.level for stage in stages].index(LOCKDOWN)
    before, first, later = stages[:index], stages[index], stages[index + 1 :]
    while later and (later[0].level == LOCKDOWN or later[0].days == 0):
        # Join consecutive Level 4 stages, as when a fit's projection repeats its last stage.
        if later.pop(0).days != 0 and "lockdown joined" not in changes:
            changes.append("lockdown joined")
    if not later:
        first, later = first.replace(days=first.days or _TRIAL_DAYS), [_stage_to_lift_to(before)]
        changes.append("lockdown ended")
    before = before[: MAX_STAGES - 1 - len(later)]
    nearest = scenario.replace(rules=None, timeline=[*before, first, *later])
    start = lockdown_day(nearest)
    needed = min(start + _DAYS_AFTER_START, MAX_DAYS)
    if needed > scenario.days and (start >= scenario.days or set(changes) - {"rules off"}):
        nearest = nearest.replace(days=needed)
        changes.append("days added")
    return Nearest(nearest if changes else scenario, changes)


def _with_lockdown_added(scenario: Scenario) -> list[Stage]:
    """The timeline with a lockdown inserted before the last stage.

    With only one stage, lockdown starts on New Zealand's date or after a fortnight.
    """
    *earlier, last = scenario.timeline
    if not earlier:
        real = scenario.day(new_zealand.LEVEL_4_FROM)
        theirs = scenario.seeding.imports == new_zealand.IMPORTS and 0 <= real < scenario.days
        earlier = [last.replace(days=real if theirs else _DAYS_TO_NOTICE)]
    return [*earlier, Stage(level=LOCKDOWN, days=_TRIAL_DAYS), last]


def _stage_to_lift_to(before: list[Stage]) -> Stage:
    """The stage after lockdown: the one before it, or Level 2 if lockdown began at once."""
    return before[-1].replace(days=None) if before else Stage(level=2)
