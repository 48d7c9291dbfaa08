"""Rewrites numbered weeks and months whose meaning or year only the whole column shows."""

import datetime as dt
import re
from collections.abc import Sequence
from itertools import pairwise

from simulator.cases.counting.calendar import CALENDAR
from simulator.cases.log import ReadingLog
from simulator.cases.options import PLUS, FileQuestion, ReadOptions
from simulator.cases.parsing.date_parts import figures, month_number, named_month
from simulator.cases.parsing.period_headings import is_month_heading, is_week_heading
from simulator.cases.parsing.weeks import week_code, written_week
from simulator.errors import InputError
from simulator.tables.cells import folded
from simulator.text import quoted

WEEKS_IN_A_YEAR = 52
MONTHS_IN_A_YEAR = 12

_MAX_PERIODS = 20_000
_IN_SEASON = re.compile(r"(\d{4})/\d{4}[- ](.+)")
_SHORT_MONTH = re.compile(r"([a-z]{3,9}) (\d\d)|(\d\d) ([a-z]{3,9})")
_YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)-?(\d\d)")
_SHORT_WEEK = re.compile(r"w ?(\d\d?)", re.I)


def spelled_out(texts: list[str], heading: str, options: ReadOptions, log: ReadingLog) -> list[str]:
    """A column's distinct cells, in the file's order, each written so that it can be read alone."""
    if not _could_be_numbered(texts):
        return texts
    texts = _short_weeks(texts)
    texts = _short_months(texts)
    texts = _in_seasons(texts, heading, log)
    texts = _coded_months(texts, heading, options, log)
    return _months_without_years(texts, heading, options.year, log)


def first_year(example: str, kind: str, year: int | None, log: ReadingLog) -> int:
    """The year that the user gave for dates that have none. Without one, reading stops."""
    years = range(max(dt.date.today().year, year or 0), 1899, -1)
    question = FileQuestion("year", "In which year is the first date?", tuple(map(str, years)))
    if not year:
        raise log.unanswered(question, f"{kind} such as {quoted(example)} have no year")
    log.offer(question, str(year))
    return year


def opening(numbers: Sequence[int], per_year: int) -> int:
    """The week or month that a series opens with: that after its longest gap, or else its first."""
    distinct = sorted(set(numbers))
    gap, first = max((b - a, b) for a, b in pairwise([distinct[-1] - per_year, *distinct]))
    if gap >= (3 if per_year == WEEKS_IN_A_YEAR else 2):
        return first
    rises = sum(after > before for before, after in pairwise(numbers))
    return numbers[0] if 2 * rises >= len(numbers) - 1 else numbers[-1]


def _could_be_numbered(texts: list[str]) -> bool:
    """Whether the cells are few enough, and any of the first is other than a whole date."""
    return len(texts) <= _MAX_PERIODS and not all(
        re.match(r"\d+([-/.])\d+\1\d+", text) for text in texts[:50] if text
    )


def _are_most(found: Sequence[object], texts: list[str]) -> bool:
    return 2 * sum(map(bool, found)) > sum(map(bool, texts))


def _short_weeks(texts: list[str]) -> list[str]:
    """Weeks written as "W7"."""
    found = list(map(_SHORT_WEEK.fullmatch, texts))
    if not _are_most(found, texts):
        return texts
    return [f"Week {each[1]}" if each else text for each, text in zip(found, texts, strict=True)]


def _short_months(texts: list[str]) -> list[str]:
    """Months written as "Jan-24", which differ from days in that each follows the last."""
    months: dict[int, tuple[int, int]] = {}
    for at, text in enumerate(texts):
        found = _SHORT_MONTH.fullmatch(folded(text))
        if found and (month := month_number(found[1] or found[4])):
            months[at] = dt.datetime.strptime(found[2] or found[3], "%y").year, month
    steps = [abs(12 * (b[0] - a[0]) + b[1] - a[1]) for a, b in pairwise(months.values())]
    if len(steps) < 2 or steps.count(1) < 0.8 * len(steps):
        return texts
    return ["{}-{}".format(*months[at]) if at in months else text for at, text in enumerate(texts)]


def _in_seasons(texts: list[str], heading: str, log: ReadingLog) -> list[str]:
    """Give each week or month of a season, such as 2024-25, its own year."""
    found: dict[int, tuple[int, int]] = {}
    are_months = is_month_heading(heading)
    for at, text in enumerate(texts):
        if parts := _IN_SEASON.fullmatch(text):
            week = week_code(parts[2]) or written_week(folded(parts[2]))
            if number := week.week if week else named_month(parts[2]):
                found[at] = int(parts[1]), number
                are_months |= not week
    if not found:
        return texts
    unit, mark = ("month", "") if are_months else ("week", "W")
    first = _season_opening(
        list(found.values()), MONTHS_IN_A_YEAR if are_months else WEEKS_IN_A_YEAR
    )
    if not first:
        raise InputError(
            f"the file does not show which {unit} starts a season; list each season's {unit}s in "
            "order of time, or add a column with the year"
        )
    if any(number >= first for _, number in found.values()):
        log.note(f"Each season's {unit}s before {unit} {first} were put in its second year.")
    dated = {at: f"{year + (n < first)}-{mark}{n:02}" for at, (year, n) in found.items()}
    return [dated.get(at, text) for at, text in enumerate(texts)]


def _season_opening(periods: list[tuple[int, int]], per_year: int) -> int:
    """The number from which a season's periods are in its first year, or 0 if nothing shows it."""
    earliest = per_year // 3 + 1
    turns = {
        first
        for (season, last), (following, first) in map(sorted, pairwise(periods))
        if (following, first) == (season + 1, last + 1)
    }
    # Seasons side by side take turns at every row, which says nothing of where one ends.
    if len(turns) == 1 and min(turns) >= earliest:
        return min(turns)
    numbers = list(dict.fromkeys(number for _, number in periods))
    first = opening(numbers, per_year)
    if first >= earliest:
        return first
    return 0 if max(numbers) >= per_year else per_year + 2


def _coded_months(
    texts: list[str], heading: str, options: ReadOptions, log: ReadingLog
) -> list[str]:
    """Months written as "202407", or as a year and a number under headings that we do not know."""
    found = list(map(_YEAR_AND_NUMBER.fullmatch, texts))
    if is_week_heading(heading) or options.weeks_are or not _are_most(found, texts):
        return texts
    codes = [each for each in found if each]
    highest = max(int(each[2]) for each in codes)
    if highest > MONTHS_IN_A_YEAR:
        return texts
    is_unclear = PLUS in heading or "-" not in codes[0][0]
    if is_unclear and highest < MONTHS_IN_A_YEAR and not is_month_heading(heading):
        raise log.unanswered(
            CALENDAR,
            f"{quoted(heading)} could number weeks or months; if months, put Month in its heading",
        )
    return [f"{e[1]}-{e[2]}" if e else text for e, text in zip(found, texts, strict=True)]


def _months_without_years(
    texts: list[str], heading: str, year: int | None, log: ReadingLog
) -> list[str]:
    months = list(map(named_month, texts))
    if is_month_heading(heading) and not is_week_heading(heading):
        numbers = {f"{n:0{width}}": n for n in range(1, MONTHS_IN_A_YEAR + 1) for width in (1, 2)}
        months = [numbers.get(figures(text), n) for text, n in zip(texts, months, strict=True)]
    if not _are_most(months, texts):
        return texts
    year = first_year(texts[months.index(max(months))], "months", year, log)
    first = opening(list(filter(None, months)), MONTHS_IN_A_YEAR)
    return [
        f"{year + (n < first)}-{n}" if n else text for n, text in zip(months, texts, strict=True)
    ]
