"""Alert levels in words."""

from simulator.scenario.scenario import Scenario
from simulator.strategy.lockdown import lockdown_day
from simulator.text import plural

_MEANINGS = {1: "near-normal life", 2: "distancing", 3: "most places shut", 4: "lockdown"}
_FROM_DATA = {1: "fastest spread", 2: "faster spread", 3: "slower spread", 4: "lockdown"}


def level_meanings(scenario: Scenario) -> dict[int, str]:
    return _FROM_DATA if scenario.uncertainty else _MEANINGS


def levels_key(scenario: Scenario) -> str:
    meanings = (f"L{level} {meaning}" for level, meaning in level_meanings(scenario).items())
    return f"Alert levels: {', '.join(meanings)}."


def can_drag_lockdown(scenario: Scenario) -> bool:
    return scenario.lockdown_length is not None and lockdown_day(scenario) < scenario.days


def with_days(days: int) -> str:
    return f"With {plural(days, 'day')} of lockdown" if days else "Without a lockdown"
