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
    On most days no level changes, so whatever depends on the levels alone is kept between changes.
    """

    def __init__(self, scenario: Scenario, rules: Rules, plans: Sequence[Scenario]) -> None:
        """`plans` has the scenario whose timeline each run follows."""
        self._rules, self._days, runs = rules, scenario.days, len(plans)
        self._planned = _by_day_and_run(plans, lambda plan: plan.daily_levels)
        self._planned_control = _by_day_and_run(plans, lambda plan: plan.daily_transmission)
        self._by_level = np.array([0, *map(scenario.transmission.at, LEVELS)])
        self._first_days = np.full(runs, rules.from_day)
        if rules.on_resurgence:
            self._first_days = np.maximum(self._first_days, _lifted_on(self._planned))
        self._first_day = int(self._first_days.min())
        self.levels = np.zeros((scenario.days, runs), np.int8)
        self._level, self._since, self._chosen, self._decided, self._due = np.zeros(
            (5, runs), np.int64
        )
        self._pending, self._raised = np.zeros((2, runs), bool)
        self._last_case = np.full(runs, -1)
        # Running totals, after a fortnight of zeros so that the first days can look back.
        self._reports = np.zeros((2 * WEEK + scenario.days, runs), np.int64)
        self._days_of_change = _days_of_change(self._planned, self._planned_control)
        self._change_levels(0)

    def control(self, day: int) -> Floats:
        """Bring in the decisions that are due, and return the day's C(t) for each run."""
        if day in self._days_of_change:
            self._change_levels(day)
        self.levels[day] = self._level
        return self._control

    def review(self, day: int, seen: Mapping[str, Counts]) -> None:
        """Apply the rules at the end of a day, and schedule any change of level.

        `seen` has the day's local reports and patients, by the names of their signals.
        """
        rules, today, reports = self._rules, 2 * WEEK + day, self._reports
        reports[today] = reports[today - 1] + seen["reported"]
        self._last_case[seen["reported"] > 0] = day
        if day < self._first_day:
            return
        this_week = reports[today] - reports[today - WEEK]
        signals = {**seen, "reported": this_week / WEEK, "case_free_days": day - self._last_case}
        wanted = self._level
        if rules.down:
            wanted = np.where(_is_bad(rules.down, signals), wanted, self._lower)
        if rules.up:
            tighten = _is_bad(rules.up, signals)
            if rules.on_resurgence:
                tighten &= this_week > reports[today - WEEK] - reports[today - 2 * WEEK]
            wanted = np.where(tighten, self._higher, wanted)
        moving = (wanted != self._level) & (self._free_from <= day)
        if np.count_nonzero(moving):
            due = day + 1 + rules.decision_delay
            self._decided[moving], self._due[moving] = wanted[moving], due
            self._pending |= moving
            self._free_from[moving] = self._days
            self._days_of_change.add(due)

    def _change_levels(self, day: int) -> None:
        """Follow the timelines and the decisions that are due."""
        planned = self._planned[day]
        self._follow_timeline(planned, planned != self._planned[max(day - 1, 0)])
        due = self._pending & (self._due == day)
        self._raised[due] = (self._decided > self._level)[due]
        self._chosen[due], self._pending[due] = self._decided[due], False
        level = np.where(self._chosen, self._chosen, planned)
        self._since[level != self._level] = day
        self._level = level
        self._control = np.where(
            self._chosen, self._by_level[self._chosen], self._planned_control[day]
        )
        self._plan_moves()

    def _plan_moves(self) -> None:
        """Work out the level that each rule would move each run to, and from which day it may."""
        rules, level = self._rules, self._level
        if rules.down and rules.on_resurgence:
            self._lower = np.where(self._chosen, _TIMELINE, level)
        elif rules.down:
            self._lower = np.minimum(np.maximum(level - rules.down.steps, rules.lowest), level)
        if rules.up:
            self._higher = np.maximum(np.minimum(level + rules.up.steps, rules.highest), level)
        stayed = self._since + (rules.minimum_stay - rules.decision_delay - 1)
        self._free_from = np.where(self._pending, self._days, np.maximum(stayed, self._first_days))

    def _follow_timeline(self, planned: Counts, changed: NDArray[np.bool_]) -> None:
        """Update the runs whose timeline changes level today."""
        # A level raised by a rule must not override a stricter stage of the timeline.
        self._chosen[changed & self._raised & (self._chosen < planned)] = _TIMELINE
        # A pending decision was about the old level, so the rules decide afresh this evening.
        self._pending &= ~changed | (self._chosen != _TIMELINE)


def _is_bad(trigger: Trigger, signals: Mapping[str, NDArray[Any]]) -> NDArray[np.bool_]:
    if trigger.signal == "case_free_days":
        return signals[trigger.signal] < trigger.threshold
    return signals[trigger.signal] >= trigger.threshold


def _by_day_and_run(plans: Sequence[Scenario], daily: Callable[[Scenario], object]) -> NDArray[Any]:
    """Each distinct plan's days are listed only once, since most runs share a plan."""
    distinct = {id(plan): plan for plan in plans}
    columns = {key: np.array(daily(plan)) for key, plan in distinct.items()}
    return np.column_stack([columns[id(plan)] for plan in plans])


def _days_of_change(levels: Counts, controls: Floats) -> set[int]:
    """The days on which any run's timeline changes its level or its C(t)."""
    changes = (levels[1:] != levels[:-1]) | (controls[1:] != controls[:-1])
    return set((np.flatnonzero(changes.any(axis=1)) + 1).tolist())


def _lifted_on(levels: Counts) -> Counts:
    """Each run's first day after its first lockdown, or day 0 if it has none."""
    locked_down = levels == LOCKDOWN
    lifted = np.logical_or.accumulate(locked_down) & ~locked_down
    first_day = np.where(lifted.any(axis=0), lifted.argmax(axis=0), len(levels))
    return np.where(locked_down.any(axis=0), first_day, 0)
