"""Ready-made rules. The papers name these strategies but give no figures, so ours are assumed."""

from types import MappingProxyType

from simulator.scenario.rules import Rules, Trigger
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN

RULE_SETS = MappingProxyType(
    {
        "elimination": Rules(
            up=Trigger(signal="case_free_days", threshold=1, steps=3),
            down=Trigger(signal="case_free_days", threshold=14),
            minimum_stay=7,
        ),
        "containment": Rules(
            up=Trigger(signal="reported", threshold=20, steps=2),
            down=Trigger(signal="reported", threshold=10),
            lowest=2,
        ),
        "hospitals": Rules(
            up=Trigger(signal="hospital", threshold=400, steps=2),
            down=Trigger(signal="hospital", threshold=300),
            lowest=2,
        ),
    }
)
RULE_NAMES = {
    "elimination": "Eliminate the virus",
    "containment": "Keep cases low",
    "hospitals": "Protect hospitals",
}

SHORTEST_HORIZON = 365
"""The fewest days to simulate under rules.

Rules that hold the virus down without ending it show their cost only over a year or so.
"""


def under_rules(scenario: Scenario, rules: Rules) -> Scenario:
    """The scenario up to its first lockdown, with rules in place of all its dates after that."""
    days = max(scenario.days, SHORTEST_HORIZON)
    if rules.on_resurgence:  # Resurgence rules add to the timeline, and do not replace it.
        return scenario.replace(title="", days=days, rules=rules)
    stages = [stage for stage in scenario.timeline if stage.days != 0]
    levels = [stage.level for stage in stages]
    kept = stages[: levels.index(LOCKDOWN) + 1 if LOCKDOWN in levels else 1]
    handover = min(sum(stage.days or 0 for stage in kept[:-1]), days)
    return scenario.replace(
        title="",
        days=days,
        timeline=kept,
        rules=rules.replace(from_day=max(rules.from_day, handover)),
    )
