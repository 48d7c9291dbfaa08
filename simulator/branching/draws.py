"""NumPy's random draws, made quicker for a game's single run. The numbers are the same.

NumPy takes as long to check an array of parameters as to draw about ten numbers one at a time.
"""

import numpy as np
from numpy.random import Generator

from simulator.values import Counts, Floats

_MOST_DRAWN_SINGLY = 4


def poisson(rng: Generator, means: Floats) -> Counts:
    """A count for each run."""
    if len(means) > _MOST_DRAWN_SINGLY:
        return rng.poisson(means)
    return np.array([rng.poisson(mean) for mean in means.tolist()])


def binomial_by_row(rng: Generator, people: Counts, chances: Floats) -> Counts:
    """How many of the people, by [row, run], succeed with their row's chance."""
    if people.size > _MOST_DRAWN_SINGLY:
        return rng.binomial(people, chances[:, None])
    rows = zip(people.tolist(), chances.tolist(), strict=True)
    return np.array([[rng.binomial(count, chance) for count in row] for row, chance in rows])


def multinomial(rng: Generator, people: Counts, shares: Floats) -> Counts:
    """Each run's people shared out at random, by [run, share]."""
    if len(people) > _MOST_DRAWN_SINGLY:
        return rng.multinomial(people, shares)
    return np.array([rng.multinomial(count, shares) for count in people.tolist()])
