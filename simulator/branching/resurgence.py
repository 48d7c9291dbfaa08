"""What it costs if the virus outlasts a lockdown, and the country locks down again.

The expected cost is the plan's own, plus the chance that the virus returns times what the return
adds. What it adds changes slowly with the first lockdown's length, so a few lengths are simulated,
all in one pass, and the rest are interpolated. With the exact chance, that gives a smooth curve.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from simulator.branching.engine import run_block
from simulator.branching.exact.elimination import exact_chances_by_length
from simulator.branching.output import DAYS_A_YEAR, daily_losses, first_charged_day, output_lost
from simulator.parallel.tasks import Runner, in_process
from simulator.scenario.economy import Economy
from simulator.scenario.rules import LOCK_DOWN_AGAIN
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS, LOCKDOWN
from simulator.values import WEEK, Counts, Floats

RESURGENCE_RUNS = 360
LONGEST_LOCKDOWN = 130
_SIMULATED_LENGTHS = 9
_LONGEST_SIMULATED = 84
_HIGHEST_LIFTED_LEVEL = 2
_A_REAL_CHANCE = 0.05


class Prospect(NamedTuple):
    """A plan's chance of being enough, and its mean losses with any second lockdown counted."""

    lockdown_days: int
    chance: float
    output_lost_percent: float
    deaths: float


@dataclass(frozen=True, eq=False)
class Resurgence:
    """What a return of the virus brings over a year, for some lengths of the first lockdown."""

    lengths: list[int]
    extra_days: Floats
    """Mean days gained at each level where the virus returns, by [length, level - 1]."""
    days_until_back: Floats
    """Mean days from lifting until lockdown returns, or until the year ends, by length."""
    deaths_if_back: Floats
    deaths_if_eliminated: float
    chances: list[float]
    """The exact chance of elimination for every length from 0. Empty if there is none."""

    def extra_output_lost(self, economy: Economy, days: int) -> float:
        """What a return of the virus adds to the loss, after a lockdown of this length."""
        return float(np.interp(days, self.lengths, self.extra_days @ daily_losses(economy)))

    def extra_lockdown_days(self, days: int) -> float:
        """The mean further days at Level 4 if the virus returns after a lockdown of this length."""
        return float(np.interp(days, self.lengths, self.extra_days[:, LOCKDOWN - 1]))

    def returns_at_once(self, days: int) -> bool:
        """True if a lockdown of this length would be back within a week of lifting."""
        return bool(np.interp(days, self.lengths, self.days_until_back) <= WEEK)

    def prospect(self, scenario: Scenario, chance: float, days: int | None = None) -> Prospect:
        """The scenario's prospect, perhaps with another length of lockdown."""
        days = (scenario.lockdown_length or 0) if days is None else days
        planned = output_lost(scenario, levels_with_lockdown(scenario, days))
        extra = self.extra_output_lost(scenario.economy, days)
        deaths_if_back = float(np.interp(days, self.lengths, self.deaths_if_back))
        deaths = chance * self.deaths_if_eliminated + (1 - chance) * deaths_if_back
        return Prospect(days, chance, planned + (1 - chance) * extra, deaths)

    def curve(self, scenario: Scenario) -> list[Prospect]:
        """The prospect for every length of lockdown that has an exact chance."""
        return [self.prospect(scenario, chance, days) for days, chance in enumerate(self.chances)]


def cheapest_of(curve: Sequence[Prospect]) -> Prospect:
    """The cheapest length that has any real chance of being enough, if one has.

    A lockdown that is sure to fail can look cheap, but only because a second one follows at once.
    """
    plans = [each for each in curve if each.chance >= _A_REAL_CHANCE] or curve
    return min(plans, key=lambda each: each.output_lost_percent)


def can_lock_down_again(scenario: Scenario) -> bool:
    """True if the scenario locks down to eliminate the virus, and then lifts on fixed dates."""
    return (
        scenario.focus == "elimination"
        and not (scenario.rules or scenario.uncertainty)
        and scenario.lockdown_length is not None
        and scenario.lockdown_start < scenario.days
        and scenario.timeline[-1].level <= _HIGHEST_LIFTED_LEVEL
    )


def lockdown_lengths(scenario: Scenario) -> range:
    """The lengths to which the first lockdown can be dragged."""
    return range(min(max(scenario.days - scenario.lockdown_start, 0), LONGEST_LOCKDOWN) + 1)


def levels_with_lockdown(scenario: Scenario, days: int) -> list[int]:
    """`scenario.with_lockdown(days).daily_levels`, without the cost of making that scenario."""
    first = [stage.level for stage in scenario.timeline].index(LOCKDOWN)
    levels = []
    for index, stage in enumerate(scenario.timeline):
        length = scenario.days if stage.days is None else stage.days
        levels += [stage.level] * (days if index == first else length)
    return levels[: scenario.days]


def resurgence_of(scenario: Scenario, run: Runner = in_process) -> Resurgence | None:
    """None unless `can_lock_down_again`. Every length, seed and table of losses shares the work."""
    if not can_lock_down_again(scenario):
        return None
    economy = Economy(charged_from=scenario.economy.charged_from)
    plan = scenario.replace(
        title="", observed=None, seed=0, runs=RESURGENCE_RUNS, economy=economy, intensive_care=None
    )
    doing = "Costing a second lockdown"
    [found] = run([partial(at_every_length, plan.with_lockdown(0))], doing)
    if found is None:
        [found] = run([partial(at_one_length, plan)], doing)
    return found


@lru_cache(maxsize=32)
def at_every_length(plan: Scenario) -> Resurgence | None:
    """None if some length has no exact chance."""
    exact = exact_chances_by_length(plan, lockdown_lengths(plan))
    chances = [each.share for each in exact if each]
    if len(chances) < len(exact):
        return None
    # Past an even chance, too few runs return to measure, and the cost of a return hardly changes.
    longest = next((days for days, each in enumerate(chances) if each >= 0.5), len(chances) - 1)
    lengths = np.linspace(0, min(longest, _LONGEST_SIMULATED), _SIMULATED_LENGTHS).round()
    twice_the_last = np.append(lengths, lengths[-1]).astype(int)
    return _simulate(plan, twice_the_last.repeat(plan.runs // len(twice_the_last)), chances)


@lru_cache(maxsize=32)
def at_one_length(plan: Scenario) -> Resurgence:
    return _simulate(plan, np.full(plan.runs, plan.lockdown_length), [])


def over_a_year(scenario: Scenario) -> Scenario:
    """The scenario under the rule to lock down again, with time for a second lockdown to end."""
    return scenario.replace(days=max(scenario.days, DAYS_A_YEAR), rules=LOCK_DOWN_AGAIN)


def _simulate(plan: Scenario, by_run: Counts, chances: list[float]) -> Resurgence:
    """`by_run` has each run's length of lockdown."""
    year, lengths = over_a_year(plan), np.unique(by_run).tolist()
    plans = {days: year.with_lockdown(days) for days in lengths}
    block = run_block(year, 0, [plans[days] for days in by_run])
    planned = np.array([levels_with_lockdown(year, days) for days in lengths]).T
    planned = planned[:, np.searchsorted(lengths, by_run)]

    last_days = slice(max(plan.days - plan.quiet_days, 0), plan.days)
    back = (block.levels != planned).any(axis=0) | block.caught_locally[last_days].any(axis=0)
    charged = slice(first_charged_day(plan), None)
    extra_days = np.array(
        [(block.levels[charged] == n).sum(0) - (planned[charged] == n).sum(0) for n in LEVELS]
    ).T
    deaths = block.deaths.sum(axis=0)
    unplanned = block.levels != planned
    first_unplanned = np.where(unplanned.any(axis=0), unplanned.argmax(axis=0), year.days)
    days_until_back = first_unplanned - plan.lockdown_start - by_run

    # A length at which the virus never came back takes the figures of all the runs.
    groups = [back & (by_run == days) for days in lengths]
    groups = [each if each.any() else np.ones_like(back) for each in groups]
    return Resurgence(
        lengths,
        np.array([extra_days[each].mean(axis=0) for each in groups]),
        np.array([days_until_back[each].mean() for each in groups]),
        np.array([deaths[each].mean() for each in groups]),
        float(deaths[~back | back.all()].mean()),
        chances,
    )
