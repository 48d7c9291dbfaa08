"""Parses a table's columns of counts into one value for each date."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from simulator.cases.counting.rates import has_decimal_points
from simulator.cases.log import ReadingLog
from simulator.cases.parsing.headings import Role
from simulator.cases.rows.strata import Conditions, Strata, which_rows
from simulator.cases.series import could_be_cumulative
from simulator.cases.structure.table import CaseTable, Rows
from simulator.errors import InputError
from simulator.tables import cells
from simulator.text import plural, quoted
from simulator.values import Counts

LARGEST_COUNT = 2_000_000_000
_MAX_MEASURES = 12
_WITHHELD = re.compile(r"(<=?|≤) ?\d\d?|suppressed", re.I)
MAX_UNREADABLE = 0.2
"""A column with a larger share of faulty cells holds something other than counts."""


def called(table: CaseTable, role: Role) -> str:
    """The quoted heading of the role's column, for messages, or "the table" if it has none."""
    heading = table.columns[role].heading
    return quoted(heading) if heading else "the table"


def amounts(table: CaseTable, role: Role, rows: Rows, log: ReadingLog) -> NDArray[np.float64]:
    """A column's whole numbers, with NaN where it has none."""
    column, name = table.columns[role], called(table, role)
    values = column.parsed(cells.number, rows).astype(float)
    unusable = (values != np.rint(values)) | (abs(values) > LARGEST_COUNT)
    has_points = column.parsed(cells.has_thousands_points, rows).astype(bool)
    if has_points.any() and has_decimal_points(table, role):
        unusable, has_points = unusable | has_points, np.zeros_like(has_points)
    faulty = rows[unusable][~column.parsed(cells.is_blank, rows[unusable]).astype(bool)]
    is_withheld = column.parsed(_WITHHELD.fullmatch, faulty).astype(bool)
    if is_withheld.any():
        log.note(
            f"{name} withholds {plural(int(is_withheld.sum()), 'small count')} "
            f"({table.where(faulty[is_withheld])}), so the total is a little low."
        )
        faulty = faulty[~is_withheld]
    if len(faulty) > max(1, MAX_UNREADABLE * np.sum(~unusable)):
        _ask_which_rows_are_counts(table, rows, faulty, log)
        raise InputError(
            f"{name} must hold whole numbers up to 2 billion, not averages, rates or words "
            f"({table.where(faulty)})"
        )
    if len(faulty):
        log.note(
            f"Left out {plural(len(faulty), 'cell')} in {name} with no whole number "
            f"({table.where(faulty)})."
        )
    if has_points.any():
        log.note(f"Points in {name} were read as marking thousands, as in 1.234 for 1234.")
    return np.where(unusable, np.nan, values)


def _ask_which_rows_are_counts(table: CaseTable, rows: Rows, faulty: Rows, log: ReadingLog) -> None:
    """Ask about a label, such as an indicator, whose values tell the rates from the counts."""
    for column in (table.spare[name] for name in table.layout.labels):
        values = set(column.parsed(str, rows).tolist())
        whole = values - set(column.parsed(str, faulty).tolist())
        if whole and len(values) <= _MAX_MEASURES and len(values - whole) <= len(whole):
            cause = f"only some rows hold counts, and {quoted(column.heading)} tells them apart"
            raise log.unanswered(which_rows(column.heading, sorted(whole)), cause)


def by_part_and_day(
    table: CaseTable,
    rows: Rows,
    days: Counts,
    parts: NDArray[np.intc],
    where: Conditions,
    log: ReadingLog,
    *,
    is_running: bool,
) -> pd.DataFrame:
    """A frame with a column for each count and a row for each day in each part of the location."""
    strata = parts[rows].astype(np.int64) * len(table.sheet_names) + table.sheet_of(rows)
    index = pd.MultiIndex.from_arrays([strata, days], names=["part", "day"])
    frame = pd.DataFrame({r: amounts(table, r, rows, log) for r in table.counts}, index=index)
    if is_running and table.summed and index.is_unique:
        # A running total that is blank for a day still stands at its last value.
        each = {name: table.spare[name].parsed(cells.number, rows) for name in table.summed}
        standing = pd.DataFrame(each, index=index).sort_index().groupby("part").ffill()
        frame["cases"] = standing.sum(axis=1).reindex(index).where(frame["cases"].notna())
    filled = frame.notna().any(axis=1).to_numpy()
    if not filled.any():
        raise InputError(f"{called(table, table.counts[0])} has no counts for this location")
    has_blanks = table.is_wide and not filled.all()
    blank_means_zero = has_blanks and "0" not in table.columns["unnamed"].texts
    if blank_means_zero and not could_be_cumulative(frame["unnamed"].dropna().to_numpy()):
        log.note("Blank cells were read as 0, since the table never writes a 0.")
        # A table of years by weeks or months also has blanks for those that are yet to come.
        filled = (days <= days[filled].max()) | (not table.is_crossed)
        frame = frame.fillna(0)
    if blank := int(np.sum(~filled)):
        log.note(f"There is no count for {plural(blank, 'date')} ({table.where(rows[~filled])}).")
    frame, rows = frame[filled], rows[filled]
    for role in table.counts:
        if len(gaps := rows[frame[role].isna()]):
            log.note(
                f"{called(table, role)} has no count in {table.where(gaps)}, so adds nothing there."
            )
    return Strata(table, frame, rows, log).resolved(where)
