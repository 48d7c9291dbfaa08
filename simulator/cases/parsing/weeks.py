"""Numbered weeks, and the two calendars that give them dates."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from epiweeks import Week as EpidemiologicalWeek

from simulator.tables.cells import plain_heading, words
from simulator.values import FIRST_DATE, LAST_DATE

WeekCalendar = Literal["iso", "mmwr"]
CALENDARS: dict[WeekCalendar, str] = {
    "iso": "ISO weeks, which start on Monday",
    "mmwr": "MMWR weeks, which start on Sunday",
}

_WORD = r"(?:epi ?|iso ?|mmwr ?)?(?:w|wk|week|kw|woche|se|sem|semana|semaine|settimana|ew)"
_YEAR_FIRST = re.compile(rf"(\d{{4}}) ?{_WORD} ?(\d\d?)")
_YEAR_LAST = re.compile(rf"{_WORD} ?(\d\d?) (?:of |de )?(\d{{4}})")
_NO_YEAR = re.compile(rf"(?!w\d$){_WORD} ?(\d\d?)")
_CODE = re.compile(r"((?:19|20)\d\d)[-/_. ]?(\d\d)|(\d\d?)")
_HEADINGS = words(
    "week weeks wk kw woche kalenderwoche meldewoche se semana semaine settimana ew epiweek "
    "yearweek yearwk isoweek mmwrweek weekno"
)
_HINTS: dict[WeekCalendar, set[str]] = {
    "iso": words("iso isoweek kw woche kalenderwoche meldewoche"),
    "mmwr": words("mmwr mmwrweek cdc epi epiweek ew se epidemiologica"),
}


class WeekNumber(NamedTuple):
    """A week as a file writes it. Its year is 0 if the file does not give one."""

    year: int
    week: int

    def first_day(self, calendar: WeekCalendar) -> int:
        """The day number that starts it, or 0 if the calendar has no such week."""
        if not FIRST_DATE.year < self.year < LAST_DATE.year:
            return 0
        try:
            week = EpidemiologicalWeek(*self, "iso" if calendar == "iso" else "cdc")
        except ValueError:
            return 0
        return week.startdate().toordinal()

    def holds(self, date: dt.date, calendar: WeekCalendar) -> bool:
        own = EpidemiologicalWeek.fromdate(date, "iso" if calendar == "iso" else "cdc")
        return own.week == self.week and self.year in (0, own.year)


def written_week(folded_text: str) -> WeekNumber | None:
    """A week that says what it is, such as "2025-W07", "KW 7 2025" or "SE 07"."""
    if found := _YEAR_FIRST.fullmatch(folded_text):
        return _checked(found[1], found[2])
    if found := _YEAR_LAST.fullmatch(folded_text):
        return _checked(found[2], found[1])
    found = _NO_YEAR.fullmatch(folded_text)
    return _checked("0", found[1]) if found else None


def week_code(text: str) -> WeekNumber | None:
    """A week in bare figures, such as "202507" or "7", which only its column can mark as one."""
    found = _CODE.fullmatch(text)
    return _checked(found[1] or "0", found[2] or found[3]) if found else None


def _checked(year: str, week: str) -> WeekNumber | None:
    return WeekNumber(int(year), int(week)) if 1 <= int(week) <= 53 else None


def is_week_heading(heading: str) -> bool:
    return not _HEADINGS.isdisjoint(plain_heading(heading).split())


def hinted_calendar(texts: Iterable[str]) -> WeekCalendar | None:
    """The calendar whose own words are in these headings or cells."""
    terms = {word for text in texts for word in re.findall("[a-z]+", plain_heading(text))}
    return next((calendar for calendar, hints in _HINTS.items() if terms & hints), None)


def with_years(weeks: Sequence[int], year: int) -> list[WeekNumber]:
    """Give years to week numbers, which start after their longest gap, or else with the first."""
    distinct = sorted(set(weeks))
    gap, first = max((b - a, b) for a, b in pairwise([distinct[-1] - 52, *distinct]))
    if gap < 3:
        first = weeks[0] if weeks[0] <= weeks[1] else weeks[-1]
    return [WeekNumber(year + (week < first), week) for week in weeks]
