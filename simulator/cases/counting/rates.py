"""Refuses tables that hold rates, and so have no counts to read."""

import re

import numpy as np

from simulator.cases.parsing.headings import Role, heading_words, is_rate
from simulator.cases.structure.table import CaseTable, Rows
from simulator.errors import InputError
from simulator.text import listed, quoted

_RATE_IN_A_WORD = re.compile(r"(consultation|notification|incidence|admission|attack)rate", re.I)
_DECIMAL_POINT = re.compile(r"0\.\d*[1-9]\d*|\d+\.(\d?[1-9]|\d{4,})")


def only_rates(headings: list[str]) -> InputError:
    return InputError(
        f"the file has rates ({listed(list(map(quoted, headings)))}) but no counts, and R and "
        "forecasts need counts; if each row is one case, say so with --cases-column none"
    )


def check_labels(table: CaseTable, rows: Rows) -> None:
    """Refuse a column such as "value" if a label beside it says that it holds rates."""
    if "unnamed" not in table.columns or table.is_wide:
        return
    for column in (table.spare[name] for name in table.layout.labels):
        codes = np.unique(column.codes[rows])
        text = column.texts[codes[0]] if len(codes) == 1 else ""
        if "://" not in text and _names_a_rate(text):
            raise InputError(
                f"{quoted(column.heading)} says {quoted(text)}, and R and forecasts need counts, "
                "not rates; if these are counts, name their column with --cases-column"
            )


def _names_a_rate(text: str) -> bool:
    words = " ".join(heading_words(text))
    is_a_pace = re.search(r"\bper (day|week|month)\b", words)
    return not is_a_pace and (is_rate(text) or bool(_RATE_IN_A_WORD.search(text)))


def has_decimal_points(table: CaseTable, role: Role) -> bool:
    """Whether a column's points are decimal, so that 1.234 is not a thousand and more."""
    column = table.columns[role]
    decimals = sum(bool(_DECIMAL_POINT.fullmatch(text)) for text in column.texts)
    return decimals > 1 or "incidence" in heading_words(column.heading)
