"""Alert levels: the stages of a timeline, and what each level does to transmission."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pydantic import (
    Field,
    model_validator,
)

from simulator.scenario.seeding import MAX_DAYS
from simulator.values import FrozenModel, Real, SparseModel, Whole, quantity

LEVELS = (1, 2, 3, 4)
LOCKDOWN = 4
MAX_STAGES = 50
MAX_TRANSMISSION = 10
_TABLE_A2 = "Hendy 2021, Table A2"


class Stage(SparseModel):
    """A stretch of days at one alert level. The last stage runs to the end."""

    level: Whole = Field(ge=1, le=4, title="Alert level")
    days: Whole | None = quantity(None, 0, MAX_DAYS, "Length", "days")
    transmission: Real | None = quantity(
        None, 0, MAX_TRANSMISSION, "Its own transmission, such as a fitted one"
    )


class ByLevel(FrozenModel):
    """A base for a number at each alert level, written with the keys "1" to "4"."""

    model_config = FrozenModel.model_config | {"alias_generator": lambda name: name[-1]}

    @model_validator(mode="before")
    @classmethod
    def _levels_as_text(cls, given: object) -> object:
        """Turn keys into text, as in JSON, so that Python callers may give levels as numbers."""
        return {str(key): each for key, each in given.items()} if isinstance(given, dict) else given

    def at(self, level: int) -> float:
        return float(getattr(self, f"level_{level}"))


class Transmission(ByLevel):
    """C(t): transmission at each alert level, relative to no population-wide control."""

    level_1: Real = quantity(
        1.0, 0, MAX_TRANSMISSION, "Transmission at Level 1", "share", _TABLE_A2
    )
    level_2: Real = quantity(
        0.75, 0, MAX_TRANSMISSION, "Transmission at Level 2", "share", _TABLE_A2
    )
    level_3: Real = quantity(
        0.4, 0, MAX_TRANSMISSION, "Transmission at Level 3", "share", _TABLE_A2
    )
    level_4: Real = quantity(
        0.15, 0, MAX_TRANSMISSION, "Transmission at Level 4", "share", _TABLE_A2
    )


class Span(NamedTuple):
    """A stage placed on the calendar: days `start` up to, but not including, `stop`."""

    level: int
    start: int
    stop: int


def spans_of(levels: Sequence[int]) -> list[Span]:
    """The stretches of days at one level, from the level on each day."""
    edges = [day for day in range(1, len(levels)) if levels[day] != levels[day - 1]]
    return [Span(levels[start], start, stop) for start, stop in pairwise([0, *edges, len(levels)])]
