"""From a case file and the user's dates to the scenario whose R values are to be fitted."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from simulator.cases.data import Cases
from simulator.errors import InputError
from simulator.fitting.dates import SHORTEST_LAST_PERIOD, checked_changes, window
from simulator.fitting.options import FitOptions
from simulator.forecasting import from_data
from simulator.reporting.notes import reporting_notes
from simulator.reporting.reports import Reports
from simulator.scenario.parameters import Parameters
from simulator.scenario.scenario import Observed, Scenario
from simulator.scenario.seeding import MAX_DATED_IMPORTS, MAX_IMPORTS, Imports
from simulator.values import NO_LIMIT, Counts, Floats

_LONGEST_LEAD = 60
_MAX_ZEROS_A_WEEK, _MIN_A_WEEK = 1, 21
_LONGEST_OPENING = 14


class Points(NamedTuple):
    """The counts to fit. Count i covers the scenario's days from `starts[i]` up to `stops[i]`."""

    starts: Counts
    stops: Counts
    counts: Floats


class Setup(NamedTuple):
    """The inputs to a fit: the scenario to adjust and the counts to match."""

    scenario: Scenario
    """The scenario to fit, which ends on the last day fitted and has a stage for each period."""
    first_day: int
    """The first day whose reports count towards the fit."""
    points: Points
    fits_size: bool
    notes: list[str]


def set_up(cases: Cases, options: FitOptions, disease: Parameters) -> Setup:
    """Choose a fit's days, seeding and points, and build the scenario to fit."""
    notes: list[str] = []
    first, last = window(cases, options, notes)
    changes = checked_changes(options, first, last)
    imports = imports_of(cases, options.quarantine_from, first - dt.timedelta(_LONGEST_LEAD), last)
    if imports is None and any(cases.imported):
        notes.append("The imported cases are too many, or too long before, to seed the model.")
    if options.seeding == "imports" and imports is None:
        raise InputError("there are no imported cases to seed the model with")
    fits_size = options.seeding == "fitted" or (
        options.seeding == "auto" and not (imports and _started_by_imports(cases, first))
    )
    if cases.days_each > 1:
        notes.append(_whole_weeks(cases, options, first, last, fits_size))
    # Imports spread from their arrival, a week or so before the file has them.
    start = first if fits_size else min(first, cases.date(int(np.argmax(cases.total > 0)) - 14))
    if imports:
        notes.append(f"The model is seeded with {imports.total:,} imported cases.")
    if fits_size:
        notes.append(f"The number of people already infected on {first} is fitted too.")

    reports, days = Reports.of(cases), range(cases.day(first), cases.day(last) + 1)
    notes += reporting_notes(cases, reports.touching(days.start, days.stop))
    starts, stops, counts = _points(reports, days)
    points = Points(starts - cases.day(start), stops - cases.day(start), counts)
    bounds = [start, *changes]
    stages = [{"level": 1, "days": (b - a).days} for a, b in zip(bounds, changes, strict=False)]
    scenario = Scenario.parse(
        from_data.place_and_disease(cases, disease, options.population)
        | {
            "start": start,
            "days": (last - start).days + 1,
            "seed": options.seed,
            "timeline": [*stages, {"level": 1}],
            "seeding": {"imports": imports and imports.with_delays_of(disease)},
            "observed": _observed(cases, start),
        }
    )
    if scenario.population == NO_LIMIT:
        notes.append(from_data.NO_POPULATION)
    return Setup(scenario, scenario.day(first), points, fits_size, notes)


def imports_of(
    cases: Cases,
    quarantine_from: dt.date | None = None,
    earliest: dt.date = dt.date.min,
    latest: dt.date = dt.date.max,
) -> Imports | None:
    """The imported cases reported between two dates, or None if there are none or too many."""
    days = [
        d for d in np.flatnonzero(cases.imported).tolist() if earliest <= cases.date(d) <= latest
    ]
    if not days or sum(cases.imported[days[0] : days[-1] + 1]) > MAX_IMPORTS:
        return None
    start = cases.date(days[0])
    fields: dict[str, object] = {"start": start, "quarantine_from": quarantine_from}
    dated = [
        {name: (each - start).days if name != "count" else each for name, each in case if each}
        for case in cases.dated_imports
        if earliest <= case.report <= latest
    ]
    if 0 < len(dated) <= MAX_DATED_IMPORTS:
        return Imports.parse(fields | {"dated": dated})
    # Too many dated imports would not fit in a link, so all take the median delay to report.
    if waits := [case["report"] - case["arrival"] for case in dated if "arrival" in case]:
        fields["arrival_to_report"] = int(np.clip(np.median(waits), 0, 60))
    return Imports.parse(fields | {"daily": cases.imported[days[0] : days[-1] + 1]})


def _points(reports: Reports, days: range) -> Points:
    """The points to fit, from the reports within a range of the file's days.

    Square roots understate counts that are often zero, so such weeks are fitted by their totals.
    A week or two before an outbreak gets going stay as days, as in the paper.
    """
    within = (reports.starts >= days.start) & (reports.stops <= days.stop)
    starts, stops = reports.starts[within], reports.stops[within]
    imported = np.cumsum([0, *reports.imported])
    counts = (reports.counts[within] + imported[stops] - imported[starts]).astype(float)
    if len(counts) < 2:
        raise InputError("too few of these days have counts that can be relied on")

    week = (days.stop - stops) // 7
    zeros, cases = (np.bincount(week, each)[week] for each in (counts == 0, counts))
    sparse = (zeros > _MAX_ZEROS_A_WEEK) | (cases < _MIN_A_WEEK)
    if (opening := int(np.argmin(sparse))) <= _LONGEST_OPENING:
        sparse[:opening] = False
    joined = sparse[1:] & (week[1:] == week[:-1]) & (starts[1:] == stops[:-1])
    firsts = np.flatnonzero(np.append(True, ~joined))
    lasts = np.append(firsts[1:], len(counts)) - 1
    return Points(starts[firsts], stops[lasts], np.add.reduceat(counts, firsts))


def _whole_weeks(
    cases: Cases, options: FitOptions, first: dt.date, last: dt.date, fits_size: bool
) -> str:
    """A note of which whole weeks are fitted. Raises if they are too few for the fit.

    Parts of weeks are not fitted, which can leave too little data.
    """
    first = max(first + dt.timedelta(-cases.day(first) % 7), cases.start)
    last -= dt.timedelta((cases.day(last) + 1) % 7)
    weeks = ((last - first).days + 1) // 7
    needed = len(set(options.changes)) + (2 if fits_size else 1)
    if weeks < needed:
        raise InputError(
            f"the counts are weekly, so this fit needs {needed} whole weeks, not {weeks}; "
            "fit more days or fewer changes"
        )
    latest = last - dt.timedelta(SHORTEST_LAST_PERIOD)
    for index, change in enumerate(options.changes):
        if change > latest:
            message = f"must be by {latest}, not {change}, to show in the last whole week of counts"
            raise InputError.in_fields({f"changes.{index}": message})
    return f"The counts are weekly, so the whole weeks from {first} to {last} are fitted."


def _started_by_imports(cases: Cases, first: dt.date) -> bool:
    """Whether the file opens with mostly imported cases, not long before the days to fit."""
    opening = int(np.argmax(cases.total > 0))
    week = slice(opening, opening + 7)
    local = sum(cases.local[week])
    return (
        local <= min(sum(cases.imported[week]), 20) and cases.day(first) - opening <= _LONGEST_LEAD
    )


def _observed(cases: Cases, start: dt.date) -> Observed:
    each = cases.days_each
    skipped = max(cases.day(start), 0) // each * each
    daily = cases.total[skipped : skipped + 1092]
    counts = daily[: len(daily) // each * each].reshape(-1, each).sum(axis=1)
    return Observed(start=cases.date(skipped), days_each=each, counts=tuple(counts.tolist()))
