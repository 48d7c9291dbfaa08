"""A chance that was counted from runs, or worked out exactly."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.branching.schema import ChanceJson

_Z_95 = 1.959964


class Chance(NamedTuple):
    """How many realisations had some outcome, out of how many."""

    hits: int
    runs: int

    @classmethod
    def of(cls, happened: NDArray[np.bool_]) -> "Chance":
        return cls(int(happened.sum()), len(happened))

    @property
    def share(self) -> float:
        return self.hits / self.runs

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval for the sampling error, which stays honest at 0 and at `runs`."""
        centre = self.hits + _Z_95**2 / 2
        margin = _Z_95 * math.sqrt(self.hits * (1 - self.share) + _Z_95**2 / 4)
        scale = self.runs + _Z_95**2
        return max((centre - margin) / scale, 0.0), min((centre + margin) / scale, 1.0)

    def to_dict(self) -> ChanceJson:
        return {"probability": self.share, "method": "simulated", "interval": list(self.interval)}


class ExactChance(NamedTuple):
    """A chance that was calculated, rather than counted from runs."""

    share: float

    @property
    def interval(self) -> tuple[float, float]:
        """An interval of zero width, since an exact chance has no sampling error."""
        return self.share, self.share

    def to_dict(self) -> ChanceJson:
        return {"probability": self.share, "method": "exact"}


AnyChance = Chance | ExactChance


class Probability(float):
    """A chance as a plain number that also has the fields of its JSON.

    `method` is "exact" or "simulated", and `interval` is the 95% interval of its sampling error.
    """

    def __init__(self, share: float) -> None:
        self.probability, self.method, self.interval = float(share), "exact", (share, share)

    @classmethod
    def of(cls, chance: AnyChance) -> "Probability":
        number = cls(chance.share)
        number.method, number.interval = chance.to_dict()["method"], chance.interval
        return number


def weights_for(happened: NDArray[np.bool_], chance: float) -> NDArray[np.float64]:
    """Weights for runs that add up to 1, and to `chance` among the runs where it happened.

    If the runs are all of one kind there is nothing to stand for the other, and all count alike.
    """
    hits, runs = int(happened.sum()), len(happened)
    if hits in (0, runs):
        return np.full(runs, 1 / runs)
    return np.where(happened, chance / hits, (1 - chance) / (runs - hits))
