"""A synthetic network, built layer by layer as Harvey et al. (2020) describe theirs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.network.population.graph import Contact, Context, Population
from simulator.network.population.households import households
from simulator.network.population.margins import Events, Margins, SizeBand
from simulator.network.population.places import place_of, places
from simulator.network.population.sizes import (
    Integers,
    banded,
    filling,
    packing,
    positions,
    power_law,
)

# Assumptions.
SCHOOL_AGES = 5, 17
SECONDARY_AGE = 13
WORKING_AGES = 18, 64
STILL_SMALL = 1.5
"""A group is divided once it is more than this many classes or teams."""
CLOSE_IN_A_LARGE_DWELLING = 8
"""The size of a close group in a large dwelling. Dwellings of over 12 divide, as in the paper."""

People = NDArray[np.int32]


class _Groups(NamedTuple):
    context: NDArray[np.uint8]
    contact: NDArray[np.uint8]
    sizes: NDArray[np.int32]
    members: People


def synthesise(
    people: int, seed: int, margins: Margins, progress: Callable[[str], None] = lambda stage: None
) -> Population:
    # A stream for each layer, so that a change to one layer's figures spares the others' draws.
    at_home, at_school, at_work, at_events = np.random.default_rng(seed).spawn(4)
    everyone = np.arange(people, dtype=np.int32)

    progress("Filling dwellings")
    homes, age = households(at_home, people, margins)
    regions, markets, districts = places(homes, margins)
    layers = _nested(Context.DWELLING, homes, everyone, CLOSE_IN_A_LARGE_DWELLING)

    progress("Filling schools")
    pupils = _enrol(at_school, everyone, age, SCHOOL_AGES, margins.schools)
    layers += _schools(at_school, pupils, age, districts, margins)

    progress("Filling workplaces")
    workers = _enrol(at_work, np.delete(everyone, pupils), age, WORKING_AGES, margins.workplaces)
    workers, pools = _shuffle_within_pools(at_work, workers, place_of(markets)[workers])
    sizes = filling(at_work, pools, banded(margins.workplaces))
    layers += _nested(Context.WORKPLACE, sizes, workers, margins.team_size)

    progress("Arranging community events")
    layers.append(_events(at_events, everyone, districts, margins.events))

    progress("Linking people to their groups")
    groups = _Groups(*map(np.concatenate, zip(*layers, strict=True)))
    layers.clear()
    return Population.of_groups(age, place_of(regions).astype(np.uint8), *groups)


def _enrol(
    rng: np.random.Generator,
    candidates: People,
    age: NDArray[np.uint8],
    ages: tuple[int, int],
    bands: Sequence[SizeBand],
) -> People:
    """Choose as many people as the bands hold, from `ages` or, if too few, the nearest ages."""
    wanted = round(len(age) * sum(band.share for band in bands))
    candidates = rng.permutation(candidates)
    years = age[candidates].astype(np.int8)
    return candidates[np.argsort(abs(years - years.clip(*ages)), kind="stable")[:wanted]]


def _shuffle_within_pools(
    rng: np.random.Generator, people: People, pool: Integers
) -> tuple[People, Integers]:
    """People pool by pool, shuffled within each, and the size of each pool."""
    order = rng.permutation(len(people))
    order = order[np.argsort(pool[order], kind="stable")]
    return people[order], np.bincount(pool, minlength=1)


def _schools(
    rng: np.random.Generator,
    pupils: People,
    age: NDArray[np.uint8],
    districts: Integers,
    margins: Margins,
) -> list[_Groups]:
    catchment = 2 * place_of(districts)[pupils] + (age[pupils] >= SECONDARY_AGE)
    pupils, pools = _shuffle_within_pools(rng, pupils, catchment)
    rolls = packing(rng, pools, banded(margins.schools))
    by_school_and_age = np.lexsort((age[pupils], np.repeat(np.arange(len(rolls)), rolls)))
    return _nested(Context.SCHOOL, rolls, pupils[by_school_and_age], margins.class_size)


def _events(
    rng: np.random.Generator, everyone: People, districts: Integers, events: Events
) -> _Groups:
    attendees = np.repeat(everyone, rng.poisson(events.per_person, len(everyone)))
    attendees, pools = _shuffle_within_pools(
        rng, attendees, _venues(rng, attendees, districts, events.long_range)
    )
    sizes = filling(rng, pools, power_law(events.largest, events.mean_size))
    sizes, attendees = _deduplicate(sizes, attendees)
    contact = np.where(rng.random(len(sizes)) < events.close, Contact.CLOSE, Contact.CASUAL)
    return _groups(Context.COMMUNITY, contact, sizes, attendees)


def _venues(
    rng: np.random.Generator, attendees: People, districts: Integers, long_range: float
) -> NDArray[np.uint16]:
    """The district of each attendance. A traveller visits a random outsider's home district."""
    district_of = place_of(districts)
    venue = district_of[attendees]
    if len(districts) > 1:
        travels = rng.random(len(attendees)) < long_range
        home = venue[travels]
        host = np.cumsum(districts)[home] + rng.integers(len(district_of) - districts[home])
        venue[travels] = district_of[host % len(district_of)]
    return venue


def _deduplicate(sizes: Integers, members: People) -> tuple[Integers, People]:
    """The sizes and members of events, with anyone drawn twice for an event counted once."""
    links = np.repeat(np.arange(len(sizes), dtype=np.int64) << 32, sizes) | members
    links.sort()
    links = links[np.diff(links, prepend=-1) > 0]
    return np.bincount(links >> 32), links.astype(np.int32)


def _nested(context: Context, sizes: Integers, members: People, close_size: int) -> list[_Groups]:
    """The groups, and the close groups that neighbouring members of the large ones form."""
    is_large = sizes > STILL_SMALL * close_size
    contact = np.where(is_large, Contact.CASUAL, Contact.CLOSE | Contact.CASUAL)
    parts = np.rint(sizes[is_large] / close_size).astype(np.int64)
    each, remainder = np.divmod(sizes[is_large], parts)
    close_sizes = np.repeat(each, parts) + (positions(parts) < np.repeat(remainder, parts))
    close = np.full(len(close_sizes), Contact.CLOSE)
    return [
        _groups(context, contact, sizes, members),
        _groups(context, close, close_sizes, members[np.repeat(is_large, sizes)]),
    ]


def _groups(context: Context, contact: Integers, sizes: Integers, members: People) -> _Groups:
    contexts = np.full(len(sizes), context, np.uint8)
    return _Groups(contexts, contact.astype(np.uint8), sizes.astype(np.int32), members)
