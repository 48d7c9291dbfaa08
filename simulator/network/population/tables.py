"""The tables in a file, each known by its headings and not by the file's name."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from simulator.errors import InputError, TooLargeError
from simulator.tables import cells, delimited
from simulator.tables.small import (
    BANDS_BECOME_DATES,
    LAST_SMALL_HEADER_ROW,
    TOO_MANY_CELLS,
    is_workbook,
    text_table,
)
from simulator.tables.workbook import Workbook
from simulator.text import quoted

MAX_CENSUS_BYTES = 2 << 20
MAX_CENSUS_UNPACKED = 32 << 20
MAX_COUNTED = 10**10

_PEOPLE = "population|people|persons|residents|count"
_HOUSEHOLDS = "households|dwellings|count"
AGE_COLUMN = r"ages? ?(\d+)(?: (?:to )?(\d+)| plus)?"
# The first match wins, so that a table of districts may also name their regions.
_HEADINGS = {
    "composition": (AGE_COLUMN, _HOUSEHOLDS),
    "ages": ("age( lower| band| group)?", _PEOPLE),
    "household_sizes": ("(household )?size", _HOUSEHOLDS),
    "districts": ("territorial authority|district", _PEOPLE),
    "regions": ("region", _PEOPLE),
    "schools": ("roll min", "roll max", "schools", "students|pupils"),
    "workplaces": ("employee band", "enterprises|workplaces", "employees"),
}
_EXPECTED = (
    "age_lower and population; size and households; age_0_9, age_10_19 and so on, and households; "
    "region and population; territorial_authority and population; roll_min, roll_max, schools and "
    "students; or employee_band, enterprises and employees"
)
_PROSE = re.compile(r"[:*©]|\.$|(\S+ ){4}")
_BAND = re.compile(
    r"([\d,. ]+?(?:e\+\d+)?)"
    r"(?: ?(?:[-−\u2010-\u2014]|to) ?([\d,. ]+?)| ?(\+|plus|(?:and|or) (?:over|more)))?"
    r"(?: years)?"
)


class CensusRow(NamedTuple):
    """One row of a census table: its number in the file, and the text of its cells."""

    number: int
    texts: Sequence[str]

    def fault(self, column: int, wanted: str) -> InputError:
        return InputError(f"row {self.number} has {quoted(self.texts[column])} for {wanted}")

    def count(self, column: int, most: int = MAX_COUNTED) -> int:
        value = cells.number(self.texts[column])
        if not (0 <= value <= most and value.is_integer()):
            raise self.fault(column, f"a count; it must be a whole number from 0 to {most:,}")
        return int(value)

    def band(self, most: int) -> tuple[int, int | None]:
        """The limits in the first column. None is no upper limit."""
        if match := _BAND.fullmatch(self.texts[0].casefold().strip("'*")):
            low, high = cells.number(match[1]), cells.number(match[2] or match[1])
            if low <= high <= most and low.is_integer() and high.is_integer():
                return int(low), None if match[3] else int(high)
        raise self.fault(
            0, f"a band; write it like 5, 10-19 or 80+, up to {most:,} ({BANDS_BECOME_DATES})"
        )


class CensusTable(NamedTuple):
    """A census table, with only the columns that are needed, in the order of `_HEADINGS`."""

    kind: str
    headings: Sequence[str]
    rows: Sequence[CensusRow]
    left_out: Sequence[int]


def tables_in(path: Path) -> list[CensusTable]:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_CENSUS_BYTES + 1)
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}") from None
    if len(content) > MAX_CENSUS_BYTES:
        raise TooLargeError("file", MAX_CENSUS_BYTES)
    if is_workbook(content):
        book = Workbook(content, MAX_CENSUS_UNPACKED)
        tables = [table for sheet in book.sheets if (table := _table(book.rows_of(sheet)))]
    else:
        table = text_table(content, delimited.encoding_of(content), _table)
        tables = [table] if table else []
    if not tables:
        raise InputError(f"no row has the headings of a known table, which are {_EXPECTED}")
    return tables


def _table(raw: Iterable[Sequence[object]]) -> CensusTable | None:
    rows = [list(map(cells.as_text, row)) for row in raw]
    for header_row, headings in enumerate(rows[:LAST_SMALL_HEADER_ROW]):
        words = list(map(cells.plain_heading, headings))
        for kind, patterns in _HEADINGS.items():
            found = [
                [column for column, each in enumerate(words) if re.fullmatch(pattern, each)]
                for pattern in patterns
            ]
            if not all(found):
                continue
            for pattern, matches in zip(patterns, found, strict=True):
                if len(matches) > 1 and pattern != AGE_COLUMN:
                    first, second = (quoted(headings[column]) for column in matches[:2])
                    raise InputError(f"the columns {first} and {second} mean the same; keep one")
            columns = [column for matches in found for column in matches]
            return CensusTable(
                kind, [words[each] for each in columns], *_body(rows, header_row, columns)
            )
    return None


def _body(
    rows: Sequence[Sequence[str]], header: int, columns: Sequence[int]
) -> tuple[list[CensusRow], list[int]]:
    """The rows of figures, and the numbers of the rows of totals, units or remarks."""
    kept: list[CensusRow] = []
    left_out = []
    # Prose under the table is a footnote, but a bare name is a row that lacks its figure.
    last = max((number for number, row in enumerate(rows, 1) if _has_figure(row)), default=0)
    for number, row in enumerate(rows[header + 1 :], header + 2):
        if not any(row) or row == rows[header]:
            continue
        texts = [row[column] if column < len(row) else "" for column in columns]
        is_units = not kept and _is_units(texts)
        is_footnote = number > last and (len(row) == 1 or _PROSE.search(row[0]))
        is_comment = row[0].startswith("#") and not _has_figure(row)
        if is_units or is_footnote or is_comment or cells.is_total(texts[0] or row[0]):
            left_out.append(number)
        elif any(row[len(rows[header]) :]):
            raise InputError(f"row {number} {TOO_MANY_CELLS}")
        else:
            kept.append(CensusRow(number, texts))
    if not kept:
        raise InputError("there are no rows of figures")
    return kept, left_out


def _is_units(texts: Sequence[str]) -> bool:
    unnamed = cells.is_blank(texts[0]) or texts[0].startswith(("(", "["))
    return unnamed and not _has_figure(texts)


def _has_figure(row: Sequence[str]) -> bool:
    return any(not math.isnan(cells.number(text)) for text in row)
