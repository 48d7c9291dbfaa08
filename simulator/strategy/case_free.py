"""The chance of elimination, given a run of days with no reported case (Hendy 2021, Figure 7)."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from simulator.branching.chance import Chance
from simulator.branching.engine import block_count, run_block
from simulator.branching.history import known_dates
from simulator.branching.totals import RunTotals, ran_away
from simulator.displayable import Plottable
from simulator.parallel.tasks import Runner, in_process
from simulator.reproduction.theory import trend_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import MAX_DAYS
from simulator.scenario.timeline import LOCKDOWN
from simulator.values import Counts

MAX_QUIET_DAYS = 40
MIN_TRUSTED_RUNS = 20
"""The fewest runs that a chance must rest on to be trusted for `days_to_95`."""

FOLLOW_UP = 90
"""Days to simulate after the last change of level and the last imported case."""

CONDITIONING = (
    "For each number of days in a row, we take the futures that went at least that long with no "
    "local case reported, and ask what share end up free of the virus. Counting starts once a "
    "local case has been reported and Level 4 has begun, in futures that have them. Whatever the "
    f"scenario's last day, they run for at least {FOLLOW_UP} days after its last change of level "
    "and its last imported case."
)


@dataclass(frozen=True, repr=False)
class CaseFreeCurve(Plottable):
    """The chance of elimination after each number of days with no reported case."""

    chances: list[Chance]
    """The chances by days without a case, from 0 to the most that any run reached."""
    never_lifted: int | None = None
    """The last level, if it holds R under 1. The virus then dies out however long it takes."""
    rules_off: bool = False
    """True if the scenario's rules were turned off for the curve.

    A later lockdown could clear up after lifting too soon, which would not make lifting safe.
    """

    @property
    def days_to_95(self) -> int | None:
        sure = (
            n for n, c in enumerate(self.chances) if c.runs >= MIN_TRUSTED_RUNS and c.share >= 0.95
        )
        return next(sure, None)

    @property
    def longest_trusted(self) -> int | None:
        """The most days that enough runs reached, or None if there are too few runs altogether."""
        return max(
            (n for n, c in enumerate(self.chances) if c.runs >= MIN_TRUSTED_RUNS), default=None
        )

    def frame(self) -> pd.DataFrame:
        rows = [(chance.share, *chance.interval, chance.runs) for chance in self.chances]
        frame = pd.DataFrame(rows, columns=["probability", "low", "high", "realisations"])
        return frame.rename_axis("case_free_days")

    def to_dict(self) -> dict[str, object]:
        columns = {str(name): column.tolist() for name, column in self.frame().items()}
        return {**columns, "days_to_95": self.days_to_95, "conditioning": CONDITIONING}


def case_free_curve(scenario: Scenario, run: Runner = in_process) -> CaseFreeCurve:
    reacts, scenario = scenario.reacts, followed_up(scenario)
    tasks = [partial(_tally, scenario, block) for block in range(block_count(scenario))]
    by_longest = sum(
        run(tasks, "Counting case-free days"), np.zeros((MAX_QUIET_DAYS + 1, 2), np.int64)
    )
    at_least = by_longest[::-1].cumsum(axis=0)[::-1].tolist()
    held = trend_on(scenario, -1).r < 1
    chances = [Chance(hits, runs) for hits, runs in at_least if runs]
    return CaseFreeCurve(chances, scenario.daily_levels[-1] if held else None, reacts)


def followed_up(scenario: Scenario) -> Scenario:
    """The scenario without rules, run on well past its last change of level and last import.

    The scenario's own last day is ignored, since where a chart happens to stop says nothing about
    when it is safe to lift.
    """
    settled = sum(stage.days or 0 for stage in scenario.timeline)
    if (imports := scenario.seeding.imports) and imports.total:
        last = scenario.day(imports.start) + int(known_dates(imports)[0][:, 0].max())
        settled = max(settled, last)
    follow_up = max(FOLLOW_UP, 3 * scenario.quiet_days)
    return scenario.replace(rules=None, days=min(settled + follow_up, MAX_DAYS))


def longest_quiet(reports: Counts, counting: Counts) -> Counts:
    """Each run's longest stretch with no report, from its own first day that counts."""
    day = np.arange(len(reports))[:, None]
    last_break = np.maximum.accumulate(np.where((reports > 0) | (day < counting), day, -1))
    return np.asarray((day - last_break).max(axis=0))


def _tally(scenario: Scenario, index: int) -> Counts:
    """How many runs were eliminated, and how many there were, by their longest quiet stretch."""
    block = run_block(scenario, index)
    counting = np.maximum(
        (block.levels == LOCKDOWN).argmax(axis=0), (block.local_reports > 0).argmax(axis=0)
    )
    # Days after a runaway do not count as case-free, since burning out is not elimination.
    noise = block.local_reports + ran_away(block, scenario)
    longest = np.minimum(longest_quiet(noise, counting), MAX_QUIET_DAYS)
    eliminated = RunTotals.of(block, scenario).eliminated
    return np.column_stack(
        [np.bincount(each, minlength=MAX_QUIET_DAYS + 1) for each in (longest[eliminated], longest)]
    )
