"""Which seven days a weekly count covers, where the file gives it one date."""

import datetime as dt
from calendar import MONDAY, SATURDAY, SUNDAY

from simulator.cases.log import ReadingLog
from simulator.cases.options import FileQuestion, ReadOptions
from simulator.cases.parsing.date_parts import joined
from simulator.cases.parsing.dates import date_of, spelling
from simulator.cases.parsing.headings import is_report_date
from simulator.cases.parsing.period_headings import (
    is_week_heading,
    named_calendar,
    period_edge,
    says_epidemiological,
)
from simulator.cases.parsing.weeks import CALENDARS, WeekCalendar, WeekNumber, week_code
from simulator.cases.structure.date_columns import cells_of, split_date
from simulator.cases.structure.layout import DATE, Field, Layout
from simulator.text import quoted
from simulator.values import WEEK

ONE_WEEK = FileQuestion(
    "week_dates", "Does each date start or end its week?", ("start", "end"), None
)
_DAYS_BEFORE = {"start": 0, "end": WEEK - 1}
_MOST = 0.8
_LATEST_BULLETIN = 5 * WEEK


def days_before_date(
    layout: Layout, day: int, is_reported: bool, options: ReadOptions, log: ReadingLog
) -> int:
    """The days by which each week starts before its date. `day` is one of the dates.

    `is_reported` says that the counts were announced on their dates, as running totals are.
    """
    heading = layout.fields["report"].heading if "report" in layout.fields else ""
    weekday = date_of(day).weekday()
    spread = "The counts are weekly, and each is spread smoothly over its seven days."
    edge: str
    if options.week_dates:
        edge, reason = options.week_dates, "as you chose"
    elif said := period_edge(heading):
        edge, reason = said, "going by the heading"
    elif (weekday == SUNDAY or not is_reported) and (
        calendar := _calendar_beside(layout, weekday, options.weeks_are, log)
    ):
        before = (weekday + (calendar == "mmwr")) % WEEK
        if before not in _DAYS_BEFORE.values():
            log.note(f"{spread} By the numbers beside the dates, they are {CALENDARS[calendar]}.")
            return before
        edge, reason = "end" if before else "start", "going by the week's number beside it"
    elif is_reported and not is_week_heading(heading):
        edge, reason = "end", "because a report covers the days before it"
    else:
        edge, reason = _usual_edge(heading, weekday, options, log), "which is an assumption"
    log.note(f"{spread} Each date was read as the {edge} of its week, {reason}.")
    log.offer(ONE_WEEK, edge)
    return _DAYS_BEFORE[edge]


def _usual_edge(heading: str, weekday: int, options: ReadOptions, log: ReadingLog) -> str:
    if weekday == SUNDAY and options.weeks_are:
        return "start" if options.weeks_are == "mmwr" else "end"
    if weekday == MONDAY or (is_week_heading(heading) and weekday != SATURDAY):
        return "start"
    if weekday == SUNDAY and not is_report_date(heading):
        # This cannot be a question, since programs rely on such files reading unaided.
        log.note(
            "The dates are Sundays, which end ISO weeks but start MMWR weeks. If these are MMWR "
            "weeks, as in the United States, say that each date starts its week."
        )
    return "end"


def _calendar_beside(
    layout: Layout, weekday: int, answer: WeekCalendar | None, log: ReadingLog
) -> WeekCalendar | None:
    """The calendar in which the dates fall within the weeks that are numbered beside them."""
    for field in _week_columns(layout):
        dated = _dated_weeks(layout, field, weekday)
        held = {name: sum(week.holds(date, name) for date, week in dated) for name in CALENDARS}
        best = max(held.values())
        fitting = [name for name in CALENDARS if held[name] == best > _MOST * len(dated)]
        if not fitting:
            continue
        named = answer or named_calendar([field.heading], layout.titles)
        if weekday == MONDAY and not named:
            return "iso"
        if len(fitting) == 1:
            return fitting[0]
        if named:
            return named
        if weekday == SUNDAY and says_epidemiological(field.heading):
            return "mmwr"
        if weekday == SUNDAY:
            cause = (
                "its Sundays could start MMWR weeks or end ISO weeks, which have the same numbers"
            )
            raise log.unanswered(ONE_WEEK, cause)
        return "mmwr" if weekday == SATURDAY else None
    return None


def check_against_weeks(layout: Layout, day: int, log: ReadingLog) -> None:
    """Ask which to go by, if weekly dates lie outside the weeks that are numbered beside them."""
    for field in _week_columns(layout):
        heading = layout.fields["report"].heading
        lags = [
            date.toordinal() - first
            for date, week in _dated_weeks(layout, field, date_of(day).weekday())
            if (first := max(map(week.first_day, CALENDARS)))
        ]
        is_of_week = bool(period_edge(heading)) or is_week_heading(heading)
        apart = [
            abs(lag) > 2 * 365 or (WEEK <= lag <= _LATEST_BULLETIN and not is_of_week)
            for lag in lags
        ]
        if sum(apart) > _MOST * len(apart):
            raise log.unanswered(
                DATE._replace(choices=(field.heading, heading)),
                f"the dates in {quoted(heading)} are not in the weeks of {quoted(field.heading)}",
            )


def _week_columns(layout: Layout) -> list[Field]:
    """The unused columns that may number the weeks, each with its year if that is apart."""
    if layout.date_columns or layout.row < 0 or len(layout.fields["report"].positions) > 1:
        return []
    found = [Field((at,), name) for name, at in layout.unused.items() if is_week_heading(name)]
    split = split_date(layout.sample, layout.row)
    return [split, *found] if split and is_week_heading(split.heading) else found


def _dated_weeks(layout: Layout, weeks: Field, weekday: int) -> list[tuple[dt.date, WeekNumber]]:
    """The sample's dates that fall on the weekday, each with the week that is beside it."""
    both = Field(layout.fields["report"].positions + weeks.positions, "")
    found = []
    for date_text, *parts in dict.fromkeys(cells_of(layout.sample, layout.row, both)):
        text = joined(parts, weeks.heading)
        if week := spelling(text).week or week_code(text):
            dates = [date_of(day) for day in set(spelling(date_text)[:2]) if day]
            found += [(date, week) for date in dates if date.weekday() == weekday]
    return found
