"""The result types shared by every method of estimating R."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from simulator.displayable import Plottable
from simulator.reproduction.theory import Trend
from simulator.reproduction.timing import Timing

TOO_FEW = "too few cases"
_NONE_CHOSEN = Timing.of(None)


class Window(NamedTuple):
    """R over some days with its 90% interval, or else the reason that it is `withheld`."""

    start: dt.date
    end: dt.date
    r: float | None = None
    low: float | None = None
    high: float | None = None
    growth_rate: float | None = None
    withheld: str | None = None

    @property
    def trend(self) -> Trend | None:
        if self.r is None or self.growth_rate is None:
            return None
        return Trend(self.r, self.growth_rate)

    def to_dict(self) -> dict[str, object]:
        return {
            "start": self.start.isoformat(),
            "end": self.end.isoformat(),
            "R": self.r,
            "low": self.low,
            "high": self.high,
            "growth_rate": self.growth_rate,
            "doubling_days": self.trend and self.trend.doubling_days,
            "halving_days": self.trend and self.trend.halving_days,
            "withheld": self.withheld,
        }


@dataclass(frozen=True, repr=False)
class Estimates(Plottable):
    """Estimates of R in sliding windows, with notes on how to read them."""

    windows: list[Window]
    notes: list[str]
    caveat: str = ""
    """The note, if any, that must be read with the latest estimate."""
    mostly_imported: bool = False
    """Whether the latest estimate's cases are mostly imported.

    If so, the estimate does not say where counts are heading.
    """
    generation_time: Timing = _NONE_CHOSEN

    def frame(self) -> pd.DataFrame:
        frame = pd.DataFrame([window.to_dict() for window in self.windows], columns=list(_COLUMNS))
        return frame.astype(_COLUMNS)


_COLUMNS = (
    dict.fromkeys(["start", "end"], "datetime64[s]")
    | dict.fromkeys(["R", "low", "high", "growth_rate", "doubling_days", "halving_days"], "float")
    | {"withheld": "object"}
)
