"""Rows from an old Excel workbook.

Calamine reads these too, but sets aside memory for whatever extent a damaged file claims. xlrd
keeps to the format's own limits, and stores each text once.
"""

import io
from collections.abc import Iterator, Sequence

import xlrd

from simulator.errors import TooLargeError
from simulator.tables.workbook import BYTES_PER_CELL, refusing_damage

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"


class XlsWorkbook:
    """The sheets of an .xls workbook."""

    def __init__(self, content: bytes, max_unpacked: int) -> None:
        self._max_unpacked = max_unpacked
        with refusing_damage():
            self._book = xlrd.open_workbook(
                file_contents=content, on_demand=True, ragged_rows=True, logfile=io.StringIO()
            )
        self.counts_from_1904 = bool(self._book.datemode)
        self.sheets: list[str] = self._book.sheet_names()

    def rows_of(self, name: str) -> Iterator[Sequence[object]]:
        with refusing_damage():
            sheet = self._book.sheet_by_name(name)
            self._book.unload_sheet(name)
            if sheet.nrows * sheet.ncols * BYTES_PER_CELL > self._max_unpacked:
                raise TooLargeError(
                    "area between a sheet's first and last cells", self._max_unpacked
                )
            for row in sheet.get_rows():
                yield [self._value(cell) for cell in row]

    def _value(self, cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        return "" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value
