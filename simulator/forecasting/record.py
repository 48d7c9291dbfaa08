"""How the forecast would have done on a file's own past weeks, against a flat line."""

from typing import NamedTuple

import numpy as np

from simulator.cases.data import Cases
from simulator.forecasting.history import History
from simulator.forecasting.paths import draw_paths, recent_filter
from simulator.reporting.reports import Reports
from simulator.values import Floats

PAST_FORECASTS = 8
_MIN_DAYS = 14
_MIN_CASES = 10
_PATHS = 300
_LEVELS = (0.05, 0.5, 0.95)


class Score(NamedTuple):
    """The accuracy of past forecasts, for one horizon or for all.

    A miss is the mean of |log((forecast + 1) / (outcome + 1))|.
    """

    forecasts: int
    miss: float
    flat_miss: float
    """The miss of a baseline that stays at the last week's count."""
    within_90: int

    @classmethod
    def of(cls, rows: Floats) -> "Score":
        miss, flat_miss, covered = rows.T
        return cls(len(rows), float(miss.mean()), float(flat_miss.mean()), int(covered.sum()))


class Record(NamedTuple):
    """The scores of past forecasts, overall and by weeks ahead."""

    overall: Score
    by_week: dict[int, Score]

    def to_dict(self) -> dict[str, object]:
        weeks = [{"horizon": week, **score._asdict()} for week, score in self.by_week.items()]
        return {**self.overall._asdict(), "weeks": weeks}


def track_record(whole: Cases, reports: Reports, generation: Floats, weeks: int) -> Record | None:
    """Score forecasts from the file's past weeks, or return None if none can be scored.

    Each past forecast sees only the file as it then stood.
    """
    cases, total, rows = whole.last_days(reports.days), reports.total, []
    settled = None
    for stop in reversed(range(cases.days - 7, _MIN_DAYS - 1, -7)[:PAST_FORECASTS]):
        past_reports = Reports.of(cases.until(cases.date(stop - 1)))
        seen = past_reports.total
        if seen[-_MIN_DAYS:].sum() < _MIN_CASES or past_reports.unknown[-_MIN_DAYS:].all():
            continue
        # Later counts can change how the last week reads, so only the weeks before are shared.
        settled = (settled or recent_filter(past_reports, generation)).continued(
            past_reports, stop - 7
        )
        rng = np.random.default_rng(stop)
        paths = draw_paths(
            settled.continued(past_reports, stop), past_reports, 7 * weeks, _PATHS, rng
        )
        limits = np.quantile(paths.weekly_reports(weeks, rng), _LEVELS, axis=1).T
        if history := History.of(whole.until(cases.date(stop - 1)), past_reports):
            limits = np.rint(history.blended(limits, _LEVELS))
        for week, (low, median, high) in enumerate(limits, 1):
            days = slice(stop + 7 * week - 7, stop + 7 * week)
            if days.stop <= cases.days and not reports.unknown[days].any():
                outcome = round(total[days].sum())
                misses = np.abs(np.log1p([median, seen[-7:].sum()]) - np.log1p(outcome))
                rows.append([week, *misses, low <= outcome <= high])
    if not rows:
        return None
    horizons, scores = np.array(rows)[:, 0].astype(int), np.array(rows)[:, 1:]
    by_week = {week: Score.of(scores[horizons == week]) for week in np.unique(horizons).tolist()}
    return Record(Score.of(scores), by_week)
