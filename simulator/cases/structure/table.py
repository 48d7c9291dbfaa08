"""A file's columns, each stored as codes for its distinct cells."""

import itertools
import math
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from simulator.cases.log import ReadingLog
from simulator.cases.parsing.date_parts import is_year_or_season, joined
from simulator.cases.parsing.headings import COUNTS, CountKind, Role
from simulator.cases.structure.layout import Field, Layout
from simulator.errors import InputError, TooLargeError
from simulator.tables.cells import as_text, is_blank, number
from simulator.text import MAX_NAMED, listed, plural

BYTES_PER_ROW = 50
"""The approximate memory that a row takes, so that a limit on unpacked size also limits rows."""
BATCH_ROWS = 500

Rows = NDArray[np.intp]


class Sheet(NamedTuple):
    """A sheet's name and layout, and a function that reads its rows."""

    name: str
    layout: Layout
    rows: Callable[[], Iterator[Sequence[object]]]
    counts_from_1904: bool = False


class Column(NamedTuple):
    """A column stored as its distinct `texts`, and for each row a code that indexes them."""

    heading: str
    kind: CountKind
    codes: NDArray[np.intc]
    texts: list[str]

    def parsed(self, parse: Callable[[str], object], rows: Rows) -> NDArray[Any]:
        """`parse` of the cells in these rows, called once for each distinct cell."""
        codes, distinct = pd.factorize(self.codes[rows])
        return np.array([parse(self.texts[code]) for code in distinct])[codes]


class CaseTable:
    """The sheets' rows, joined. A wide row becomes one row for each of its dates."""

    def __init__(self, sheets: Sequence[Sheet], also: Iterable[str], max_bytes: int) -> None:
        """Read the sheets. `also` names extra columns to keep in `spare`, whatever they hold."""
        self.sheet_names = [sheet.name for sheet in sheets]
        self.layout = layout = sheets[0].layout
        self.is_wide = bool(layout.date_columns)
        self.is_crossed = self.is_wide and "report" in layout.fields
        """Whether each cell's date is partly in its heading and partly in its row."""
        self.counts_from_1904 = sheets[0].counts_from_1904
        self.blank_rows = 0
        self._max_bytes = max_bytes
        self._numbers = array("i")
        self._sheet_ends: list[int] = []
        self._overlong: list[int] = []
        fields = {role: f for sheet in sheets[::-1] for role, f in sheet.layout.fields.items()}
        if self.is_wide:
            fields.setdefault("report", Field((), ""))
            fields["unnamed"] = Field((), "")
        # An identifier shows that rows are people, but is never needed and so is not kept.
        fields.pop("identifier", None)
        encoders = {role: _Encoder() for role in fields}
        summed = fields["cases"].positions if "cases" in fields and len(sheets) == 1 else ()
        self.summed = [n for n, at in layout.positions.items() if len(summed) > 1 and at in summed]
        """The headings of the columns that add up to the cases, if there are several."""
        names = (*layout.numbers, *layout.labels, *layout.versions, *also, *self.summed)
        spares = {name: _Encoder() for name in names}
        for sheet in sheets:
            for numbers, batch in self._batches(sheet):
                self._add(sheet.layout, numbers, batch, encoders, spares)
            self._sheet_ends.append(len(self._numbers))
        if len(fields["report"].positions) == 2:
            encoders["report"].fill_years_down()
        self.columns = {
            role: encoders[role].column(
                field, partial(joined, heading=field.heading) if role == "report" else _added
            )
            for role, field in fields.items()
        }
        self.spare = {name: each.column(Field((), name), _added) for name, each in spares.items()}
        self.counts = [role for role in COUNTS if role in self.columns]

    def __len__(self) -> int:
        return len(self._numbers)

    def _batches(self, sheet: Sheet) -> Iterator[tuple[list[int], list[Sequence[object]]]]:
        """The rows that are not blank, with their numbers, padded to the header's width."""
        width = len(sheet.layout.headings)
        numbered = itertools.islice(enumerate(sheet.rows(), 1), sheet.layout.row + 1, None)
        while batch := list(itertools.islice(numbered, BATCH_ROWS)):
            numbers, rows = [], []
            for line, row in batch:
                if not any(row):
                    self.blank_rows += 1
                    continue
                if len(row) < width:
                    row = [*row, *[""] * (width - len(row))]
                elif len(row) > width and any(row[width:]):
                    self._overlong.append(line)
                numbers.append(line)
                rows.append(row)
            yield numbers, rows

    def _add(
        self,
        layout: Layout,
        numbers: list[int],
        rows: list[Sequence[object]],
        encoders: dict[Role, "_Encoder"],
        spares: dict[str, "_Encoder"],
    ) -> None:
        repeats = len(layout.date_columns) or 1
        if (len(self) + len(rows) * repeats) * BYTES_PER_ROW > self._max_bytes:
            raise TooLargeError("table, once unpacked,", self._max_bytes)
        self._numbers.frombytes(np.repeat(np.array(numbers, np.intc), repeats).tobytes())
        for role, encoder in encoders.items():
            if self.is_crossed and role == "report" and role in layout.fields:
                (rest,) = layout.fields[role].positions
                across = [layout.headings[at] for at in layout.date_columns]
                encoder.add((row[rest], heading) for row in rows for heading in across)
            elif role in layout.fields:
                encoder.add(map(itemgetter(*layout.fields[role].positions), rows), repeats)
            elif self.is_wide and role == "report":
                encoder.add([layout.headings[at] for at in layout.date_columns] * len(rows))
            elif self.is_wide and role == "unnamed":
                encoder.add(row[at] for row in rows for at in layout.date_columns)
            else:
                encoder.add([""] * len(rows), repeats)
        for name, encoder in spares.items():
            at = layout.positions.get(name)
            encoder.add([""] * len(rows) if at is None else map(itemgetter(at), rows), repeats)

    def check_shape(self, log: ReadingLog) -> None:
        """Note blank and overlong rows. An overlong row in a table of counts is an error."""
        if self.blank_rows:
            log.note(f"Left out {plural(self.blank_rows, 'blank row')}.")
        if self._overlong:
            which = _numbered(self._overlong)
            if self.counts:
                raise InputError(
                    f"there are more cells than headings in {which}; "
                    "put quotation marks around any value that holds the separator"
                )
            log.note(f"There are more cells than headings in {which}; the rest were ignored.")

    def sheet_of(self, rows: Rows) -> Rows:
        return np.searchsorted(self._sheet_ends, rows, side="right")

    def where(self, rows: Rows) -> str:
        """Row numbers as a spreadsheet shows them, as in "rows 4 and 9 of Probable"."""
        numbers, sheets = np.frombuffer(self._numbers, np.intc)[rows], self.sheet_of(rows)
        places = []
        for sheet in np.unique(sheets)[:MAX_NAMED]:
            own = np.unique(numbers[sheets == sheet])
            name = f" of {self.sheet_names[sheet]}" if len(self.sheet_names) > 1 else ""
            places.append(_numbered(own.tolist()) + name)
        return "; ".join(places)

    def note_left_out(self, rows: Rows, reason: str, log: ReadingLog) -> None:
        if len(rows):
            how_many = plural(len(rows), "cell" if self.is_wide else "row")
            log.note(f"Left out {how_many} {reason} ({self.where(rows)}).")


class _Encoder:
    def __init__(self) -> None:
        self._code_of: dict[object, int] = defaultdict(itertools.count().__next__)
        self._codes = array("i")

    def add(self, cells: Iterable[object], repeats: int = 1) -> None:
        codes = np.fromiter(map(self._code_of.__getitem__, cells), np.intc)
        self._codes.frombytes(codes.repeat(repeats).tobytes())

    def fill_years_down(self) -> None:
        """Complete pairs of a year and a period, where a year is written only on its first row."""
        pairs = [tuple(map(as_text, each)) for each in self._code_of if isinstance(each, tuple)]
        lacks_year = [not year and bool(within) for year, within in pairs]
        if len(pairs) < len(self._code_of) or not any(lacks_year):
            return
        codes = np.frombuffer(self._codes, np.intc)
        # Where years are on most rows, a blank is a year that is not known.
        if np.array(lacks_year)[codes].mean() < 0.5:
            return
        filled, latest = [], ""
        for year, within in map(pairs.__getitem__, codes.tolist()):
            latest = year if is_year_or_season(year) else latest
            filled.append((year or latest, within) if within else (year, within))
        self._code_of, self._codes = defaultdict(itertools.count().__next__), array("i")
        self.add(filled)

    def column(self, field: Field, combine: Callable[[Sequence[str]], str]) -> Column:
        codes = np.frombuffer(self._codes, np.intc)
        texts = [
            combine(list(map(as_text, cell))) if isinstance(cell, tuple) else as_text(cell)
            for cell in self._code_of
        ]
        # Cells that differ only in their spaces, or in how a workbook stores them, are the same.
        same, distinct = pd.factorize(np.array(texts, object))
        return Column(field.heading, field.kind, same.astype(np.intc)[codes], distinct.tolist())


def _added(texts: Sequence[str]) -> str:
    """The sum of several cells, as text. Blanks add nothing, and one faulty cell spoils the sum."""
    filled = [text for text in texts if not is_blank(text)]
    total = sum(map(number, filled))
    return "faulty" if math.isnan(total) else as_text(total) if filled else ""


def _numbered(rows: Sequence[int]) -> str:
    return f"{'rows' if len(rows) > 1 else 'row'} {listed(rows)}"
