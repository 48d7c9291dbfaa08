"""Seeding with real imported cases, dated back from their reports (Hendy 2021, "Seed cases")."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from simulator.branching.history import ImportHistory, known_dates
from simulator.branching.infectiousness import total_infectiousness
from simulator.scenario.delays import SpreadClock, after
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import Imports
from simulator.values import Counts, Floats

_PEOPLE_AT_ONCE = 30_000
"""Imported cases in one batch: few enough for the arrays to stay in the processor's cache."""

_CELLS_AT_ONCE = 1_000_000


@dataclass
class Imported:
    """What imported cases bring, by [day, run]."""

    arrivals: Counts
    at_large: Counts
    """The arrivals who are not quarantined."""
    force: Floats
    admissions: Counts
    reported: Counts

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for each in vars(self).values())

    def copy(self) -> "Imported":
        return Imported(*(each.copy() for each in vars(self).values()))

    def delayed(self, days: int) -> "Imported":
        """A copy with `days` empty days added at the start."""
        if not days:
            return self
        return Imported(*(np.pad(each, ((days, 0), (0, 0))) for each in vars(self).values()))


def draw_imports(scenario: Scenario, runs: int, rng: Generator) -> Imported:
    """Give each case its own history in every run. The draws do not depend on the timeline."""
    arrivals, at_large, admissions, reported = np.zeros((4, scenario.days, runs), np.int64)
    imported = Imported(arrivals, at_large, np.zeros(arrivals.shape), admissions, reported)
    if (imports := scenario.seeding.imports) and imports.total:
        distinct, counts = known_dates(imports)
        dates = np.repeat(distinct, counts, axis=0) + scenario.day(imports.start)
        at_once = max(_PEOPLE_AT_ONCE // len(dates), 1)
        for first in range(0, runs, at_once):
            some_runs = Imported(
                *(each[:, first : first + at_once] for each in vars(imported).values())
            )
            _add_cases(some_runs, dates, imports, scenario, rng)
    return imported


def quarantine_day(scenario: Scenario, imports: Imports) -> float:
    return scenario.day(imports.quarantine_from) if imports.quarantine_from else np.inf


def _add_cases(
    imported: Imported,
    dates: Floats,
    imports: Imports,
    scenario: Scenario,
    rng: Generator,
) -> None:
    """Draw the cases' histories, and add their arrivals, reports, admissions and spread.

    Arrays here are by [case, run], and ages are in days since infection.
    """
    shape = (len(dates), imported.force.shape[1])
    incubation = rng.gamma(scenario.incubation.shape, scenario.incubation.scale, shape)
    waits = np.array([incubation, *rng.standard_exponential((2, *shape))])
    history = ImportHistory.of(dates, waits, imports, scenario.isolation_delay)
    infection, arrival, onset_age, _ = history
    report = np.broadcast_to(dates[:, :1].astype(np.int64), shape)
    at_large = arrival < quarantine_day(scenario, imports)

    # Case data has no subclinical infections. Giving each case a Poisson number of subclinical
    # companions with its dates is the paper's sampling with replacement.
    companions = rng.poisson(scenario.subclinical_share / scenario.clinical_share, shape)
    own = total_infectiousness(at_large.astype(np.int64), scenario.dispersion, rng)
    theirs = total_infectiousness(companions * at_large, scenario.dispersion, rng)
    admitted = rng.random(shape) < scenario.hospital_share

    # Anyone still to be reported when the simulation starts enters it on the first day.
    entry = np.where(report < 0, -1, np.maximum(np.maximum(infection, arrival), 0))
    _tally(imported.arrivals, entry, 1 + companions)
    _tally(imported.at_large, entry, at_large)
    _tally(imported.reported, report, np.ones(shape))
    admission = np.maximum(infection + onset_age, entry)
    _tally(imported.admissions, admission, admitted & (report >= 0))

    # Spread starts on arrival, and isolation takes a part of it away again from a later age.
    clock = SpreadClock.of(scenario)
    start, arrival_age, isolation_age = history.on(clock)
    clinical = own * scenario.r_clinical
    changes = [
        (arrival_age, clinical + theirs * scenario.r_subclinical),
        (
            np.maximum(arrival_age, isolation_age),
            clinical * (scenario.isolated_infectiousness - 1),
        ),
    ]
    # Cases infected long before the first day, or after the last, infect nobody in the run.
    start = start.clip(-len(clock.by_day), scenario.days)
    at_once = max(_CELLS_AT_ONCE // (len(clock.by_day) * (int(np.ptp(start)) + 1)), 1)
    for first in range(0, shape[1], at_once):
        runs = np.s_[:, first : first + at_once]
        some = [(age[runs], amount[runs]) for age, amount in changes]
        _add_force(imported.force[runs], start[runs], some, clock.by_day)


def _add_force(
    force: Floats, infection: Counts, changes: list[tuple[Counts, Floats]], by_day: Floats
) -> None:
    """Add the spread of people infected on given days, whose R changes by an amount at an age."""
    runs = force.shape[1]
    first, ages = int(infection.min()), np.arange(-1, len(by_day) + 1)
    cohorts = int(infection.max()) - first + 1
    cell = (infection - first) * runs + np.arange(runs)
    size = len(ages) * cohorts * runs
    by_age_of_change = sum(
        np.bincount(
            ((np.clip(age, -1, ages[-1]) + 1) * cohorts * runs + cell).ravel(), amount.ravel(), size
        )
        for age, amount in changes
    )
    profiles = after(ages, np.arange(len(by_day))[:, None]) * by_day[:, None]
    by_age = np.maximum(profiles @ np.reshape(by_age_of_change, (len(ages), -1)), 0)
    for day, spread in enumerate(by_age.reshape(-1, cohorts, runs), first):
        _add_from(force, day, spread)


def _tally(totals: NDArray[np.number], day: Counts, amount: NDArray[np.generic]) -> None:
    """Add amounts by [case, run] to totals by [day, run]."""
    first, runs = int(day.min()), totals.shape[1]
    cell = (day - first) * runs + np.arange(runs)
    sums = np.bincount(cell.ravel(), amount.ravel(), (int(day.max()) - first + 1) * runs)
    _add_from(totals, first, sums.reshape(-1, runs).astype(totals.dtype))


def _add_from(totals: NDArray[Any], first: int, amounts: NDArray[Any]) -> None:
    """Add amounts by [day, run] from a day on, leaving out days beyond either end."""
    within = totals[max(first, 0) : max(first + len(amounts), 0)]
    within += amounts[max(-first, 0) :][: len(within)]
