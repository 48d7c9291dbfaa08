"""What a government can see at the start of a week. Nothing here depends on what is hidden."""

import datetime as dt
from dataclasses import dataclass

from simulator.branching.engine import run_block
from simulator.branching.output import output_lost
from simulator.displayable import Displayable
from simulator.play.game import Game
from simulator.values import WEEK


@dataclass(frozen=True, repr=False)
class Situation(Displayable):
    """The counts are by day, from the story's first day to yesterday."""

    today: dt.date
    levels: list[int]
    reported: list[int]
    local_reports: list[int]
    hospital: list[int]
    deaths: list[int]
    output_lost_percent: float

    @property
    def this_week(self) -> int:
        return sum(self.reported[-WEEK:])

    @property
    def last_week(self) -> int:
        return sum(self.reported[-2 * WEEK : -WEEK])

    @property
    def case_free_days(self) -> int:
        """The days since a case that was caught here was reported."""
        days = len(self.local_reports)
        return next((n for n, cases in enumerate(reversed(self.local_reports)) if cases), days)

    @property
    def days_at_level(self) -> int:
        changed = (n for n, level in enumerate(reversed(self.levels)) if level != self.levels[-1])
        return next(changed, len(self.levels))


def situation(game: Game) -> Situation:
    """Replay a game to its latest week, and keep only what has been reported."""
    story = game.outbreak
    days = story.day(len(game.levels))
    scenario = story.following(game.levels).replace(days=days)
    block = run_block(scenario, 0)
    return Situation(
        today=scenario.date(days),
        levels=scenario.daily_levels,
        reported=block.reported[:, 0].tolist(),
        local_reports=block.local_reports[:, 0].tolist(),
        hospital=block.hospital[:, 0].tolist(),
        deaths=block.deaths[:, 0].tolist(),
        output_lost_percent=output_lost(scenario, scenario.daily_levels),
    )
