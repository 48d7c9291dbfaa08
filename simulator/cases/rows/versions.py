"""Tables that keep every edition of their counts, each under the date on which it was issued."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from simulator.cases.log import ReadingLog
from simulator.cases.parsing.dates import spelling
from simulator.cases.parsing.headings import GROUPS
from simulator.cases.structure.table import CaseTable, Rows
from simulator.text import quoted


def latest_versions(table: CaseTable, rows: Rows, parts: NDArray[np.intc], log: ReadingLog) -> Rows:
    """The rows without those that a later edition replaces."""
    for name in table.layout.versions:
        column = table.spare[name]
        dates = [each for each in map(spelling, column.texts) if each.is_date]
        is_day_first = all(each.day_first for each in dates)
        is_month_first = all(each.month_first for each in dates)
        if is_day_first == is_month_first and any(each[0] != each[1] for each in dates):
            continue  # Nothing shows which of two editions is the later.
        issued = column.parsed(lambda text: spelling(text)[:2], rows)[:, int(is_month_first)]
        alike = [table.columns[role] for role in ("report", *GROUPS) if role in table.columns]
        alike += [table.spare[label] for label in table.layout.labels]
        keys = [parts[rows], *(each.codes[rows] for each in alike)]
        is_latest = issued == pd.Series(issued).groupby(keys).transform("max").to_numpy()
        table.note_left_out(rows[~is_latest], f"that a later {quoted(name)} replaces", log)
        rows = rows[is_latest]
    return rows
