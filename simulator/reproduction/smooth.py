"""R from the forecast's filter, looking back on each week from a week later."""

import numpy as np

from simulator.reporting.reports import Reports
from simulator.reproduction.filter import RenewalFilter
from simulator.reproduction.renewal import RENEWAL_WINDOW_DAYS
from simulator.values import Floats

_SMOOTHING_LAG = 7


def smoothed_log_r(reports: Reports, generation: Floats, first: int = 0) -> Floats:
    """The mean and standard deviation of log R over the week to each day, by [day, moment].

    Both are NaN until a week after `first`.
    """
    moments = np.full((reports.days, 2), np.nan)
    renewal = RenewalFilter(reports, generation, first, memory=RENEWAL_WINDOW_DAYS + _SMOOTHING_LAG)
    for day in range(first, reports.days):
        renewal.advance()
        for lag in range(_SMOOTHING_LAG + 1) if day == reports.days - 1 else [_SMOOTHING_LAG]:
            if day - lag >= first + RENEWAL_WINDOW_DAYS - 1:
                moments[day - lag] = renewal.log_r_over(range(lag, lag + RENEWAL_WINDOW_DAYS))
    return moments
