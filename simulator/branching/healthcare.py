"""What follows infection: reports, hospital stays and deaths. None of it affects transmission."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

from simulator.branching import draws
from simulator.scenario.delays import Delays, Wait
from simulator.scenario.parameters import Parameters
from simulator.values import Counts

_DAYS_AT_ONCE = 100


class WaitingPool:
    """People booked to start an exponential wait on a given day, in every run at once."""

    def __init__(self, booked: Counts, mean_wait: float, rng: Generator) -> None:
        self._booked = booked
        self._chances = np.array(Wait.with_mean(mean_wait))
        self._rng = rng
        self._today = np.zeros((2, booked.shape[1]), np.int64)
        self.waiting = self._today[1]
        self.joined: Counts = np.zeros_like(self.waiting)
        """The number of waiting people whose wait started on the latest day."""

    def book(self, day: int, by_lag: Counts) -> None:
        """Book people by [run, lag] for `day` plus their lag."""
        ahead = self._booked[day : day + by_lag.shape[1]]
        ahead += by_lag.T[: len(ahead)]

    def advance(self, day: int) -> Counts:
        """Start the day's waits, and return how many end."""
        self._today[0] = self._booked[day]
        if not np.count_nonzero(self._today):  # A draw takes long to set up, even for nobody.
            self.joined = np.zeros(len(self.waiting), np.int64)
            return self.joined
        new, old = draws.binomial_by_row(self._rng, self._today, self._chances)
        ended: Counts = new + old
        self.joined = self._today[0] - new
        self.waiting += self._today[0] - ended
        return ended


class Hospital(WaitingPool):
    """Hospital patients. Clinical cases are admitted at the onset of symptoms (Plank 2020)."""

    def __init__(
        self, booked: Counts, parameters: Parameters, delays: Delays, rng: Generator
    ) -> None:
        super().__init__(booked, parameters.hospital_stay, rng)
        share = parameters.hospital_share
        self._outcomes = np.concatenate([[1 - share], share * delays.onset])

    def admit_from(self, day: int, clinical: Counts) -> None:
        """Book admissions for the day's clinical infections who will need a bed."""
        self.book(day, draws.multinomial(self._rng, clinical, self._outcomes)[:, 1:])

    def not_spared(self, clinical: Counts, protection: float) -> Counts:
        """Draw the number of vaccinated clinical cases left at the usual risk of admission."""
        return self._rng.binomial(clinical, 1 - protection)


class IntensiveCareUnit:
    """Intensive care patients, drawn as a subset of a hospital's so they never outnumber them."""

    def __init__(self, share: float, patients: Counts, rng: Generator) -> None:
        self._share, self._rng = share, rng
        self.patients = patients
        self._marked, self._others = np.zeros((2, patients.shape[1]), np.int64)

    def advance(self, day: int, hospital: Hospital, most: Counts) -> None:
        stayed = hospital.waiting - hospital.joined
        # NumPy's hypergeometric takes under a billion of each kind, so larger counts go in batches.
        unit = 1 + (self._marked + self._others) // 10**9
        marked, others = self._marked // unit, self._others // unit
        kept = self._rng.hypergeometric(marked, others, np.minimum(stayed // unit, marked + others))
        self._marked = kept * unit + self._rng.binomial(hospital.joined, self._share)
        self._others = hospital.waiting - self._marked
        self.patients[day] = np.minimum(self._marked, most)


def draw_deaths(
    stays_ended: Sequence[Counts], patients: Counts, groups: Sequence[Parameters], rng: Generator
) -> Counts:
    """Deaths by [day, run, group], among those whose hospital stay ends. Groups share the beds.

    Plank 2020 gives the fatality ratio's floor and ceiling but no formula or delay. We assume that
    it moves from one to the other with the share of patients who have no bed.
    """
    with_bed, without_bed = np.transpose(
        [np.divide([g.fatality, g.fatality_without_bed], g.admitted_share or 1) for g in groups]
    )
    bedless = np.maximum(patients - groups[0].hospital_capacity, 0) / np.maximum(patients, 1)
    deaths = np.stack(stays_ended, axis=-1)
    for days in some_days(len(deaths)):
        chance = with_bed + (without_bed - with_bed) * bedless[days, :, None]
        deaths[days] = rng.binomial(deaths[days], np.clip(chance, 0, 1))
    return deaths


def some_days(days: int) -> Iterator[slice]:
    """Slices of a few months each, so that draws for all groups and runs take little memory."""
    return (slice(first, first + _DAYS_AT_ONCE) for first in range(0, days, _DAYS_AT_ONCE))
