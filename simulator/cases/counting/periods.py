"""The periods that rows of counts cover, where the file says or its dates show it."""

import calendar

import numpy as np
from numpy.typing import NDArray

from simulator.cases.counting.timeline import Timeline
from simulator.cases.log import ReadingLog
from simulator.cases.parsing.dates import date_of
from simulator.cases.parsing.headings import says_incomplete
from simulator.cases.parsing.travel import travelled
from simulator.cases.structure.table import CaseTable, Rows
from simulator.text import quoted
from simulator.values import Counts

Lengths = dict[int, int]
"""The days in each period, by its first day's number. It is empty if the file does not say."""

_MAX_DAYS_INCOMPLETE = 84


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


def first_incomplete(table: CaseTable, rows: Rows, days: Counts, log: ReadingLog) -> int | None:
    """The day from which the file itself marks all its counts as incomplete."""
    flagged = np.zeros(len(rows), bool)
    heading = ""
    if column := table.columns.get("incomplete"):
        meaning = says_incomplete(column.heading)  # Or else it is headed "complete".
        flagged = column.parsed(lambda text: travelled(text) is meaning, rows).astype(bool)
        heading = column.heading
    for column in filter(
        None, [table.columns.get("status"), *map(table.spare.get, table.layout.labels)]
    ):
        if not heading and len(column.texts) <= 5 and any(map(says_incomplete, column.texts)):
            flagged, heading = column.parsed(says_incomplete, rows).astype(bool), column.heading
    latest = days[flagged & (days > days[~flagged].max(initial=0))] if not flagged.all() else days
    if not flagged.any() or not len(latest):
        return None
    if flagged.all() or np.ptp(latest) >= _MAX_DAYS_INCOMPLETE:
        log.note(f"{quoted(heading)} marks too many counts as incomplete to leave them all out.")
        return None
    log.note(f"{quoted(heading)} marks the counts from {date_of(latest.min())} as incomplete.")
    return int(latest.min())
