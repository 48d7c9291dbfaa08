"""The shortest lockdown that reaches a chance of elimination."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from simulator.branching.chance import AnyChance, ExactChance, Probability
from simulator.branching.exact.elimination import exact_chances_by_length
from simulator.branching.summarising import ENOUGH_RUNS, elimination_chances
from simulator.errors import InputError
from simulator.parallel.tasks import Runner, in_process
from simulator.scenario.scenario import Scenario
from simulator.strategy.lockdown import check_lockdown_matters, lockdown_day

_MAX_CHECKS = 8
_LENGTHS_AT_ONCE = 64


class Shortest(NamedTuple):
    """The result of a search for the shortest lockdown that reaches a target chance."""

    target: float
    days: int | None
    """None if no length reaches the target."""
    longest: int
    check: AnyChance
    """The chance of elimination at `days`, or else at the longest possible lockdown.

    A simulated chance comes from draws that the search never saw.
    """

    @property
    def elimination_chance(self) -> Probability:
        return Probability.of(self.check)

    def to_dict(self) -> dict[str, object]:
        return {
            "target": self.target,
            "lockdown_days": self.days,
            "longest_tried": self.longest,
            "elimination_chance": self.check.share,
            "elimination_probability": self.check.share,
            "elimination_interval": list(self.check.interval),
            "method": self.check.to_dict()["method"],
        }


def shortest_lockdown(scenario: Scenario, target: float, run: Runner = in_process) -> Shortest:
    """Find the shortest lockdown whose chance of elimination reaches `target`.

    The search uses the exact chance at every length where there is one, and otherwise simulates.
    """
    if not 0 < target < 1:
        raise InputError.in_fields({"target": f"must be between 0 and 1, not {target}"})
    check_lockdown_matters(scenario)
    longest = scenario.days - lockdown_day(scenario)
    for days, exact in enumerate(_exact_by_length(scenario, longest, run)):
        if exact is None:
            return _by_simulation(scenario, target, longest, run)
        if exact.share >= target:
            return Shortest(target, days, longest, exact)
    assert exact is not None
    return Shortest(target, None, longest, exact)


def _exact_by_length(scenario: Scenario, longest: int, run: Runner) -> Iterator[ExactChance | None]:
    for first in range(0, longest + 1, _LENGTHS_AT_ONCE):
        lengths = list(range(first, longest + 1)[:_LENGTHS_AT_ONCE])
        [chances] = run([partial(exact_chances_by_length, scenario, lengths)], "Trying each length")
        yield from chances


def _by_simulation(scenario: Scenario, target: float, longest: int, run: Runner) -> Shortest:
    """Bisect on the length, then check on fresh draws, and lengthen while they clearly fall short.

    A search picks the length whose draws were luckiest, which is why its own figure is not used.
    """

    def chance(days: int, fresh_seeds: int, doing: str) -> AnyChance:
        # A check gets twice the runs of a step of the search.
        runs = min(max(scenario.runs, ENOUGH_RUNS) * (2 if fresh_seeds else 1), 1_000_000)
        trial = scenario.with_lockdown(days).replace(
            runs=runs, seed=(scenario.seed + fresh_seeds) % 2**32
        )
        return elimination_chances([trial], run, f"{doing} {days} days")[0]

    too_short, enough = -1, longest
    if chance(longest, 0, "Trying").share < target:
        return Shortest(target, None, longest, chance(longest, 1, "Checking"))
    while enough - too_short > 1:
        middle = (too_short + enough) // 2
        if chance(middle, 0, "Trying").share >= target:
            enough = middle
        else:
            too_short = middle
    for attempt in range(_MAX_CHECKS):
        days = min(enough + attempt**2, longest)
        check = chance(days, 1 + attempt, "Checking")
        if check.interval[1] >= target:
            return Shortest(target, days, longest, check)
    return Shortest(target, None, longest, chance(longest, 1 + _MAX_CHECKS, "Checking"))
