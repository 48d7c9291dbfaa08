"""Keeps the calculator's sliders and the scenario's R in step, whichever of them is changed."""

from collections.abc import Mapping
from typing import Literal, Self

import numpy as np
from pydantic import Field

from components.widgets.base import Json
from simulator import Behaviour, Scenario, calculate_r
from simulator.reproduction.behaviour import reachable_r, with_r_in_proportion
from simulator.scenario.timeline import LEVELS, LOCKDOWN
from simulator.values import FrozenModel, Real

_ISOLATION = {"isolation_share", "isolation_delay", "isolation_effect"}


class Habits(FrozenModel):
    """What the sliders were for a level, and the scenario that they then agreed with."""

    behaviour: Behaviour
    untouched: Behaviour
    transmission: Real

    @classmethod
    def of(cls, scenario: Scenario, level: int, behaviour: Behaviour | None = None) -> Self:
        untouched = Behaviour.at_level(scenario, level)
        return cls(
            behaviour=behaviour or untouched,
            untouched=untouched,
            transmission=scenario.transmission_at(level),
        )

    def following(self, scenario: Scenario, level: int) -> Self:
        """The habits after a change to the scenario.

        The sliders outlast any change except one to this level's own transmission.
        """
        now = self.of(scenario, level)
        if now.transmission != self.transmission:
            return now
        if now.untouched == self.untouched == self.behaviour:
            return self
        changed = {
            name: value
            for name, value in now.untouched
            if name in _ISOLATION and value != getattr(self.untouched, name)
        }
        return now.replace(behaviour=self.behaviour.replace(**changed).matching(scenario, level))


class _Level(FrozenModel):
    level: Literal[1, 2, 3, 4]


class CalculatorState(_Level):
    """The R calculator's chosen level, and its sliders for every level."""

    habits: tuple[Habits, ...] = Field(min_length=len(LEVELS), max_length=len(LEVELS))

    @classmethod
    def opening(cls, scenario: Scenario, saved: Mapping[int, Behaviour] | None = None) -> Self:
        """The calculator's first state.

        It opens on the timeline's longest level, preferring a level with habits to change.
        """
        levels = scenario.daily_levels
        level = max(LEVELS, key=lambda n: (n in levels, 1 < n < LOCKDOWN, levels.count(n)))
        kept = {n: each.matching(scenario, n) for n, each in (saved or {}).items()}
        habits = [Habits.of(scenario, n, kept.get(n)) for n in LEVELS]
        return cls.parse({"level": next(iter(kept), level), "habits": habits})

    def to_save(self, scenario: Scenario) -> dict[int, Behaviour]:
        """The moved sliders, by level. Without them, a link would let masks be counted twice."""
        return {
            level: each.behaviour
            for level, each in zip(LEVELS, self.habits, strict=True)
            if each.behaviour != each.untouched
            and each.transmission == scenario.transmission_at(level)
        }

    @property
    def behaviour(self) -> Behaviour:
        return self.habits[self.level - 1].behaviour

    @property
    def form(self) -> Json:
        return {"level": self.level} | self.behaviour.to_dict()

    def after(self, form: Json, scenario: Scenario) -> tuple[Self, Scenario]:
        """The state and the scenario after an edit of the form.

        The sliders catch up with the scenario, and the scenario then follows any slider that has
        moved.
        """
        level = _Level.parse({"level": form["level"]}).level
        sliders = Behaviour.parse({name: each for name, each in form.items() if name != "level"})
        moved = {name: each for name, each in sliders if each != getattr(self.behaviour, name)}
        habits = list(self.habits)
        habits[level - 1] = habits[level - 1].following(scenario, level)
        if moved and level == self.level:
            behaviour = habits[level - 1].behaviour.replace(**moved)
            r = np.clip(calculate_r(behaviour, scenario, level).r, *reachable_r(scenario, level))
            scenario = with_r_in_proportion(scenario, level, float(r))
            habits[level - 1] = Habits.of(scenario, level, behaviour)
        return self.replace(level=level, habits=habits), scenario
