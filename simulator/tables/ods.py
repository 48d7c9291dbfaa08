"""Measures the memory that an OpenDocument workbook needs, since a cell can repeat endlessly."""

from typing import IO
from xml.parsers import expat

_CELLS = ("table:table-cell", "table:covered-table-cell")


class _Extent:
    def __init__(self) -> None:
        self.cells = self.letters = 0
        self._row = self._column = self._width = self._height = 0
        self._row_repeats = self._copies = 1

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._row = self._width = self._height = 0
        elif tag == "table:table-row":
            self._row_repeats = abs(int(attributes.get("table:number-rows-repeated", 1)))
            self._row, self._column = self._row + self._row_repeats, 0
        elif tag in _CELLS:
            column_repeats = abs(int(attributes.get("table:number-columns-repeated", 1)))
            self._column, self._copies = (
                self._column + column_repeats,
                column_repeats * self._row_repeats,
            )
            self.letters += self._copies * sum(
                len(text)
                for name, text in attributes.items()
                if name.endswith(("value", "formula"))
            )
            if any(name.startswith("office:") or name.endswith("formula") for name in attributes):
                before = self._width * self._height
                self._width, self._height = max(self._width, self._column), self._row
                self.cells += self._width * self._height - before
        elif tag == "text:s":
            self.letters += self._copies * abs(int(attributes.get("text:c", 1)))

    def text(self, text: str) -> None:
        self.letters += self._copies * len(text)


def cells_and_letters(content: IO[bytes]) -> tuple[int, int]:
    """Count the cells spanned and the characters in `content.xml`, with repeats expanded."""
    extent, parser = _Extent(), expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = extent.start, extent.text
    parser.ParseFile(content)
    return extent.cells, extent.letters
