"""A scenario's immunity day by day, before the epidemic adds any of its own."""

from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from simulator.scenario.immunity import Immunity, Rollout
from simulator.scenario.scenario import Scenario
from simulator.values import Counts, Floats


class State(IntEnum):
    """A person's state of immunity.

    Only `SUSCEPTIBLE`, `WANED` and `VACCINATED` people can be infected. Each of those states, and
    `PROTECTED`, has a matching state for people who have recovered.
    """

    SUSCEPTIBLE = 0
    WANED = 1
    """Vaccinated, but with no protection left."""
    VACCINATED = 2
    PROTECTED = 3
    """Fully protected by an all-or-nothing vaccine."""
    RECOVERED = 4
    RECOVERED_WANED = 5
    RECOVERED_VACCINATED = 6
    RECOVERED_PROTECTED = 7

    @property
    def recovered(self) -> "State":
        return State(self + State.RECOVERED)


class Move(NamedTuple):
    """A daily transition of people from one state of immunity to another."""

    source: State
    destination: State
    chance: Floats
    """The chance that a person in `source` moves, by [day, group]."""


class Protection(NamedTuple):
    """Expected shares of people, by [day, group]."""

    coverage: Floats
    unprotected: Floats
    breakthrough: Floats
    """The vaccinated who can be infected, weighted by how easily."""
    remaining: Floats
    """The share of R that immunity leaves."""
    moves: list[Move]
    """The transitions at the start of each day, in the order in which they apply."""

    @property
    def susceptible(self) -> Floats:
        return self.unprotected + self.breakthrough


def protection(scenario: Scenario) -> Protection:
    rollout, members = scenario.immunity.rollout, scenario.groups.members if scenario.groups else ()
    order = rollout.order if rollout else ()
    turns = [order.index(each.name) if each.name in order else len(order) for each in members]
    return _protection(
        scenario.immunity,
        scenario.day(rollout.start) if rollout else 0,
        scenario.days,
        tuple(scenario.group_sizes),
        tuple(turns or [0]),
    )


def people_at_risk(scenario: Scenario) -> float:
    """The population, less those whom immunity protects throughout."""
    return float((protection(scenario).susceptible @ scenario.group_sizes).max())


def first_states(immunity: Immunity) -> Floats:
    """The share of people in each state, before the first day's moves."""
    shares = np.zeros(len(State))
    shares[[State.VACCINATED, State.RECOVERED]] = immunity.vaccinated, immunity.immune
    shares[State.SUSCEPTIBLE] = max(1 - shares.sum(), 0)
    return shares


@lru_cache(maxsize=32)
def _protection(
    immunity: Immunity, start: int, days: int, sizes: tuple[int, ...], turns: tuple[int, ...]
) -> Protection:
    coverage = np.full((days, len(sizes)), float(immunity.vaccinated))
    if rollout := immunity.rollout:
        weeks = (np.arange(days) + 1 - start - rollout.delay) / 7
        room = max(rollout.ceiling - immunity.vaccinated, 0)
        given = _share_vaccinated(rollout, weeks, sum(sizes))
        coverage += _shared_out(given, np.divide(sizes, sum(sizes)), np.array(turns), room)
    moves = _moves(immunity, coverage)

    states = first_states(immunity)[:, None].repeat(len(sizes), axis=1)
    by_day = np.empty((days, *states.shape))
    by_day[:] = states
    for day in np.flatnonzero(np.any([move.chance.any(axis=1) for move in moves], axis=0)):
        for source, destination, chance in moves:
            moved = states[source] * chance[day]
            states[source] -= moved
            states[destination] += moved
        by_day[day:] = states
    unprotected = by_day[:, State.SUSCEPTIBLE] + by_day[:, State.WANED]
    breakthrough = by_day[:, State.VACCINATED] * immunity.susceptibility
    remaining = unprotected + breakthrough * (1 - immunity.against_spread)
    return Protection(coverage, unprotected, breakthrough, remaining, moves)


def _share_vaccinated(rollout: Rollout, weeks: Floats, population: int) -> Floats:
    def so_far(doses: tuple[int, ...]) -> Floats:
        return np.asarray(
            np.interp(weeks, range(len(doses) + 1), np.cumsum([0, *doses]) / population)
        )

    if not (rollout.doses or rollout.second_doses):
        return rollout.weekly_share * np.maximum(weeks, 0)
    if not rollout.second_doses:
        return so_far(rollout.doses)
    first, share = so_far(rollout.doses), rollout.first_dose_share
    # A second dose needs someone who has had a first.
    return share * first + (1 - share) * np.minimum(so_far(rollout.second_doses), first)


def _shared_out(given: Floats, shares: Floats, turns: Counts, room: float) -> Floats:
    """Each group's added coverage, from the share of the whole population given doses."""
    ahead = (turns[:, None] > turns) @ shares
    alongside = (turns[:, None] == turns) @ shares
    return np.asarray(((given[:, None] - ahead * room) / alongside.clip(1e-12)).clip(0, room))


def _moves(immunity: Immunity, coverage: Floats) -> list[Move]:
    before = np.vstack([np.full(coverage.shape[1], immunity.vaccinated), coverage[:-1]])
    dosed = ((coverage - before) / (1 - before).clip(1e-12)).clip(0, 1)
    first_day = np.zeros(coverage.shape)
    first_day[0] = 1
    takes, waning = immunity.fully_protected, immunity.waning

    def fading(mean_days: float | None) -> Floats:
        return (1 - first_day) / (mean_days or np.inf)

    not_taken = dosed * (1 - takes) / (1 - dosed * takes).clip(1e-12)
    vaccine = fading(waning.vaccine if waning else None)
    moves = [
        Move(State.VACCINATED, State.PROTECTED, takes * first_day),
        Move(State.VACCINATED, State.WANED, vaccine),
        Move(State.PROTECTED, State.WANED, vaccine),
        Move(State.SUSCEPTIBLE, State.PROTECTED, dosed * takes),
        Move(State.SUSCEPTIBLE, State.VACCINATED, not_taken.clip(0, 1)),
    ]
    if waning and waning.infection:
        # A vaccine runs its own course in the recovered, so an infection is no booster.
        moves += [Move(a.recovered, b.recovered, chance) for a, b, chance in moves]
        moves += [
            Move(state.recovered, state, fading(waning.infection))
            for state in State
            if state < State.RECOVERED
        ]
    return [move for move in moves if move.chance.any()]
