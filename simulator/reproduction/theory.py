"""R and the speed of growth that follow from the parameters (Hendy 2021, equations A3 and A4)."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from simulator.reproduction.mixing import Mixing
from simulator.reproduction.timed_classes import ROUNDS, TimedClasses, settle
from simulator.scenario.delays import Delays
from simulator.scenario.groups import Groups
from simulator.scenario.parameters import Parameters
from simulator.scenario.protection import protection
from simulator.scenario.scenario import Scenario
from simulator.values import Counts, Floats

STEADY_DAYS = 100
"""The doubling or halving time beyond which an epidemic is called roughly steady."""

_MAX_GROWTH_RATE = 10.0


def infections_by_age(parameters: Parameters, growth_rate: float = 0.0) -> Floats:
    """The infections that one person causes on each day since their own, when C(t) is 1.

    With tracing it depends a little on the growth rate, since a growing epidemic's infectors are
    newer, and further from being found.
    """
    if parameters.is_timed:
        return np.asarray(_settled((TimedClasses.of(parameters),), None, 1, growth_rate)[0])
    delays = Delays.of(parameters)

    def spread(r: float, isolated: Floats | float) -> Floats:
        at_large = 1 - isolated
        reach = at_large + (1 - at_large) * parameters.isolated_infectiousness
        return r * reach * delays.generation

    clinical = spread(parameters.r_clinical, parameters.detection * delays.isolated_by_age)
    subclinical = spread(parameters.r_subclinical, 0.0)
    return parameters.clinical_share * clinical + parameters.subclinical_share * subclinical


def infections_by_group(
    scenario: Scenario, control: float = 1.0, growth_rate: float = 0.0
) -> Floats:
    """`infections_by_age`, by [group, age].

    Who can be traced depends on who infected them, and so on how groups mix under `control`.
    """
    members = scenario.group_parameters
    if scenario.is_timed:
        control = control if _mix_follows_control(scenario) else 1
        classes = tuple(map(TimedClasses.of, members))
        return _settled(classes, scenario.groups, control, growth_rate)
    return np.array([infections_by_age(each) for each in members])


def _mix_follows_control(scenario: Scenario) -> bool:
    members = scenario.groups.members if scenario.groups else ()
    return scenario.traces and len({each.response for each in members}) > 1


@lru_cache(maxsize=128)
def _settled(
    classes: tuple[TimedClasses, ...], groups: Groups | None, control: float, rate: float
) -> Floats:
    """Infections by [group, age], once each group's mix of types has settled."""
    mixing = Mixing(groups).pressure(control, np.eye(len(classes))) if groups else np.ones((1, 1))
    discounted = [each.by_age * np.exp(-rate * np.arange(each.ages)) for each in classes]
    mixes = [np.full(each.types, 1 / each.types) for each in classes]
    weights = np.ones(len(classes))
    for _ in range(ROUNDS if classes[0].types > 1 else 0):
        sent = [
            each.offspring(weight * mix @ each.shares_by_type, by_age)
            for each, weight, mix, by_age in zip(classes, weights, mixes, discounted, strict=True)
        ]
        received = mixing @ np.array(sent)
        mixes = list(map(settle, mixes, received))
        weights = settle(weights / weights.sum(), received.sum(axis=1))
    return np.array(
        [mix @ each.shares_by_type @ each.by_age for each, mix in zip(classes, mixes, strict=True)]
    )


def r_eff(parameters: Parameters, transmission: float = 1.0) -> float:
    """Equation A4: R with case isolation and any tracing, where `transmission` is C(t)."""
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

    @classmethod
    def with_tracing(cls, by_age_at: Callable[[float], Floats]) -> "Trend":
        """The trend when infections by age depend on the growth rate that they lead to."""
        r, rate = cls.of(by_age_at(0.0))
        for _ in range(2):
            rate = cls.of(by_age_at(round(min(max(rate, -0.5), 1), 3))).growth_rate
        return cls(r, rate)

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

    def by_age_at(rate: float) -> Floats:
        by_age = infections_by_group(scenario, control, rate)
        if not scenario.groups:
            return np.asarray(control * remaining[0] * by_age[0])
        mixing = remaining[:, None] * mixing_matrix(scenario, [control])[0]
        return np.asarray(mixing[..., None] * by_age)

    return Trend.with_tracing(by_age_at) if scenario.traces else Trend.of(by_age_at(0.0))


def mixing_matrix(scenario: Scenario, controls: ArrayLike) -> Floats:
    """Infections for each unit of infectiousness, by [value of C(t), infected, infecting group]."""
    values = np.asarray(controls, float)
    if not scenario.groups:
        return values[:, None, None]
    mixing, each_alone = Mixing(scenario.groups), np.eye(len(scenario.groups.members))
    return np.array([mixing.pressure(control, each_alone) for control in values])


def next_generation(scenario: Scenario, controls: ArrayLike) -> Floats:
    """The next-generation matrix under each value of C(t), if nobody were immune."""
    values = np.asarray(controls, float) if _mix_follows_control(scenario) else np.ones(1)
    r = np.array([infections_by_group(scenario, each).sum(axis=1) for each in values.tolist()])
    return np.asarray(mixing_matrix(scenario, controls) * r[:, None])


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
