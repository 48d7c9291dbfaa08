"""A second forecast, learnt from a file's own past by regression, and its blend with the first.

The filter sees eight weeks of one place, so it cannot tell that a level is unusually high, or that
a season usually turns now. The file's earlier years and other places can.
"""

from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from simulator.cases.data import Cases
from simulator.reporting.reports import COARSE_DAYS, Reports
from simulator.values import Floats

# These were chosen with hindsight, on the data that docs/forecasting.md scores.
_PSEUDOCOUNT = 2
_RIDGE = 2
_WEEKLY_VARIANCE = 0.05
"""The variance of a week's change in the log count, beyond Poisson noise. It weights the weeks."""
_MIN_WEEKS = 52
"""The weeks with cases that are needed. A first outbreak after months of zeros teaches nothing."""

_MAX_WEEKS = 6 * 52
_WEEKS_A_YEAR = 52.18
_LAGS = 3
_MAX_UNKNOWN_DAYS = 2


class History(NamedTuple):
    """Weekly counts up to a forecast's first day, for one place and for all the file's places."""

    own: Floats
    everywhere: Floats

    @classmethod
    def of(cls, cases: Cases, recent: Reports) -> Self | None:
        """The file's past, or None if it is too thin to learn from. `recent` ends when it ends."""
        if recent.unknown[-7:].sum() > _MAX_UNKNOWN_DAYS:
            return None
        daily = cases.total.astype(float)
        daily[list(cases.missing)] = np.nan
        daily[-recent.days :] = recent.total
        coarse = [stop for first, stop in cases.periods if stop - first >= COARSE_DAYS]
        daily = pd.Series(daily[max(coarse, default=0) :]).interpolate().dropna().to_numpy()
        own = everywhere = _by_week(daily, 7)[-_MAX_WEEKS:]
        if np.sum(own >= 1) < _MIN_WEEKS:
            return None
        if len(totals := _by_week(np.array(cases.all_places, float), 7 // cases.days_each)):
            everywhere = np.pad(totals, (len(own), 0), "edge")[-len(own) :]
        return cls(own, everywhere)

    def blended(self, quantiles: Floats, levels: tuple[float, ...]) -> Floats:
        """Quantiles by [week, level], averaged on a log scale with the regression's."""
        learnt = [self._log_quantiles(week, levels) for week in range(1, len(quantiles) + 1)]
        mean = (np.log(quantiles + _PSEUDOCOUNT) + learnt) / 2
        return np.asarray(np.maximum(np.exp(mean) - _PSEUDOCOUNT, 0))

    def _log_quantiles(self, ahead: int, levels: tuple[float, ...]) -> Floats:
        """Predict the log count by weighted ridge regression. The residuals give its spread."""
        own, everywhere = (np.log(each + _PSEUDOCOUNT) for each in self)
        inputs = np.column_stack(
            [*_signs(own, _LAGS, ahead), *_signs(everywhere, _LAGS - 1, ahead)]
        )
        spread = np.sqrt(_WEEKLY_VARIANCE * ahead + 2 / (self.own + _PSEUDOCOUNT))
        past = slice(_LAGS, -ahead)
        changes = (own[ahead:] - own[:-ahead])[_LAGS:]
        weighted = inputs[past].T * spread[past] ** -2 / np.mean(spread[past] ** -2)
        penalty = _RIDGE * np.eye(inputs.shape[1])
        coefficients = np.linalg.solve(weighted @ inputs[past] + penalty, weighted @ changes)
        residuals = (changes - inputs[past] @ coefficients) / spread[past]
        expected = own[-1] + inputs[-1] @ coefficients
        return np.asarray(expected + spread[-1] * np.quantile(residuals, levels))


def _by_week(counts: Floats, each_week: int) -> Floats:
    return np.asarray(counts[len(counts) % each_week :].reshape(-1, each_week).sum(axis=1))


def _signs(logs: Floats, lags: int, ahead: int) -> list[Floats]:
    """For each week: its latest changes, its height over two years' mean, and the season's turn."""
    changes = np.concatenate([np.zeros(lags), np.diff(logs)])
    latest = [changes[lags - 1 - lag :][: len(logs)] for lag in range(lags)]
    height = logs - pd.Series(logs).rolling(104, min_periods=1).mean().to_numpy()
    return [*latest, height, _seasonal_change(logs, ahead)]


def _seasonal_change(logs: Floats, ahead: int) -> Floats:
    """For each week, the mean change over the weeks that followed it in earlier years."""
    smooth = np.convolve(np.pad(logs, 1, "edge"), np.ones(3) / 3, "valid")
    total, years = np.zeros((2, len(logs)))
    for year in range(1, _MAX_WEEKS // 52):
        then = np.arange(len(logs)) - round(_WEEKS_A_YEAR * year)
        known = then >= 0
        total[known] += smooth[then[known] + ahead] - smooth[then[known]]
        years += known
    return np.asarray(total / np.maximum(years, 1))
