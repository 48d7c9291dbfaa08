"""Dates in the spellings that people use, as day numbers. Day 0 means "not a date"."""

import calendar
import datetime as dt
import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, NamedTuple

from simulator.cases.parsing.date_parts import month_number
from simulator.cases.parsing.weeks import WeekNumber, without_week_label, written_week
from simulator.tables.cells import folded
from simulator.values import FIRST_DATE, LAST_DATE, WEEK

SPREADSHEET_DAY_0 = dt.date(1899, 12, 30).toordinal()

_TIME = re.compile(r"(?:[T ,]+|\b)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)?.{0,9}$", re.I)
_SERIAL = re.compile(r"([2-6]\d{4})(?:[.,]\d+)?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
_MONTH = re.compile(r"((?:19|20)\d\d)(?:[-/年]| ?-?M)(\d\d?)月?|(\d\d?)[-/]((?:19|20)\d\d)", re.I)
_QUARTER = re.compile(r"(\d{4}) ?q([1-4])|q([1-4]) (\d{4})")
_NAME_OR_EXPONENT = re.compile(r"[a-z]\d+[a-z]|\de[-+]\d", re.I)
"""Text with three numbers that is no date, such as H1N1pdm09 or 1.2E+01."""
_IN_FIGURES = re.compile(r"\d+[-/.]\d+[-/.]\d+")
_DAYS_OF_MONTH = re.compile(r"([a-z]{3,9}\.?) (\d\d?) ?[-–—] ?(\d\d?)\b(,? \d{4})?", re.I)
_NAMED_MONTH = re.compile(r"([a-z]{3,10}) (?:de )?(\d{4})|(\d{4}) ([a-z]{3,10})")
_BETWEEN_DATES = re.compile(r" ?(?:[-–—/_]|\b(?:to|au|al|a|bis)\b) ?")
_LONGEST_RANGE = 366
_DAY_AND_MONTH = re.compile(r"(\d\d?)(?:/(\d\d?)|\.(\d\d?)\.)")
_DAY_AND_NAME = re.compile(
    r"(?:[a-z]+ )?\d\d?(?:st|nd|rd|th)? ?[a-z]+|(?:[a-z]+ ){1,2}\d\d?[a-z]{0,2}"
)
_LEAP_YEAR = "2000"
_LONG_YEAR = 2020
"""A year with 53 weeks."""
_MIN_DAYS_UNUSED = 15


class DateFormat(NamedTuple):
    """A date read both ways. The two differ only in the numeric form, as in 3/4/2020."""

    day_first: int = 0
    month_first: int = 0
    form: Literal["plain", "numeric", "serial", "week", "month", "range"] = "plain"
    has_year: bool = True
    """False if the text has no year. The days are then in a placeholder leap year."""
    days: int = 0
    """The days that it covers, for a week, a month or a range. The day numbers are its first."""
    week: WeekNumber | None = None
    """For a numbered week. Its day numbers are only a guess until the file's calendar is known."""

    @classmethod
    def of_week(cls, week: WeekNumber) -> "DateFormat":
        dated = week if week.year else week._replace(year=_LONG_YEAR)
        day = dated._replace(week=min(week.week, 52)).first_day("iso")
        return cls(day, day, "week", bool(week.year), WEEK, week) if day else cls()

    @classmethod
    def of_month(cls, year: str, month: int) -> "DateFormat":
        day = _day(year, month, "1")
        return (
            cls(day, day, "month", days=calendar.monthrange(int(year), month)[1]) if day else cls()
        )

    @property
    def is_date(self) -> bool:
        return bool(self.day_first or self.month_first)


def spellings(texts: Iterable[str]) -> list[DateFormat]:
    """Parse each text as a date, both day-first and month-first.

    Time stamps can all differ, so the time is cut off first and each distinct date is parsed once.
    """
    dates = [_TIME.sub("", text) if ":" in text[:60] else text for text in texts]
    parsed = {text: _parse(text) for text in set(dates)}
    return [parsed[text] for text in dates]


def spelling(text: str) -> DateFormat:
    return spellings([text])[0]


def unswapped(read: list[DateFormat]) -> list[DateFormat] | None:
    """A column's dates with day and month swapped back, or None if they were not swapped.

    A spreadsheet that expects the other order turns 3/4/2020 into the wrong date, but leaves
    13/4/2020 as text.
    """
    dates = {each for each in read if each.is_date and each.has_year and not each.days}
    text = [each for each in dates if each.form == "numeric"]
    converted = {each: date_of(each.day_first) for each in dates.difference(text)}
    if not text or any(each.day_first and each.month_first for each in text):
        return None
    if len(converted) < 2 or any(date.day > 12 for date in converted.values()):
        return None
    swapped = {each: dt.date(d.year, d.day, d.month).toordinal() for each, d in converted.items()}
    certain = [each.day_first or each.month_first for each in text]
    before, after = certain + [each.day_first for each in converted], [*certain, *swapped.values()]
    if max(after) - min(after) > (max(before) - min(before)) / 2:
        return None
    return [DateFormat(swapped[each], swapped[each]) if each in swapped else each for each in read]


def from_year(days: list[int], year: int) -> list[int] | None:
    """Give years to dates that have none, starting after the longest gap in the calendar.

    Returns None if no gap is long enough to show where the dates start.
    """
    distinct = sorted(set(days) - {0})
    if not distinct:
        return days
    gap, first = max((b - a, b) for a, b in pairwise([distinct[-1] - 366, *distinct]))
    if gap < _MIN_DAYS_UNUSED:
        return None
    dates = {day: date_of(day) for day in distinct}
    moved = {day: _day(str(year + (day < first)), d.month, str(d.day)) for day, d in dates.items()}
    return [moved.get(day, 0) for day in days]


def date_of(day: int) -> dt.date:
    return dt.date.fromordinal(int(day))


def _parse(text: str) -> DateFormat:
    if not 3 <= len(text) <= 60:
        return DateFormat()
    unlabelled = without_week_label(text)
    return _period(unlabelled) or _single(unlabelled)


def _single(text: str) -> DateFormat:
    if short := _DAY_AND_MONTH.fullmatch(text):
        first, second = filter(None, short.groups())
        both = _day(_LEAP_YEAR, second, first), _day(_LEAP_YEAR, first, second)
        return DateFormat(*both, "numeric", has_year=False)
    if serial := _SERIAL.fullmatch(text):
        day = SPREADSHEET_DAY_0 + int(serial[1])
        return DateFormat(day, day, "serial")
    compact = _COMPACT.fullmatch(text)
    numbers = list(compact.groups()) if compact else re.findall(r"\d+", text)
    names = re.findall(r"[a-z]{3,}", folded(text))
    months = [month for name in names if (month := month_number(name))]
    match numbers:
        case [only] if months and _DAY_AND_NAME.fullmatch(folded(text)):
            day = _day(_LEAP_YEAR, months[-1], only)
            return DateFormat(day, day, has_year=False)
        case [first, last] if months and not _is_two_dates(text):
            year, day_of_month = (first, last) if len(first) == 4 else (last, first)
            day = _day(year, months[-1], day_of_month)
        case [_, _, _] if months and not _IN_FIGURES.search(text):
            day = 0
        case [year, month_in_figures, day_of_month] if len(year) == 4:
            day = _day(year, month_in_figures, day_of_month)
        case [_, _, _] if _NAME_OR_EXPONENT.search(text):
            day = 0
        case [first, second, year] if len(first) <= 2 and len(second) <= 2:
            return DateFormat(_day(year, second, first), _day(year, first, second), "numeric")
        case _:
            day = 0
    return DateFormat(day, day)


def _is_two_dates(text: str) -> bool:
    """Whether a text with two numbers is a range such as "2 Feb - 8 Feb", and not one date."""
    return bool(re.search(r"\d ?[-–—] ?\d| [-–—] | to ", text))


def _day(year: str, month: str | int, day: str) -> int:
    try:
        in_full = dt.datetime.strptime(year, "%y").year if len(year) == 2 else int(year)
        date = dt.date(in_full, int(month), int(day))
    except (ValueError, OverflowError):
        return 0
    return date.toordinal() if FIRST_DATE < date < LAST_DATE else 0


def _period(text: str) -> DateFormat | None:
    """A week, a month or a range of dates."""
    words = folded(text)
    if week := written_week(words):
        return DateFormat.of_week(week)
    if found := _MONTH.fullmatch(text):
        return DateFormat.of_month(found[1] or found[4], int(found[2] or found[3]))
    if found := _NAMED_MONTH.fullmatch(words):
        month = month_number(found[1] or found[4])
        return DateFormat.of_month(found[2] or found[3], month) if month else None
    if found := _QUARTER.fullmatch(words):
        year, last = found[1] or found[4], 3 * int(found[2] or found[3])
        first, final = DateFormat.of_month(year, last - 2), DateFormat.of_month(year, last)
        return first._replace(form="range", days=final.day_first + final.days - first.day_first)
    if found := _DAYS_OF_MONTH.fullmatch(text):
        text = found.expand(r"\1 \2 - \1 \3\4")
    if len(text) > 10 and (dated := _range(text)):
        return dated
    return _range_without_year(text) if _is_two_dates(text) else None


def _range_without_year(text: str) -> DateFormat | None:
    """A range such as "2-8 Feb", which starts in the placeholder year."""
    found = _range(f"{text} {_LEAP_YEAR}") if re.search("[a-z]{3}", text, re.I) else None
    if not found:
        return None
    start = date_of(found.day_first)
    day = _day(_LEAP_YEAR, start.month, str(start.day))
    # The placeholder year's 29 February makes a week of a common year a day too long.
    days = WEEK if (start.month, found.days) == (2, WEEK + 1) else found.days
    return DateFormat(day, day, "range", has_year=False, days=days)


def _range(text: str) -> DateFormat | None:
    """Two dates, such as "2026-02-02/2026-02-08" or "2-8 Feb 2026". The shortest reading wins."""
    readings = []
    for between in _BETWEEN_DATES.finditer(text):
        before, after = text[: between.start()], text[between.end() :]
        last = _single(after)
        if not (last.is_date and last.has_year):
            continue
        for order in (0, 1):
            stop = last.day_first if order == 0 else last.month_first
            start = stop and _start_of_range(before, date_of(stop), order)
            if start and 0 <= stop - start < _LONGEST_RANGE:
                readings.append(DateFormat(start, start, "range", days=stop - start + 1))
    return min(readings, key=lambda each: each.days, default=None)


def _start_of_range(text: str, last: dt.date, order: int) -> int:
    """It may leave out the year, or the month too, where they are those of the last day."""
    if text.isdecimal() and len(text) <= 2:
        return _day(str(last.year), last.month, text)
    first = _single(text)
    day = first.day_first if order == 0 else first.month_first
    if first.has_year or not day:
        return day
    date = date_of(day)
    return _day(str(last.year - (date.month > last.month)), date.month, str(date.day))
