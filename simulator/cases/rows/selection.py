"""The rows that the user asks for, by their values or by their place."""

import numpy as np
from numpy.typing import NDArray

from simulator.cases.counting.line_list import is_line_list
from simulator.cases.log import ReadingLog
from simulator.cases.options import EVERY_VALUE
from simulator.cases.rows.locations import MAX_PLACE_NAME, Locations
from simulator.cases.rows.strata import Conditions, which_rows
from simulator.cases.structure.table import CaseTable, Column, Rows
from simulator.errors import InputError
from simulator.tables.cells import as_text, folded
from simulator.text import listed, plural, quoted

RowMask = NDArray[np.bool_]


def rows_where(table: CaseTable, where: Conditions, log: ReadingLog) -> RowMask:
    """A mask of the rows that meet every `--where` condition."""
    wanted = np.ones(len(table), bool)
    for heading, values in where.items():
        column, kept = table.spare[heading], np.full(len(table), EVERY_VALUE in values)
        question = which_rows(heading, column.texts)
        for value in set(values) - {EVERY_VALUE}:
            if not (found := _matching_rows(column, value)).any():
                raise log.unanswered(question, f"no row has {quoted(value)} in {quoted(heading)}")
            kept |= found
        log.offer(question, f"{heading}={listed(values)}")
        wanted &= kept
    if where and not wanted.any():
        raise InputError("no row meets every --where at once")
    if where:
        log.note(f"Kept {plural(int(wanted.sum()), 'row')} of {len(table):,}, as you chose.")
    return wanted


def of_location(
    table: CaseTable, wanted: RowMask, answer: str | None, log: ReadingLog
) -> tuple[str, Rows, NDArray[np.intc]]:
    """The chosen place's name and rows, and for every row the index of its smallest place."""
    locations = Locations(table, wanted, is_line_list(table))
    if answer and not locations.has(answer):
        for heading in table.layout.labels:
            column = table.spare[heading]
            if (found := wanted & _matching_rows(column, answer)).any():
                name = column.texts[column.codes[found.argmax()]][:MAX_PLACE_NAME]
                log.note(f"The location is {name}, going by {quoted(heading)}.")
                within = Locations(table, found, is_line_list(table))
                return name, within.everywhere(), within.part
    return *locations.choose(answer, log), locations.part


def _matching_rows(column: Column, value: str) -> RowMask:
    """A mask of the rows whose cell matches `value`.

    Signs tell "60+" from "<60", so signs and accents are ignored only if nothing else matches.
    """
    typed, key = as_text(value).casefold().rstrip("."), folded(value)
    matches = [text.casefold().rstrip(".") == typed for text in column.texts]
    if key and not any(matches):
        matches = [folded(text) == key for text in column.texts]
    return np.array(matches, bool)[column.codes]
