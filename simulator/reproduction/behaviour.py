"""R from everyday behaviour: equation A4, with each habit as a factor, and then tracing."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from simulator.errors import InputError
from simulator.reproduction.theory import Trend, infections_by_age, left_by_immunity, r_eff, r_under
from simulator.scenario.distributions import HENDY
from simulator.scenario.parameters import FAST_ISOLATION, Parameters, Tracing
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import MAX_TRANSMISSION
from simulator.values import ASSUMPTION, FrozenModel, Real, quantity

HYGIENE_EFFECT = 0.16
"""Fewer respiratory infections with hand cleansing (Rabie and Curtis 2006)."""

MASK_EFFECT = 0.19
"""The fall in R at the average level of mask wearing that Leech et al. 2022 observed."""

_ROUNDING = 1e-9


class Behaviour(FrozenModel):
    """What people and the health system do. The defaults are Alert Level 1."""

    distancing: Real = quantity(
        0.0, 0, 1, "Fewer contacts", "share",
        "R is assumed to fall in step. Britain's lockdown cut contacts by 74% (Jarvis 2020)",
    )  # fmt: skip
    hygiene: Real = quantity(
        0.0, 0, 1, "People washing hands well", "share",
        f"Up to {HYGIENE_EFFECT:.0%} less infection (Rabie and Curtis 2006)",
    )  # fmt: skip
    masks: Real = quantity(
        0.0, 0, 1, "Mask wearing", "share",
        "Widespread masks cut spread by about a fifth (Leech 2022)",
    )  # fmt: skip
    isolation_share: Real = quantity(0.75, 0, 1, "Sick people who isolate", "share", HENDY)
    isolation_delay: Real = quantity(
        FAST_ISOLATION, 0, 30, "Time from symptoms to isolation", "days", HENDY
    )
    isolation_effect: Real = quantity(0.35, 0, 1, "Spread that isolation stops", "share", HENDY)
    tracing_share: Real = quantity(
        0.0, 0, 1, "Contacts traced", "share",
        "Their own contacts are traced in turn. Good tracing took R from 2.4 to about 1.5 in "
        "Plank 2022",
    )  # fmt: skip
    tracing_delay: Real = quantity(3.0, 0, 14, "Time to trace a contact", "days", ASSUMPTION)
    season: Real = quantity(0.0, -0.5, 0.5, "Season, from summer to winter", "share", ASSUMPTION)
    all_else: Real = quantity(1.0, 0, 1000, "Everything else, as a factor on R")
    """A factor for what no habit explains, such as unequal groups or more contact than usual."""

    @classmethod
    def at_level(cls, scenario: Scenario, level: int) -> "Behaviour":
        """The scenario's own isolation, with the distancing that gives the level's R."""
        transmission = scenario.transmission_at(level)
        contacts = min(transmission, 1)
        if not contacts and reachable_r(scenario, level)[0] > 0:
            contacts = 0.01  # Total distancing would leave no R for `all_else` to scale.
        own = cls(
            distancing=round(1 - contacts, 12),
            isolation_share=scenario.detection,
            isolation_delay=scenario.isolation_delay,
            isolation_effect=round(1 - scenario.isolated_infectiousness, 12),
        )
        if scenario.tracing:
            own = own.replace(
                tracing_share=scenario.tracing.share, tracing_delay=scenario.tracing.delay
            )
        return own.matching(scenario, level)

    def matching(self, scenario: Scenario, level: int) -> "Behaviour":
        """A copy with `all_else` set so that the habits give the level's R."""
        explained = calculate_r(self.replace(all_else=1), scenario, level).r
        [r] = r_under(scenario, [scenario.transmission_at(level)], scenario.first_day_at(level))
        return self.replace(all_else=min(round(r / explained, 9), 1000) if explained else 1)


@dataclass(frozen=True)
class Breakdown:
    """The steps by which each measure takes R0 to R."""

    r0: float
    steps: dict[str, float]
    """R after each measure in turn. The order changes each one's part, but not the end."""
    trend: Trend

    @property
    def r(self) -> float:
        return self.trend.r


def calculate_r(
    behaviour: Behaviour, disease: Parameters | None = None, level: int | None = None
) -> Breakdown:
    """R under some behaviour. The isolation settings of `disease` give way to the behaviour's.

    A scenario's immunity counts too, as it is on the first day or when `level` starts.
    """
    isolating = (disease or Parameters()).replace(
        tracing=None,
        detection=behaviour.isolation_share,
        isolation_delay=behaviour.isolation_delay,
        isolated_infectiousness=1 - behaviour.isolation_effect,
    )
    habits = {
        **_immunity(disease, level),
        **({"All else": behaviour.all_else} if behaviour.all_else != 1 else {}),
        "Season": 1 + behaviour.season,
        "Distancing": 1 - behaviour.distancing,
        "Hand washing": 1 - HYGIENE_EFFECT * behaviour.hygiene,
        "Masks": 1 - MASK_EFFECT * behaviour.masks,
    }
    r0 = r_eff(isolating.replace(detection=0))
    remaining = np.cumprod(list(habits.values())).tolist()
    steps = {name: r0 * share for name, share in zip(habits, remaining, strict=True)}
    steps["Isolation"] = r_eff(isolating, remaining[-1])
    if behaviour.tracing_share:
        tracing = isolating.replace(tracing=_tracing(behaviour, disease or isolating))
        trend = Trend.with_tracing(lambda rate: remaining[-1] * infections_by_age(tracing, rate))
    else:
        trend = Trend.of(remaining[-1] * infections_by_age(isolating))
    return Breakdown(r0, steps | {"Tracing": trend.r}, trend)


def with_r(scenario: Scenario, level: int, r: float) -> Scenario:
    """The scenario with one level's transmission set so that the engine realises this R.

    The engine applies its own case isolation and groups, so they are allowed for here and count
    once. Stages at that level give up any transmission of their own.
    """
    (lowest, highest), day = reachable_r(scenario, level), scenario.first_day_at(level)
    if not lowest - _ROUNDING <= r <= highest + _ROUNDING:
        reach = f"must be from {lowest:.3g} to {highest:.3g} with this virus and these people"
        raise InputError.in_fields({"r": f"{reach}, not {r:.3g}"})
    if r <= lowest or r >= highest:
        transmission = 0.0 if r <= lowest else MAX_TRANSMISSION
    elif scenario.groups:
        transmission = brentq(lambda c: r_under(scenario, [c], day)[0] - r, 0, MAX_TRANSMISSION)
    else:
        transmission = r / r_eff(scenario, float(left_by_immunity(scenario, [1], day)[0]))
    return scenario.replace(
        transmission=scenario.transmission.to_dict() | {str(level): transmission},
        timeline=[
            stage.replace(transmission=None) if stage.level == level else stage
            for stage in scenario.timeline
        ],
    )


def with_r_in_proportion(scenario: Scenario, level: int, r: float) -> Scenario:
    """The scenario with a level's latest stage set to give R = `r`, as in `with_r`.

    The level's other stages change by the same factor.
    """
    uniform, before = with_r(scenario, level, r), scenario.transmission_at(level)
    stages = [stage for stage in scenario.timeline if stage.level == level]
    if not before or all(stage.transmission is None for stage in stages):
        return uniform
    return scenario.with_level_scaled(level, uniform.transmission.at(level) / before)


def reachable_r(scenario: Scenario, level: int) -> tuple[float, float]:
    """The lowest and highest R that a level's transmission can give.

    A group that cannot keep to the alert levels puts a floor under R.
    """
    lowest, highest = r_under(
        scenario, [0, MAX_TRANSMISSION], scenario.first_day_at(level)
    ).tolist()
    return lowest, highest


def _immunity(disease: Parameters | None, level: int | None) -> dict[str, float]:
    if not (isinstance(disease, Scenario) and disease.immunity.matters):
        return {}
    control, day = (
        (disease.transmission_at(level), disease.first_day_at(level)) if level else (1, 0)
    )
    return {"Immunity": float(left_by_immunity(disease, [control], day)[0])}


def _tracing(behaviour: Behaviour, disease: Parameters) -> Tracing:
    """Traced people isolate at once, unless the scenario has a quarantine of its own."""
    usual = disease.tracing or Tracing(quarantined_infectiousness=1 - behaviour.isolation_effect)
    return usual.replace(share=behaviour.tracing_share, delay=behaviour.tracing_delay)
