"""Forecast weeks as the rows that forecast hubs take."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

HUB_QUANTILES = (0.01, 0.025, *(round(0.05 * n, 2) for n in range(1, 20)), 0.975, 0.99)


class Week(NamedTuple):
    """One forecast week, with its reported cases at each quantile."""

    start: dt.date
    end: dt.date
    quantiles: dict[float, int]

    def to_dict(self) -> dict[str, object]:
        dates = {"start": self.start.isoformat(), "end": self.end.isoformat()}
        return dates | {"quantiles": {str(level): n for level, n in self.quantiles.items()}}


def model_output(
    task: dict[str, object], location: str, weeks: Sequence[Week], first_horizon: int
) -> pd.DataFrame:
    """Hubverse model output: the task's columns, then the three that every hub shares."""
    return pd.DataFrame(
        task
        | {
            "horizon": horizon,
            "location": location,
            "target_end_date": week.end,
            "output_type": "quantile",
            "output_type_id": level,
            "value": value,
        }
        for horizon, week in enumerate(weeks, first_horizon)
        for level, value in week.quantiles.items()
    )
