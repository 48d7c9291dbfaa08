"""Who is left to infect in each run, and how many of them a day's pressure reaches."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from simulator.branching import draws
from simulator.scenario.protection import State, first_states, protection
from simulator.scenario.scenario import Scenario
from simulator.values import Counts, Floats

_OPEN = slice(State.PROTECTED)
_NOT_RECOVERED = slice(State.RECOVERED)


class Infected(NamedTuple):
    """One day's new infections of each kind, by run."""

    unprotected: Counts
    vaccinated: Counts | None
    imported: Counts


class WithoutImmunity:
    """A pool of people who are all susceptible until infected, and immune from then on."""

    def __init__(self, size: int, runs: int, spread: Generator) -> None:
        self._size, self._left, self._spread = max(size, 1), np.full(runs, size), spread

    @property
    def share(self) -> Floats:
        """The share of each run's people who can be infected."""
        return np.asarray(self._left / self._size)

    def infect(self, day: int, pressure: Floats, seeds: Counts, arrivals: Counts) -> Infected:
        caught = seeds
        if np.count_nonzero(pressure):  # A draw takes long to set up, even for nobody.
            caught = seeds + draws.poisson(self._spread, pressure * self._left / self._size)
        new = np.minimum(caught, self._left)
        self._left -= new
        imported = np.minimum(arrivals, self._left)
        self._left -= imported
        return Infected(new, None, imported)


class WithImmunity:
    """A pool of people with prior immunity, vaccination or waning, counted by `State`.

    Until someone is protected, the pool makes the same draws from the `spread` stream as
    `WithoutImmunity` does.
    """

    def __init__(
        self, scenario: Scenario, group: int, runs: int, spread: Generator, rng: Generator
    ) -> None:
        size, self._lead = scenario.group_sizes[group], len(scenario.seeding.earlier)
        edges = np.rint(first_states(scenario.immunity).cumsum() * size).astype(np.int64)
        self._people = np.diff(edges.clip(0, size), prepend=0)[:, None].repeat(runs, axis=1)
        self._size, self._spread, self._rng = max(size, 1), spread, rng
        self._susceptibility = np.array([[1], [1], [scenario.immunity.susceptibility]])
        self._moves = [
            (move.source, move.destination, move.chance[:, group].tolist())
            for move in protection(scenario).moves
        ]
        self._move(0)
        self.excluded = np.zeros(runs, np.int64)
        """Unvaccinated people who are being kept away, and so are in no `State`."""

    @property
    def share(self) -> Floats:
        """The share of each run's people who can be infected, weighted by susceptibility."""
        return np.asarray((self._people[_OPEN] * self._susceptibility).sum(axis=0) / self._size)

    def infect(self, day: int, pressure: Floats, seeds: Counts, arrivals: Counts) -> Infected:
        if day > self._lead:
            self._move(day - self._lead)
        people = self._people
        exposed = people[_OPEN] * self._susceptibility
        caught = self._spread.poisson(pressure * exposed / self._size)
        if seeds.any():
            # Seeds are ordinary infections, so they fall on people as any others would.
            total = exposed.sum(axis=0)
            shares = exposed / np.where(total, total, 1)
            caught += self._rng.multinomial(seeds * (total > 0), shares.T).T
        never_vaccinated, waned, vaccinated = new = np.minimum(caught, people[_OPEN])
        people[_OPEN] -= new
        people[State.RECOVERED : State.RECOVERED_PROTECTED] += new
        imported = self._make_room(arrivals) if arrivals.any() else arrivals
        return Infected(never_vaccinated + waned, vaccinated, imported)

    def exclude(self, shares: Floats) -> None:
        """Keep away a share of each run's unvaccinated people who could be infected."""
        leaving = self._rng.binomial(self._people[State.SUSCEPTIBLE], shares)
        self._people[State.SUSCEPTIBLE] -= leaving
        self.excluded += leaving

    def readmit(self, runs: NDArray[np.bool_]) -> None:
        self._people[State.SUSCEPTIBLE] += self.excluded * runs
        self.excluded *= ~runs

    def vaccinate(self, shares: Floats, fully_protected: float) -> None:
        """Give a dose to a share of each run's unvaccinated people, whether present or away."""
        present, away = self._rng.binomial([self._people[State.SUSCEPTIBLE], self.excluded], shares)
        protected = self._rng.binomial(present + away, fully_protected)
        self._people[State.SUSCEPTIBLE] -= present
        self.excluded -= away
        self._people[State.PROTECTED] += protected
        self._people[State.VACCINATED] += present + away - protected

    def _move(self, day: int) -> None:
        for source, destination, chances in self._moves:
            if chances[day]:
                moved = self._rng.binomial(self._people[source], chances[day])
                self._people[source] -= moved
                self._people[destination] += moved

    def _make_room(self, arrivals: Counts) -> Counts:
        """Count imported cases in place of the least protected people, and return how many fit."""
        taken = np.minimum(self._people[_NOT_RECOVERED].cumsum(axis=0), arrivals)
        from_each = np.diff(taken, axis=0, prepend=0)
        self._people[_NOT_RECOVERED] -= from_each
        self._people[State.RECOVERED :] += from_each
        return np.asarray(taken[-1])
