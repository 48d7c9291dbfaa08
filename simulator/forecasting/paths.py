"""Forecast paths, drawn from the filter's posterior and continued by the renewal equation."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from simulator.reporting.reports import Reports
from simulator.reproduction.filter import UNSEEN_ARRIVALS, RenewalFilter
from simulator.values import Counts, Floats

FILTERED_DAYS = 56
RECENT_DAYS = 140
"""The days searched for quirks of reporting: enough for the filter and for a track record."""

# These six constants were tuned on half of the European hub's countries; see docs/forecasting.md.
DRIFT, RECENT_DRIFT = 0.065, 0.6
"""The base standard deviation of log R's daily step, and the weight of its recent drift on top."""
DRIFT_SPREAD = 0.4
"""The standard deviation of log drift between paths."""
FORECAST_PULL = 0.045
"""The share of log R that fades each day: growth and decline both tend to peter out."""
BRAKE = 0.02
"""The daily fall in log R for each unit of log growth so far, because waves burn out."""
WEEKLY_NOISE = 0.05
"""The standard deviation that reporting adds to the log of a week's total."""

_IMPORT_DRIFT, _IMPORT_DAMPING, _FEW_IMPORTS = 0.08, 0.9, 20
_MAX_CASES = 1e10


class Paths(NamedTuple):
    """Expected cases a day and log R, by [day, path]. Day `past` is the first after the data."""

    local: Floats
    imported: Floats
    log_r: Floats
    import_factor: Floats
    """For each path, the infectiousness of imported cases relative to local ones."""
    past: int

    def weekly_reports(self, weeks: int, rng: Generator) -> Counts:
        """Draw the reported cases in each coming week, by [week, path]."""
        ahead = (self.local + self.imported)[self.past :][: 7 * weeks]
        expected = ahead.reshape(weeks, 7, -1).sum(axis=1)
        return np.asarray(rng.poisson(expected * rng.lognormal(0, WEEKLY_NOISE, expected.shape)))


def recent_filter(reports: Reports, generation: Floats) -> RenewalFilter:
    """A new filter that starts `FILTERED_DAYS` before the end of the reports."""
    return RenewalFilter(reports, generation, max(reports.days - FILTERED_DAYS, 0))


def draw_paths(
    renewal: RenewalFilter, reports: Reports, days: int, count: int, rng: Generator
) -> Paths:
    """Draw `count` paths from the filter's state, and continue each for `days` days."""
    states, drifts = renewal.sample(count, rng)
    past, weights = renewal.levels.stop, renewal.generation[::-1]
    local, imported, log_r = np.zeros((3, past + days, count))
    local[:past] = np.exp(states[:, renewal.levels].T[::-1])
    log_r[:past] = states[:, renewal.log_rs.start]
    factor = np.exp(states[:, renewal.import_r] - log_r[0])

    imported[:past] = np.pad(reports.imported, (past, 0))[-past:, None]
    if reports.imported[-7:].any():
        imported[past:] = _future_imports(imported[past - 14 : past, 0], days, count, rng)

    infectors = local + factor * imported

    def force(day: int) -> Floats:
        return np.asarray(weights @ infectors[day - past : day])

    drifts = np.hypot(DRIFT, RECENT_DRIFT * drifts) * rng.lognormal(0, DRIFT_SPREAD, count)
    today = force(past)
    for day in range(past, past + days):
        infectious = force(day)
        grown = np.maximum(np.log((infectious + 1) / (today + 1)), 0)
        log_r[day] = (1 - FORECAST_PULL) * log_r[day - 1] - BRAKE * grown + rng.normal(0, drifts)
        expected = np.exp(log_r[day]) * infectious + UNSEEN_ARRIVALS
        local[day] = rng.standard_gamma(np.minimum(expected, _MAX_CASES))
        infectors[day] += local[day]
    return Paths(local, imported, log_r, factor, past)


def _future_imports(fortnight: Floats, days: int, count: int, rng: Generator) -> Floats:
    """Daily imports by [day, path]: last week's rate, on a fading trend from the week before."""
    before, latest = rng.standard_gamma(
        fortnight.reshape(2, 7).sum(axis=1)[:, None] + 0.5, (2, count)
    )
    trend = np.log((latest + _FEW_IMPORTS) / (before + _FEW_IMPORTS)) / 7
    steps = trend.clip(-0.15, 0.15) * _IMPORT_DAMPING ** np.arange(days + 3)[:, None]
    steps += rng.normal(0, _IMPORT_DRIFT, steps.shape)
    return np.asarray(latest / 7 * np.exp(steps.cumsum(axis=0)[3:]))  # From the week's middle.
