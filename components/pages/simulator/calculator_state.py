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

_ISOLATION = {
    "isolation_share",
    "isolation_delay",
    "isolation_effect",
    "tracing_share",
    "tracing_delay",
}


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
    everywhere: bool = True
    """Whether a change of habits applies at every level, and not just at the chosen one."""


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
        return cls.parse(
            {"level": level if level in kept else next(iter(kept), level), "habits": habits}
        )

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
        return {"level": self.level, "everywhere": self.everywhere} | self.behaviour.to_dict()

    def after(self, form: Json, scenario: Scenario) -> tuple[Self, Scenario]:
        """The state and the scenario after an edit of the form.

        The sliders catch up with the scenario, and the scenario then follows any slider that has
        moved.
        """
        scope = _Level.parse({name: form[name] for name in _Level.model_fields})
        sliders = Behaviour.parse({k: v for k, v in form.items() if k not in _Level.model_fields})
        moved = {name: each for name, each in sliders if each != getattr(self.behaviour, name)}
        if scope.level != self.level:
            moved = {}
        levels = LEVELS if moved and scope.everywhere else (scope.level,)
        habits = list(self.habits)
        for level in levels:
            habits[level - 1] = habits[level - 1].following(scenario, level)
        chosen = habits[scope.level - 1]
        for level in levels if moved else ():
            behaviour = habits[level - 1].behaviour.replace(**moved)
            if "distancing" in moved and level != scope.level:
                distancing = _in_proportion(moved["distancing"], chosen, habits[level - 1])
                behaviour = behaviour.replace(distancing=distancing)
            r = np.clip(calculate_r(behaviour, scenario, level).r, *reachable_r(scenario, level))
            scenario = with_r_in_proportion(scenario, level, float(r))
            habits[level - 1] = Habits.of(scenario, level, behaviour)
        return self.replace(**scope.to_dict(), habits=habits), scenario


def _in_proportion(distancing: float, chosen: Habits, other: Habits) -> float:
    """Another level's distancing, if its contacts change by the same factor as the chosen one's."""
    contacts_before = 1 - chosen.behaviour.distancing
    if not contacts_before:
        return distancing
    contacts = (1 - other.behaviour.distancing) * (1 - distancing) / contacts_before
    return round(1 - min(contacts, 1), 12)
