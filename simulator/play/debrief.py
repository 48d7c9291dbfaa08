"""What really happened in a game, and how other plans fare against the same outbreak."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simulator.branching.engine import Block, run_block
from simulator.branching.output import output_lost
from simulator.branching.resurgence import resurgence_of
from simulator.displayable import Plottable
from simulator.play.easings import Easing, easings, infectious_on
from simulator.play.game import Game
from simulator.presets.rules import RULE_NAMES, RULE_SETS
from simulator.presets.scenarios import preset
from simulator.scenario.rules import LOCK_DOWN_AGAIN, Rules, Trigger
from simulator.scenario.scenario import Scenario
from simulator.values import Counts

QUIET_DAYS_TO_LIFT, CASES_TO_TIGHTEN = 28, 20
"""What follows a player's last choice, which is our assumption.

Their strictest level returns at this many local cases a day. Restrictions end after this many days
with none.
"""
YARDSTICK_RUNS = 60
REAL_TIMELINE = "The real timeline"


class Toll(NamedTuple):
    """What a plan came to by the story's last day."""

    name: str
    output_lost_percent: float
    deaths: float


@dataclass(frozen=True, eq=False, repr=False)
class Debrief(Plottable):
    """A game with nothing hidden. The counts are by day, to the story's last."""

    game: Game
    scenario: Scenario
    """The outbreak under the player's choices, and then under a caretaker's."""
    levels: Counts
    infections: Counts
    at_large: Counts
    """New infections outside quarantine."""
    reported: Counts
    hospital: Counts
    deaths: int
    output_lost_percent: float
    infectious_at_end: int
    easings: list[Easing]

    @property
    def caretaker_tightened(self) -> bool:
        """Whether stricter restrictions had to return after the player's last choice."""
        last_day = self.game.outbreak.day(len(self.game.levels)) - 1
        return bool((np.diff(self.levels[last_day:]) > 0).any())

    @property
    def last_infection(self) -> dt.date | None:
        """The last day on which anyone outside quarantine was infected, if the virus is gone."""
        if self.at_large[-self.scenario.quiet_days :].any():
            return None
        return self.scenario.date(int(np.flatnonzero(self.at_large).max(initial=0)))


def debrief(game: Game) -> Debrief:
    """Reveal a game. An unfinished one is treated as ending now."""
    scenario, block = _played_out(game)
    return Debrief(
        game=game,
        scenario=scenario,
        levels=block.levels[:, 0].astype(np.int64),
        infections=block.infections[:, 0],
        at_large=block.at_large[:, 0],
        reported=block.reported[:, 0],
        hospital=block.hospital[:, 0],
        deaths=int(block.deaths.sum()),
        output_lost_percent=output_lost(scenario, block.levels[:, 0]),
        infectious_at_end=infectious_on(scenario.days, block, scenario),
        easings=easings(game.outbreak, game.levels),
    )


def toll_of(game: Game) -> Toll:
    """A debrief's deaths and cost alone, which take a single replay."""
    scenario, block = _played_out(game)
    return _toll("", scenario, block)


def _played_out(game: Game) -> tuple[Scenario, Block]:
    """Every game is counted to one last day, so that ending early hides nothing."""
    story = game.outbreak
    caretaker = Rules(
        up=Trigger(signal="reported", threshold=CASES_TO_TIGHTEN, steps=3),
        down=Trigger(signal="case_free_days", threshold=QUIET_DAYS_TO_LIFT, steps=3),
        highest=game.strictest_level,
        from_day=story.day(len(game.levels)) - 1,
        decision_delay=0,
        minimum_stay=0,
    )
    scenario = story.following(game.levels).replace(rules=caretaker)
    return scenario, run_block(scenario, 0)


def yardstick_plans(game: Game) -> dict[str, Scenario]:
    """The real timeline, the ready-made rules and doing nothing, against the game's outbreak."""
    story = game.outbreak
    plans = {}
    if game.story == "nz-2020":
        real = preset("nz-2020").timeline
        plans[REAL_TIMELINE] = story.scenario.replace(timeline=real, rules=LOCK_DOWN_AGAIN)
    for name, rules in RULE_SETS.items():
        ruled = rules.replace(from_day=story.first_day - 1, decision_delay=0)
        plans[RULE_NAMES[name]] = story.scenario.replace(rules=ruled)
    plans["No restrictions"] = story.following([1])
    return {name: each.replace(runs=YARDSTICK_RUNS, seed=0) for name, each in plans.items()}


def mean_toll(name: str, plan: Scenario) -> Toll:
    """History's figures are the simulator's own, so that the two pages agree."""
    if name == REAL_TIMELINE and (resurgence := resurgence_of(real := preset("nz-2020"))):
        history = resurgence.curve(real)[real.lockdown_length or 0]
        return Toll(name, history.output_lost_percent, history.deaths)
    return _toll(name, plan, run_block(plan, 0))


def _toll(name: str, scenario: Scenario, block: Block) -> Toll:
    lost = np.mean([output_lost(scenario, levels) for levels in block.levels.T])
    return Toll(name, float(lost), float(block.deaths.sum(axis=0).mean()))
