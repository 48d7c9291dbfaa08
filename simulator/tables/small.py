"""Code shared by the readers of small tables: fatality tables and a population's margins."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from simulator.errors import InputError
from simulator.tables import delimited

LAST_SMALL_HEADER_ROW = 20
TOO_MANY_CELLS = (
    "has more cells than there are headings; put quotation marks around any name or number with "
    "a comma in it"
)
BANDS_BECOME_DATES = "spreadsheets turn 10-19 into a date unless the column is text"

T = TypeVar("T")


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def text_table(
    content: bytes, encoding: str, find: Callable[[Iterable[Sequence[object]]], T | None]
) -> T | None:
    """Try each separator in turn, and return the first table that `find` recognises.

    A parsing error is raised only if no separator gives a table.
    """
    errors = []
    for separator in delimited.SEPARATORS:
        try:
            if table := find(delimited.rows_of(content, encoding, separator)):
                return table
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0]
    return None
