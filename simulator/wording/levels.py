"""Alert levels in words."""

from simulator.scenario.parameters import SLOW_ISOLATION
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.strategy.lockdown import lockdown_day
from simulator.text import plural
from simulator.wording.immunity import coverage_words
from simulator.wording.kinds import (
    watches_for_resurgence,
)

_MEANINGS = {1: "near-normal life", 2: "distancing", 3: "most places shut", 4: "lockdown"}
_FROM_DATA = {1: "fastest spread", 2: "faster spread", 3: "slower spread", 4: "lockdown"}

KEY = f"Alert levels: {', '.join(f'{level} {meaning}' for level, meaning in _MEANINGS.items())}."


def level_meanings(scenario: Scenario) -> dict[int, str]:
    return _FROM_DATA if scenario.uncertainty else _MEANINGS


def can_drag_lockdown(scenario: Scenario) -> bool:
    return scenario.lockdown_length is not None and lockdown_day(scenario) < scenario.days


def with_days(days: int) -> str:
    return f"With {plural(days, 'day') if days else 'no days'} at Level 4"


def description(scenario: Scenario) -> str:
    if scenario.reacts and not watches_for_resurgence(scenario):
        return "Rules in place of dates"
    days = scenario.daily_levels.count(LOCKDOWN)
    name = f"{plural(days, 'day')} at Level 4" if days else "No Level 4"
    if watches_for_resurgence(scenario):
        name += ", and again if needed"
    if scenario.immunity.vaccinates:
        name += f", {coverage_words(scenario)}"
    return f"{name}, slow isolation" if scenario.isolation_delay == SLOW_ISOLATION else name
