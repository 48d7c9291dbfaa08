"""The generation time and the incubation period, by shape and scale or by mean and sd."""

from abc import abstractmethod
from collections.abc import Mapping
from math import ceil, gamma, log, sqrt
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.optimize import brentq
from scipy.special import gammainc, gammainccinv

from simulator.errors import InputError
from simulator.values import (
    ASSUMPTION,
    Floats,
    FrozenModel,
    Real,
    Whole,
    field_error,
    quantity,
)

HENDY = "Hendy 2021, Table A1"
_SARS = "SARS, from Lipsitch 2003 and Lessler 2009"

_FORMAT_1_SCALE = 12
"""The largest Weibull scale in the first release, which followed all spread for 30 days."""


class Moments(FrozenModel):
    """The mean and standard deviation of a generation time."""

    mean: Real = quantity(5.05, 1.5, 30, "Generation time, mean", "days")
    sd: Real = quantity(1.93, 0.075, 42, "Generation time, standard deviation", "days")


class IncubationMoments(FrozenModel):
    """The mean and standard deviation of an incubation period."""

    mean: Real = quantity(5.51, 0.5, 60, "Incubation period, mean", "days")
    sd: Real = quantity(2.29, 0.05, 15, "Incubation period, standard deviation", "days")


class _Distribution(FrozenModel):
    """A distribution that is stored as a shape and a scale, but may be given by `mean` and `sd`."""

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def sd(self) -> float: ...

    @classmethod
    @abstractmethod
    def of(cls, mean: float, sd: float) -> Self: ...

    @model_validator(mode="before")
    @classmethod
    def _from_moments(cls, given: object) -> object:
        """Convert `mean` and `sd` to a shape and scale. A moment not given keeps its value."""
        if not isinstance(given, Mapping) or not given.keys() & {"mean", "sd"}:
            return given
        try:
            before = cls.parse({name: given[name] for name in given.keys() - {"mean", "sd"}})
            after = cls.of(given.get("mean", before.mean), given.get("sd", before.sd)).to_dict()
        except InputError as error:
            raise field_error(*next(iter(error.fields.items()))) from None
        # Beside a shape, `longest` belongs to the distribution that is being replaced.
        own = given.keys() & {"longest"} if given.keys().isdisjoint({"shape", "scale"}) else ()
        return after | {name: given[name] for name in own}


def _check_spread(mean: float, sd: float, least: float, most: float) -> None:
    if not least * mean <= sd * (1 + 1e-9) or sd > most * mean:
        within = f"must be from {least * mean:.3g} to {most * mean:.3g} with a mean of {mean:.3g}"
        raise InputError.in_fields({"sd": f"{within}, not {sd:.3g}"})


def _days_infectious(shape: float, scale: float) -> int:
    """The days until all but 0.1% of the spread is over, and at least Hendy 2021's 30 days."""
    return min(max(ceil(scale * log(1000) ** (1 / shape)), 30), 120)


def _usual_longest(fields: dict[str, Any]) -> int:
    shape, scale = fields["shape"], fields["scale"]
    return 30 if scale <= _FORMAT_1_SCALE else _days_infectious(shape, scale)


class GenerationTime(_Distribution):
    """Days from being infected to infecting someone else: a Weibull distribution."""

    shape: Real = quantity(2.83, 0.7, 30, "Generation time, Weibull shape", source=HENDY)
    scale: Real = quantity(5.67, 1, 35, "Generation time, Weibull scale", "days", HENDY)
    longest: Whole = Field(
        default_factory=_usual_longest,
        ge=30,
        le=120,
        title="Most days infectious",
        json_schema_extra={"unit": "days", "source": "Hendy 2021, appendix"},
    )
    """The most days that anyone is infectious, and so the days with no infection to eliminate."""

    @classmethod
    def of(cls, mean: float, sd: float) -> Self:
        """The Weibull distribution with the given mean and standard deviation."""
        Moments.parse({"mean": mean, "sd": sd})
        _check_spread(mean, sd, 0.05, 1.4)
        shape = brentq(
            lambda k: gamma(1 + 2 / k) / gamma(1 + 1 / k) ** 2 - 1 - (sd / mean) ** 2, 0.7, 30
        )
        scale = mean / gamma(1 + 1 / shape)
        longest = _days_infectious(shape, scale)
        return cls(shape=round(shape, 4), scale=round(scale, 4), longest=longest)

    @property
    def mean(self) -> float:
        return self.scale * gamma(1 + 1 / self.shape)

    @property
    def sd(self) -> float:
        return sqrt(self.scale**2 * gamma(1 + 2 / self.shape) - self.mean**2)


class Incubation(_Distribution):
    """Days from infection to the onset of symptoms (T1): a gamma distribution."""

    shape: Real = quantity(5.8, 1, 100, "Incubation, gamma shape", source=HENDY)
    scale: Real = quantity(0.95, 0.005, 15, "Incubation, gamma scale", "days", HENDY)

    @classmethod
    def of(cls, mean: float, sd: float) -> Self:
        """The gamma distribution with the given mean and standard deviation."""
        IncubationMoments.parse({"mean": mean, "sd": sd})
        _check_spread(mean, sd, 0.1, 1)
        return cls(shape=round((mean / sd) ** 2, 4), scale=round(sd**2 / mean, 5))

    @model_validator(mode="after")
    def _not_too_long(self) -> Self:
        if self.mean > 60.01 or self.sd > 15.01:
            raise field_error(
                "scale", "must give a mean of at most 60 days, and an sd of at most 15"
            )
        return self

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    @property
    def sd(self) -> float:
        return sqrt(self.shape) * self.scale


class OnsetToSpread(FrozenModel):
    """Days from the onset of symptoms to infecting someone: a gamma distribution, shifted."""

    earliest: Real = quantity(-2.0, -30, 10, "Earliest spread, from onset", "days", ASSUMPTION)
    mean: Real = quantity(3.6, -10, 30, "Mean time of spread, from onset", "days", _SARS)
    sd: Real = quantity(2.2, 0.1, 15, "Time of spread, standard deviation", "days", _SARS)

    @model_validator(mode="after")
    def _mean_follows_the_earliest(self) -> Self:
        if self.mean < self.earliest + 0.1:
            raise field_error("mean", f"must be later than the earliest, {self.earliest:g} days")
        return self

    def reached(self, days_from_onset: Floats) -> Floats:
        """The share of spread that has happened by these times."""
        span = self.mean - self.earliest
        since = np.maximum(days_from_onset - self.earliest, 0)
        return np.asarray(gammainc((span / self.sd) ** 2, since * span / self.sd**2))

    def last_day(self, incubation: Incubation) -> int:
        """The days from infection until all but 0.1% of spread is over.

        The incubation and the time of spread are added by their moments, as one gamma distribution.
        """
        mean = incubation.mean + self.mean - self.earliest
        variance = incubation.sd**2 + self.sd**2
        latest = gammainccinv(mean**2 / variance, 0.001) * variance / mean
        return max(ceil(latest + self.earliest), 2)
