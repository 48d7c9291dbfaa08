"""The alert level in each run, day by day: the timeline, until a rule takes over."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from simulator.scenario.rules import Rules, Trigger
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS, LOCKDOWN
from simulator.values import Counts, Floats

_WEEK = 7
_TIMELINE = 0
"""The value stored in place of a level for a run that follows the timeline."""


class LevelController:
    """Sets each run's alert level from the timeline and the rules.

    The controller sees only reports and hospital beds, never infections, and only as each day ends.
    """

    def __init__(self, scenario: Scenario, rules: Rules, runs: int) -> None:
        self._rules = rules
        self._planned, self._planned_control = scenario.daily_levels, scenario.daily_transmission
        self._by_level = np.array([0, *map(scenario.transmission.at, LEVELS)])
        self._first_day = rules.from_day
        if rules.on_resurgence:
            self._first_day = max(rules.from_day, _lifted_on(self._planned))
        self.levels = np.zeros((scenario.days, runs), np.int8)
        self._chosen, self._decided, self._due, self._stay, self._case_free = np.zeros(
            (5, runs), np.int64
        )
        self._pending, self._raised = np.zeros((2, runs), bool)
        self._reports = np.zeros((2 * _WEEK + scenario.days, runs), np.int64)

    def control(self, day: int) -> Floats:
        """Bring in the decisions that are due, and return the day's C(t) for each run."""
        planned, yesterday = self._planned[day], max(day - 1, 0)
        if planned != self._planned[yesterday]:
            self._follow_timeline(planned)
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
        self._reports[2 * _WEEK + day] = local_reports
        self._case_free = np.where(local_reports, 0, self._case_free + 1)
        if day < self._first_day:
            return
        fortnight = self._reports[day + 1 : day + 1 + 2 * _WEEK]
        last_week, this_week = fortnight.reshape(2, _WEEK, -1).sum(axis=1)

        def is_bad(trigger: Trigger) -> NDArray[np.bool_]:
            if trigger.signal == "case_free_days":
                return self._case_free < trigger.threshold
            watched = this_week / _WEEK if trigger.signal == "reported" else seen[trigger.signal]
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
        moving = free_to_move & (wanted != level)
        self._decided[moving], self._due[moving] = wanted[moving], day + 1 + rules.decision_delay
        self._pending |= moving

    def _follow_timeline(self, planned: int) -> None:
        """Update the runs on a day when the timeline changes level."""
        # A level raised by a rule must not override a stricter stage of the timeline.
        self._chosen[self._raised & (self._chosen < planned)] = _TIMELINE
        # A pending decision was about the old level, so the rules decide afresh this evening.
        self._pending &= self._chosen != _TIMELINE


def _lifted_on(levels: list[int]) -> int:
    """The first day after the first lockdown, or day 0 if there is none."""
    if LOCKDOWN not in levels:
        return 0
    later = range(levels.index(LOCKDOWN), len(levels))
    return next((day for day in later if levels[day] != LOCKDOWN), len(levels))
