"""The days to fit, and the dates when R changed: checked if given, and suggested if not."""

import datetime as dt
from itertools import pairwise

import numpy as np

from simulator.cases.data import Cases
from simulator.errors import InputError
from simulator.fitting.options import FitOptions
from simulator.reporting.reports import Reports
from simulator.reproduction.smooth import smoothed_log_r
from simulator.scenario.delays import Delays, days_to_report
from simulator.scenario.parameters import Parameters
from simulator.values import Floats

SHORTEST_FIT, LONGEST_FIT = 14, 900
SHORTEST_PERIOD = 3
SHORTEST_LAST_PERIOD = 7
"""The fewest days after the last change.

Reports lag infections by about eleven days, so a later change has had no time to show.
"""

_MIN_CASES, _MIN_BEFORE_CHANGE = 10, 100
_LONG_FILE, _USUAL_FIT = 180, 120
_BEFORE_CHANGE, _AFTER_CHANGE, _BEFORE_EARLY_CHANGE = 28, 60, 7
_MAX_SUGGESTED, _SUGGESTED_APART, _SMALLEST_CHANGE = 5, 14, 0.2


def window(cases: Cases, options: FitOptions, notes: list[str]) -> tuple[dt.date, dt.date]:
    """The first and last days to fit."""
    for name in ("first", "last"):
        if date := getattr(options, name):
            cases.check_covers(date, name)
    if not cases.total.any():
        raise InputError("the file has no cases to fit")
    opening = int(np.argmax(cases.total > 0))
    first = cases.day(options.first) if options.first else opening
    last = cases.day(options.last) if options.last else cases.days - 1
    changes = sorted(day for day in map(cases.day, options.changes) if -7 <= day < cases.days)

    whole = first, last
    if last - first >= (LONGEST_FIT if changes or options.first else _LONG_FILE):
        if not options.last:
            usual = first + _USUAL_FIT - 1 if options.first else _last_busy_day(cases)
            last = min(changes[-1] + _AFTER_CHANGE, last) if changes else usual
        if not options.first:
            first = max(changes[0] - _BEFORE_CHANGE if changes else last - _USUAL_FIT + 1, first)
    if (first, last) != whole:
        notes.append(
            f"The file is long, so only {cases.date(first)} to {cases.date(last)} is fitted. "
            "Give the first and last days for another part."
        )
    if changes and not options.first and changes[0] < first + SHORTEST_PERIOD:
        first = changes[0] - _BEFORE_EARLY_CHANGE
        notes.append(f"The fit starts on {cases.date(first)}, to leave room before the change.")
    _check_window(cases, options, first, last)
    return cases.date(first), cases.date(last)


def _last_busy_day(cases: Cases) -> int:
    busy = np.convolve(cases.local, np.ones(14))[: cases.days] >= _MIN_CASES
    return cases.days - 1 - int(np.argmax(busy[::-1]))


def _check_window(cases: Cases, options: FitOptions, first: int, last: int) -> None:
    """Raise if the days to fit are too few or too many, or hold too few cases.

    The error names a date's field only if the user gave that date.
    """
    span = f"{cases.date(first)} to {cases.date(last)}"
    if not SHORTEST_FIT <= last - first + 1 <= LONGEST_FIT:
        message = f"must be from {SHORTEST_FIT - 1} to {LONGEST_FIT - 1} days"
        if options.last:
            raise InputError.in_fields(
                {"last": f"{message} after the first day, {cases.date(first)}"}
            )
        if options.first and last - first < SHORTEST_FIT:
            raise InputError.in_fields({"first": f"{message} before the last, {cases.date(last)}"})
        raise InputError(
            f"a fit covers {SHORTEST_FIT} to {LONGEST_FIT} days, and {span} is {last - first + 1}"
        )
    if sum(cases.local[max(first, 0) : last + 1]) < _MIN_CASES:
        raise InputError(f"too few cases: a fit needs {_MIN_CASES} local ones from {span}")


def checked_changes(options: FitOptions, first: dt.date, last: dt.date) -> list[dt.date]:
    """The dates of change in order, checked to leave every period long enough."""
    changes = sorted(set(options.changes))
    latest = last - dt.timedelta(SHORTEST_LAST_PERIOD)
    for before, change in zip([first, *changes], changes, strict=False):
        earliest = before + dt.timedelta(SHORTEST_PERIOD)
        if not earliest <= change <= latest:
            message = (
                f"must be from {earliest} to {latest}, not {change}: a period needs "
                f"{SHORTEST_PERIOD} days, and the last needs {SHORTEST_LAST_PERIOD} to show in "
                "reports"
            )
            if options.first and change < earliest and before == first:
                message += ". An earlier first day would make room, as would giving none"
            raise InputError.in_fields({f"changes.{options.changes.index(change)}": message})
    return changes


def with_suggestions(cases: Cases, options: FitOptions, disease: Parameters) -> FitOptions:
    """A copy of the options, with the first day, last day and changes filled in from the counts."""
    first, last = window(cases, options, [])
    changes = suggested_changes(cases, first, last, disease)
    return options.replace(first=first, last=last, changes=changes)


def suggested_changes(
    cases: Cases, first: dt.date, last: dt.date, disease: Parameters
) -> list[dt.date]:
    """The dates of the largest steps in smoothed R, moved back from report to infection."""
    cases = cases.until(last)
    # While imports are most of the cases, local ones alone say too little.
    cases = cases.model_copy(
        update={"local": tuple(cases.total.tolist()), "imported": (0,) * cases.days}
    )
    start, reports = max(cases.day(first), 0), Reports.of(cases)
    mean, sd = smoothed_log_r(reports, Delays.of(disease).generation, start)[start + 6 :].T
    # Each value is for the week that ends on its day.
    lag = days_to_report(disease) + 3
    busy = np.cumsum(reports.daily[start:]) >= _MIN_BEFORE_CHANGE
    days = [start + 6 + cut - lag for cut in _change_points(mean, sd) if busy[cut + 3]]
    latest = cases.days - 1 - SHORTEST_LAST_PERIOD
    return [cases.date(day) for day in days if start + SHORTEST_PERIOD <= day <= latest]


def _change_points(mean: Floats, sd: Floats) -> list[int]:
    """The indices of the steps in `mean`, by binary segmentation.

    Each split is where the fit gains most, for as long as a step stands out from its standard
    error.
    """
    weights = np.cumsum([0, *sd**-2])
    sums = np.cumsum([0, *(mean * sd**-2)])
    edges = [0, len(mean)]
    while len(edges) - 2 < _MAX_SUGGESTED:
        best = (0.0, 0)
        for start, stop in pairwise(edges):
            margins = [
                _SUGGESTED_APART // 2 if each in (0, len(mean)) else _SUGGESTED_APART
                for each in (start, stop)
            ]
            for cut in range(start + margins[0], stop - margins[1] + 1):
                left, right = weights[cut] - weights[start], weights[stop] - weights[cut]
                step = (sums[cut] - sums[start]) / left - (sums[stop] - sums[cut]) / right
                # Neighbouring days are correlated, so each side has the variance of a single day.
                standard_error = np.sqrt((cut - start) / left + (stop - cut) / right)
                if abs(step) > max(_SMALLEST_CHANGE, 1.5 * standard_error):
                    best = max(best, (step**2 * left * right / (left + right), cut))
        if not best[1]:
            break
        edges = sorted([*edges, best[1]])
    return edges[1:-1]
