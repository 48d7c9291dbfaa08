"""R from the exponential growth of counts (Binny 2020, after Wallinga and Lipsitch 2006)."""

from functools import lru_cache

import numpy as np
from scipy.special import ndtri, stdtrit

from simulator.scenario.distributions import GenerationTime
from simulator.values import Counts, Floats

GROWTH_WINDOW_DAYS = 10
WINDOW_WEEKS = 4
"""For weekly counts, which the paper does not consider: the fewest that leave a usable interval."""

MIN_GROWTH_CASES = 20
"""Our assumption. Below this, dropping the days with no cases biases the slope badly."""

_AS_PUBLISHED = GenerationTime(shape=2.826, scale=5.665)
"""The review gives the model's generation time to one more digit."""

_STEP = 0.02


def r_from_growth(rate: float, time: GenerationTime | None = None) -> float:
    """One over the Weibull generation time's moment generating function at minus the rate."""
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
    freedom = len(x) - 2
    margin = stdtrit(freedom, 0.95) * np.sqrt(residuals @ residuals / freedom / (x @ x))
    return float(slope), float(slope - margin), float(slope + margin)


def no_surer_than_chance(
    rates: tuple[float, float, float], days: Floats, counts: Counts
) -> tuple[float, float, float]:
    """Four weekly counts can fall on a line by luck, so Poisson noise sets the least interval."""
    slope, low, _ = rates
    x = days[counts > 0] - days[counts > 0].mean()
    margin = max(
        slope - low, float(ndtri(0.95) * np.sqrt(x**2 @ (1 / counts[counts > 0])) / (x @ x))
    )
    return slope, slope - margin, slope + margin
