"""The alert level in each run, day by day: the timeline, until a rule takes over."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simulator.scenario.rules import Rules, Trigger
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS, LOCKDOWN
from simulator.values import WEEK, Counts, Floats

_TIMELINE = 0
"""The value stored in place of a level for a run that follows the timeline."""


class LevelController:
    """Sets each run's alert level from the timeline and the rules.

    The controller sees only reports and hospital beds, never infections, and only as each day ends.
    """

    def __init__(self, scenario: Scenario, rules: Rules, plans: Sequence[Scenario]) -> None:
        """`plans` has the scenario whose timeline each run follows."""
        self._rules, runs = rules, len(plans)
        self._planned = _by_day_and_run(plans, lambda plan: plan.daily_levels)
        self._planned_control = _by_day_and_run(plans, lambda plan: plan.daily_transmission)
        self._by_level = np.array([0, *map(scenario.transmission.at, LEVELS)])
        self._first_days = np.full(runs, rules.from_day)
        if rules.on_resurgence:
            self._first_days = np.maximum(self._first_days, _lifted_on(self._planned))
        self._first_day = int(self._first_days.min())
        self.levels = np.zeros((scenario.days, runs), np.int8)
        self._chosen, self._decided, self._due, self._stay, self._case_free = np.zeros(
            (5, runs), np.int64
        )
        self._pending, self._raised = np.zeros((2, runs), bool)
        self._reports = np.zeros((2 * WEEK + scenario.days, runs), np.int64)

    def control(self, day: int) -> Floats:
        """Bring in the decisions that are due, and return the day's C(t) for each run."""
        planned, yesterday = self._planned[day], max(day - 1, 0)
        if (changed := planned != self._planned[yesterday]).any():
            self._follow_timeline(planned, changed)
        due = self._pending & (self._due == day)
        self._raised[due] = self._decided[due] > self.levels[yesterday, due]
        self._chosen[due], self._pending[due] = self._decided[due], False
        self.levels[day] = np.where(self._chosen, self._chosen, planned)
        self._stay = np.where(self.levels[day] == self.levels[yesterday], self._stay + 1, 1)
        return np.where(self._chosen, self._by_level[self._chosen], self._planned_control[day])

    def review(self, day: int, seen: Mapping[str, Counts]) -> None:
        """Apply the rules at the end of a day, and schedule any change of level.

        `seen` has the day's local reports and patients, by the names of their signals.
        """
        rules, level, local_reports = self._rules, self.levels[day], seen["reported"]
        self._reports[2 * WEEK + day] = local_reports
        self._case_free = np.where(local_reports, 0, self._case_free + 1)
        if day < self._first_day:
            return
        fortnight = self._reports[day + 1 : day + 1 + 2 * WEEK]
        last_week, this_week = fortnight.reshape(2, WEEK, -1).sum(axis=1)

        def is_bad(trigger: Trigger) -> NDArray[np.bool_]:
            if trigger.signal == "case_free_days":
                return self._case_free < trigger.threshold
            watched = this_week / WEEK if trigger.signal == "reported" else seen[trigger.signal]
            return np.asarray(watched >= trigger.threshold)

        wanted = level
        if rules.down:
            lower = np.minimum(np.maximum(level - rules.down.steps, rules.lowest), level)
            if rules.on_resurgence:
                lower = np.where(self._chosen, _TIMELINE, level)
            wanted = np.where(is_bad(rules.down), level, lower)
        if rules.up:
            higher = np.maximum(np.minimum(level + rules.up.steps, rules.highest), level)
            rising = (this_week > last_week) | (not rules.on_resurgence)
            wanted = np.where(is_bad(rules.up) & rising, higher, wanted)
        free_to_move = ~self._pending & (self._stay + rules.decision_delay >= rules.minimum_stay)
        moving = free_to_move & (wanted != level) & (day >= self._first_days)
        self._decided[moving], self._due[moving] = wanted[moving], day + 1 + rules.decision_delay
        self._pending |= moving

    def _follow_timeline(self, planned: Counts, changed: NDArray[np.bool_]) -> None:
        """Update the runs whose timeline changes level today."""
        # A level raised by a rule must not override a stricter stage of the timeline.
        self._chosen[changed & self._raised & (self._chosen < planned)] = _TIMELINE
        # A pending decision was about the old level, so the rules decide afresh this evening.
        self._pending &= ~changed | (self._chosen != _TIMELINE)


def _by_day_and_run(plans: Sequence[Scenario], daily: Callable[[Scenario], object]) -> NDArray[Any]:
    """Each distinct plan's days are listed only once, since most runs share a plan."""
    distinct = {id(plan): plan for plan in plans}
    columns = {key: np.array(daily(plan)) for key, plan in distinct.items()}
    return np.column_stack([columns[id(plan)] for plan in plans])


def _lifted_on(levels: Counts) -> Counts:
    """Each run's first day after its first lockdown, or day 0 if it has none."""
    locked_down = levels == LOCKDOWN
    lifted = np.logical_or.accumulate(locked_down) & ~locked_down
    first_day = np.where(lifted.any(axis=0), lifted.argmax(axis=0), len(levels))
    return np.where(locked_down.any(axis=0), first_day, 0)
