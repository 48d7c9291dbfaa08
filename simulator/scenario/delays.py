"""The model's continuous delays, as whole days.

Lag k takes the probability of [k - 1/2, k + 1/2). Giving it [k - 1, k) would add half a day to
every delay, and make an epidemic grow a tenth too slowly.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammainccinv

from simulator.scenario.distributions import GenerationTime, Incubation, OnsetToSpread
from simulator.scenario.parameters import Parameters
from simulator.values import Counts, Floats

_NEGLIGIBLE = 1e-6
_STEPS_A_DAY = 20
_LONGEST_REPORT = 120


@dataclass(frozen=True)
class Delays:
    """Probabilities by whole days since infection. Each array adds up to 1."""

    generation: Floats
    onset: Floats
    isolation: Floats

    @classmethod
    def of(cls, parameters: Parameters) -> "Delays":
        return cls(
            generation=_generation(parameters.generation_time),
            onset=_onset_plus_wait(parameters.incubation, 0),
            isolation=_onset_plus_wait(parameters.incubation, parameters.isolation_delay),
        )

    @property
    def ages(self) -> Counts:
        """The days since infection on which someone can be infectious."""
        return np.arange(len(self.generation))

    @property
    def isolated_by_age(self) -> Floats:
        """The chance that a detected case is already isolated, at each infectious age."""
        return self.isolation @ after(np.arange(len(self.isolation))[:, None], self.ages)


def report_delay(parameters: Parameters) -> Floats:
    """The chance that a case is reported on each day since its infection."""
    wait = Wait.with_mean(parameters.reporting_delay).by_day(_LONGEST_REPORT)
    by_lag = np.convolve(Delays.of(parameters).isolation, wait)
    return by_lag[: np.searchsorted(by_lag.cumsum(), by_lag.sum() * 0.99999) + 1]


def days_to_report(parameters: Parameters) -> int:
    """The mean time from infection to report, in whole days."""
    return round(
        parameters.incubation.mean + parameters.isolation_delay + parameters.reporting_delay
    )


def after(event: ArrayLike, day: ArrayLike) -> Floats:
    """The part of `day` that follows an event: none, all, or half on the day itself."""
    return np.heaviside(np.subtract(day, event), 0.5)


class Wait(NamedTuple):
    """An exponential wait, as the chance that it ends on its first day and on each later one.

    It has no memory, so everyone who is waiting can share one pool.
    """

    first_day: float
    later_days: float

    @classmethod
    def with_mean(cls, days: float) -> "Wait":
        """A wait with the given mean. Starting at any time of day keeps the mean exact in days."""
        if days == 0:
            return cls(1.0, 1.0)
        later_days = -float(np.expm1(-1 / days))
        return cls(1 - days * later_days, later_days)

    def by_day(self, days: int) -> Floats:
        """The chance of ending after 0, 1, 2 and so on days."""
        later = self.later_days * (1 - self.later_days) ** np.arange(days - 1)
        return np.concatenate([[self.first_day], (1 - self.first_day) * later])


@lru_cache(maxsize=64)
def _generation(time: GenerationTime) -> Floats:
    edges = np.arange(time.longest + 1) + 0.5
    reached = -np.expm1(-((edges / time.scale) ** time.shape))
    reached[0] = 0  # The daily step cannot infect on the day of infection, so that moves to lag 1.
    return _by_day(reached)


def ages_infectious(parameters: Parameters) -> int:
    """The number of days since infection, from 0, on which someone may spread the virus."""
    if parameters.onset_to_spread:
        return parameters.onset_to_spread.last_day(parameters.incubation) + 1
    return len(_generation(parameters.generation_time))


@dataclass(frozen=True, eq=False)
class SpreadClock:
    """A known case's spread by day, counted from their infection or from near their onset."""

    by_day: Floats
    days_from_onset: int | None
    """The day on which the clock starts, or None if it starts at infection."""

    @staticmethod
    def of(parameters: Parameters) -> "SpreadClock":
        return _clock(
            parameters.onset_to_spread or parameters.generation_time, parameters.incubation
        )


@lru_cache(maxsize=64)
def _clock(spread: GenerationTime | OnsetToSpread, incubation: Incubation) -> SpreadClock:
    if isinstance(spread, GenerationTime):
        return SpreadClock(_generation(spread), None)
    first = max(math.floor(spread.earliest), -math.ceil(incubation.mean))
    reached = spread.reached(
        np.arange(first - 1, spread.last_day(incubation) + 1, dtype=np.float64) + 0.5
    )
    return SpreadClock(_by_day(reached[1:] - reached[0]), first)


def latest_day(incubation: Incubation, mean_wait: float) -> int:
    """The day by which all but a negligible few have fallen ill and then finished the wait."""
    latest_onset = gammainccinv(incubation.shape, _NEGLIGIBLE) * incubation.scale
    return int(np.ceil(latest_onset - mean_wait * np.log(_NEGLIGIBLE)))


@lru_cache(maxsize=64)
def _onset_plus_wait(incubation: Incubation, mean_wait: float) -> Floats:
    """A gamma incubation period followed by an exponential wait."""
    latest_onset = gammainccinv(incubation.shape, _NEGLIGIBLE) * incubation.scale
    edges = np.arange(latest_day(incubation, mean_wait) + 1) + 0.5
    steps = np.arange(np.ceil(latest_onset * _STEPS_A_DAY) + 1) / _STEPS_A_DAY
    onset = np.diff(gammainc(incubation.shape, steps / incubation.scale))
    waited = np.maximum(edges[:, None] - (steps[:-1] + steps[1:]) / 2, 0)
    return _by_day(-np.expm1(-waited / max(mean_wait, _NEGLIGIBLE)) @ onset)


def _by_day(reached: Floats) -> Floats:
    """Daily probabilities from a cumulative distribution, without its negligible tail."""
    reached = reached[: np.searchsorted(reached, reached[-1] - _NEGLIGIBLE) + 1]
    by_day: Floats = np.maximum(np.diff(reached, prepend=0), 0) / reached[-1]
    by_day.flags.writeable = False
    return by_day
