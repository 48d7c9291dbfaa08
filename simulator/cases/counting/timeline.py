"""A table's dates: whether day or month comes first, and which rows have a usable one."""

import re

import numpy as np
from numpy.typing import NDArray

from simulator.cases.counting.numbered_weeks import with_weeks
from simulator.cases.counting.numbering import first_year, spelled_out
from simulator.cases.data import MAX_FILE_DAYS
from simulator.cases.log import ReadingLog
from simulator.cases.options import FileQuestion, ReadOptions
from simulator.cases.parsing.dates import DateFormat, date_of, from_year, spellings, unswapped
from simulator.cases.parsing.headings import DATES, Role
from simulator.cases.parsing.period_headings import is_month_heading
from simulator.cases.structure.layout import DATE
from simulator.cases.structure.table import CaseTable, Rows
from simulator.errors import InputError
from simulator.tables.cells import is_blank, is_total, number
from simulator.text import listed, quoted
from simulator.values import WEEK, Counts

ORDER = FileQuestion(
    "date_order", "Which comes first in dates?", ("day-first", "month-first"), None
)
MAX_CONTRARY = 0.1
"""The share of unambiguous dates that may fit only the other order and still be taken for typos."""
MAX_UNDATED = 0.25
_LONGEST_PERIOD = 367
_DAYS_FROM_1900_TO_1904 = 1462
_WEEK_ZERO = re.compile(r"(\d{4}\D*)?00?")
_DATED: tuple[Role, ...] = (*DATES, "end")
STRAY_GAP = 180
"""The gap in days from all other dates beyond which a few dates may have a mistyped year."""


class Timeline:
    """A table's columns of dates, parsed both day-first and month-first."""

    def __init__(self, table: CaseTable, options: ReadOptions, log: ReadingLog) -> None:
        self._table, self._options = table, options
        self._days: dict[Role, Counts] = {}
        self._numeric: dict[DateFormat, str] = {}
        self._swapped: list[str] = []
        self._forms: set[str] = set()
        for role in filter(table.columns.__contains__, _DATED):
            texts = table.columns[role].texts
            if role == "report":
                texts = spelled_out(texts, table.columns[role].heading, options, log)
            read = spellings(texts)
            if table.counts_from_1904:
                read = list(map(_from_1904, read))
            if role == "report":
                read = with_weeks(read, texts, table, options, log)
                read = _with_years(read, texts, options.year, log)
                self._lengths = np.array([each.days for each in read], np.int64)
            read = [each if each.has_year else DateFormat() for each in read]
            if corrected := unswapped(read):
                read = corrected
                self._swapped.append(quoted(table.columns[role].heading))
            self._days[role] = np.array([each[:2] for each in read], np.int64).reshape(-1, 2)
            dates = {each: text for each, text in zip(read, texts, strict=True) if each.is_date}
            self._numeric |= {each: text for each, text in dates.items() if each.form == "numeric"}
            self._forms |= {each.form for each in dates}
        self.is_dated = (self._days["report"].max(axis=1) > 0)[table.columns["report"].codes]

    def days(self, role: Role, rows: Rows, order: str) -> Counts:
        """The day numbers of a date column in the given rows, with 0 where there is no date."""
        by_code = self._days[role][:, ORDER.choices.index(order)]
        return by_code.take(self._table.columns[role].codes[rows])

    def lengths(self, rows: Rows, order: str) -> Counts:
        """The days that each row covers, or 0 where the file does not say."""
        if "end" not in self._days:
            return self._lengths.take(self._table.columns["report"].codes[rows])
        lengths = self.days("end", rows, order) - self.days("report", rows, order) + 1
        lengths[(lengths < 0) | (lengths > _LONGEST_PERIOD)] = 0
        # Some files end each period on the day that the next one starts.
        return np.maximum(lengths - 1, 0) if np.median(lengths) in (2, WEEK + 1) else lengths

    def order(self, answer: str | None, log: ReadingLog) -> str:
        """Decide whether the whole file's dates are day-first or month-first."""
        if "serial" in self._forms:
            log.note("Numbers in a column of dates were read as a spreadsheet's day numbers.")
        if self._swapped:
            log.note(
                f"A spreadsheet seems to have swapped day and month in {listed(self._swapped)} "
                "wherever the day is 12 or less. They were swapped back."
            )
        ambiguous = [text for (a, b, *_), text in self._numeric.items() if a != b]
        if not ambiguous:
            return ORDER.choices[0]
        proof = self._proof()
        if answer and proof and answer != proof[0]:
            raise log.unanswered(ORDER, f"the date {quoted(proof[1])} cannot be read {answer}")
        if answer:
            order, reason = answer, "as you chose"
        elif proof:
            order, reason = proof[0], f"because {quoted(proof[1])} fits no other order"
        elif steady := self._steady_order():
            order, reason = steady, "because only that order gives consecutive periods"
        else:
            raise log.unanswered(
                ORDER, f"dates such as {quoted(ambiguous[0])} can be read in two ways"
            )
        if answer or not proof:
            log.offer(ORDER, order)
        log.note(f"Dates were read {order}, {reason}.")
        return order

    def _proof(self) -> tuple[str, str] | None:
        """The only order that fits, and a date that shows it."""
        unambiguous = {
            "day-first": [text for each, text in self._numeric.items() if not each.month_first],
            "month-first": [text for each, text in self._numeric.items() if not each.day_first],
        }
        (_, contrary), (order, fitting) = sorted(unambiguous.items(), key=lambda pair: len(pair[1]))
        if len(contrary) > MAX_CONTRARY * len(fitting):
            raise InputError(
                f"the file mixes day-first and month-first dates, such as {quoted(fitting[0])} "
                f"and {quoted(contrary[0])}; write them all one way"
            )
        return (order, fitting[0]) if fitting else None

    def _steady_order(self) -> str | None:
        gaps = [np.diff(np.unique(days[days > 0])) for days in self._days["report"].T]
        if min(map(len, gaps)) < 2:
            return None
        for order, days in zip(ORDER.choices, self._days["report"].T, strict=True):
            dates = list(map(date_of, np.unique(days[days > 0])))
            if all(date.day == 1 for date in dates):
                # Read the other way, the firsts of a year's months are the first days of January.
                is_monthly = is_month_heading(self._table.columns["report"].heading)
                return order if is_monthly or dates[0].year < dates[-1].year else None
        steady = [np.isin(each, (1, 7)).mean() for each in gaps]
        clear = max(steady) >= 0.75 and min(steady) <= 0.25
        return ORDER.choices[np.argmax(steady)] if clear else None

    def check_undated(
        self, wanted: NDArray[np.bool_], options: ReadOptions, log: ReadingLog
    ) -> None:
        """Note the wanted rows that have no date, or raise if too many would be left out."""
        table, rows = self._table, np.flatnonzero(wanted & ~self.is_dated)
        column, dated = table.columns["report"], int(np.sum(wanted & self.is_dated))
        for reason, test in {
            "with totals": is_total,
            "with totals for a year": lambda text: bool(re.fullmatch(r"(19|20)\d\d", text)),
            "repeating the headings": column.heading.__eq__,
        }.items():
            matching = column.parsed(test, rows).astype(bool)
            table.note_left_out(rows[matching], reason, log)
            rows = rows[~matching]
        blank = column.parsed(is_blank, rows).astype(bool)
        if np.sum(~blank) > dated:
            where = table.where(rows[~blank])
            raise InputError(f"most of {quoted(column.heading)} cannot be read as dates ({where})")
        lost = len(rows)
        if table.counts:  # Rows with no count either are only notes, or days yet to come.
            lost = int(np.sum(np.abs(table.columns[table.counts[0]].parsed(number, rows)) > 0))
        is_many = lost >= 5 and lost > MAX_UNDATED * (lost + dated)
        if (is_many or self._loses_a_week(rows)) and not options.date_column:
            others = [each for each in table.layout.dates if each != column.heading]
            raise log.unanswered(
                DATE._replace(choices=(column.heading, *others)),
                f"{quoted(column.heading)} has no date in {lost:,} of {lost + dated:,} rows, "
                "which would be left out",
            )
        table.note_left_out(rows[blank], "with no date", log)
        table.note_left_out(rows[~blank], "whose date cannot be read", log)

    def _loses_a_week(self, undated: Rows) -> bool:
        """Whether cases are in a week 0, which no calendar that we know has."""
        table = self._table
        if "week" not in self._forms or not table.counts:
            return False
        is_zero = table.columns["report"].parsed(_WEEK_ZERO.fullmatch, undated).astype(bool)
        return bool((table.columns[table.counts[0]].parsed(number, undated[is_zero]) > 0).any())

    def usable(self, rows: Rows, order: str, log: ReadingLog) -> tuple[Rows, Counts]:
        """The dated rows that belong to the series, and their day numbers."""
        days = self.days("report", rows, order)
        self._table.note_left_out(rows[days == 0], f"whose date is not {order}", log)
        rows, days = rows[days > 0], days[days > 0]
        if not len(rows):
            raise InputError("no row has a date that can be read")
        outlier = _outliers(days) & (self.lengths(rows, order) <= WEEK)
        if outlier.any():
            reason = (
                f"far from all other dates, as if the year of {date_of(days[outlier][0])} is wrong"
            )
            self._table.note_left_out(rows[outlier], reason, log)
        rows, days = rows[~outlier], days[~outlier]
        return self._within_limits(rows, days, log)

    def _within_limits(self, rows: Rows, days: Counts, log: ReadingLog) -> tuple[Rows, Counts]:
        """The latest years that a file may cover, up to any last date that the user gave."""
        if (last := self._options.last) and np.ptp(days) >= MAX_FILE_DAYS - _LONGEST_PERIOD:
            kept = days <= max(last.toordinal() + WEEK, days.min())
            rows, days = rows[kept], days[kept]
        if (old := days <= days.max() - MAX_FILE_DAYS + _LONGEST_PERIOD).any():
            log.note(
                f"A series can cover {MAX_FILE_DAYS // 365} years, so it starts on "
                f"{date_of(days[~old].min())}. Give a last date to read earlier ones."
            )
        return rows[~old], days[~old]


def _with_years(
    read: list[DateFormat], texts: list[str], year: int | None, log: ReadingLog
) -> list[DateFormat]:
    short = [at for at, each in enumerate(read) if each.is_date and not each.has_year]
    whole = [each.day_first or each.month_first for each in read if each.is_date and each.has_year]
    if len(short) <= len(whole):
        is_numbered = any(each.form == "week" for each in read)
        if year and whole and not is_numbered and date_of(min(whole)).year != year:
            raise InputError(
                f"the file's own dates start in {date_of(min(whole)).year}, not {year}"
            )
        return read
    year = first_year(texts[short[0]], "dates", year, log)
    day_first = from_year([read[at].day_first for at in short], year)
    month_first = from_year([read[at].month_first for at in short], year)
    if not (day_first and month_first):
        raise InputError("the dates have no year, but fill a whole one; add the years to the file")
    corrected = list(read)
    for at, *days in zip(short, day_first, month_first, strict=True):
        corrected[at] = DateFormat(days[0], days[1], read[at].form, days=read[at].days)
    return corrected


def _outliers(days: Counts) -> NDArray[np.bool_]:
    """A mask of the isolated dates that probably have a mistyped year.

    They lie well outside the other dates, either by a year or more or in the same season of another
    year.
    """
    distinct, rows_on = np.unique(days, return_counts=True)
    cluster = np.cumsum(np.diff(distinct, prepend=distinct[0]) > STRAY_GAP)
    rows_in = np.bincount(cluster, rows_on)
    lone = (rows_in <= max(2, len(days) / 200)) & (rows_in <= rows_in.max() / 3)
    first, last = distinct[~lone[cluster]][[0, -1]]
    beyond = np.maximum(first - days, days - last)
    in_season = (days - first + 31) % 365.25 <= last - first + 62
    return np.asarray((beyond > 365) | ((beyond > 0) & in_season))


def _from_1904(date: DateFormat) -> DateFormat:
    if date.form != "serial":
        return date
    day = date.day_first + _DAYS_FROM_1900_TO_1904
    return date._replace(day_first=day, month_first=day)
