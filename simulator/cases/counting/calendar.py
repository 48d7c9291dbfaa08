"""Which calendar a file's numbered weeks follow."""

from collections.abc import Sequence
from itertools import pairwise

from simulator.cases.log import ReadingLog
from simulator.cases.options import FileQuestion
from simulator.cases.parsing.dates import date_of, spelling
from simulator.cases.parsing.weeks import (
    CALENDARS,
    WeekCalendar,
    WeekNumber,
    hinted_calendar,
    is_week_heading,
    week_code,
)
from simulator.cases.structure.layout import Layout
from simulator.errors import InputError
from simulator.values import WEEK

CALENDAR = FileQuestion(
    "weeks_are", "Do its weeks start on Monday (iso) or on Sunday (mmwr)?", tuple(CALENDARS)
)
_SUNDAY = 6


def choose_calendar(
    weeks: Sequence[WeekNumber],
    wording: Sequence[str],
    answer: WeekCalendar | None,
    log: ReadingLog,
) -> WeekCalendar:
    """Test both calendars against the weeks, and then go by the `wording` of the file."""
    lacking = {
        calendar: [week for week in weeks if not week.first_day(calendar)] for calendar in CALENDARS
    }
    possible = [calendar for calendar in CALENDARS if not lacking[calendar]]
    if answer and possible and answer not in possible:
        year = lacking[answer][0].year
        raise InputError(
            f"the file has week 53 of {year}, which is not among the {CALENDARS[answer]}"
        )
    unbroken = [calendar for calendar in CALENDARS if not _skips_week_53(weeks, calendar)]
    calendar: WeekCalendar = "iso"
    if answer:
        calendar, reason = answer, "as you chose"
    elif len(possible) == 1:
        calendar, reason = possible[0], "because only they have the file's week 53"
    elif hinted := hinted_calendar(wording):
        calendar, reason = hinted, "going by the file's word for them"
    elif len(unbroken) == 1:
        calendar, reason = unbroken[0], "because the file has no week 53 where the others do"
    elif any("-W" in text for text in wording[1:]) and "+" not in wording[0]:
        reason = "because they are written as ISO writes them"
    elif all(abs(each.first_day("iso") - each.first_day("mmwr")) == 1 for each in weeks):
        reason = "which is an assumption. MMWR weeks would start one day earlier"
    else:
        cause = "the file's numbered weeks could be ISO's or MMWR's, which are up to six days apart"
        raise log.unanswered(CALENDAR, cause)
    log.note(f"Numbered weeks were read as {CALENDARS[calendar]}, {reason}.")
    if len(possible) != 1:
        log.offer(CALENDAR, calendar)
    return calendar


def _skips_week_53(weeks: Sequence[WeekNumber], calendar: WeekCalendar) -> bool:
    return any(
        (before.week, after.week) == (52, 1)
        and after.first_day(calendar) - before.first_day(calendar) == 2 * WEEK
        for before, after in pairwise(sorted(set(weeks)))
    )


def edge_of_sundays(layout: Layout, day: int) -> str | None:
    """Whether Sundays "start" or "end" their weeks, or could do "either", by their week numbers.

    A Sunday starts an MMWR week, and ends an ISO week.
    """
    if date_of(day).weekday() != _SUNDAY or "report" not in layout.fields:
        return None
    dates_at = layout.fields["report"].positions[0]
    for heading, at in layout.unused.items():
        if not is_week_heading(heading):
            continue
        rows = [row for row in layout.sample[layout.row + 1 :] if len(row) > max(at, dates_at)]
        pairs = [
            (spelling(row[dates_at]), spelling(row[at]).week or week_code(row[at])) for row in rows
        ]
        dated = [
            (date_of(each), week)
            for date, week in pairs
            for each in {date.day_first, date.month_first}
            if week and each and date_of(each).weekday() == _SUNDAY
        ]
        held = {name: sum(week.holds(date, name) for date, week in dated) for name in CALENDARS}
        best = max(held.values())
        fitting = [name for name in CALENDARS if held[name] == best > 0.8 * len(dated)]
        calendar = fitting[0] if len(fitting) == 1 else fitting and hinted_calendar([heading])
        if calendar:
            return "start" if calendar == "mmwr" else "end"
        if fitting:
            return "either"
    return None
