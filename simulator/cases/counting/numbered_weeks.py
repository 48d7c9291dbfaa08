"""Gives dates to a table's numbered weeks, by one calendar for the whole file."""

from itertools import pairwise

import numpy as np
import pandas as pd

from simulator.cases.counting.calendar import Wording, choose_calendar
from simulator.cases.counting.numbering import WEEKS_IN_A_YEAR, first_year, opening
from simulator.cases.log import ReadingLog
from simulator.cases.options import FileQuestion, ReadOptions
from simulator.cases.parsing.dates import DateFormat
from simulator.cases.parsing.headings import PLACES
from simulator.cases.parsing.period_headings import is_week_heading
from simulator.cases.parsing.weeks import WeekNumber, week_code
from simulator.cases.structure.table import CaseTable
from simulator.tables.cells import number
from simulator.text import listed
from simulator.values import WEEK

Numbered = dict[int, WeekNumber]
"""Weeks, by the index of their text among a column's distinct cells."""


def with_weeks(
    read: list[DateFormat],
    texts: list[str],
    table: CaseTable,
    options: ReadOptions,
    log: ReadingLog,
) -> list[DateFormat]:
    """The report column's dates, as `read` from its `texts`, with any numbered weeks dated."""
    heading, codes = table.columns["report"].heading, list(map(week_code, texts))
    # "2025-07" is a month, unless its heading, its neighbours or the user say that it is a week.
    beyond_months = sum(bool(each and each.year and each.week > 12) for each in codes) > 1
    has_weeks = any(each.week for each in read)
    if beyond_months or (not has_weeks and (is_week_heading(heading) or options.weeks_are)):
        read = [
            DateFormat.of_week(code) if code else each
            for code, each in zip(codes, read, strict=True)
        ]
    numbered = {at: each.week for at, each in enumerate(read) if each.week}
    dated = [DateFormat() if each.week else each for each in read]
    if 2 * len(numbered) < sum(each.is_date for each in read) or not numbered:
        return dated
    if bare := {at: week.week for at, week in numbered.items() if not week.year}:
        year = first_year(texts[next(iter(bare))], "weeks", options.year, log)
        first = opening(list(bare.values()), WEEKS_IN_A_YEAR)
        numbered |= {at: WeekNumber(year + (week < first), week) for at, week in bare.items()}
    elif table.counts:
        numbered = _in_their_own_years(numbered, table, options.year, log)
    numbered = {at: week for at, week in numbered.items() if not _is_padding(week, at, table)}
    wording = Wording(heading, [texts[at] for at in list(numbered)[:3]], table.layout.titles)
    calendar = choose_calendar(list(numbered.values()), wording, options.weeks_are, log)
    extra = []
    for at, week in numbered.items():
        day = week.first_day(calendar)
        if not day and (following := WeekNumber(week.year + 1, 1).first_day(calendar)):
            # The day before keeps it a row of its own, which then joins the nearest whole week.
            day = following - 1
            extra.append(week.year)
        dated[at] = DateFormat(day, day, "week", days=WEEK)
    if extra:
        log.note(f"The calendar has no week 53 in {listed(extra)}, so it joined the next week 1.")
    return dated


def _is_padding(week: WeekNumber, code: int, table: CaseTable) -> bool:
    """Whether it is an empty week 53, which some tables give to every year."""
    if week.week != 53 or not table.counts:
        return False
    rows = np.flatnonzero(table.columns["report"].codes == code)
    counts = table.columns[table.counts[0]].parsed(number, rows).astype(float)
    is_real = week.first_day("iso") or week.first_day("mmwr")
    if table.is_crossed or not is_real:
        return not (counts > 0).any()
    return False


def _in_their_own_years(
    numbered: Numbered, table: CaseTable, answer: int | None, log: ReadingLog
) -> Numbered:
    """Correct the years of weeks whose place in the file shows that they belong to another."""
    order = [at for at in _order_in_first_place(table) if at in numbered]
    corrected = dict(numbered)
    for before, at, after in zip(order, order[1:], order[2:], strict=False):
        previous, (year, week), following = numbered[before], numbered[at], numbered[after]
        # A week that straddles the new year may have been given the year of one of its days.
        if week >= WEEKS_IN_A_YEAR and previous == (year - 1, week - 1) and following == (year, 1):
            corrected[at] = WeekNumber(year - 1, week)
        elif week == 1 and previous >= (year, WEEKS_IN_A_YEAR) and following == (year + 1, 2):
            corrected[at] = WeekNumber(max(previous.year, year + 1), week)
    if moved := [
        f"week {new.week} of {new.year}" for at, new in corrected.items() if new != numbered[at]
    ]:
        log.note(f"Going by the rows around it, the year was corrected for {listed(moved)}.")
    weeks = [corrected[at] for at in order]
    restarts = any(
        b.week >= WEEKS_IN_A_YEAR and (a, c, d) == ((b.year, b.week - 1), (b.year, 1), (b.year, 2))
        for a, b, c, d in zip(weeks, weeks[1:], weeks[2:], weeks[3:], strict=False)
    )
    return _named_by_season(corrected, weeks, answer, log) if restarts else corrected


def _order_in_first_place(table: CaseTable) -> list[int]:
    """The distinct dates of the first row's place, in the file's order."""
    rows = np.ones(len(table), bool)
    for role in filter(table.columns.__contains__, PLACES):
        rows &= table.columns[role].codes == table.columns[role].codes[0]
    return pd.unique(table.columns["report"].codes[rows]).tolist()


def _named_by_season(
    numbered: Numbered, in_order: list[WeekNumber], answer: int | None, log: ReadingLog
) -> Numbered:
    """Weeks whose year is that of their season, in which it either starts or ends."""
    named = min(week.year for week in numbered.values())
    question = FileQuestion(
        "year", "In which year is the first date?", (str(named), str(named - 1))
    )
    if str(answer) not in question.choices or answer is None:
        cause = "the weeks start again from 1 while the year stays the same, as in a season"
        raise log.unanswered(question, cause)
    log.offer(question, str(answer))
    starts = [b.week for a, b in pairwise(in_order) if b.year == a.year + 1]
    first = starts[0] if starts else in_order[0].week
    shift = answer - named - (in_order[0].week < first)
    return {
        at: WeekNumber(year + shift + (week < first), week) for at, (year, week) in numbered.items()
    }
