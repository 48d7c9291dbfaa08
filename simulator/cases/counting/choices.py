"""The columns to offer as the count of cases: the likeliest first, with a few of their values."""

from collections.abc import Sequence

import numpy as np

from simulator.cases.options import PLUS, FileQuestion
from simulator.cases.parsing.headings import (
    heading_words,
    is_bound,
    is_code,
    is_rate,
    mentions_cases,
)
from simulator.cases.structure.layout import Layout
from simulator.tables.cells import folded, number

_TOTALS = ("total", "all", "sum", "count", "value")
_NOT_CASES = ("received", "processed", "patient", "provider", "test", "spec", "pop", "year", "week")
_MAX_TO_ADD = 12
_SUM_AT_MOST = 5
"""The latest place for the sum among the choices, so that the command names it too."""


def which_column(layout: Layout, text: str, names: Sequence[str], *last: str) -> FileQuestion:
    """The question, with the likeliest of `names` first, and `last` at the end."""
    values = {name: _values(layout, name) for name in names}
    totals = [name for name in names if _is_a_total(name, values)]

    def unlikeliness(name: str) -> tuple[bool, ...]:
        heading, words = folded(name), heading_words(name)
        return (
            is_rate(name) or is_bound(name) or is_code(name),
            not mentions_cases(name) and any(word in heading for word in _NOT_CASES),
            "cumulative" in words,
            not mentions_cases(name),
            name not in totals,
            not any(word in heading for word in _TOTALS),
        )

    choices = sorted(names, key=unlikeliness)
    parts = [name for name in names if not any(unlikeliness(name)[:3])]
    if not totals and 1 < len(parts) <= _MAX_TO_ADD:
        choices.insert(min(len(parts), _SUM_AT_MOST), PLUS.join(parts))
    choices += [each for each in last if each not in choices]
    samples = [
        ", ".join(layout.column_values(layout.positions[each])[:3])[:40]
        if each in layout.positions
        else ""
        for each in choices
    ]
    return FileQuestion("cases_column", text, tuple(choices), samples=tuple(samples))


def _values(layout: Layout, name: str) -> list[float]:
    at = layout.positions.get(name, len(layout.headings))
    rows = layout.sample[layout.row + 1 :]
    return list(np.nan_to_num([number(row[at]) if at < len(row) else 0 for row in rows]))


def _is_a_total(name: str, values: dict[str, list[float]]) -> bool:
    """Whether it is the sum of two or more neighbouring columns."""
    own = np.array(values[name])
    others = [each for other, each in values.items() if other != name]
    if len(others) < 2 or not own.any():
        return False
    running = np.cumsum([np.zeros(len(own)), *others], axis=0)
    return any(
        (running[start + 2 :] - running[start] == own).all(axis=1).any()
        for start in range(len(others) - 1)
    )
