"""Households and the ages in them. People are numbered household by household.

Each place in a household draws a target age. The population's real ages are then handed out in the
order of the targets, so that households are plausible and the age shares are exact.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.network.population.margins import ADULT, Composition, Margins
from simulator.network.population.sizes import Integers, apportion, filling, positions

# Assumptions, for when there is no table of composition. Ages are a mean and a spread, in years.
AGE_LIVING_ALONE = 60, 18
AGE_IN_A_PAIR = 56, 18
AGE_HEADING_A_FAMILY = 42, 10
GENERATION = 30
SPREAD_IN_A_GENERATION = 3.5
SOLE_PARENTS = 0.15
FLATMATES_UNDER = 27

_OPEN_BAND_YEARS = 20


class Households(NamedTuple):
    """The size of each household, and the age of each person."""

    sizes: Integers
    age: NDArray[np.uint8]


def households(rng: np.random.Generator, people: int, margins: Margins) -> Households:
    if margins.composition:
        sizes, target_ages = _from_composition(rng, people, margins.composition)
    else:
        sizes = filling(rng, np.array([people]), np.array([0.0, *margins.household_sizes]))
        target_ages = _family_ages(rng, sizes)
    by_year = apportion(people, margins.ages.by_year())
    _keep_heads_adult(target_ages, positions(sizes) == 0, children=int(by_year[:ADULT].sum()))
    age = np.empty(people, np.uint8)
    age[np.argsort(target_ages, kind="stable")] = np.repeat(np.arange(len(by_year)), by_year)
    return Households(sizes, age)


def _family_ages(rng: np.random.Generator, sizes: Integers) -> NDArray[np.float64]:
    """Target ages for a head, usually a partner, and their children; or young adults who share."""
    kinds = np.array([AGE_LIVING_ALONE, AGE_IN_A_PAIR, AGE_HEADING_A_FAMILY])
    head = rng.normal(*kinds[np.minimum(sizes, len(kinds)) - 1].T).clip(ADULT)
    elders = np.where(rng.random(len(sizes)) < SOLE_PARENTS, 1, 2)
    elders = np.where(head < FLATMATES_UNDER, sizes, elders)
    is_offspring = positions(sizes) >= np.repeat(elders, sizes)
    typical = np.repeat(head, sizes) - GENERATION * is_offspring
    return rng.normal(typical, SPREAD_IN_A_GENERATION, len(typical))


def _from_composition(
    rng: np.random.Generator, people: int, table: Composition
) -> tuple[Integers, NDArray[np.float64]]:
    # Oldest first, since the first place in a household is its head's.
    occupants = np.array(table.occupants, np.int16)[:, ::-1]
    edges = np.array([table.bands[-1] + _OPEN_BAND_YEARS, *table.bands[::-1]])
    size_of = occupants.sum(axis=1)
    count = round(people / np.average(size_of, weights=table.shares))
    kinds = rng.permutation(np.repeat(np.arange(len(size_of)), apportion(count, table.shares)))
    kinds = np.resize(kinds, people)
    ends = np.cumsum(size_of[kinds])
    kinds = kinds[: np.searchsorted(ends, people) + 1]
    bands = np.tile(np.arange(len(table.bands), dtype=np.uint8), len(kinds))
    band = np.repeat(bands, occupants[kinds].ravel())[:people]
    sizes = np.diff(np.minimum(ends[: len(kinds)], people), prepend=0)
    return sizes, rng.uniform(edges[1:][band], edges[:-1][band])


def _keep_heads_adult(
    target_ages: NDArray[np.float64], is_head: NDArray[np.bool_], children: int
) -> None:
    """Raise the heads' target ages, so that all the children's ages go to other people."""
    others = target_ages[~is_head]
    if last := min(children, len(others)):
        oldest_child = np.partition(others, last - 1)[last - 1]
        target_ages[is_head] = target_ages[is_head].clip(np.nextafter(oldest_child, np.inf))
