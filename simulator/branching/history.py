"""When imported cases were infected and isolated, dated back from what is known of them."""

from typing import NamedTuple

import numpy as np

from simulator.scenario.delays import SpreadClock
from simulator.scenario.seeding import Imports
from simulator.values import Counts, Floats


class ImportHistory(NamedTuple):
    """The dates of imported cases, in whole days. An age is in days since infection."""

    infection: Counts
    arrival: Counts
    onset_age: Counts
    isolation_age: Counts

    @classmethod
    def of(
        cls, dates: Floats, waits: Floats, imports: Imports, isolation_delay: float
    ) -> "ImportHistory":
        """Build histories by [case, draw], from `known_dates` and draws of the waits.

        The waits are the incubation period, and standard exponentials for isolation and report.
        `isolation_delay` is the policy: it stretches the wait from onset, and moves nothing else.
        """
        reported, arrived, onset, isolated = dates.T[..., None]
        incubation, to_isolation, to_report = waits
        isolated_at = _known(isolated, reported - to_report * imports.reporting_delay)
        onset_at = _known(onset, isolated_at - to_isolation * imports.isolation_delay)
        wait = np.maximum(isolated_at - onset_at, 0) * (isolation_delay / imports.isolation_delay)
        # Only a real date can put isolation before onset, as for someone in quarantine.
        wait = np.where(isolated < onset_at, isolated - onset_at, wait)
        infection = _whole(onset_at - incubation)
        arrival = _whole(_known(arrived, infection))
        return cls(infection, arrival, _whole(incubation), _whole(incubation + wait))

    def on(self, clock: SpreadClock) -> tuple[Counts, Counts, Counts]:
        """The day that the clock starts, and its readings on arrival and on isolation."""
        if clock.days_from_onset is None:
            return self.infection, self.arrival - self.infection, self.isolation_age
        age = self.onset_age + clock.days_from_onset
        start = self.infection + age
        return start, np.maximum(self.arrival, self.infection - 1) - start, self.isolation_age - age


def known_dates(imports: Imports) -> tuple[Floats, Counts]:
    """Days of report, arrival, onset and isolation (NaN if unknown), and how many share each."""
    daily = [
        (day, day - imports.arrival_to_report, None, None) for day in range(len(imports.daily))
    ]
    dated = [(each.report, each.arrival, each.onset, each.isolation) for each in imports.dated]
    counts = np.array([*imports.daily, *(each.count for each in imports.dated)], np.int64)
    return np.array([*daily, *dated], float).reshape(-1, 4)[counts > 0], counts[counts > 0]


def _known(day: Floats, otherwise: Floats | Counts) -> Floats:
    return np.where(np.isnan(day), otherwise, day)


def _whole(days: Floats) -> Counts:
    return np.rint(days).astype(np.int64)
