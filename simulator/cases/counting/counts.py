"""Cases from a table of daily, weekly or cumulative counts."""

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from simulator.cases import series
from simulator.cases.counting.amounts import called
from simulator.cases.counting.kinds import unnamed_series
from simulator.cases.counting.periods import Lengths
from simulator.cases.counting.week_dates import check_against_weeks, days_before_date
from simulator.cases.log import ReadingLog
from simulator.cases.options import ReadOptions
from simulator.cases.parsing.dates import date_of
from simulator.cases.parsing.headings import Role
from simulator.cases.structure.table import CaseTable
from simulator.errors import InputError
from simulator.text import listed, plural
from simulator.values import MAX_COUNT, WEEK, Counts

MAX_DAYS_APART = 14


def read_counts(
    table: CaseTable,
    frame: pd.DataFrame,
    lengths: Lengths,
    cumulative: set[Role],
    name: str,
    options: ReadOptions,
    log: ReadingLog,
    *,
    has_daily_rows: bool,
) -> tuple[dict[str, Any], int]:
    """The fields of `Cases` from counts by part and day, and the days from a date to its period.

    `has_daily_rows` says that the table has a row for most days, though it may have no count.
    """
    new, backlog = _new_counts(table, frame, cumulative, log)
    if "deaths" in frame and frame["deaths"].isna().all():
        new = new.drop(columns="deaths")
    if "unnamed" in new:
        kind = unnamed_series(name, options.series, log)
        new = new.rename(columns={"unnamed": kind})
        backlog[kind] = backlog["unnamed"]
    dates = np.unique(frame.index.get_level_values("day"))
    kinds = set(lengths.values())
    has_weekly_rows = kinds == {WEEK} or series.are_weekly(dates)
    has_own_periods = max(kinds, default=1) > 1 and kinds != {WEEK}
    periods: list[tuple[int, int]] = []
    if has_own_periods:
        new, periods = _by_period(new, lengths, log)
        start, days_each = new.index[0], 1
    elif has_weekly_rows or _counts_every_seventh_day(new, log):
        reported = has_daily_rows or not has_weekly_rows or bool(cumulative)
        new = _by_week(new if has_weekly_rows else _on_report_days(new), log)
        if not (options.date_column or options.week_dates or reported):
            check_against_weeks(table.layout, new.index[0], log)
        start = new.index[0]
        if kinds == {WEEK} and not options.week_dates:
            log.note("The counts are weekly, and each is spread smoothly over its seven days.")
        else:
            start -= days_before_date(table.layout, start, reported, options, log)
        days_each = 7
    else:
        is_running = table.counts[0] in cumulative
        new = _by_day(new, dates, is_running=is_running)
        start, days_each = new.index[0], 1
    if table.counts[0] in cumulative and not periods:
        periods = _between_totals(frame[table.counts[0]], new.index[0], days_each)
    fields: dict[str, Any] = {"start": date_of(start), "days_each": days_each, "revisions": {}}
    fields |= _counts_before(backlog)
    fields["periods"] = periods
    if has_own_periods:
        covered = {day for first, stop in periods for day in range(first, stop)}
        fields["missing"] = sorted(set(range(len(new))) - covered)
    elif table.counts[0] in cumulative:
        _note_gaps(dates, new, log)
    else:
        fields["missing"] = _missing(table, frame, new, days_each, log)
    for label, published in _published(new, log).items():
        _note_revisions(label, published, log)
        fields[label], revisions = series.non_negative_days(published, days_each)
        if revisions and label != "imported":
            fields["revisions"][label] = revisions
    return fields, start - new.index[0]


def _by_period(
    new: pd.DataFrame, lengths: Lengths, log: ReadingLog
) -> tuple[pd.DataFrame, list[tuple[int, int]]]:
    """Counts for months or other stated periods, spread over days, and the periods' day numbers."""
    firsts = (new.index - new.index[0]).tolist()
    stops = [first + lengths[day] for first, day in zip(firsts, new.index, strict=True)]
    # Where two overlap, as a week can with a month, the shared days go to the later one.
    periods = list(zip(firsts, np.minimum(stops, [*firsts[1:], stops[-1]]).tolist(), strict=True))
    daily = np.zeros((stops[-1], new.shape[1]), np.int64)
    for (first, stop), counts in zip(periods, new.to_numpy(), strict=True):
        daily[first:stop] = np.transpose([series.spread_evenly(n, stop - first) for n in counts])
    shortest, longest = min(lengths.values()), max(lengths.values())
    covers = "a month" if 28 <= shortest <= longest <= 31 else f"{shortest} to {longest} days"
    log.note(f"Each count covers {covers}, and is spread evenly over its days.")
    return pd.DataFrame(daily, new.index[0] + np.arange(len(daily)), new.columns), periods


def _between_totals(totals: pd.Series, first_day: int, days_each: int) -> list[tuple[int, int]]:
    """The periods between running totals that have dates missing between them.

    The rise is known though its days are not, so it is one report and no backlog.
    """
    dates = np.unique(totals.dropna().index.get_level_values("day"))
    stops = days_each * (np.rint((dates - first_day) / days_each).astype(int) + 1)
    return [(a, b) for a, b in pairwise(stops.tolist()) if b - a > days_each]


def _new_counts(
    table: CaseTable, frame: pd.DataFrame, cumulative: set[Role], log: ReadingLog
) -> tuple[pd.DataFrame, Counter[str]]:
    """New counts by date over all parts of the location, and each running total's backlog."""
    backlog: Counter[str] = Counter()
    new = frame.groupby("day").sum().astype(np.int64)
    opens_with_backlog = False
    for role in filter(cumulative.__contains__, table.counts):
        totals = frame[role].unstack("part").sort_index().ffill().sum(axis=1, min_count=1).dropna()
        running = totals.to_numpy(np.int64)
        rises = np.diff(running, prepend=0)
        is_new_year = np.array([_is_near_new_year(day) for day in totals.index], bool)
        if len(again := series.restarts(running, totals.index.to_numpy(), is_new_year)):
            rises[again] = running[again]
            dates = listed([date_of(day) for day in totals.index[again]])
            log.note(f"The running total in {called(table, role)} starts again on {dates}.")
        if len(running) and series.starts_with_backlog(running):
            log.note(
                f"Left out the {running[0]:,} that {called(table, role)} already had on "
                f"{date_of(totals.index[0])}, because they cannot be dated."
            )
            backlog[role], rises[0] = int(running[0]), 0
            opens_with_backlog |= role == table.counts[0] and totals.index[0] == new.index[0]
        new[role] = pd.Series(rises, totals.index).reindex(new.index, fill_value=0)
    if opens_with_backlog and len(new) == 1:
        raise InputError("a cumulative count on one date does not say when the cases occurred")
    return (new.iloc[1:] if opens_with_backlog else new), backlog


def _is_near_new_year(day: int) -> bool:
    """Whether a first report of the year could have this date, as a week's first day can."""
    date = date_of(day)
    return (date.month, date.day) >= (12, 28) or (date.month, date.day) <= (1, 14)


def _counts_before(backlog: Counter[str]) -> dict[str, int]:
    cases = max(backlog["cases"] + backlog["probable"], backlog["local"] + backlog["imported"])
    return {
        "cases_before": min(cases, MAX_COUNT),
        "deaths_before": min(backlog["deaths"], MAX_COUNT),
    }


def _report_days(new: pd.DataFrame) -> Counts:
    return new.index[new.any(axis=1)].to_numpy()


def _counts_every_seventh_day(new: pd.DataFrame, log: ReadingLog) -> bool:
    """Whether the table has a row a day but a count only once a week.

    WHO and Our World in Data publish counts in this form.
    """
    days = _report_days(new)
    since = series.weekly_since(days)
    # Small counts prove nothing: the tail of a daily series also has a case every few weeks.
    if since is None or new.loc[since:].to_numpy().sum() <= 2 * np.sum(days >= since):
        return False
    if since > days[0]:
        log.note(f"From {date_of(since)} there is only one count a week, left on its own date.")
    return bool(since == days[0])


def _on_report_days(new: pd.DataFrame) -> pd.DataFrame:
    return new.iloc[np.flatnonzero((new.index - _report_days(new)[0]) % 7 == 0)]


def _by_week(new: pd.DataFrame, log: ReadingLog) -> pd.DataFrame:
    days = new.index.to_numpy()
    usual_weekday = np.bincount(days % 7).argmax()
    nearest = days + (usual_weekday - days + 3) % 7 - 3
    if moved := [date_of(day) for day in days[nearest != days]]:
        log.note(f"Counted {listed(moved)} with the nearest regular week.")
    return _filled(new.groupby(nearest).sum(), 7)


def _by_day(new: pd.DataFrame, dates: Counts, *, is_running: bool) -> pd.DataFrame:
    gaps = np.diff(dates)
    if len(gaps) > 1 and gaps.min() >= MAX_DAYS_APART and not is_running:
        raise InputError(
            f"the dates are at least {gaps.min()} days apart, but the file does not say what "
            "days each count covers; write months as 2025-07, or add a column with each "
            "period's end"
        )
    return _filled(new, 1)


def _filled(new: pd.DataFrame, step: int) -> pd.DataFrame:
    return new.reindex(pd.RangeIndex(new.index[0], new.index[-1] + 1, step), fill_value=0)


def _note_gaps(dates: Counts, new: pd.DataFrame, log: ReadingLog) -> None:
    """Note the dates missing from running totals, where a missing date loses no cases."""
    every = new.index.to_numpy()
    apart = np.abs(dates[np.searchsorted(dates, every - 3).clip(max=len(dates) - 1)] - every)
    weekly = len(every) > 1 and every[1] - every[0] == 7
    gaps = every[apart > 3] if weekly else np.setdiff1d(every, dates)
    if len(gaps):
        log.note(
            f"Filled in {plural(len(gaps), 'week' if weekly else 'day')} with no count "
            f"({listed([date_of(day) for day in gaps])}), with any rise put on the next date given."
        )


def _published(new: pd.DataFrame, log: ReadingLog) -> dict[str, Counts]:
    """The local, imported and death series, from whichever of these and all cases are given."""
    given = {str(role): new[role].to_numpy(np.int64) for role in new}
    nothing = np.zeros(len(new), np.int64)
    local, imported = given.get("local", nothing), given.get("imported", nothing)
    if "cases" in given:
        cases = given["cases"] + given.get("probable", nothing)
        if "local" in given:
            log.note("Cases that are not local were counted as imported.")
            imported = cases - local
        elif "imported" in given:
            log.note("Imported cases were taken to be among the cases, and the rest as local.")
        local = cases - imported
    deaths = {"deaths": given["deaths"]} if "deaths" in given else {}
    return {"local": local, "imported": imported} | deaths


def _note_revisions(label: str, published: Counts, log: ReadingLog) -> None:
    if (falls := published[published < 0]).size:
        log.note(
            f"Took {plural(len(falls), 'downward revision')} ({-falls.sum():,} in all) off the "
            f"latest earlier {label if label == 'deaths' else label + ' cases'}."
        )


def _missing(
    table: CaseTable, frame: pd.DataFrame, new: pd.DataFrame, days_each: int, log: ReadingLog
) -> list[int]:
    """The numbers of the days whose new cases the file does not give."""
    roles = [role for role in table.counts if role != "deaths"] or table.counts
    dates = frame.index.get_level_values("day")[frame[roles].notna().any(axis=1)]
    given = np.zeros(len(new), bool)
    given[
        np.rint((np.unique(dates) - new.index[0]) / days_each).astype(int).clip(0, len(new) - 1)
    ] = True
    counted = new[[role for role in new if role != "deaths"] or ["deaths"]].sum(axis=1)
    missing = series.without_count(counted.to_numpy(), given)
    unit = "week" if days_each == 7 else "day"
    for indices, outcome in (
        (missing, "missing, not as zero"),
        (np.setdiff1d(np.flatnonzero(~given), missing), "zero, since the file never writes a 0"),
    ):
        if len(indices):
            named = listed([date_of(day) for day in new.index[indices]])
            log.note(f"Took {plural(len(indices), unit)} with no count ({named}) as {outcome}.")
    return [days_each * int(index) + day for index in missing for day in range(days_each)]
