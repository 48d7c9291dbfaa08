"""Where people live. Every place is a run of whole households, so of consecutive people."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.network.population.margins import Margins
from simulator.network.population.sizes import Integers, apportion

SMALLEST_PLACE = 2500
"""The fewest people in a place, by assumption.

A smaller place could not fill a school or a large event, so is joined to its neighbour.
"""


class Places(NamedTuple):
    """The number of people in each region, labour market and district."""

    regions: Integers
    labour_markets: Integers
    """The regions, once any that are too small have been joined."""
    districts: Integers


def places(household_sizes: Integers, margins: Margins) -> Places:
    offsets = np.concatenate([[0], np.cumsum(household_sizes)])

    def in_whole_households(sizes: Integers) -> Integers:
        return np.diff(offsets[np.searchsorted(offsets, np.cumsum(sizes))], prepend=0)

    shares = [region.share for region in margins.regions]
    regions = in_whole_households(apportion(int(offsets[-1]), shares))
    markets = _merge_small(regions)
    districts = [
        _merge_small(apportion(market, weights))
        for market, weights in zip(markets, _district_shares(markets, margins), strict=True)
    ]
    return Places(regions, markets, in_whole_households(np.concatenate(districts)))


def place_of(sizes: Integers) -> NDArray[np.uint16]:
    """Each person's place."""
    return np.repeat(np.arange(len(sizes), dtype=np.uint16), sizes)


def _district_shares(markets: Integers, margins: Margins) -> list[list[float]]:
    if not any(margins.districts):
        return [[1.0] * max(1, round(market / margins.district_size)) for market in markets]
    # Districts are listed without their regions, so each goes where there is most room.
    capacity = markets / markets.sum() * sum(margins.districts)
    shares: list[list[float]] = [[] for _ in markets]
    for district in sorted(filter(None, margins.districts), reverse=True):
        market = capacity.argmax()
        shares[market].append(district)
        capacity[market] -= district
    return [each or [1.0] for each in shares]


def _merge_small(sizes: Integers) -> Integers:
    joined = [0]
    for size in sizes:
        if joined[-1] < SMALLEST_PLACE:
            joined[-1] += size
        else:
            joined.append(size)
    if joined[-1] < SMALLEST_PLACE:
        joined[-2:] = [sum(joined[-2:])]
    return np.array(joined)
