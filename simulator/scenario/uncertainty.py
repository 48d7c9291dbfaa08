"""The uncertainty that the data leave in a fit or forecast, from which each run draws."""

from itertools import pairwise
from typing import Annotated

from pydantic import Field, field_validator

from simulator.scenario.seeding import MAX_DAYS, MAX_EARLIER
from simulator.values import ASSUMPTION, FrozenModel, Real, Whole, field_error, quantity

MAX_FACTORS = 16

Loading = Annotated[Real, Field(ge=-5, le=5)]
Day = Annotated[Whole, Field(ge=1, le=MAX_DAYS)]


class Factor(FrozenModel):
    """Each run draws z from N(0, 1) and adds loading × z to log infections and log transmission."""

    earlier: tuple[Loading, ...] = Field((), max_length=MAX_EARLIER, title="Earlier infections")
    """Loadings on log earlier infections, by day up to the day before the first, as in seeding."""
    transmission: tuple[Loading, ...] = Field(
        (0.0,), min_length=1, max_length=MAX_FACTORS, title="Transmission"
    )
    """Loadings on log transmission, by period. Once drift begins, R drifts from the value drawn."""


class Uncertainty(FrozenModel):
    """How runs differ in R and earlier infections. The scenario's own values are the median."""

    factors: tuple[Factor, ...] = Field((), max_length=MAX_FACTORS, title="Factors")
    changes: tuple[Day, ...] = Field((), max_length=MAX_FACTORS, title="Days that start periods")
    drift: Real = quantity(0.07, 0, 0.5, "Daily drift in log R", source=ASSUMPTION)
    pull: Real = quantity(
        0.05, 0, 1, "Departure from the level's R that fades each day", "share", ASSUMPTION
    )
    drift_from: Whole = quantity(0, 0, MAX_DAYS, "Days before R drifts", "days")

    @field_validator("changes")
    @classmethod
    def _in_order(cls, days: tuple[int, ...]) -> tuple[int, ...]:
        for index, (before, day) in enumerate(pairwise(days), 1):
            if day <= before:
                raise field_error(str(index), f"must be after day {before}")
        return days
