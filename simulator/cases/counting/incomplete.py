"""The latest counts, where the file itself marks them as incomplete."""

import numpy as np
from numpy.typing import NDArray

from simulator.cases.log import ReadingLog
from simulator.cases.parsing.dates import date_of
from simulator.cases.parsing.headings import says_incomplete
from simulator.cases.parsing.travel import travelled
from simulator.cases.structure.table import CaseTable, Rows
from simulator.tables.cells import is_blank
from simulator.text import quoted
from simulator.values import Counts

_MAX_DAYS_INCOMPLETE = 84
_MAX_NOTES = 5
_MARKS = {"*", "**", "†", "✓"}


def first_incomplete(table: CaseTable, rows: Rows, days: Counts, log: ReadingLog) -> int | None:
    """The day from which the file itself marks all its counts as incomplete."""
    heading, flagged = _flagged(table, rows)
    latest = days[flagged & (days > days[~flagged].max(initial=0))] if not flagged.all() else days
    if not flagged.any() or not len(latest):
        return None
    if flagged.all() or np.ptp(latest) >= _MAX_DAYS_INCOMPLETE:
        log.note(f"{quoted(heading)} marks too many counts as incomplete to leave them all out.")
        return None
    log.note(f"{quoted(heading)} marks the counts from {date_of(latest.min())} as incomplete.")
    return int(latest.min())


def _flagged(table: CaseTable, rows: Rows) -> tuple[str, NDArray[np.bool_]]:
    """The heading of the column that marks incomplete counts, and a mask of the rows it marks."""
    if column := table.columns.get("incomplete"):
        test = _is_marked if says_incomplete(column.heading) else _says_no
        return column.heading, column.parsed(test, rows).astype(bool)
    for column in filter(None, [table.columns.get("status"), *table.spare.values()]):
        if len(column.texts) <= _MAX_NOTES and any(map(says_incomplete, column.texts)):
            return column.heading, column.parsed(says_incomplete, rows).astype(bool)
    return "", np.zeros(len(rows), bool)


def _is_marked(text: str) -> bool:
    return text in _MARKS or not (is_blank(text) or _says_no(text))


def _says_no(text: str) -> bool:
    return travelled(text) is False
