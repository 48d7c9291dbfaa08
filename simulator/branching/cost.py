"""What a simulation will take in time and memory, if the virus is about on every day.

The coefficients are from least squares on random scenarios, on one core, and then rounded up.
`python -m tests.benchmarks cost` compares the estimates with measurements.
"""

from typing import NamedTuple

import numpy as np

from simulator.branching.engine import BLOCK_RUNS, block_count
from simulator.branching.exact.elimination import exact_chance
from simulator.branching.exact.imports import MAX_HISTORIES
from simulator.branching.resurgence import (
    RESURGENCE_RUNS,
    can_lock_down_again,
    lockdown_lengths,
    over_a_year,
)
from simulator.branching.summarising import (
    needs_more_runs,
    wants_exact,
    with_enough_runs,
)
from simulator.scenario.delays import ages_infectious, latest_day
from simulator.scenario.protection import people_at_risk
from simulator.scenario.scenario import Scenario

_PEOPLE_A_BUSY_DAY = 10
_WORTH_ASKING = 0.05
"""The most seconds to spend on an exact chance, to learn whether runs must estimate it instead."""


class Cost(NamedTuple):
    """The estimated time and peak memory of a piece of work."""

    seconds: float
    megabytes: float

    def then(self, *others: "Cost") -> "Cost":
        """The cost of this work followed by `others`: the total time and the largest memory."""
        seconds, megabytes = zip(self, *others, strict=True)
        return Cost(sum(seconds), max(megabytes))

    def times(self, count: int) -> "Cost":
        return Cost(count * self.seconds, self.megabytes)


def simulation_cost(scenario: Scenario) -> Cost:
    """The cost of `simulate`, with any further runs that the chance of elimination needs."""
    parts = [_runs_cost(scenario)]
    exact = wants_exact(scenario)
    if exact:
        parts.append(exact_cost(scenario))
        exact = parts[-1].seconds < _WORTH_ASKING and exact_chance(scenario) is not None
    if not exact and needs_more_runs(scenario):
        parts.append(_runs_cost(with_enough_runs(scenario)))
    seconds, megabytes = Cost(0.005 * len(scenario.group_sizes), 0).then(*parts)
    kept = scenario.runs * scenario.days * 24
    # One block is still held while the next is run.
    held = 60 * BLOCK_RUNS * scenario.days if scenario.runs > BLOCK_RUNS else 0
    return Cost(seconds, megabytes + (kept + held) / 1e6)


def resurgence_cost(scenario: Scenario) -> Cost:
    """The cost of working out what a second lockdown would add."""
    if not can_lock_down_again(scenario):
        return Cost(0, 0)
    year = over_a_year(scenario).replace(runs=RESURGENCE_RUNS)
    return exact_cost(scenario, len(lockdown_lengths(scenario))).then(block_cost(year))


def block_cost(scenario: Scenario) -> Cost:
    """The cost of the scenario's first block of runs."""
    runs, days = min(scenario.runs, BLOCK_RUNS), scenario.days + len(scenario.seeding.earlier)
    groups, kinds = (
        len(scenario.group_sizes),
        1 + (scenario.immunity.vaccinates or scenario.response.acts),
    )
    onset, isolation, ages = _lengths(scenario)
    imports = scenario.seeding.imports.total if scenario.seeding.imports else 0
    each_day = 2.2e-4 * groups * (kinds + bool(scenario.intensive_care))
    each_run_day = 4e-8 * kinds * sum(isolation) + 1e-7 * groups * (onset + kinds * ages)
    each_run = 8e-7 * imports + 2e-8 * days * ages if imports else 0
    import_megabytes = 40 if imports else 0
    arrays = 52 * groups + 150
    ring = 0
    if scenario.is_timed:
        types, classes = _types_and_classes(scenario)
        each_day += 1.5e-4 * groups * kinds
        each_run_day += groups * (9e-8 * kinds * classes + ages * (8e-9 * types + 1e-9 * classes))
        ring = 8 * ((2 * groups + 4) * ages * types + 8 * classes + 4 * groups * types)
    each_run_day = _share_of_draws(scenario) * each_run_day + 6e-7 * groups
    return _delays_cost(scenario).then(
        Cost(
            0.005 + days * each_day + runs * (days * each_run_day + each_run),
            (runs * (days * arrays + 50 * max(isolation) + ring)) / 1e6
            + 2
            + import_megabytes
            + _tables_megabytes(scenario),
        )
    )


def exact_cost(scenario: Scenario, timelines: int = 1) -> Cost:
    """The cost of the scenario's exact chance of elimination, for a number of timelines."""
    days, groups = scenario.days, len(scenario.group_sizes)
    kinds, (onset, _, ages) = 1 + scenario.immunity.vaccinates, _lengths(scenario)
    imports = scenario.seeding.imports
    sets = np.count_nonzero(imports.daily) + len(imports.dated) if imports else 0
    histories = min(sets * (110 + ages * onset / 7), MAX_HISTORIES)
    each_day = groups * (1e-9 * kinds * ages + 1e-10 * ages**2 + 6e-8 * groups)
    types = 1
    if scenario.is_timed:
        types, classes = _types_and_classes(scenario)
        each_day += groups * (
            classes * (4e-8 * kinds + 1e-9 * (ages + types)) + 4e-9 * groups * types
        )
    import_ages = ages if sets else 0
    each_timeline = days * (each_day + 1.5e-8 * import_ages) + 5e-8 * histories
    once = (
        3e-5 * days * kinds * groups
        + 2e-7 * histories
        + 3e-4 * len(imports.dated if imports else ())
    )
    cells = min(timelines * (histories + (days + ages) * (groups * types + import_ages)), 2.5e6)
    megabytes = (
        3
        + (64 * cells + 130 * histories + 32 * groups * ages**2) / 1e6
        + _tables_megabytes(scenario)
    )
    return _delays_cost(scenario).then(Cost(once + timelines * each_timeline, megabytes))


def _share_of_draws(scenario: Scenario) -> float:
    """A place as small as a school has too few people to fill every class on every day."""
    if scenario.immunity.waning:
        return 1
    return min(people_at_risk(scenario) / (_PEOPLE_A_BUSY_DAY * scenario.days), 1)


def _runs_cost(scenario: Scenario) -> Cost:
    return block_cost(scenario).times(block_count(scenario))


def _delays_cost(scenario: Scenario) -> Cost:
    onset, isolation, ages = _lengths(scenario)
    seconds = 5e-7 * onset * (onset + sum(set(isolation)))
    if scenario.is_timed:
        types, classes = _types_and_classes(scenario)
        seconds += len(isolation) * (0.01 + types * (3e-4 + ages * (1.2e-5 + 6e-8 * classes)))
    return Cost(seconds, 7e-4 * onset * max(isolation))


def _tables_megabytes(scenario: Scenario) -> float:
    if not scenario.is_timed:
        return 0
    types, classes = _types_and_classes(scenario)
    return 8 + 8e-5 * types * classes * ages_infectious(scenario)


def _types_and_classes(scenario: Scenario) -> tuple[int, int]:
    """About how many `TimedClasses` has, without the cost of working them out."""
    _, isolation, ages = _lengths(scenario)
    if not (scenario.tracing and scenario.traces):
        return 1, ages + max(isolation) // 3
    delay = round(scenario.tracing.delay)
    return ages + min(3 * delay, ages) + 3, 5 * ages + 7 * delay + max(isolation) // 3


def _lengths(scenario: Scenario) -> tuple[int, list[int], int]:
    """In days, the longest time to onset, each group's to isolation, and the time infectious."""
    waits = [each.isolation_delay for each in scenario.group_parameters]
    isolation = [latest_day(scenario.incubation, wait) for wait in waits]
    return latest_day(scenario.incubation, 0), isolation, ages_infectious(scenario)
