"""Classes of infection that follow from each person's times of onset, quarantine and isolation.

A new infection's *type* is the days until its infector is isolated, which decides when it can be
traced. The last type is for an infector who is never found. Its *class* is whether it is clinical,
the day on which it is isolated itself, and roughly how much of its spread that leaves.
docs/tracing.md has the method.
"""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import gammaincinv

from simulator.scenario.delays import ages_infectious
from simulator.scenario.distributions import GenerationTime, Incubation, OnsetToSpread
from simulator.scenario.parameters import Parameters
from simulator.values import Counts, Floats

UNTRACED = -1
"""The index of the type that cannot be traced, which seeds have too."""
NEVER = -1
"""The day of isolation of a class that is never found."""

_POINTS, _LATTICE = 1021, (1, 76, 671)
"""A rank-1 lattice rule, to integrate over onset, the wait to isolate and the wait to be traced."""
_TRACING_SHAPE = 3
_BANDS = 4
ROUNDS = 24
"""The generations that it takes for the mix of types to settle."""


class _Timing(NamedTuple):
    """The parameters that decide when one person spreads, and what stops them."""

    incubation: Incubation
    spread: GenerationTime | OnsetToSpread
    ages: int
    isolation_delay: float
    isolation_shape: float
    isolated_infectiousness: float
    tracing_delay: float | None
    quarantined_infectiousness: float

    @property
    def leads(self) -> Counts:
        """For each type but the last, the days from its infection to its infector's isolation."""
        if self.tracing_delay is None:
            return np.arange(0)
        # A contact infected this long after the isolation has all but surely been traced by then.
        earliest = min(math.ceil(3 * self.tracing_delay) + 1, self.ages)
        return np.arange(-earliest, self.ages + 1)


class _Kinds(NamedTuple):
    """The parameters that decide how many people are of each kind, and how much they spread."""

    subclinical_share: float
    detection: float
    r_clinical: float
    r_subclinical: float
    traced_share: float


class TimedClasses:
    """One group's classes. People in a class differ only in their superspreading factor."""

    def __init__(self, timing: _Timing, kinds: _Kinds) -> None:
        self.leads, self.ages = timing.leads, timing.ages
        self.types = len(self.leads) + 1
        self._kinds = kinds
        # These two are by [type, class], and the second also by age.
        labels, shares, spread = _classes(timing, kinds)
        self.clinical = labels[:, 0].astype(bool)
        self.isolation_day: Counts = labels[:, 1]
        self.shares_if_traced: Floats = shares
        """The chance of each class, by [type, class], if the tracers do reach the person."""
        self.shares_by_type = self._with_tracing(shares)
        """The same, whether or not they do."""
        self._offspring_types = self._types_of_offspring()
        self.by_age = self._mean_spread(self._with_tracing(spread))
        """Mean infections by [class, age]."""
        self.profiles = self._by_age_and_type(self.by_age)
        """Mean infections by [class, age × their type]. It is sparse."""

    @classmethod
    def of(cls, parameters: Parameters) -> "TimedClasses":
        tracing = parameters.tracing if parameters.traces else None
        timing = _Timing(
            parameters.incubation,
            parameters.onset_to_spread or parameters.generation_time,
            ages_infectious(parameters),
            parameters.isolation_delay,
            parameters.isolation_shape,
            parameters.isolated_infectiousness,
            tracing.delay if tracing else None,
            tracing.quarantined_infectiousness if tracing else 1,
        )
        kinds = _Kinds(
            parameters.subclinical_share,
            parameters.detection,
            parameters.r_clinical,
            parameters.r_subclinical,
            tracing.share if tracing else 0,
        )
        return _cached(timing, kinds)

    def offspring(self, people: Floats, by_age: Floats) -> Floats:
        """The mean offspring of each type, from people by class and spread by [class, age]."""
        amounts = (people[:, None] * by_age).ravel()
        return np.bincount(self._offspring_types.ravel(), amounts, self.types).astype(float)

    @cached_property
    def import_types(self) -> Floats:
        """The share of imported cases' offspring of each type. All imported cases are found."""
        people = self.shares_if_traced[UNTRACED].copy()
        if self._kinds.detection > 1e-9:
            found = self.isolation_day != NEVER
            people[self.clinical] *= found[self.clinical] / self._kinds.detection
        return _as_shares(self.offspring(people, self.by_age))

    def _with_tracing(self, by_type: Floats) -> Floats:
        share = self._kinds.traced_share
        return np.asarray(share * by_type + (1 - share) * by_type[UNTRACED])

    def _types_of_offspring(self) -> Counts:
        """By [class, age]."""
        types = np.full((len(self.clinical), self.ages), self.types - 1)
        if len(self.leads):
            found = self.isolation_day != NEVER
            lead = self.isolation_day[found, None] - np.arange(self.ages)
            types[found] = lead.clip(self.leads[0], self.leads[-1]) - self.leads[0]
        return types

    def _mean_spread(self, spread: Floats) -> Floats:
        """Each class's mean, at the mix of types that an epidemic settles to."""
        mix = np.full(self.types, 1 / self.types)
        everyone = np.ones(len(self.clinical))
        offspring = np.array([self.offspring(everyone, each) for each in spread])
        for _ in range(ROUNDS):
            mix = settle(mix, mix @ offspring)
        people = mix @ self.shares_by_type
        return np.asarray(np.tensordot(mix, spread, 1) / people[:, None].clip(1e-300))

    def _by_age_and_type(self, by_age: Floats) -> csr_array:
        rows, ages = np.nonzero(by_age)
        columns = ages * self.types + self._offspring_types[rows, ages]
        shape = len(by_age), self.ages * self.types
        return csr_array((by_age[rows, ages], (rows, columns)), shape)


def settle(mix: Floats, offspring: Floats) -> Floats:
    """The next generation's mix of types. A little of the last is kept, so that it cannot cycle."""
    return 0.1 * mix + 0.9 * _as_shares(offspring)


def _as_shares(by_type: Floats) -> Floats:
    """Shares that add up to 1. With nobody of any type, all are untraced."""
    total = by_type.sum()
    return np.asarray(by_type / total if total > 0 else np.eye(len(by_type))[UNTRACED])


@lru_cache(maxsize=24)
def _cached(timing: _Timing, kinds: _Kinds) -> TimedClasses:
    return TimedClasses(timing, kinds)


def _classes(timing: _Timing, kinds: _Kinds) -> tuple[Counts, Floats, Floats]:
    """Each class's clinical flag and day of isolation, its shares, and its spread times those.

    The commonest classes come first, since a multinomial draw stops when it runs out of people.
    """
    days, shares, spread = _courses(timing)
    clinical = 1 - kinds.subclinical_share
    # By [subclinical or clinical, would not or would isolate unprompted].
    weights = np.array(
        [[1 - clinical, 0], [clinical * (1 - kinds.detection), clinical * kinds.detection]]
    )
    r = np.array([[kinds.r_subclinical], [kinds.r_clinical]])
    shares = np.hstack(list(np.tensordot(weights, shares, 1)))
    spread = np.hstack(list(np.tensordot(weights * r, spread, 1)))
    labels = np.column_stack([np.repeat([0, 1], len(days)), np.tile(days, 2)])
    commonness = shares.mean(axis=0) + shares[UNTRACED]
    kept = np.argsort(-commonness, kind="stable")[: np.count_nonzero(commonness)]
    return labels[kept], shares[:, kept], spread[:, kept]


@lru_cache(maxsize=4)
def _courses(timing: _Timing) -> tuple[Counts, Floats, Floats]:
    """Sort the lattice's people into courses, by day of isolation and band of spread left.

    The results are each course's day, its share by [would isolate unprompted, type, course], and
    its share of uncontrolled spread by the same and age.
    """
    uniform = (np.outer(_LATTICE, range(_POINTS)) % _POINTS + 0.5) / _POINTS
    onset = _gamma(timing.incubation.shape, timing.incubation.mean, uniform[0])
    unprompted = onset + _gamma(timing.isolation_shape, timing.isolation_delay, uniform[1])
    delay = _gamma(_TRACING_SHAPE, timing.tracing_delay or 0, uniform[2])
    traced = np.maximum(np.append(timing.leads, np.inf)[:, None] + delay, 0)
    prompted = np.maximum(traced, onset)
    isolated = np.array([prompted, np.minimum(prompted, unprompted)])

    reached = _SpreadCurve(timing, onset)
    by_quarantine, by_isolation = reached(np.minimum(traced, isolated)), reached(isolated)
    by_day = reached(np.linspace(0.5, timing.ages - 0.5, timing.ages)[:, None]).T
    in_isolation = timing.isolated_infectiousness
    cut_by_quarantine = 1 - timing.quarantined_infectiousness
    cut_by_isolation = timing.quarantined_infectiousness - in_isolation
    left = cut_by_quarantine * by_quarantine + cut_by_isolation * by_isolation + in_isolation
    bands = np.ceil(_BANDS * left - 1e-6).clip(0, _BANDS).astype(int)
    days = np.where(np.isfinite(isolated), np.rint(isolated), NEVER).astype(int)
    labels, course = np.unique(days * (_BANDS + 1) + bands, return_inverse=True)

    shares = np.zeros((*isolated.shape[:2], len(labels)))
    so_far = np.zeros((*shares.shape, timing.ages))
    for index in np.ndindex(*isolated.shape[:2]):
        own = course.reshape(isolated.shape)[index]
        spread = in_isolation * by_day
        spread += cut_by_quarantine * np.minimum(by_day, by_quarantine[index][:, None])
        spread += cut_by_isolation * np.minimum(by_day, by_isolation[index][:, None])
        shares[index] = np.bincount(own, minlength=len(labels))
        members = (np.ones(_POINTS), own, np.arange(_POINTS + 1))
        so_far[index] = csr_array(members, (_POINTS, len(labels))).T @ spread
    daily = _off_the_first_day(np.maximum(np.diff(so_far, prepend=0), 0))
    return labels // (_BANDS + 1), shares / _POINTS, daily / _POINTS


def _off_the_first_day(daily: Floats) -> Floats:
    """The daily step cannot infect on the day of infection, so that spread moves to the next.

    As much again moves a day earlier, from the first days that have it. That keeps the mean time,
    and so the speed of a quick disease such as influenza.
    """
    owed = daily[..., 0].copy()
    daily[..., 0], daily[..., 1] = 0, daily[..., 1] + owed
    for age in range(2, daily.shape[-1]):
        moved = np.minimum(owed, daily[..., age])
        daily[..., age - 1] += moved
        daily[..., age] -= moved
        owed -= moved
    return daily


class _SpreadCurve:
    """The share of each person's uncontrolled spread that has happened by an age."""

    def __init__(self, timing: _Timing, onset: Floats) -> None:
        self._end, spread = timing.ages - 0.5, timing.spread
        self._grid = np.linspace(-self._end, self._end, 4001)
        if isinstance(spread, OnsetToSpread):
            # The rare onset that is later than the last day still needs days to spread on.
            self._origin = np.minimum(onset, self._end - max(spread.mean, 0))
            self._curve = spread.reached(self._grid)
        else:
            self._origin = np.zeros_like(onset)
            self._curve = -np.expm1(-((self._grid.clip(0) / spread.scale) ** spread.shape))

    def __call__(self, age: Floats) -> Floats:
        start, stop = self._at(0.0), self._at(self._end)
        # Someone whose whole curve falls before their infection spreads at once.
        share = (self._at(np.minimum(age, self._end)) - start) / (stop - start).clip(1e-9)
        return np.where(stop - start > 1e-9, share, age > 0)

    def _at(self, age: Floats | float) -> Floats:
        return np.asarray(np.interp(age - self._origin, self._grid, self._curve))


def _gamma(shape: float, mean: float, uniform: Floats) -> Floats:
    return np.asarray(gammaincinv(shape, uniform) * mean / shape)
