"""The periods that rows of counts cover, where the file says or its dates show it."""

import calendar
import re

import numpy as np
from numpy.typing import NDArray

from simulator.cases.counting.timeline import Timeline
from simulator.cases.log import ReadingLog
from simulator.cases.parsing.dates import date_of
from simulator.cases.rows.strata import Conditions, which_rows
from simulator.cases.structure.layout import DATE
from simulator.cases.structure.table import CaseTable, Rows
from simulator.tables.cells import folded
from simulator.text import quoted
from simulator.values import Counts

Lengths = dict[int, int]
"""The days in each period, by its first day's number. It is empty if the file does not say."""

_PERIOD = re.compile(r"(iso |epi |mmwr )?(day|daily|(week|month|quarter|year)(ly)?|annual)")
_MID_MONTH = 15


def periods_of(
    table: CaseTable,
    timeline: Timeline,
    rows: Rows,
    parts: NDArray[np.intc],
    order: str,
    log: ReadingLog,
) -> tuple[Rows, Lengths]:
    """The rows without those that total shorter periods, and the length of each period."""
    days, lengths = timeline.days("report", rows, order), timeline.lengths(rows, order)
    if not lengths.any():
        return rows, _months(np.unique(days))
    lengths = lengths.clip(1)
    is_total = np.zeros(len(rows), bool)
    for part in np.unique(parts[rows]) if len(np.unique(lengths)) > 1 else ():
        own = parts[rows] == part
        is_total[own] = _holds_another(days[own], days[own] + lengths[own])
    share_a_start = 2 * len(np.unique(days)) < is_total.sum() and is_total.mean() > 2 / 3
    if "end" in table.columns and share_a_start:
        start, end = table.columns["report"].heading, table.columns["end"].heading
        raise log.unanswered(
            DATE._replace(choices=(end,)),
            f"most periods share their {quoted(start)}, so the counts seem to be running totals",
        )
    table.note_left_out(rows[is_total], "with totals of shorter periods", log)
    kept = ~is_total
    return rows[kept], dict(zip(days[kept].tolist(), lengths[kept].tolist(), strict=True))


def _holds_another(starts: Counts, stops: Counts) -> NDArray[np.bool_]:
    """Whether each period has a shorter one wholly within it."""
    distinct, which = np.unique(np.column_stack([starts, stops]), axis=0, return_inverse=True)
    # In order of start, and the longer first, a period holds another if a later one ends no later.
    order = np.lexsort((-distinct[:, 1], distinct[:, 0]))
    ends = distinct[order, 1]
    soonest_later = np.minimum.accumulate(np.append(ends[1:], np.inf)[::-1])[::-1]
    holds = np.empty(len(distinct), bool)
    holds[order] = soonest_later <= ends
    return holds[which.ravel()]


def _months(days: Counts) -> Lengths:
    """Dates that all fall on the first of a month stand for their months."""
    dates = list(map(date_of, days))
    if len(dates) < 3 or any(date.day != 1 for date in dates) or np.diff(days).min() > 31:
        return {}
    return {date.toordinal(): calendar.monthrange(date.year, date.month)[1] for date in dates}


def dated_within_months(days: Counts) -> tuple[Counts, Lengths]:
    """Dates that all end their months, or are all the 15th, moved to the first with its length."""
    distinct, which = np.unique(days, return_inverse=True)
    dates = list(map(date_of, distinct))
    are_last = all(date_of(day + 1).day == 1 for day in distinct)
    if not (are_last or all(date.day == _MID_MONTH for date in dates)):
        return days, {}
    firsts = np.array([date.replace(day=1).toordinal() for date in dates], np.int64)
    lengths = _months(firsts)
    return (firsts[which] if lengths else days), lengths


def check_one_kind(table: CaseTable, rows: Rows, where: Conditions, log: ReadingLog) -> None:
    """Ask which rows to keep, if only a label tells weekly rows from monthly or yearly ones."""
    for name in (name for name in table.layout.labels if name not in where):
        column = table.spare[name]
        if sum(bool(_PERIOD.fullmatch(folded(text))) for text in column.texts[:20]) < 2:
            continue
        kinds = np.unique(column.parsed(str, rows)).tolist()
        if len(kinds) > 1:
            cause = f"{quoted(name)} says that the rows cover periods of different lengths"
            raise log.unanswered(which_rows(name, kinds), cause)
