"""R from the renewal equation (Cori et al. 2013), with imported cases (Thompson et al. 2019)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincinv, ndtri

from simulator.values import Counts, Floats

RENEWAL_WINDOW_DAYS = 7
PRIOR_SHAPE, PRIOR_RATE = 1.0, 0.2
"""A gamma prior with mean 5 and standard deviation 5, as in EpiEstim."""

MIN_RENEWAL_CASES = 12
MIN_INFECTORS = 3
"""The fewest cases and infectors in a window, which are our assumptions.

With fewer of either, the estimate drifts up towards the prior.
"""


@dataclass(frozen=True)
class Posterior:
    """R's gamma posterior in each window. The first starts on the second day."""

    shape: Floats
    rate: Floats
    informed: NDArray[np.bool_]

    @classmethod
    def of(cls, local: Counts | Floats, imported: Counts, generation: Floats) -> "Posterior":
        """The posterior from daily cases. Imported cases are infectors, but not offspring."""
        infectors = _in_windows(np.convolve(local + imported, generation)[: len(local)])
        informed = (_in_windows(local + imported) >= MIN_RENEWAL_CASES) & (
            infectors >= MIN_INFECTORS
        )
        return cls(PRIOR_SHAPE + _in_windows(local), PRIOR_RATE + infectors, informed)

    @property
    def mean(self) -> Floats:
        return self.shape / self.rate

    def quantile(self, probability: float) -> Floats:
        return np.asarray(gammaincinv(self.shape, probability) / self.rate)


def excess_noise(daily: Floats, days_each: int) -> float:
    """The ratio of the counts' noise to Poisson noise, once trend and weekday are removed.

    `daily` is NaN on days with a quirk of reporting. With too few usable counts, the ratio is 1.
    """
    counts = daily[: len(daily) // days_each * days_each].reshape(-1, days_each).sum(axis=1)
    cycle = RENEWAL_WINDOW_DAYS // days_each
    counts = np.where(counts >= MIN_RENEWAL_CASES, counts, np.nan)
    weekly_change = np.log(counts[cycle:] / counts[:-cycle])
    variance = 1 / counts[cycle:] + 1 / counts[:-cycle]
    scores = np.diff(weekly_change) / np.sqrt(variance[1:] + variance[:-1])
    scores = scores[~np.isnan(scores)]
    return float(np.median(np.abs(scores)) / ndtri(0.75)) if len(scores) >= 5 else 1.0


def _in_windows(daily: Counts | Floats) -> Floats:
    running: Floats = np.cumsum(daily, dtype=float)
    return running[RENEWAL_WINDOW_DAYS:] - running[: max(len(running) - RENEWAL_WINDOW_DAYS, 0)]
