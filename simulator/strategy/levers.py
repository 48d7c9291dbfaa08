"""Which assumptions move the chance of elimination most."""

from typing import NamedTuple

from simulator.branching.chance import AnyChance
from simulator.branching.summarising import elimination_chances
from simulator.parallel.tasks import Runner, in_process
from simulator.scenario.scenario import Scenario
from simulator.strategy.assumptions import low_and_high


class Lever(NamedTuple):
    """An assumption at a low and a high value, with the chance of elimination at each."""

    label: str
    values: tuple[str, str]
    chances: tuple[AnyChance, AnyChance]

    @property
    def swing(self) -> float:
        return abs(self.chances[1].share - self.chances[0].share)

    def to_dict(self) -> dict[str, object]:
        shares = [chance.share for chance in self.chances]
        return {
            "assumption": self.label,
            "values": self.values,
            "elimination_chance": shares,
            "elimination_probability": shares,
        }


def levers(scenario: Scenario, run: Runner = in_process) -> tuple[AnyChance, list[Lever]]:
    """The chance of elimination as it is, and with each assumption changed, largest move first."""
    ranges = low_and_high(scenario)
    trials = [trial for ends in ranges.values() for trial in ends.values()]
    base, *chances = elimination_chances([scenario, *trials], run, "Varying the assumptions")
    found = [
        Lever(label, (low, high), (chances[2 * index], chances[2 * index + 1]))
        for index, (label, (low, high)) in enumerate(ranges.items())
    ]
    return base, sorted(found, key=lambda lever: -lever.swing)
