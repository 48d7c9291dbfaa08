"""Cases from a table with a row for each case."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from simulator.cases.counting.amounts import amounts
from simulator.cases.counting.timeline import STRAY_GAP, Timeline
from simulator.cases.data import MAX_FILE_DATED_IMPORTS
from simulator.cases.log import ReadingLog
from simulator.cases.parsing.dates import date_of
from simulator.cases.parsing.headings import DATES
from simulator.cases.parsing.travel import travelled
from simulator.cases.series import spread_evenly, spread_over_days
from simulator.cases.structure.table import CaseTable, Rows
from simulator.tables.cells import is_blank
from simulator.text import plural, quoted
from simulator.values import WEEK, Counts


def is_line_list(table: CaseTable) -> bool:
    """Whether the table's rows are people, as opposed to counts by date.

    In a table with a travel flag, a column of cases says how many people share the row.
    """
    if "travel" in table.columns and table.counts in (["cases"], ["unnamed"]):
        return table.columns[table.counts[0]].kind not in ("cumulative", "total")
    return not table.counts


def read_line_list(
    table: CaseTable, timeline: Timeline, rows: Rows, order: str, log: ReadingLog
) -> dict[str, Any]:
    """The fields of `Cases`, from the chosen rows of a line list."""
    rows, days = timeline.usable(rows, order, log)
    people = np.ones(len(rows), np.int64)
    if table.counts:
        people = np.nan_to_num(amounts(table, table.counts[0], rows, log)).astype(np.int64)
    imported = _imported(table, timeline, rows, order, log)
    lengths = timeline.lengths(rows, order)
    if (lengths == WEEK).all():
        log.note("Cases are dated by week, and each week's are spread smoothly over its days.")
        fields = _by_week(days, imported, people)
    else:
        fields = _by_day(days, lengths, imported, people)
    return fields | {
        "start": date_of(days.min()),
        "dated_imports": _dated_imports(
            table, timeline, rows[imported], people[imported], order, log
        ),
    }


def _by_week(days: Counts, imported: NDArray[np.bool_], people: Counts) -> dict[str, Any]:
    weeks = np.rint((days - days.min()) / WEEK).astype(int)
    counts = np.zeros((2, weeks.max() + 1), np.int64)
    np.add.at(counts, (imported.astype(int), weeks), people)
    local, from_abroad = map(spread_over_days, counts.tolist())
    return {"local": local, "imported": from_abroad, "days_each": WEEK}


def _by_day(
    days: Counts, covered: Counts, imported: NDArray[np.bool_], people: Counts
) -> dict[str, Any]:
    start = days.min()
    lengths = np.zeros(days.max() - start + 1, np.int64)
    lengths[days - start] = covered
    # Cases dated only to a month are spread over it, like monthly counts.
    firsts = np.flatnonzero(lengths > 1)
    stops = np.minimum(firsts + lengths[firsts], [*firsts[1:], np.inf][: len(firsts)]).astype(int)
    periods = [(int(a), int(b)) for a, b in zip(firsts, stops, strict=True) if b - a > WEEK]
    counts = np.zeros((2, max([len(lengths), *(stop for _, stop in periods)])), np.int64)
    np.add.at(counts, (imported.astype(int), days - start), people)
    for first, stop in periods:
        counts[:, first:stop] = [
            spread_evenly(n, stop - first) for n in counts[:, first:stop].sum(1)
        ]
    return {"local": counts[0].tolist(), "imported": counts[1].tolist(), "periods": periods}


def _imported(
    table: CaseTable, timeline: Timeline, rows: Rows, order: str, log: ReadingLog
) -> NDArray[np.bool_]:
    if "travel" in table.columns:
        column = table.columns["travel"]
        flags = column.parsed(lambda text: {True: 1, False: 0, None: -1}[travelled(text)], rows)
        if unknown := int(np.sum(flags < 0)):
            log.note(
                f"{quoted(column.heading)} says neither yes nor no in {plural(unknown, 'row')}, "
                "counted as local."
            )
        return np.asarray(flags > 0)
    if "arrival" in table.columns:
        log.note("There is no travel flag, so cases with an arrival date count as imported.")
        return timeline.days("arrival", rows, order) > 0
    log.note("There is no travel flag, so every case counts as local.")
    return np.zeros(len(rows), bool)


def _dated_imports(
    table: CaseTable, timeline: Timeline, rows: Rows, people: Counts, order: str, log: ReadingLog
) -> list[dict[str, object]]:
    days = {role: timeline.days(role, rows, order) for role in DATES if role in table.columns}
    if len(days) == 1 or not len(rows):
        return []
    for role in list(days)[1:]:
        column = table.columns[role]
        unusable = abs(days[role] - days["report"]) > STRAY_GAP
        days[role][unusable] = 0
        faulty = rows[unusable][~column.parsed(is_blank, rows[unusable]).astype(bool)]
        if len(faulty):
            log.note(
                f"Ignored {plural(len(faulty), 'date')} in {quoted(column.heading)} as unreadable "
                f"or far from the report ({table.where(faulty)})."
            )
    groups = pd.DataFrame(days).assign(count=people).groupby(list(days)).sum().reset_index()
    if len(groups) > MAX_FILE_DATED_IMPORTS:
        log.note(
            f"Imported cases have more than {MAX_FILE_DATED_IMPORTS:,} different sets of dates, "
            "so only their report dates were kept."
        )
        return []
    return [
        {role: date_of(day) for role, day in zip(days, dates, strict=True) if day}
        | {"count": count}
        for *dates, count in groups.to_numpy().tolist()
    ]
