"""Imported cases, averaged over their unknown dates."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv

from simulator.branching.history import ImportHistory, known_dates
from simulator.branching.imports import quarantine_day
from simulator.branching.infectiousness import chance_of_any
from simulator.scenario.delays import SpreadClock, after
from simulator.scenario.distributions import Incubation
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import Imports
from simulator.values import Counts, Floats

_POINTS, _LATTICE = 4093, (1, 1210, 1542)
"""A rank-1 lattice rule, to integrate over the three waits in a case's history."""

MAX_HISTORIES = 600_000
"""The most histories for an exact chance.

Years of imports with delays of months can have more, and are left to simulation.
"""


class _Histories(NamedTuple):
    """A row for each history that a set of cases with the same known dates could have had."""

    cases: Counts
    infection: Counts
    clock_start: Counts
    arrival_age: Counts
    isolation_age: Counts
    probability: Floats


class ImportedCases:
    """The imported cases outside quarantine, dated on the scenario's calendar."""

    def __init__(self, scenario: Scenario, imports: Imports) -> None:
        self._scenario, clock = scenario, SpreadClock.of(scenario)
        generation = clock.by_day
        offset = scenario.day(imports.start)
        dates, self._counts = known_dates(imports)
        rows = _histories(imports, scenario.incubation, scenario.isolation_delay, clock)
        arrived, reported = dates[rows.cases, 1] + offset, dates[rows.cases, 0] + offset
        infection = rows.infection + offset
        arrival = np.where(np.isnan(arrived), infection, arrived)
        free = arrival < quarantine_day(scenario, imports)
        rows = rows._replace(infection=infection, clock_start=rows.clock_start + offset)
        self._rows = _Histories._make(each[free] for each in rows)
        self._entry = np.where(reported < 0, -np.inf, np.maximum(infection, arrival).clip(0))[free]
        # Cases infected long before the first day, or after the last, infect nobody in the run.
        days = self._rows.clock_start.clip(-len(generation), scenario.days)
        self._days, self._cohort = np.unique(days, return_inverse=True)
        # Spread by [starting age, age]. The first row is for -1: spreading since before infection.
        self._profiles = after(np.arange(-1, len(generation) + 1)[:, None], range(len(generation)))
        self._profiles *= generation
        self._companions = scenario.subclinical_share / scenario.clinical_share

    def mean_force(self) -> Floats:
        """The expected force of infection from imported cases, by day."""
        scenario, rows = self._scenario, self._rows
        people = rows.probability * self._counts[rows.cases]
        shape = len(self._days), len(self._profiles)
        arrived, isolated = (
            np.bincount(self._cohort * shape[1] + age + 1, people, math.prod(shape)).astype(float)
            for age in (rows.arrival_age, rows.isolation_age)
        )
        own, companion = self._offspring(arrived, isolated)
        by_age = (own + self._companions * companion).reshape(shape) @ self._profiles
        day = self._days[:, None] + np.arange(by_age.shape[1])
        within = (day >= 0) & (day < scenario.days)
        return np.bincount(day[within], by_age[within], scenario.days).astype(float)

    def chance_that_none_lasts(self, lasting: Floats) -> Floats:
        """The chance, by timeline, that no imported case starts a chain that lasts to the end.

        `lasting` is the number of lasting chains that a unit of force starts, by [day, timeline].
        """
        scenario, rows = self._scenario, self._rows
        ages = self._profiles.shape[1]
        ahead = np.pad(lasting, ((ages, ages), (0, 0)))[
            self._days[:, None] + ages + np.arange(ages)
        ]
        from_age = self._profiles @ ahead
        own, companion = (
            chance_of_any(np.maximum(mean, 0), scenario.dispersion)
            for mean in self._offspring(
                from_age[self._cohort, rows.arrival_age + 1],
                from_age[self._cohort, rows.isolation_age + 1],
            )
        )
        lasts = 1 - (1 - own) * np.exp(-self._companions * companion)
        lasts[
            (self._entry >= scenario.days - scenario.quiet_days) & (self._entry < scenario.days)
        ] = 1
        cases, firsts = np.unique(rows.cases, return_index=True)
        each = np.add.reduceat(rows.probability[:, None] * lasts, firsts)
        return np.asarray(np.prod(np.maximum(1 - each, 0) ** self._counts[cases, None], axis=0))

    def _offspring(self, arrived: Floats, isolated: Floats) -> tuple[Floats, Floats]:
        """The mean offspring of a case and of a subclinical companion.

        `arrived` and `isolated` are the spread that is left on arrival and on isolation.
        """
        scenario = self._scenario
        stopped = (1 - scenario.isolated_infectiousness) * isolated
        return scenario.r_clinical * (arrived - stopped), scenario.r_subclinical * arrived


def count_histories(scenario: Scenario) -> int:
    if not (imports := scenario.seeding.imports) or not imports.total:
        return 0
    clock = SpreadClock.of(scenario)
    return sum(
        len(each)
        for _, each in _tables(imports, scenario.incubation, scenario.isolation_delay, clock)
    )


@lru_cache(maxsize=2)
def _histories(
    imports: Imports, incubation: Incubation, delay: float, clock: SpreadClock
) -> _Histories:
    """The possible histories of every set of imported cases, in order of `cases`."""
    reports = known_dates(imports)[0][:, 0].astype(int)
    parts = [
        (np.full(len(probability), index), *(days[:2] + reports[index]), *days[2:], probability)
        for index, (days, probability) in enumerate(_tables(imports, incubation, delay, clock))
    ]
    return _Histories(*map(np.concatenate, zip(*parts, strict=True)))


@lru_cache(maxsize=2)
def _tables(
    imports: Imports, incubation: Incubation, delay: float, clock: SpreadClock
) -> list[tuple[Counts, Floats]]:
    """The histories of each set of cases, in days from its report, and their probabilities.

    Sets whose dates differ only by a shift share one table.
    """
    by_pattern: dict[bytes, tuple[Counts, Floats]] = {}
    tables = []
    for each in known_dates(imports)[0]:
        pattern = each - each[0]
        if (key := pattern.tobytes()) not in by_pattern:
            history = ImportHistory.of(pattern[None], _waits(incubation), imports, delay)
            start, arrival_age, isolation_age = history.on(clock)
            changes = np.clip(
                [arrival_age, np.maximum(arrival_age, isolation_age)], -1, len(clock.by_day)
            )
            by_pattern[key] = _tabulate(np.vstack([history.infection, start, *changes]))
        tables.append(by_pattern[key])
    return tables


def _tabulate(points: Counts) -> tuple[Counts, Floats]:
    """The distinct columns of `points`, and the relative frequency of each."""
    lowest = points.min(axis=1, keepdims=True)
    shape = (points - lowest).max(axis=1) + 1
    cells, counts = np.unique(np.ravel_multi_index(points - lowest, shape), return_counts=True)
    return np.unravel_index(cells, shape) + lowest, counts / counts.sum()


@lru_cache(maxsize=8)
def _waits(incubation: Incubation) -> Floats:
    uniform = (np.outer(_LATTICE, range(_POINTS)) % _POINTS + 0.5) / _POINTS
    onset = gammaincinv(incubation.shape, uniform[0]) * incubation.scale
    return np.vstack([onset, -np.log(uniform[1:])])[:, None]
