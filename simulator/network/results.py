"""What the experiments found: quartiles, size bands, and shifts from the baseline."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from simulator.displayable import Displayable

BANDS = {"1": 1, "2-10": 10, "11-20": 20, "21-50": 50, "51-100": 100, "101+": np.inf}
"""Bands of size at detection, each with its largest size. The paper shows the middle four."""

GROWTH_DAYS = 14, 35, 56
"""The edges of the two periods over which growth is measured, in days after detection.

By the first edge, the response has taken hold.
"""

_MIN_FOR_GROWTH = 100
_Z_95 = 1.959964
_MAX_COMPARED = 2000
"""The most runs that a shift uses, since a shift compares every pair of runs."""


class Shift(NamedTuple):
    """A Hodges-Lehmann estimate of the change from the baseline, with its 95% interval."""

    estimate: float
    low: float
    high: float

    @classmethod
    def between(cls, ours: ArrayLike, baseline: ArrayLike) -> "Shift | None":
        """The shift between independent samples, with the interval of the rank-sum test."""
        x, y = (np.asarray(each, float)[:_MAX_COMPARED] for each in (ours, baseline))
        return cls._of(
            np.subtract.outer(x, y).ravel(), len(x) * len(y) * (len(x) + len(y) + 1) / 12
        )

    @classmethod
    def within(cls, differences: ArrayLike) -> "Shift | None":
        """The shift within pairs of runs of one outbreak, with the signed-rank test's interval."""
        each = np.asarray(differences, float)[:_MAX_COMPARED]
        n = len(each)
        return cls._of(
            np.add.outer(each, each)[np.triu_indices(n)] / 2, n * (n + 1) * (2 * n + 1) / 24
        )

    @classmethod
    def _of(cls, contrasts: np.ndarray, rank_variance: float) -> "Shift | None":
        trimmed = int(len(contrasts) / 2 - _Z_95 * np.sqrt(rank_variance))
        if trimmed < 1:
            return None
        contrasts.sort()
        return cls(
            float(np.median(contrasts)), float(contrasts[trimmed - 1]), float(contrasts[-trimmed])
        )


def quartiles(values: "pd.Series[float]") -> list[float] | None:
    return None if values.empty else [round(each, 2) for each in values.quantile([0.25, 0.5, 0.75])]


@dataclass(frozen=True, eq=False, repr=False)
class Prepared(Displayable):
    """The results of `prepare`: each outbreak's time to detection, and its size by then."""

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
    """The results of `stamp`. Capped runs are included, with the figures that they had reached."""

    MEASURED = ("days_to_isolation", "confirmed", "total")
    AT_60_DAYS = ("confirmed_in_60_days", "total_in_60_days")
    FOR_GROWTH = ("earlier_infections", "later_infections", "generation_days")
    """Infections in each period, and their total days since their infectors' own."""
    COMPARED = (*MEASURED, *AT_60_DAYS)
    COLUMNS = (*Prepared.COLUMNS, *COMPARED, *FOR_GROWTH)

    @property
    def r(self) -> float | None:
        """R under the response, by the paper's 1 + growth rate × generation time.

        Only outbreaks that were found small count, since a cap on size would hide others' growth.
        R is None if the cap hides the small outbreaks' growth too, or if they are too few.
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

        def summarise(rows: pd.DataFrame) -> dict[str, object]:
            counts = {"runs": len(rows), "capped": int(rows["capped"].sum())}
            return counts | {name: quartiles(rows[name]) for name in self.COMPARED}

        bands = {band: summarise(found[found["band"] == band]) for band in BANDS}
        return super().to_dict() | {"all": summarise(found), "bands": bands, "R": self.r}

    def shifts(self, baseline: Prepared) -> dict[str, Shift | None]:
        ours, theirs = self.detected, baseline.detected
        if ours["days_to_detection"].equals(theirs["days_to_detection"]):
            return {name: Shift.within(ours[name] - theirs[name]) for name in self.COMPARED}
        return super().shifts(baseline)
