"""The infections that a group's infected people are still to cause, in a block of runs."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.sparse import csr_array

from simulator.branching import draws
from simulator.branching.infectiousness import Classes, total_infectiousness
from simulator.reproduction.timed_classes import NEVER, UNTRACED, TimedClasses
from simulator.scenario.delays import Delays
from simulator.scenario.parameters import Parameters
from simulator.values import Counts, Floats


class Cohort(NamedTuple):
    """A day's new infections, once each has a class. All three are by run first."""

    infectiousness: Floats
    """The total of their superspreading factors, by class."""
    clinical: Counts
    isolated: Counts
    """By the days until their isolation."""


class PlainSpread:
    """The papers' model, in which the timing of spread owes nothing to onset or to tracing."""

    def __init__(self, parameters: Parameters, imported: Floats, rng: Generator) -> None:
        self._classes = Classes(parameters, Delays.of(parameters))
        self._force, self._rng = imported, rng

    def force_on(self, day: int) -> Floats:
        """The day's force of infection, by [type, run]. Here there is one type."""
        return self._force[day, None]

    def force_to_come(self, day: int) -> Floats:
        """The first run's force from this day on, by [day, type]."""
        return self._force[day:, :1]

    def draw(self, people: Counts, pressure: Floats, seeds: Counts) -> Cohort:
        """Give each person a class. Neither who infected them nor being a seed matters here."""
        classes = draws.multinomial(self._rng, people, self._classes.shares)
        return Cohort(
            self._classes.infectiousness(classes, self._rng),
            people - classes[:, Classes.SUBCLINICAL],
            classes[:, Classes.ISOLATED :],
        )

    def add(self, day: int, infectiousness: Floats) -> None:
        future = self._classes.future_force(infectiousness)
        ahead = self._force[day : day + len(future)]
        ahead += future[: len(ahead)]

    def set_aside(self, day: int, shares: Floats) -> None:
        """Hold back a share of each run's spread that is still to come from those infected."""
        days = slice(day, day + self._classes.ages)
        self._aside[days] += shares * self._force[days]
        self._force[days] *= 1 - shares

    def restore(self, runs: NDArray[np.bool_]) -> None:
        """Give back whatever was held back and is not yet past."""
        self._force[:, runs] += self._aside[:, runs]
        self._aside[:, runs] = 0

    @cached_property
    def _aside(self) -> Floats:
        return np.zeros_like(self._force)

    def end_day(self, day: int) -> None:
        """There is nothing to clear, since each day has its own place."""


class TimedSpread:
    """Spread by the type of those whom it will infect, so that they can be traced in time."""

    def __init__(self, parameters: Parameters, imported: Floats, rng: Generator) -> None:
        self._classes = classes = TimedClasses.of(parameters)
        self._imported, self._rng, self._dispersion = imported, rng, parameters.dispersion
        self._by_column = classes.profiles.T.tocsr()
        # A ring by [run, day, type], in which a day's place is its number modulo the ages.
        self._ahead = np.zeros((imported.shape[1], classes.ages, classes.types))
        self._aside: Floats | None = None
        found = np.flatnonzero(classes.isolation_day != NEVER)
        days = classes.isolation_day[found]
        shape = days.max(initial=0) + 1, len(classes.clinical)
        self._by_isolation_day = csr_array((np.ones(len(found), np.int64), (days, found)), shape)

    def force_on(self, day: int) -> Floats:
        own = self._ahead[:, day % self._classes.ages].T
        return np.asarray(own + self._classes.import_types[:, None] * self._imported[day])

    def force_to_come(self, day: int) -> Floats:
        force: Floats = self._imported[day:, :1] * self._classes.import_types
        force[: self._classes.ages] += np.roll(self._ahead[0], -day, axis=0)[: len(force)]
        return force

    def draw(self, people: Counts, pressure: Floats, seeds: Counts) -> Cohort:
        """Give each person a class. `pressure` by [type, run] says how they can be traced.

        Poisson counts of each type add up to one Poisson count, so the types need no draw.
        """
        table, rng = self._classes, self._rng
        classes = np.zeros((len(people), len(table.clinical)), np.int64)
        if (runs := np.flatnonzero(people - seeds)).size:
            shares = pressure[:, runs].T @ table.shares_by_type
            shares /= shares.sum(axis=1, keepdims=True)
            classes[runs] = rng.multinomial((people - seeds)[runs], shares)
        if seeds.any():
            classes += rng.multinomial(seeds, table.shares_by_type[UNTRACED])
        infectiousness = total_infectiousness(classes, self._dispersion, rng)
        isolated = (self._by_isolation_day @ classes.T).T
        return Cohort(infectiousness, classes @ table.clinical, isolated)

    def add(self, day: int, infectiousness: Floats) -> None:
        runs = np.flatnonzero(infectiousness.any(axis=1))
        future = (self._by_column @ infectiousness[runs].T).T
        future = future.reshape(len(runs), *self._ahead.shape[1:])
        self._ahead[runs] += np.roll(future, day, axis=1)

    def set_aside(self, day: int, shares: Floats) -> None:
        if self._aside is None:
            self._aside = np.zeros_like(self._ahead)
        runs = np.flatnonzero(shares)
        held = shares[runs, None, None] * self._ahead[runs]
        self._aside[runs] += held
        self._ahead[runs] -= held

    def restore(self, runs: NDArray[np.bool_]) -> None:
        if self._aside is not None:
            self._ahead[runs] += self._aside[runs]
            self._aside[runs] = 0

    def end_day(self, day: int) -> None:
        for ring in (self._ahead, self._aside):
            if ring is not None:
                ring[:, day % self._classes.ages] = 0
