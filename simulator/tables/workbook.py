"""Rows from an .xlsx or .ods workbook, once it is known to fit in memory."""

import contextlib
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import IO

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from simulator.errors import InputError, TooLargeError
from simulator.tables import ods

BYTES_PER_CELL = 32
"""The memory that calamine allocates for every cell within a sheet's extent, filled or not."""
BLOCK_BYTES = 1 << 22
SHORT_TEXT = 128

_FILLED_CELL = re.compile(rb"""r\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*+(?<!/)>""")
_ROW_NUMBER = re.compile(rb"""row\s[^<>]*?\br\s*=\s*["'](\d+)""")
_ROW = re.compile(rb"<(?:\w+:)?row\b")
_CELL = re.compile(rb"<(?:\w+:)?c\b[^<>]*+(?<!/)>")
_TEXT = re.compile(rb"<(?:\w+:)?si\b")
_TEXT_USED = re.compile(rb"""t\s*=\s*["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d+)""")
_STRINGS_DECLARED = re.compile(rb"""uniqueCount\s*=\s*["'](\d+)""")


class Workbook:
    """The visible worksheets of an .xlsx or .ods workbook."""

    def __init__(self, content: bytes, max_unpacked: int) -> None:
        with refusing_damage():
            _check_size(content, max_unpacked)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            self.counts_from_1904 = _counts_from_1904(content)
        # Cached because a sheet is read twice: its first rows to guess the layout, then in full.
        self._loaded = lru_cache(maxsize=2)(self._book.get_sheet_by_name)
        self.sheets = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]

    def rows_of(self, name: str) -> Iterator[Sequence[object]]:
        with refusing_damage():
            sheet = self._loaded(name)
            if sheet.start is not None:
                yield from sheet.iter_rows()


@contextlib.contextmanager
def refusing_damage() -> Iterator[None]:
    """Turn any failure of a workbook library into an `InputError` that says the file is damaged."""
    try:
        yield
    except (InputError, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in calamine's Rust is not an Exception.
        raise InputError(
            "the workbook is damaged or has a password; save it again as .xlsx or CSV"
        ) from None


def _counts_from_1904(content: bytes) -> bool:
    """Whether the workbook numbers its days as old Macs did."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return False
        return bool(re.search(rb"""date1904\s*=\s*["'](1|true)""", archive.read("xl/workbook.xml")))


def _check_size(content: bytes, max_bytes: int) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > max_bytes:
            raise TooLargeError("unpacked workbook", max_bytes)
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as xml:
                cells, letters = ods.cells_and_letters(xml)
            if cells * BYTES_PER_CELL + letters > max_bytes:
                raise TooLargeError("unpacked workbook", max_bytes)
        elif "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                "the file is not an .xlsx or .ods workbook; unzip it, or save it as CSV"
            )
        _check_repeated_text(archive, max_bytes)
        for part in archive.infolist():
            with archive.open(part) as xml:
                if _extent(xml) * BYTES_PER_CELL > max_bytes:
                    raise TooLargeError("area between a sheet's first and last cells", max_bytes)


def _check_repeated_text(archive: zipfile.ZipFile, max_bytes: int) -> None:
    """Refuse a workbook whose shared strings would exceed the limit once expanded.

    A workbook stores each text once, but calamine copies the text into every cell that uses it.
    """
    tables = [part for part in archive.infolist() if "sharedstrings" in part.filename.lower()]
    sizes = [len(text) for part in tables for text in _TEXT.split(archive.read(part))[1:]]
    if max(sizes, default=0) <= SHORT_TEXT:
        return
    size_of, total = dict(enumerate(sizes)), 0
    for part in archive.infolist():
        with archive.open(part) as xml:
            for block in _whole_rows(xml):
                total += sum(size_of.get(int(text), 0) for text in _TEXT_USED.findall(block))
    if total > max_bytes:
        raise TooLargeError("unpacked workbook", max_bytes)


def _extent(xml: IO[bytes]) -> int:
    """How many cells a part spans. One stray cell in a far corner can make that billions."""
    height = width = rows = strings = 0
    for block in _whole_rows(xml):
        strings = max([strings, *map(int, _STRINGS_DECLARED.findall(block))])
        addresses = _FILLED_CELL.findall(block)
        width = max([width, *map(_column_number, {column for column, _ in addresses})])
        height = max([height, *map(int, {row for _, row in addresses})])
        if len(addresses) < block.count(b"/c>") + block.count(b":c>"):
            # Cells with no address follow on from the one before.
            pieces = _ROW.split(block)
            rows += len(pieces)
            width = max(width, *(len(_CELL.findall(piece)) for piece in pieces))
            height = max([height, rows, *map(int, _ROW_NUMBER.findall(block))])
    return max(height * width, strings)


def _whole_rows(xml: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while block := xml.read(BLOCK_BYTES):
        whole, end, rest = (rest + block).rpartition(b"row>")
        yield whole + end
    yield rest


def _column_number(letters: bytes) -> int:
    places = reversed(letters[:8].upper())
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(places))
