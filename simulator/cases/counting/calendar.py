"""Which calendar a file's numbered weeks follow."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from simulator.cases.log import ReadingLog
from simulator.cases.options import PLUS, FileQuestion
from simulator.cases.parsing.period_headings import named_calendar, says_epidemiological
from simulator.cases.parsing.weeks import CALENDARS, WeekCalendar, WeekNumber
from simulator.errors import InputError
from simulator.values import WEEK

CALENDAR = FileQuestion(
    "weeks_are", "Do its weeks start on Monday (iso) or on Sunday (mmwr)?", tuple(CALENDARS)
)


class Wording(NamedTuple):
    """What a file calls its weeks: their heading, a few of their cells, and its titles."""

    heading: str
    cells: Sequence[str]
    titles: Sequence[str]


def choose_calendar(
    weeks: Sequence[WeekNumber],
    wording: Wording,
    answer: WeekCalendar | None,
    log: ReadingLog,
) -> WeekCalendar:
    """Test both calendars against the weeks, and then go by the `wording` of the file."""
    # A week 53 that neither calendar has is no evidence for either.
    weeks = [week for week in weeks if any(map(week.first_day, CALENDARS))]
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
    are_close = all(abs(each.first_day("iso") - each.first_day("mmwr")) == 1 for each in weeks)
    is_epidemiological = says_epidemiological(wording.heading)
    is_iso_notation = PLUS not in wording.heading and any("-W" in text for text in wording.cells)
    calendar: WeekCalendar = "iso"
    if answer:
        calendar, reason = answer, "as you chose"
    elif len(possible) == 1:
        calendar, reason = possible[0], "because only they have the file's week 53"
    elif named := named_calendar([wording.heading, *wording.cells], wording.titles):
        calendar, reason = named, "going by the file's word for them"
    elif len(unbroken) == 1:
        calendar, reason = unbroken[0], "because the file has no week 53 where the others do"
    elif is_epidemiological and are_close:
        calendar, reason = "mmwr", "as epi weeks usually are. ISO weeks would start one day later"
    elif is_iso_notation and not is_epidemiological:
        reason = "because they are written as ISO writes them"
    elif are_close:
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
