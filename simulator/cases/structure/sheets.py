"""From a file's bytes to the sheets that hold its cases."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial

import numpy as np

from simulator.cases.log import ReadingLog
from simulator.cases.options import FileQuestion, ReadOptions
from simulator.cases.parsing.headings import COUNTS, CountKind
from simulator.cases.structure.guessing import (
    LAST_HEADER_ROW,
    SAMPLE_ROWS,
    guess,
    is_recognised,
    score,
)
from simulator.cases.structure.table import Sheet
from simulator.errors import InputError
from simulator.tables import delimited
from simulator.tables.cells import as_text, folded, is_total, number
from simulator.tables.workbook import Workbook
from simulator.tables.xls import XLS_SIGNATURE, XlsWorkbook
from simulator.text import listed, quoted

MAX_SHEETS = 30

_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_NO_TABLE = (
    f"found no table of cases: one of the first {LAST_HEADER_ROW} rows must have headings, with "
    "dates like 2020-03-26 beneath one of them, or have dates as its headings"
)


class Sheets:
    """The sheets of a workbook or a text file. A text file is one sheet with no name."""

    def __init__(self, content: bytes, max_unpacked: int) -> None:
        if not content or content.isspace():
            raise InputError("the file is empty")
        for start, kind in _OTHER_FORMATS.items():
            if content.startswith(start):
                raise InputError(f"the file is {kind}; save the table as CSV or .xlsx")
        self._content = content
        self._book: Workbook | XlsWorkbook | None = None
        if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            self._book = Workbook(content, max_unpacked)
        elif content.startswith(XLS_SIGNATURE):
            self._book = XlsWorkbook(content, max_unpacked)
        self._guessed: dict[tuple[str, CountKind | None], Sheet | None] = {}

    def choose(self, options: ReadOptions, log: ReadingLog) -> list[Sheet]:
        """The sheets to read, each with its guessed layout."""
        if self._book:
            return self._from_workbook(self._book, options, log)
        if options.sheet:
            raise InputError(f"the file is text, so it has no sheet {quoted(options.sheet)}")
        return [self._from_text(options, log)]

    def _sheet(
        self, key: str, rows: Callable[[], Iterator[Sequence[object]]], counts: CountKind | None
    ) -> Sheet | None:
        if (key, counts) not in self._guessed:
            layout = guess(list(itertools.islice(rows(), SAMPLE_ROWS)), counts)
            name = as_text(key) if self._book else ""
            from_1904 = bool(self._book and self._book.counts_from_1904)
            self._guessed[key, counts] = Sheet(name, layout, rows, from_1904) if layout else None
        return self._guessed[key, counts]

    def _from_text(self, options: ReadOptions, log: ReadingLog) -> Sheet:
        encoding = self._encoding
        found: dict[str, Sheet] = {}
        errors = []
        for separator, separator_name in delimited.SEPARATORS.items():
            is_absent = separator.encode() not in self._content[: delimited.SAMPLE_BYTES]
            if is_absent and any(_rank(each)[0] for each in found.values()):
                continue
            rows = partial(delimited.rows_of, self._content, encoding, separator)
            try:
                if sheet := self._sheet(separator_name, rows, options.counts):
                    found[separator_name] = sheet
            except InputError as error:
                errors.append(error)
        if not found:
            raise errors[0] if errors else InputError(_NO_TABLE)
        separator_name, sheet = max(found.items(), key=lambda pair: _rank(pair[1]))
        if errors and len(sheet.layout.headings) == 1:
            raise errors[0]
        caveat = (
            "" if encoding.startswith("utf") else " (a guess: save as UTF-8 if names look wrong)"
        )
        log.note(
            f"Read as {encoding.upper()} text{caveat} separated by {separator_name}, "
            f"with {_row(sheet)}."
        )
        return sheet

    @cached_property
    def _encoding(self) -> str:
        return delimited.encoding_of(self._content)

    def _from_workbook(
        self, book: Workbook | XlsWorkbook, options: ReadOptions, log: ReadingLog
    ) -> list[Sheet]:
        """Choose a workbook's sheets, joining those named Confirmed and Probable.

        No others are joined, since they could hold the same cases again.
        """

        def tables(names: list[str]) -> list[Sheet]:
            each = (
                self._sheet(n, partial(book.rows_of, n), options.counts) for n in names[:MAX_SHEETS]
            )
            found = list(filter(None, each))
            return [sheet for sheet in found if is_recognised(sheet.layout)] or found

        question = FileQuestion("sheet", "Which sheet?", tuple(map(as_text, book.sheets)))
        wanted = folded(options.sheet or options.location or "")
        named = [name for name in book.sheets if wanted and folded(name) == wanted][:1]
        if options.sheet and not named:
            raise log.unanswered(question, f"the file has no sheet {quoted(options.sheet)}")
        named = named or [n for n in book.sheets if re.search("confirmed|probable", n, re.I)]
        sheets = tables(named)
        if not sheets and not options.sheet and (others := tables(book.sheets)):
            if _is_one_of_several(*others):
                raise log.unanswered(question, "several sheets have the same headings")
            sheets = others[:1]
        if not sheets:
            raise log.unanswered(question, _NO_TABLE) if options.sheet else InputError(_NO_TABLE)
        sheets = [sheet for sheet in sheets if _kind(sheet) == _kind(sheets[0])]
        read = [f"{quoted(sheet.name)} ({_row(sheet)})" for sheet in sheets]
        log.note(f"{'Joined the sheets' if len(read) > 1 else 'Read the sheet'} {listed(read)}.")
        names = [sheet.name for sheet in sheets]
        if unread := [quoted(name) for name in question.choices if name not in names]:
            log.note(f"Sheets not read: {listed(unread)}.")
            log.offer(question, listed(names))
        return sheets


def _is_one_of_several(first: Sheet, *others: Sheet) -> bool:
    """Whether `first` shares its headings with other sheets, and is not their total.

    Such sheets may be for other places or years.
    """
    siblings = [each for each in others if each.layout.headings == first.layout.headings]
    if not siblings or is_total(first.name):
        return False
    whole, parts = _sampled_total(first), sum(map(_sampled_total, siblings))
    return len(siblings) < 2 or not whole or abs(whole - parts) > whole / 50


def _sampled_total(sheet: Sheet) -> float:
    layout = sheet.layout
    fields = (layout.fields[role] for role in COUNTS if role in layout.fields)
    texts = (text for each in fields for at in each.positions for text in layout.column_values(at))
    return float(np.nansum([number(text) for text in texts]))


def _rank(sheet: Sheet) -> tuple[object, ...]:
    """A sort key for separators' results, which prefers a table with several columns.

    With the wrong separator, a whole row can pass for one date.
    """
    return len(sheet.layout.headings) > 1 and len(sheet.layout.fields) > 0, *score(sheet.layout)


def _row(sheet: Sheet) -> str:
    return f"headings in row {sheet.layout.row + 1}" if sheet.layout.row >= 0 else "no headings"


def _kind(sheet: Sheet) -> tuple[bool, bool]:
    return bool(sheet.layout.date_columns), sheet.layout.fields.keys().isdisjoint(COUNTS)
