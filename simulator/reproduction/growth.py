"""R from the exponential growth of counts (Binny 2020, after Wallinga and Lipsitch 2006)."""

from functools import lru_cache

import numpy as np
from scipy.special import ndtri, stdtrit

from simulator.scenario.distributions import GenerationTime
from simulator.values import Counts, Floats

GROWTH_WINDOW_DAYS = 10
WINDOW_WEEKS = 4
"""The weeks in a window of weekly counts: the fewest that leave a usable interval.

The paper does not consider weekly counts.
"""

MIN_GROWTH_CASES = 20
"""The fewest cases in a window, which is our assumption.

With fewer, dropping the days with no cases biases the slope badly.
"""

_AS_PUBLISHED = GenerationTime(shape=2.826, scale=5.665)
"""The model's generation time as the review gives it, to one more digit."""

_STEP = 0.02


def r_from_growth(rate: float, time: GenerationTime | None = None) -> float:
    """R from a growth rate: 1 / M(-rate).

    M is the moment generating function of the Weibull generation time.
    """
    ages, weights = _density(_AS_PUBLISHED if time in (None, GenerationTime()) else time)
    return float(1 / (weights @ np.exp(np.minimum(-rate * ages, 700))))


@lru_cache(maxsize=16)
def _density(time: GenerationTime) -> tuple[Floats, Floats]:
    edges = np.arange(time.longest / _STEP + 1) * _STEP
    return edges[1:] - _STEP / 2, np.diff(-np.exp(-((edges / time.scale) ** time.shape)))


def growth_rates(
    days: Floats, daily: Floats, cases: float, fewest: float
) -> tuple[float, float, float] | None:
    """The slope of log counts and the ends of its 90% interval, or None with too few cases.

    Zero and negative counts have no logarithm. They are dropped, and the rest keep their places.
    """
    x, y = days[daily > 0], np.log(daily[daily > 0])
    if len(x) < max(3, fewest) or cases < MIN_GROWTH_CASES:
        return None
    x = x - x.mean()
    slope = x @ y / (x @ x)
    residuals = y - y.mean() - slope * x
    degrees_of_freedom = len(x) - 2
    margin = stdtrit(degrees_of_freedom, 0.95) * np.sqrt(
        residuals @ residuals / degrees_of_freedom / (x @ x)
    )
    return float(slope), float(slope - margin), float(slope + margin)


def with_poisson_floor(
    rates: tuple[float, float, float], days: Floats, counts: Counts
) -> tuple[float, float, float]:
    """The growth rate with its interval widened to at least that of Poisson noise.

    Four weekly counts can fall on a line by luck.
    """
    slope, low, _ = rates
    x = days[counts > 0] - days[counts > 0].mean()
    margin = max(
        slope - low, float(ndtri(0.95) * np.sqrt(x**2 @ (1 / counts[counts > 0])) / (x @ x))
    )
    return slope, slope - margin, slope + margin
