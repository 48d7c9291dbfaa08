"""What the experiments found: quartiles, size bands, and shifts from the baseline."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from simulator.displayable import Displayable

BANDS = {"1": 1, "2-10": 10, "11-20": 20, "21-50": 50, "51-100": 100, "101+": np.inf}
"""Sizes at detection, by their largest. The paper shows the middle four."""

GROWTH_DAYS = 14, 35, 56
"""After detection, the edges of two periods. By the first, the response has taken hold."""

_MIN_FOR_GROWTH = 100
_Z_95 = 1.959964
_MAX_COMPARED = 2000
"""Shifts take every pair of runs, so use no more than this many."""


class Shift(NamedTuple):
    """A Hodges-Lehmann estimate of the change from the baseline, with its 95% interval."""

    estimate: float
    low: float
    high: float

    @classmethod
    def between(cls, ours: ArrayLike, baseline: ArrayLike) -> "Shift | None":
        """For independent samples, with the interval of the rank-sum test."""
        x, y = (np.asarray(each, float)[:_MAX_COMPARED] for each in (ours, baseline))
        return cls._of(
            np.subtract.outer(x, y).ravel(), len(x) * len(y) * (len(x) + len(y) + 1) / 12
        )

    @classmethod
    def within(cls, differences: ArrayLike) -> "Shift | None":
        """For pairs of runs from the same outbreak, with the interval of the signed-rank test."""
        each = np.asarray(differences, float)[:_MAX_COMPARED]
        n = len(each)
        return cls._of(
            np.add.outer(each, each)[np.triu_indices(n)] / 2, n * (n + 1) * (2 * n + 1) / 24
        )

    @classmethod
    def _of(cls, contrasts: np.ndarray, rank_variance: float) -> "Shift | None":
        left_out = int(len(contrasts) / 2 - _Z_95 * np.sqrt(rank_variance))
        if left_out < 1:
            return None
        contrasts.sort()
        return cls(
            float(np.median(contrasts)), float(contrasts[left_out - 1]), float(contrasts[-left_out])
        )


def quartiles(values: "pd.Series[float]") -> list[float] | None:
    return None if values.empty else [round(each, 2) for each in values.quantile([0.25, 0.5, 0.75])]


@dataclass(frozen=True, eq=False, repr=False)
class Prepared(Displayable):
    COLUMNS: ClassVar[tuple[str, ...]] = ("days_to_detection", "size_at_detection", "capped")
    MEASURED: ClassVar[tuple[str, ...]] = COLUMNS[:2]
    COMPARED: ClassVar[tuple[str, ...]] = MEASURED

    runs: pd.DataFrame
    """A row for every run. One that was never detected has no time, and its last size."""

    @property
    def detected(self) -> pd.DataFrame:
        found = self.runs[self.runs["days_to_detection"].notna()]
        bands = pd.cut(found["size_at_detection"], [0, *BANDS.values()], labels=list(BANDS))
        return found.assign(band=bands)

    def to_dict(self) -> dict[str, object]:
        found = self.detected
        shares = found["band"].value_counts(sort=False) / max(len(found), 1)
        return {
            "runs": len(self.runs),
            "detected_share": len(found) / len(self.runs),
            "capped": int(self.runs["capped"].sum()),
            **{name: quartiles(found[name]) for name in Prepared.MEASURED},
            "band_shares": shares.to_dict(),
        }

    def shifts(self, baseline: "Prepared") -> dict[str, Shift | None]:
        return {
            name: Shift.between(self.detected[name], baseline.detected[name])
            for name in self.COMPARED
        }


class Stamped(Prepared):
    """Capped runs stay in, with the figures that they had reached."""

    MEASURED = ("days_to_isolation", "confirmed", "total")
    AT_60_DAYS = ("confirmed_in_60_days", "total_in_60_days")
    FOR_GROWTH = ("earlier_infections", "later_infections", "generation_days")
    """Infections in each period, and their total days since their infectors' own."""
    COMPARED = (*MEASURED, *AT_60_DAYS)
    COLUMNS = (*Prepared.COLUMNS, *COMPARED, *FOR_GROWTH)

    @property
    def r(self) -> float | None:
        """Under the response, by the paper's 1 + growth rate × generation time.

        Only outbreaks that were found small count, since a cap on size would hide others' growth.
        It is None if the cap hides theirs too, or if they are too few.
        """
        small = self.detected.query(f"size_at_detection <= {BANDS['21-50']}")
        earlier, later, days = small[list(self.FOR_GROWTH)].sum()
        stopped_early = small["later_infections"].isna().mean()
        if earlier < _MIN_FOR_GROWTH or not later or stopped_early > 0.05:
            return None
        rate = np.log(later / earlier) / (GROWTH_DAYS[1] - GROWTH_DAYS[0])
        return max(float(1 + rate * days / (earlier + later)), 0)

    def to_dict(self) -> dict[str, object]:
        found = self.detected

        def described(rows: pd.DataFrame) -> dict[str, object]:
            counts = {"runs": len(rows), "capped": int(rows["capped"].sum())}
            return counts | {name: quartiles(rows[name]) for name in self.COMPARED}

        bands = {band: described(found[found["band"] == band]) for band in BANDS}
        return super().to_dict() | {"all": described(found), "bands": bands, "R": self.r}

    def shifts(self, baseline: Prepared) -> dict[str, Shift | None]:
        ours, theirs = self.detected, baseline.detected
        if ours["days_to_detection"].equals(theirs["days_to_detection"]):
            return {name: Shift.within(ours[name] - theirs[name]) for name in self.COMPARED}
        return super().shifts(baseline)
