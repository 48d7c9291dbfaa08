"""Tracing and spread timed from onset, one person at a time in continuous time.

This is the oracle for the timed classes, and shares none of their code. People are held in arrays,
a generation at a time, and nobody runs out of people to infect.
"""

from typing import NamedTuple

import numpy as np


class People(NamedTuple):
    run: np.ndarray
    infected: np.ndarray
    traced: np.ndarray
    """The time, or infinity."""

    def among(self, chosen):
        return People(*(each[chosen] for each in self))


def seeds(runs, each=1):
    count = runs * each
    return People(np.repeat(np.arange(runs), each), np.zeros(count), np.full(count, np.inf))


def next_generation(s, people, rng, control=None):
    """The people whom these infect, and when these are isolated. `control` is C(t) by day."""
    count, tracing = len(people.run), s.tracing
    clinical = rng.random(count) >= s.subclinical_share
    incubation = rng.gamma(s.incubation.shape, s.incubation.scale, count)
    onset = people.infected + incubation
    wait = rng.gamma(s.isolation_shape, s.isolation_delay / s.isolation_shape, count)
    unprompted = np.where(clinical & (rng.random(count) < s.detection), onset + wait, np.inf)
    isolated = np.minimum(unprompted, np.maximum(people.traced, onset))

    r = s.r_clinical * np.where(clinical, 1, s.subclinical_infectiousness)
    if s.dispersion:
        r *= rng.gamma(s.dispersion, 1 / s.dispersion, count)
    parent = np.repeat(np.arange(count), rng.poisson(r))
    time = people.infected[parent] + _ages(s, incubation[parent], rng)
    reach = np.ones(len(parent))
    if tracing:
        reach[time > people.traced[parent]] = tracing.quarantined_infectiousness
    reach[time > isolated[parent]] = s.isolated_infectiousness
    if control is not None:
        reach *= np.take(control, np.rint(time).astype(int), mode="clip")
    traced = np.full(len(parent), np.inf)
    if tracing:
        reached = isolated[parent] + rng.gamma(3, tracing.delay / 3, len(parent))
        traced = np.where(rng.random(len(parent)) < tracing.share, reached, np.inf)
    children = People(people.run[parent], time, traced)
    return children.among(rng.random(len(parent)) < reach), isolated


def _ages(s, incubation, rng):
    if not (spread := s.onset_to_spread):
        return s.generation_time.scale * rng.weibull(s.generation_time.shape, len(incubation))
    span, ages = spread.mean - spread.earliest, np.zeros(len(incubation))
    while (again := ages <= 0).any():
        drawn = rng.gamma((span / spread.sd) ** 2, spread.sd**2 / span, again.sum())
        ages[again] = incubation[again] + spread.earliest + drawn
    return ages


def r_and_found(s, rng, size=100_000):
    """R and the share of infections found, once the generations have settled."""
    people, ratios, found = seeds(size), [], []
    for _ in range(9):
        people, isolated = next_generation(s, people, rng)
        ratios.append(len(people.run) / size)
        found.append(np.isfinite(isolated).mean())
        people = people.among(rng.integers(len(people.run), size=size))
    return np.mean(ratios[4:]), np.mean(found[4:])


def outbreaks(s, rng, runs, large=300):
    """Whether one seed's chain grows large, in each run."""
    people, grew = seeds(runs), np.zeros(runs, bool)
    while len(people.run):
        people, _ = next_generation(s, people, rng)
        grew |= np.bincount(people.run, minlength=runs) >= large
        people = people.among(~grew[people.run])
    return grew


def eliminated(s, rng, runs):
    """Whether no infection falls in the last quiet days, in each run."""
    people, lasted = seeds(runs, s.seeding.infections), np.zeros(runs, bool)
    while len(people.run):
        people, _ = next_generation(s, people, rng, s.daily_transmission)
        # With thousands infected in a run, one generation more cannot all die out.
        lasted |= np.bincount(people.run, minlength=runs) > 1000
        lasted[people.run[np.rint(people.infected) >= s.days - s.quiet_days]] = True
        people = people.among(~lasted[people.run])
    return ~lasted
