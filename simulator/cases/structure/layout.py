"""Which columns of a table play which roles: first a guess, then as the user overrules it."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from simulator.cases.options import NO_COLUMN, PLUS, FileQuestion, ReadOptions, flag
from simulator.cases.parsing.dates import spelling
from simulator.cases.parsing.headings import (
    CASE_ROLES,
    COUNTS,
    HIGH_PENALTY,
    PLACES,
    CountKind,
    Meaning,
    Role,
    is_case_flag,
    is_code,
    is_something_else,
    meanings,
)
from simulator.cases.parsing.period_headings import is_version_heading
from simulator.errors import InputError
from simulator.tables import cells
from simulator.text import listed, quoted

DATE = FileQuestion("date_column", "Which column has the dates?", ())
MAX_SPARE = 100

Sample = Sequence[Sequence[str]]

_OPTIONS: dict[str, Role] = {
    "date_column": "report",
    "cases_column": "cases",
    "local_column": "local",
    "imported_column": "imported",
    "deaths_column": "deaths",
}
_PER_PERSON_ROLES: set[Role] = {"identifier", "travel", "arrival", "onset", "isolation"}


class Field(NamedTuple):
    """The column, or columns, that play one role."""

    positions: tuple[int, ...]
    """The columns' indices. Several columns are the parts of a date, or counts to add up."""
    heading: str
    kind: CountKind = "unsaid"


@dataclass(frozen=True)
class Layout:
    """A table's first rows, with its row of headings and the role of each column."""

    sample: Sample
    row: int
    """The index of the row of headings, counted from 0, or -1 if there are no headings."""
    fields: dict[Role, Field]
    date_columns: Sequence[int] = ()
    """In the wide layout, the columns whose headings are dates.

    A `report` field then holds the rest of each date, such as the year of months that run across.
    """

    @cached_property
    def headings(self) -> Sequence[str]:
        return self.sample[self.row] if self.row >= 0 else [""] * max(map(len, self.sample))

    @property
    def titles(self) -> list[str]:
        """The cells above the headings."""
        return [text for row in self.sample[: max(self.row, 0)] for text in row if text]

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each column's index by a unique name, even if its heading is blank or repeated."""
        named: dict[str, int] = {}
        for at, text in enumerate(self.headings):
            named[text if text and text not in named else f"{text} column {at + 1}".strip()] = at
        return named

    @property
    def unused(self) -> dict[str, int]:
        used = {at for field in self.fields.values() for at in field.positions}
        used.update(self.date_columns)
        return {name: at for name, at in self.positions.items() if at not in used}

    @cached_property
    def rows_are_people(self) -> bool:
        """Whether the sample looks like a line list, with a row for each person."""
        ages, codes = (
            self.column_values(self.fields[role].positions[0]) if role in self.fields else []
            for role in ("age", "identifier")
        )
        if codes and not mostly(is_number, codes):
            return True
        has_signs = bool(self.fields.keys() & _PER_PERSON_ROLES) or mostly(is_number, ages)
        return has_signs and not self.has_as_many_rows_each_day()

    def has_as_many_rows_each_day(self) -> bool:
        """Whether every date has equally many rows, as is usual for counts and rare for people."""
        positions = self._positions_of("report")
        rows = list(Counter(self.column_values(positions[-1])).values()) if positions else []
        return len(rows) >= 5 and len(set(rows[:-1])) == 1

    @cached_property
    def dates(self) -> list[str]:
        columns = self.positions.items()
        return [name for name, at in columns if mostly(is_written_date, self.column_values(at))]

    @cached_property
    def versions(self) -> list[str]:
        """The unused columns that date the edition of the table that each row comes from."""
        return [name for name in self.unused if is_version_heading(name) and name in self.dates]

    @cached_property
    def numbers(self) -> list[str]:
        """The unused columns that could be counts of cases."""
        if self.date_columns or (self.rows_are_people and not self.fields.keys() & COUNTS):
            return []
        return [
            name
            for name, at in self.unused.items()
            if not is_something_else(name)
            and name not in self.dates
            and (
                mostly(is_whole, texts) if (texts := self.column_values(at)) else self.headings[at]
            )
        ][:MAX_SPARE]

    @cached_property
    def labels(self) -> list[str]:
        """The unused columns of words or codes, which could say what each row is about."""
        found = []
        for name, at in self.unused.items():
            texts = self.column_values(at)
            is_own_name = self.rows_are_people and len(set(texts)) > max(20, len(texts) / 2)
            is_words = not (mostly(is_number, texts) or name in self.dates or is_own_name)
            has_label_heading = is_case_flag(name) if self.rows_are_people else is_code(name)
            if texts and (is_words or has_label_heading):
                found.append(name)
        return found[:MAX_SPARE]

    def column_values(self, position: int) -> list[str]:
        return column_values(self.sample, self.row, position)

    def find(self, name: str) -> str | None:
        """The column name that matches `name`, ignoring case and punctuation, or None."""
        typed = cells.as_text(name)
        if typed in self.positions:
            return typed
        key = cells.folded(typed)
        return next((each for each in self.positions if key and cells.folded(each) == key), None)

    def named(self, name: str, option: str) -> str:
        """The column name that matches `name`. If none does, the error names `option`."""
        if (found := self.find(name)) is None:
            known = listed(list(map(quoted, self.positions)), 12)
            raise InputError(f"{flag(option)} names no column: {quoted(name)} is not among {known}")
        return found

    def conditions(self, where: Sequence[str]) -> dict[str, list[str]]:
        """The values to keep, by column."""
        found: dict[str, list[str]] = {}
        for each in where:
            splits = [at for at, letter in enumerate(each) if letter == "="]
            if not splits:
                raise InputError(f"--where must be written HEADING=VALUE, not {quoted(each)}")
            at = next((at for at in splits if self.find(each[:at])), splits[0])
            found.setdefault(self.named(each[:at], "where"), []).append(each[at + 1 :])
        return found

    def overruled(self, options: ReadOptions) -> "Layout":
        """A copy in which the columns that the user named replace the guessed ones."""
        given = {
            role: self._field(names, option)
            for option, role in _OPTIONS.items()
            if (names := getattr(options, option))
        }
        dropped = set(given)
        if "report" in given and given["report"].positions != self._positions_of("report"):
            dropped.add("end")
        if "cases" in given:
            dropped.update(CASE_ROLES)
        elif "local" in given:
            dropped.update(("cases", "probable", "unnamed"))
        if options.location_column:
            dropped.update(PLACES)
            places = self._field(options.location_column, "location_column").positions
            if len(places) > len(PLACES):
                raise InputError(f"--location-column can name at most {len(PLACES)} columns")
            names = list(self.positions)
            given |= {
                role: Field((at,), names[at]) for role, at in zip(PLACES, places, strict=False)
            }
        taken = [at for field in given.values() for at in field.positions]
        if twice := [name for name, at in self.positions.items() if taken.count(at) > 1]:
            raise InputError(f"{quoted(twice[0])} is given more than one role")
        if "report" in given and not 1 <= len(given["report"].positions) <= 3:
            raise InputError("--date-column takes one column, or the year, the month and the day")
        fields = {
            role: field
            for role, field in self.fields.items()
            if role not in dropped and set(field.positions).isdisjoint(taken)
        } | {role: field for role, field in given.items() if field.positions}
        if "imported" in given and self._marks_people(fields):
            fields["travel"] = fields.pop("imported")
        stays_wide = given.keys() <= set(PLACES)
        if self.date_columns and not stays_wide and "report" not in given:
            fields.pop("report", None)
        return replace(self, fields=fields, date_columns=self.date_columns if stays_wide else ())

    def _positions_of(self, role: Role) -> tuple[int, ...]:
        return self.fields[role].positions if role in self.fields else ()

    def for_place(self, place: str) -> "Layout | None":
        """The layout for one place, in a table with columns such as "Mali" or "Cases_Mali"."""
        if self.date_columns or self.fields.keys() & PLACES:
            return None
        own: dict[Role, Field] = {}
        letters = cells.folded(place).replace(" ", "")
        for name, at in self.positions.items():
            tokens = cells.plain_heading(name).split()
            rest = next(
                (
                    tokens[:start] + tokens[stop:]
                    for start, stop in combinations(range(len(tokens[:12]) + 1), 2)
                    if "".join(tokens[start:stop]) == letters
                ),
                None,
            )
            if rest is not None and mostly(is_number, self.column_values(at)):
                for each in meanings(" ".join(rest)) if rest else [Meaning("unnamed")]:
                    if each.role in COUNTS and each.penalty < HIGH_PENALTY:
                        own.setdefault(each.role, Field((at,), name, each.kind))
        others = {role: field for role, field in self.fields.items() if role not in COUNTS}
        return replace(self, fields=others | own) if own else None

    def _field(self, given: Sequence[str], option: str) -> Field:
        parts = [
            part for each in given for part in ([each] if self.find(each) else each.split(PLUS))
        ]
        names = [self.named(each, option) for each in parts if each != NO_COLUMN or self.find(each)]
        kinds = {each.kind for name in names for each in meanings(name) if each.role in COUNTS}
        if {"daily", "cumulative"} <= kinds:
            raise InputError(f"{flag(option)} cannot add new counts to running totals")
        kind = kinds.pop() if len(kinds) == 1 else "unsaid"
        return Field(tuple(self.positions[name] for name in names), PLUS.join(names), kind)

    def _marks_people(self, fields: dict[Role, Field]) -> bool:
        """Whether the column of imports says yes or no, and is not a count."""
        if "imported" not in fields or len(fields["imported"].positions) > 1:
            return False
        texts = self.column_values(fields["imported"].positions[0])
        alone = not fields.keys() & {"cases", "local", "unnamed"}
        return bool(texts) and (
            not mostly(is_number, texts) or (alone and set(texts) <= {"0", "1"})
        )


def column_values(sample: Sample, row: int, position: int) -> list[str]:
    texts = (below[position] for below in sample[row + 1 :] if position < len(below))
    return [text for text in texts if text and not cells.is_blank(text)]


def mostly(test: Callable[[str], bool], texts: list[str]) -> bool:
    """Whether there are texts and at least half of them pass the test."""
    passed = sum(times for text, times in Counter(texts).items() if test(text))
    return bool(texts) and passed >= len(texts) / 2


def is_date(text: str) -> bool:
    return spelling(text).is_date


def is_written_date(text: str) -> bool:
    """Whether the text is a date, other than a spreadsheet's day number."""
    read = spelling(text)
    return read.is_date and read.form != "serial"


def is_whole(text: str) -> bool:
    return cells.number(text).is_integer()


def is_number(text: str) -> bool:
    return not math.isnan(cells.number(text))
