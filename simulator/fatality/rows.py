"""The tables in a file of fatality's inputs, and each row's group and age band."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from simulator.errors import InputError
from simulator.tables import cells, delimited
from simulator.tables.small import (
    BANDS_BECOME_DATES,
    LAST_SMALL_HEADER_ROW,
    TOO_MANY_CELLS,
    is_workbook,
    text_table,
)
from simulator.tables.workbook import Workbook
from simulator.text import listed, plural, quoted

MAX_FATALITY_UNPACKED = 4 << 20
MAX_GROUP_NAME = 120
MAX_AGE = 120

POPULATION, LIFE, UNMET, COMORBIDITY = RISK_MEASURES = (
    "population",
    "life expectancy",
    "unmet need",
    "comorbidity",
)
# The first match wins, so that "age group" is an age and "people with unmet need" a prevalence.
_HEADINGS = {
    LIFE: r"life ?expectanc|^(le|e0)$",
    UNMET: r"\bun ?met",
    COMORBIDITY: r"morbid|(chronic|underlying|long term|existing) (health )?(condition|disease)",
    "age": r"^ages?(band|group|range)?\b(?! structure)|\bages?( band| group| range)?$",
    POPULATION: r"^(pop|n|count|number)$|\b(population|people|persons|residents)\b(?! group)",
    "group": r"\b(groups?|ethnic\w*|community|race)\b",
}
_AGE = re.compile(
    r"(?:under|less than|<) ?(?P<under>\d{1,3})"
    r"|(?:>=|≥|over)? ?(?P<first>\d{1,3})(?:[.,]0+)?"
    r"(?: ?(?:[-_−\u2010-\u2014]|to) ?(?P<last>\d{1,3})"
    r"|s| ?(?:\+|plus|(?:and|or|&) (?:over|older|above)))?"
)


class Band(NamedTuple):
    """An age band. `last` is None if no upper age was given."""

    first: int
    last: int | None


class FatalityRow(NamedTuple):
    """One row of a table: its place in the file, group, age band and cells by role."""

    where: str
    group: str
    band: Band | None
    texts: Mapping[str, str]


class FatalityTable(NamedTuple):
    """A table's rows of text, with the position of its headings and of each role's column."""

    name: str
    header_row: int
    columns: Mapping[str, int]
    rows: Sequence[Sequence[str]]

    def heading(self, role: str) -> str:
        return self.rows[self.header_row][self.columns[role]]


def tables_in(name: str, content: bytes, notes: list[str]) -> list[FatalityTable]:
    if is_workbook(content):
        book = Workbook(content, MAX_FATALITY_UNPACKED)
        tables = []
        for sheet in book.sheets:
            label = f"sheet {quoted(cells.as_text(sheet))} of {name}"
            if table := _table(label, book.rows_of(sheet)):
                tables.append(table)
            else:
                notes.append(f"Left out {label}, which has no headings that are needed.")
    else:
        tables = _text_tables(name, content, notes)
    if not tables:
        raise InputError(
            f"found no table in {name}: it must be CSV, TSV or .xlsx, with a row of headings that "
            f'has "group" and one or more of {listed(list(map(quoted, RISK_MEASURES)))}'
        )
    for table in tables:
        headings = table.rows[table.header_row]
        used = [quoted(table.heading(role)) for role in table.columns]
        unused = [quoted(each) for each in headings if each and not _role(each)]
        left = f", but not {listed(unused)}" if unused else ""
        notes.append(f"From {table.name}, read {listed(used, len(used))}{left}.")
    return tables


def _text_tables(name: str, content: bytes, notes: list[str]) -> list[FatalityTable]:
    encoding = delimited.encoding_of(content)
    try:
        table = text_table(content, encoding, partial(_table, name))
    except InputError as error:
        raise InputError(f"in {name}, {error}") from None
    if not table:
        return []
    if not encoding.startswith("utf"):
        notes.append(
            f"Guessed that {name} is {encoding.upper()}: save as UTF-8 if names look wrong."
        )
    return [table]


def _role(heading: str) -> str | None:
    words = cells.plain_heading(heading)
    return next((role for role, pattern in _HEADINGS.items() if re.search(pattern, words)), None)


def _table(name: str, raw: Iterable[Sequence[object]]) -> FatalityTable | None:
    rows = [list(map(cells.as_text, row)) for row in raw]
    roles_by_row = [list(map(_role, row)) for row in rows[:LAST_SMALL_HEADER_ROW]]
    headers = [
        roles for roles in roles_by_row if "group" in roles and set(roles) & set(RISK_MEASURES)
    ]
    if not headers:
        return None
    # A title such as "Population, by group" can pass for headings, so the last of the best wins.
    roles = max(reversed(headers), key=lambda each: len(set(each) - {None}))
    header_row = roles_by_row.index(roles)
    for role in _HEADINGS:
        duplicates = [
            quoted(text) for text, each in zip(rows[header_row], roles, strict=True) if each == role
        ]
        if len(duplicates) > 1:
            raise InputError(f"the columns {listed(duplicates)} could each be the {role}; keep one")
    return FatalityTable(
        name, header_row, {role: column for column, role in enumerate(roles) if role}, rows
    )


def rows_in(table: FatalityTable, notes: list[str]) -> Iterator[FatalityRow]:
    headings = table.rows[table.header_row]
    group, skipped = "", []
    for number, row in enumerate(table.rows[table.header_row + 1 :], table.header_row + 2):
        if not any(row) or row == headings:
            continue
        where = f"row {number} of {table.name}"
        texts = {
            role: row[column] if column < len(row) else "" for role, column in table.columns.items()
        }
        # Merged cells and pivot tables name a group only on its first row.
        group = texts["group"] or group
        is_remark = bool(row[0]) and not any(row[1:]) and math.isnan(cells.number(row[0]))
        is_units = not group and not re.search(r"\d", "".join(texts.values()))
        if is_remark or is_units or cells.is_total(group) or not any(texts.values()):
            skipped.append(number)
            continue
        if any(row[len(headings) :]):
            raise InputError(f"{where} {TOO_MANY_CELLS}")
        if not 0 < len(group) <= MAX_GROUP_NAME:
            raise InputError(
                f"{where} needs a group's name, of at most {MAX_GROUP_NAME} characters"
            )
        yield FatalityRow(where, group, _band(texts.get("age", "all"), where), texts)
    if skipped:
        notes.append(
            f"Left out {plural(len(skipped), 'row')} of totals, units or remarks in {table.name} "
            f"(row {listed(skipped)})."
        )


def _band(text: str, where: str) -> Band | None:
    """Parse an age band. None stands for all ages."""
    if cells.is_total(text):
        return None
    bare = re.sub(r"^aged? | ?(years?|yrs?|y)\b( old)?", "", text.casefold().strip("'*"))
    if match := _AGE.fullmatch(bare):
        if match["under"]:
            band = Band(0, int(match["under"]) - 1)
        else:
            band = Band(int(match["first"]), int(match["last"]) if match["last"] else None)
        if band.first <= (MAX_AGE if band.last is None else min(band.last, MAX_AGE)):
            return band
    raise InputError(
        f"{where} has the age {quoted(text)}; write ages like 20, 20-29 or 80+ "
        f"({BANDS_BECOME_DATES})"
    )
