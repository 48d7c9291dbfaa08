"""The odds that a player faced in easing restrictions, which only the hidden state can give."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulator.branching.engine import Block, run_with_state
from simulator.branching.exact.elimination import chance_from_state
from simulator.branching.totals import RUNAWAY_PEOPLE, RUNAWAY_SHARE
from simulator.play.stories import Story
from simulator.reproduction.theory import infections_by_age, trend_on
from simulator.scenario.protection import people_at_risk
from simulator.scenario.scenario import Scenario

_DAYS_FOLLOWED = 120
_NEARLY_ALL_SPREAD = 0.95


class Easing(NamedTuple):
    """A move to a lower level, judged as if that level had then stayed."""

    week: int
    date: dt.date
    level: int
    infectious: int
    chance_of_return: float
    came_back: bool
    holds_it_down: bool
    """Whether R is still under 1 at the new level."""


def easings(story: Story, levels: Sequence[int]) -> list[Easing]:
    before = [story.scenario.timeline[0].level, *levels]
    return [_easing(story, levels[: n + 1]) for n, level in enumerate(levels) if level < before[n]]


def infectious_on(day: int, block: Block, scenario: Scenario) -> int:
    """People outside quarantine who are still in the days when nearly all spread happens."""
    spread = infections_by_age(scenario.replace(detection=0)).cumsum()
    days = int(np.searchsorted(spread, _NEARLY_ALL_SPREAD * spread[-1]))
    return int(block.at_large[max(day - days, 0) : day].sum())


def _easing(story: Story, levels: Sequence[int]) -> Easing:
    """The last of the levels is the easing. The replay shares the game's luck until they differ."""
    week = len(levels) - 1
    day = story.day(week)
    held = story.following(levels)
    held = held.replace(days=day + max(_DAYS_FOLLOWED, 2 * held.quiet_days))
    block, state = run_with_state(held, day)
    left = people_at_risk(held) - block.infections[:day].sum()
    burnt_out = block.caught_locally[day:].sum() > max(RUNAWAY_SHARE * left, RUNAWAY_PEOPLE)
    grows = trend_on(held, day).r * max(left, 0) / max(people_at_risk(held), 1) >= 1
    return Easing(
        week=week,
        date=held.date(day),
        level=levels[-1],
        infectious=infectious_on(day, block, held),
        chance_of_return=1 - chance_from_state(held, state),
        came_back=bool(block.active_at_end[0] or (grows and burnt_out)),
        holds_it_down=not grows,
    )
