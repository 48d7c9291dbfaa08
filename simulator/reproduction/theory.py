"""R and the speed of growth that follow from the parameters (Hendy 2021, equations A3 and A4)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from simulator.reproduction.mixing import Mixing
from simulator.scenario.delays import Delays
from simulator.scenario.parameters import Parameters
from simulator.scenario.protection import protection
from simulator.scenario.scenario import Scenario
from simulator.values import Counts, Floats

STEADY_DAYS = 100
"""The doubling or halving time beyond which an epidemic is called roughly steady."""

_MAX_GROWTH_RATE = 10.0


def infections_by_age(parameters: Parameters, traced_by_age: Floats | float = 0.0) -> Floats:
    """The infections that one person causes on each day since their own, when C(t) is 1.

    `traced_by_age` is the chance that contact tracing has isolated them by then, symptoms or not.
    """
    delays = Delays.of(parameters)

    def spread(r: float, isolated_unprompted: Floats | float) -> Floats:
        at_large = (1 - isolated_unprompted) * (1 - traced_by_age)
        reach = at_large + (1 - at_large) * parameters.isolated_infectiousness
        return r * reach * delays.generation

    clinical = spread(parameters.r_clinical, parameters.detection * delays.isolated_by_age)
    subclinical = spread(parameters.r_subclinical, 0.0)
    return parameters.clinical_share * clinical + parameters.subclinical_share * subclinical


def r_eff(parameters: Parameters, transmission: float = 1.0) -> float:
    """Equation A4: R with case isolation, where `transmission` is C(t)."""
    return transmission * float(infections_by_age(parameters).sum())


class Trend(NamedTuple):
    """R, and the exponential growth a day that goes with it."""

    r: float
    growth_rate: float

    @classmethod
    def of(cls, by_age: Floats) -> "Trend":
        """The trend that follows from infections by age, through the Euler-Lotka equation.

        With groups, `by_age` is by [infected, infecting, age], and R is the next-generation
        matrix's leading eigenvalue.
        """
        ages = np.arange(by_age.shape[-1])
        max_rate = min(
            _MAX_GROWTH_RATE, 600 / len(ages)
        )  # Any more would overflow the exponential.

        def discounted_r(rate: float) -> float:
            total = by_age @ np.exp(-rate * ages)
            return float(np.abs(np.linalg.eigvals(total)).max() if total.ndim else total)

        if discounted_r(-max_rate) <= 1:
            return cls(discounted_r(0), -max_rate)
        if discounted_r(max_rate) >= 1:
            return cls(discounted_r(0), max_rate)
        return cls(
            discounted_r(0), brentq(lambda rate: discounted_r(rate) - 1, -max_rate, max_rate)
        )

    @property
    def doubling_days(self) -> float | None:
        """The days for cases to double, or None when they are falling or roughly steady."""
        return _days_to_double(self.growth_rate)

    @property
    def halving_days(self) -> float | None:
        """The days for cases to halve, or None when they are rising or roughly steady."""
        return _days_to_double(-self.growth_rate)


def trend(scenario: Scenario, level: int) -> Trend:
    """The trend as an alert level starts, counting all immunity except the epidemic's own."""
    return trend_under(scenario, scenario.transmission_at(level), scenario.first_day_at(level))


def trend_on(scenario: Scenario, day: int) -> Trend:
    """The trend for the stage in force on a day, which may have its own transmission."""
    return trend_under(scenario, scenario.daily_transmission[day], day)


def trend_under(scenario: Scenario, control: float, day: int) -> Trend:
    """The trend when C(t) is `control`, with the immunity of `day`."""
    remaining = protection(scenario).remaining[day]
    if not scenario.groups:
        return Trend.of(control * remaining[0] * infections_by_age(scenario))
    by_age = np.array([infections_by_age(each) for each in scenario.group_parameters])
    return Trend.of(
        (remaining[:, None] * mixing_matrix(scenario, [control])[0])[..., None] * by_age
    )


def mixing_matrix(scenario: Scenario, controls: ArrayLike) -> Floats:
    """Infections for each unit of infectiousness, by [value of C(t), infected, infecting group]."""
    values = np.asarray(controls, float)
    if not scenario.groups:
        return values[:, None, None]
    mixing, each_alone = Mixing(scenario.groups), np.eye(len(scenario.groups.members))
    return np.array([mixing.pressure(control, each_alone) for control in values])


def next_generation(scenario: Scenario, controls: ArrayLike) -> Floats:
    """The next-generation matrix under each value of C(t), if nobody were immune."""
    return mixing_matrix(scenario, controls) * [r_eff(each) for each in scenario.group_parameters]


def r_under(scenario: Scenario, controls: ArrayLike, day: int | Counts) -> Floats:
    """R under each value of C(t), with any groups, and with the immunity of one day or of each."""
    values, which = np.unique(controls, return_inverse=True)
    remaining = protection(scenario).remaining[day][..., None]
    matrices = remaining * next_generation(scenario, values)[which]
    return np.asarray(np.abs(np.linalg.eigvals(matrices)).max(axis=1))


def left_by_immunity(scenario: Scenario, controls: ArrayLike, days: int | Counts) -> Floats:
    """The share of each `r_under` that immunity leaves."""
    values = np.where(controls, controls, 1)
    if not scenario.immunity.matters:
        return np.ones(len(values))
    without = np.abs(np.linalg.eigvals(next_generation(scenario, values))).max(axis=1)
    left: Floats = np.divide(
        r_under(scenario, values, days), without, np.ones(len(values)), where=without > 0
    )
    return left


def _days_to_double(rate: float) -> float | None:
    return math.log(2) / rate if rate * STEADY_DAYS > math.log(2) else None
