"""A few totals for each run, so that its daily series need not be kept."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.branching.engine import Block
from simulator.reproduction.theory import r_under, trend_under
from simulator.scenario.protection import people_at_risk
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS, LOCKDOWN
from simulator.values import WEEK, Floats

RUNAWAY_SHARE, RUNAWAY_PEOPLE = 0.05, 20
"""Our assumption: an unchecked epidemic has run away once it passes both thresholds.

The share is of the people whom immunity leaves at risk.
"""

OUTBREAK_CASES = 10
"""The local infections that make an outbreak, as in the University of Texas's measles model."""

RARE_OUTBREAK = 0.01
"""Outbreaks with less than this chance are too few for their size to be more than luck."""

DAYS_AT_HOME = 7
"""Our assumption of how long a reported case stays at home, if they do."""

_WEEKDAYS = 5


class RunTotals(NamedTuple):
    """One figure of each kind for every realisation."""

    eliminated: NDArray[np.bool_]
    runaway: NDArray[np.bool_]
    unchecked: NDArray[np.bool_]
    """The last level lets cases double, and no rule has ever raised the level."""
    extra_lockdown: NDArray[np.bool_]
    """A rule began a spell at Level 4."""
    infections: NDArray[np.integer]
    caught_locally: NDArray[np.integer]
    ongoing: NDArray[np.bool_]
    reported: NDArray[np.integer]
    deaths: NDArray[np.integer]
    hospital_peak: NDArray[np.integer]
    overflow_day: NDArray[np.integer]
    """The first day with more patients than beds, or -1."""
    intensive_care_peak: NDArray[np.integer]
    final_daily_cases: NDArray[np.floating]
    final_daily_infections: NDArray[np.floating]
    final_weeks: NDArray[np.integer]
    """Infections in the last two weeks, by [run, week]; zeros if C(t) changed during them."""
    lockdown_days: NDArray[np.integer]
    days_missed: NDArray[np.floating]
    """Weekdays that people spend away, whether ill or excluded."""
    at_level: NDArray[np.integer]
    """The number of runs at each level, by [level, day]. Summed over runs, not one for each."""
    by_group: NDArray[np.floating]
    """Infections, hospital days and deaths, summed over runs, by [group, kind]."""

    @classmethod
    def of(cls, block: Block, scenario: Scenario) -> "RunTotals":
        runaway = ran_away(block, scenario)[-1]
        planned = np.array(scenario.daily_levels)[:, None]
        raised = (np.diff(block.levels, axis=0) > 0) & (block.levels != planned)[1:]
        last, which = np.unique(block.control[-1], return_inverse=True)
        doubling = np.array([bool(trend_under(scenario, each, -1).doubling_days) for each in last])
        overflowing = block.hospital > scenario.hospital_capacity
        days_ill = (
            DAYS_AT_HOME * (1 - scenario.isolated_infectiousness) * block.reported.sum(axis=0)
        )
        return cls(
            # An epidemic that burns out has no cases left either, but that is not elimination.
            eliminated=(block.active_at_end == 0) & ~runaway,
            runaway=runaway,
            unchecked=doubling[which] & ~raised.any(axis=0),
            extra_lockdown=(raised & (block.levels[1:] == LOCKDOWN)).any(axis=0),
            infections=block.infections.sum(axis=0),
            caught_locally=block.caught_locally.sum(axis=0),
            ongoing=block.active_at_end > 0,
            reported=block.reported.sum(axis=0),
            deaths=block.deaths.sum(axis=0),
            hospital_peak=block.hospital.max(axis=0),
            overflow_day=np.where(overflowing.any(axis=0), overflowing.argmax(axis=0), -1),
            intensive_care_peak=np.max(
                np.zeros_like(block.hospital[:1])
                if block.intensive_care is None
                else block.intensive_care,
                axis=0,
            ),
            final_daily_cases=block.reported[-WEEK:].mean(axis=0),
            final_daily_infections=block.infections[-WEEK:].mean(axis=0),
            final_weeks=_final_weeks(block),
            lockdown_days=(block.levels == LOCKDOWN).sum(axis=0),
            days_missed=_WEEKDAYS / WEEK * (block.days_excluded + days_ill),
            at_level=np.array([(block.levels == level).sum(axis=1) for level in LEVELS]),
            by_group=block.by_group.sum(axis=0, dtype=float),
        )

    @classmethod
    def join(cls, parts: Iterable["RunTotals"]) -> "RunTotals":
        *for_each_run, at_level, by_group = zip(*parts, strict=True)
        return cls._make([*map(np.concatenate, for_each_run), sum(at_level), sum(by_group)])


def ran_away(block: Block, scenario: Scenario) -> NDArray[np.bool_]:
    """By [day, run], whether the epidemic would count as a runaway if that day were the last.

    A runaway has grown large since a level with R of 1 or less last caught it spreading, or has
    reached half of all people whatever came after. A town's outbreak that lockdown clears is
    neither.
    """
    growing, at_risk = _growing(block.control, scenario), people_at_risk(scenario)
    grown = (block.caught_locally * growing).cumsum(axis=0)
    so_far = np.pad(block.caught_locally.cumsum(axis=0), ((WEEK + 1, 0), (0, 0)))
    spreading = so_far[WEEK + 1 :] > so_far[: -WEEK - 1]
    unchecked = grown - np.maximum.accumulate(grown * (spreading & ~growing))
    reached_half = (block.infections * growing).cumsum(axis=0) > at_risk / 2
    large = RUNAWAY_SHARE * at_risk
    return np.asarray((unchecked > max(large, RUNAWAY_PEOPLE)) | (reached_half & (grown > large)))


def _growing(control: Floats, scenario: Scenario) -> NDArray[np.bool_]:
    """By [day, run], whether R is over 1. A day has only its planned C(t), or a level's own."""
    timelines = [scenario.daily_transmission]
    if scenario.reacts:
        timelines += [[scenario.transmission.at(level)] * scenario.days for level in LEVELS]
    possible = np.array(timelines)
    values, which = np.unique(possible, return_inverse=True)
    if scenario.immunity.rollout or scenario.immunity.waning:
        days = np.tile(np.arange(scenario.days), len(possible))
        r = r_under(scenario, possible.ravel(), days).reshape(possible.shape)
    else:
        r = r_under(scenario, values, 0)[which].reshape(possible.shape)
    return np.asarray(((control == possible[..., None]) & (r > 1)[..., None]).any(axis=0))


def _final_weeks(block: Block) -> NDArray[np.integer]:
    infections, control = block.infections[-2 * WEEK :], block.control[-2 * WEEK :]
    if len(infections) < 2 * WEEK:
        return np.zeros((infections.shape[1], 2), np.int64)
    steady = (control == control[-1]).all(axis=0)
    return np.asarray((infections.reshape(2, WEEK, -1).sum(axis=1) * steady).T)
