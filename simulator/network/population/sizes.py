"""How large groups are: distributions with a given mean, and sizes that fill a given total."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq
from scipy.special import softmax

from simulator.network.population.margins import SizeBand

Integers = NDArray[np.integer]
Weights = NDArray[np.float64]

_STEEPEST = 60


def apportion(total: int, weights: ArrayLike) -> Integers:
    """Whole numbers that add up to `total`, each within 1 of its share."""
    cumulative = np.cumsum(weights)
    ends: Integers = np.rint(cumulative / cumulative[-1] * total).astype(np.int64)
    return np.diff(ends, prepend=0)


def power_law(largest: int, mean: float) -> Weights:
    """The chance of each size from 0 to `largest`, under a power law with the given mean."""
    sizes = np.arange(1, largest + 1)
    return np.concatenate([[0], _exponential_tilt(np.log(sizes), sizes, mean)])


def banded(bands: Sequence[SizeBand]) -> Weights:
    """The weight of each size. Within a band, sizes are geometric, which assumes only the mean."""
    weights = np.zeros(max(band.largest for band in bands) + 1)
    for band in bands:
        sizes = np.arange(band.smallest, band.largest + 1)
        weights[sizes] += band.share / band.mean * _exponential_tilt(sizes, sizes, band.mean)
    return weights


def _exponential_tilt(statistic: NDArray[np.number], sizes: Integers, mean: float) -> Weights:
    """Chances in proportion to exp(-slope x statistic), at the slope that gives this mean size."""

    def chances(slope: float) -> Weights:
        return np.asarray(softmax(-slope * statistic))

    def excess(slope: float) -> float:
        return float((chances(slope) * sizes).sum() - mean)

    if excess(_STEEPEST) * excess(-_STEEPEST) >= 0:
        return chances(min(_STEEPEST, -_STEEPEST, key=lambda slope: abs(excess(slope))))
    return chances(brentq(excess, -_STEEPEST, _STEEPEST))


def typical_sizes(people: int, weights: Weights) -> Integers:
    """Rising sizes that hold about this many people.

    They are evenly spaced quantiles. Random draws from so heavy a tail would make each seed's
    network a different place for an epidemic.
    """
    if not people:
        return np.zeros(0, np.int64)
    mean = np.average(np.arange(len(weights)), weights=weights)
    groups = apportion(max(1, round(people / mean)), weights)
    return np.repeat(np.arange(len(weights)), groups)


def cut_to_fit(sizes: Integers, pools: Integers) -> Integers:
    """Lay groups end to end over pools of people, dividing any that lies across a border."""
    borders = np.cumsum(pools)
    is_end = np.zeros(borders[-1] + 1, bool)
    is_end[np.minimum(np.cumsum(sizes), borders[-1])] = True
    is_end[borders] = is_end[0] = True
    return np.diff(np.flatnonzero(is_end))


def filling(rng: np.random.Generator, pools: Integers, weights: Weights) -> Integers:
    """Sizes for many small groups, which fill each pool of people in turn."""
    people = int(pools.sum())
    sizes = rng.permutation(typical_sizes(people, weights))
    # The sizes are repeated, to take up the few people whom rounding leaves over.
    return cut_to_fit(np.tile(sizes, 2), pools)


def packing(rng: np.random.Generator, pools: Integers, weights: Weights) -> Integers:
    """Sizes for a few large groups, each placed whole in a pool.

    Dividing such groups at the borders, as `filling` does, would change their sizes.
    """
    capacity = pools.copy()
    placed: list[list[int]] = [[] for _ in pools]
    for size in typical_sizes(int(pools.sum()), weights)[::-1]:
        chances = capacity * (capacity >= size)
        pool = (
            rng.choice(len(capacity), p=chances / chances.sum())
            if chances.any()
            else capacity.argmax()
        )
        placed[pool].append(size)
        capacity[pool] -= size
    fitted = [apportion(pool, sizes or [1]) for pool, sizes in zip(pools, placed, strict=True)]
    sizes = np.concatenate(fitted)
    return sizes[sizes > 0]


def positions(sizes: Integers) -> Integers:
    """Each member's place in their group, from 0, where groups lie end to end."""
    return np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
