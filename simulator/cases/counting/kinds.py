"""What a table's counts are: cases or deaths, and new or cumulative."""

import re

import numpy as np
import pandas as pd

from simulator.cases.counting.amounts import called
from simulator.cases.counting.periods import Lengths
from simulator.cases.log import ReadingLog
from simulator.cases.options import FileQuestion
from simulator.cases.parsing.headings import Role
from simulator.cases.series import could_be_cumulative
from simulator.cases.structure.table import CaseTable
from simulator.tables.cells import folded
from simulator.text import listed

SERIES = FileQuestion("series", "Are the counts cases or deaths?", ("cases", "deaths"), None)
KIND = FileQuestion(
    "counts", "Are the counts new or running totals?", ("daily", "cumulative"), None
)
MEANINGS = {"daily": "new counts", "cumulative": "running totals"}
"""The wording for each kind of count. New counts are called "daily" even if they are weekly."""


def unnamed_series(file_name: str, answer: str | None, log: ReadingLog) -> Role:
    """Decide whether the counts are cases or deaths, when no heading says."""
    name = folded(file_name)
    deaths = bool(re.search("death|deceased|fatalit|mortality", name))
    named = "deaths" if deaths else "cases" if re.search("confirmed|case", name) else None
    series = answer or named or "cases"
    if answer:
        reason = "as you chose"
        if named and named != answer:
            reason += f", though the name suggests {named}"
    else:
        reason = "going by its label or the file's name" if named else "which is an assumption"
    log.note(f"The headings do not say what is counted. It was read as {series}, {reason}.")
    log.offer(SERIES, series)
    return "deaths" if series == "deaths" else "cases"


def cumulative_columns(
    table: CaseTable, frame: pd.DataFrame, lengths: Lengths, answer: str | None, log: ReadingLog
) -> set[Role]:
    """The roles of the columns that hold running totals, by heading, answer or inference."""
    kinds = {role: table.columns[role].kind for role in table.counts}
    if answer and not {answer, "total", "unsaid"} & set(kinds.values()):
        kinds = dict.fromkeys(kinds, "unsaid")
    cumulative = {role for role, kind in kinds.items() if kind == "cumulative"}
    unsaid = [role for role, kind in kinds.items() if kind in ("total", "unsaid")]
    for kind in KIND.choices:
        if said := [called(table, role) for role in kinds if kinds[role] == kind]:
            log.note(f"Read {listed(said)} as {MEANINGS[kind]}, going by the headings.")
    if unsaid:
        names = listed([called(table, role) for role in unsaid])
        if answer:
            kind, reason = answer, "as you chose"
        else:
            kind, reason = _infer(table, frame, unsaid, max(lengths.values(), default=1) > 1, log)
        log.note(f"Read {names} as {MEANINGS[kind]}, {reason}.")
        log.offer(KIND, kind)
        cumulative.update(unsaid if kind == "cumulative" else ())
    return cumulative


def _infer(
    table: CaseTable, frame: pd.DataFrame, unsaid: list[Role], has_periods: bool, log: ReadingLog
) -> tuple[str, str]:
    is_daily = 1 in np.diff(np.unique(frame.index.get_level_values("day"))) and not has_periods
    if table.is_wide and is_daily and {"country", "province"} <= table.columns.keys():
        return "cumulative", "as JHU publishes this layout"
    filled = frame.sort_index().groupby("part").ffill()
    totals = filled.groupby("day").sum(min_count=1)
    series = [totals[role].dropna().to_numpy(int) for role in unsaid]
    if not all(map(could_be_cumulative, series)):
        return "daily", "because they rise and fall"
    # Beside a week or a month, a total is as likely to be that period's own.
    if not has_periods and any(table.columns[role].kind == "total" for role in unsaid):
        return "cumulative", "because they are called totals and keep rising"
    if not any(counts[:-1].any() for counts in series):
        return "daily", "which gives the same result as running totals"
    first = table.columns[table.counts[0]].kind
    if first in KIND.choices:
        return first, "like the other counts"
    falls = any((counts[1:] < counts[:-1]).any() for counts in series)
    raise log.unanswered(
        KIND,
        f"the counts in {called(table, unsaid[0])} {'hardly' if falls else 'never'} fall, "
        "so they could be daily or cumulative",
    )
