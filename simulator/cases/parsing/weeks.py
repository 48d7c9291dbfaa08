"""Numbered weeks, and the two calendars that give them dates."""

import datetime as dt
import re
from typing import Literal, NamedTuple

from epiweeks import Week as EpidemiologicalWeek

from simulator.values import FIRST_DATE, LAST_DATE

WeekCalendar = Literal["iso", "mmwr"]
CALENDARS: dict[WeekCalendar, str] = {
    "iso": "ISO weeks, which start on Monday",
    "mmwr": "MMWR weeks, which start on Sunday",
}

_WORD = r"(?:epi ?|iso ?|mmwr ?)?(?:w|wk|week|kw|woche|se|sem|semana|semaine|settimana|ew)"
_YEAR_FIRST = re.compile(rf"(\d{{4}}) ?(?:{_WORD} ?|s(?=\d\d)|年 ?第?)(\d\d?)(?:[週周]| [1-7])?")
_YEAR_LAST = re.compile(rf"(?:{_WORD} ?|s(?=\d\d))(\d\d?) (?:of |de )?(\d{{4}})")
_NO_YEAR = re.compile(rf"(?!w\d$){_WORD} ?(\d\d?)")
_LABEL = re.compile(rf"{_WORD} ?\d\d?\b[ :,(-]*(.{{11,}}?)\)?", re.I)
_CODE = re.compile(r"((?:19|20)\d\d)[-/_. ]?(\d\d)|w?(\d\d?)(?:[-/.]((?:19|20)\d\d))?", re.I)
_AFTER_CODE = re.compile(r"(?:\.0)? ?[*†]*$")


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
    found = _YEAR_FIRST.fullmatch(folded_text)
    if found and ("年" not in folded_text or folded_text[-1] in "週周"):
        return _checked(found[1], found[2])
    if found := _YEAR_LAST.fullmatch(folded_text):
        return _checked(found[2], found[1])
    found = _NO_YEAR.fullmatch(folded_text)
    return _checked("0", found[1]) if found else None


def week_code(text: str) -> WeekNumber | None:
    """A week in bare figures, such as "202507" or "7", which only its column can mark as one."""
    found = _CODE.fullmatch(_AFTER_CODE.sub("", text)) if len(text) <= 12 else None
    return _checked(found[1] or found[4] or "0", found[2] or found[3]) if found else None


def without_week_label(text: str) -> str:
    """The dates in a text such as "Week 7 (9-15 Feb 2026)". Other text is unchanged."""
    found = _LABEL.fullmatch(text)
    return found[1] if found else text


def _checked(year: str, week: str) -> WeekNumber | None:
    return WeekNumber(int(year), int(week)) if 1 <= int(week) <= 53 else None
