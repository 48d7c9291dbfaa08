"""A file's places added together, which tells a forecast how one place's neighbours are faring."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from simulator.cases.data import MAX_DAYS_OF_ALL_PLACES, Cases
from simulator.cases.structure.table import CaseTable, Rows
from simulator.tables.cells import number
from simulator.values import MAX_COUNT, Counts


def all_places(
    table: CaseTable,
    rows: Rows,
    days: Counts,
    parts: NDArray[np.intc],
    cases: Cases,
    *,
    is_running: bool,
) -> tuple[int, ...]:
    """A total for each of the latest days or weeks of `cases`. `days` count from their start.

    Only its changes are used, so it does no harm to count a country beside its states.
    """
    counts = table.columns[table.counts[0]].parsed(number, rows).astype(float)
    periods = cases.days // cases.days_each
    index = (days + cases.days_each // 2) // cases.days_each
    usable = (np.abs(counts) <= MAX_COUNT) & (index < periods)
    by_place = pd.Series(counts[usable]).groupby([parts[rows][usable], index[usable]]).sum()
    if by_place.empty:
        return ()
    latest = by_place.index.to_frame(index=False).groupby(0)[1].transform("max").to_numpy()
    is_up_to_date = latest >= periods - 1
    if is_running:
        by_place = by_place.groupby(level=0).diff().fillna(0)
    if is_up_to_date.mean() > 0.5:  # A place that has yet to report would look like a fall.
        by_place = by_place[is_up_to_date]
    first = max(periods - MAX_DAYS_OF_ALL_PLACES // cases.days_each, 0)
    totals = by_place.groupby(level=1).sum().reindex(range(first, periods), fill_value=0)
    return tuple(totals.clip(0, MAX_COUNT).round().astype(int))
