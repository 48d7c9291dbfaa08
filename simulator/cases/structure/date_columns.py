"""Finds dates that no one column spells out: years, seasons, weeks and months, down or across."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from simulator.cases.options import PLUS
from simulator.cases.parsing.date_parts import (
    figures,
    is_year,
    is_year_or_season,
    named_month,
    season_start,
)
from simulator.cases.parsing.dates import spelling
from simulator.cases.parsing.headings import Role, is_another_event, meanings
from simulator.cases.parsing.period_headings import (
    date_part,
    is_month_heading,
    is_week_heading,
    period_edge,
)
from simulator.cases.parsing.weeks import week_code
from simulator.cases.structure.layout import (
    Field,
    Layout,
    Sample,
    column_values,
    is_written_date,
    mostly,
)

_SPLITS = (
    ("year", "month", "day"),
    ("year", "week"),
    ("season", "week"),
    ("year", "month"),
    ("season", "month"),
)
_MIN_ACROSS = 3


def _week(text: str) -> int:
    """The number of a week that has no year, or 0."""
    week = week_code(text) or spelling(text).week
    return week.week if week and not week.year else 0


def _month(text: str) -> int:
    return named_month(text) or (_week(text) if _week(text) <= 12 else 0)


_FITS: dict[str, Callable[[str], bool]] = {
    "year": is_year_or_season,
    "season": lambda text: bool(season_start(text)),
    "month": lambda text: bool(_month(text)),
    "week": lambda text: bool(_week(text)),
    "day": lambda text: figures(text).isdecimal(),
}


def _parts(sample: Sample, row: int) -> dict[str, int]:
    """The first column for each part of a date, going by its heading and its cells."""
    return {
        part: at
        for at, heading in reversed(list(enumerate(sample[row])))
        if (part := date_part(heading)) and mostly(_FITS[part], column_values(sample, row, at))
    }


def _field(sample: Sample, row: int, *positions: int) -> Field:
    return Field(positions, PLUS.join(sample[row][at] for at in positions))


def cells_of(sample: Sample, row: int, field: Field) -> list[tuple[str, ...]]:
    """The field's cells in each row of the sample that has them all."""
    rows = (below for below in sample[row + 1 :] if len(below) > max(field.positions))
    found = (tuple(below[at] for at in field.positions) for below in rows)
    return [each for each in found if all(each)]


def split_date(sample: Sample, row: int) -> Field | None:
    """Columns that give a date between them, such as a year and a week."""
    found = _parts(sample, row)
    if {"year", "season", "week"} <= found.keys():
        rows = cells_of(sample, row, _field(sample, row, found["year"], found["week"]))
        # A year that stays the same from week 52 to week 2 is only the season's name.
        steps = {
            (_week(a[1]), _week(b[1])) for a, b in pairwise(dict.fromkeys(rows)) if a[0] == b[0]
        }
        if steps & {(52, 1), (53, 1)} and (1, 2) in steps:
            del found["year"]
    for parts in _SPLITS:
        if found.keys() >= set(parts):
            return _field(sample, row, *(found[part] for part in parts))
    return None


def numbered_periods(sample: Sample, row: int) -> Field | None:
    """A column of weeks or months in bare figures, or of months with no year."""
    for at, heading in enumerate(sample[row]):
        is_date_heading = any(each.role == "report" for each in meanings(heading))
        if is_week_heading(heading) or is_month_heading(heading) or is_date_heading:
            texts = column_values(sample, row, at)
            weeks = list(map(week_code, texts))
            needs_year = date_part(heading) != "week"
            if weeks and all(
                each and (each.year or not needs_year) for each in weeks[:-1] or weeks
            ):
                return _field(sample, row, at)
    month = _parts(sample, row).get("month")
    return None if month is None else _field(sample, row, month)


def dates_the_edition(sample: Sample, row: int, dates: Field, periods: Field) -> bool:
    """Whether a column's dates are when the table was issued, since each has several periods."""
    both = set(cells_of(sample, row, Field(dates.positions + periods.positions, "")))
    return len(both) >= 3 * len({each[0] for each in both}) > 0


def start_and_end(sample: Sample, row: int, report: Field) -> dict[Role, Field]:
    """Columns with the first and last day of each row's period, if the table has both."""
    edges = {
        edge: Field((at,), heading)
        for at, heading in reversed(list(enumerate(sample[row])))
        if (edge := period_edge(heading))
        and not is_another_event(heading)
        and mostly(is_written_date, column_values(sample, row, at))
    }
    is_one_of_them = (
        report in edges.values() or len(report.positions) > 1 or is_week_heading(report.heading)
    )
    if len(edges) < 2 or not is_one_of_them:
        return {}
    return {"report": edges["start"], "end": edges["end"]}


def periods_across(sample: Sample, row: int) -> tuple[list[int], Field | None]:
    """The columns headed by periods that only their run shows to be so, such as "Jan" or "2024".

    With them comes any column that completes their dates: of years, or of weeks or months.
    """
    headings, parts = sample[row], _parts(sample, row)
    within = parts.get("week", parts.get("month"))
    year = parts.get("year", parts.get("season"))
    years = [at for at, text in enumerate(headings) if is_year_or_season(text)]
    if years and within is not None and year is None:
        return years, _field(sample, row, within)
    beside = None if year is None else _field(sample, row, year)
    if run := _run(headings, named_month):
        return run, beside
    # Numbers across may also be ages, or the days of a month.
    are_ages = any(text.isdecimal() and not _week(text) for text in headings)
    if beside and within is None and not are_ages and (run := _run(headings, _week)):
        return run, beside
    return _run(headings, _coded_period), None


def _coded_period(text: str) -> int:
    """The week or month of a heading such as "202448" or "W7", or 0."""
    code = week_code(text)
    return code.week if code and (code.year or re.match("[wW]", text)) else 0


def _run(headings: Sequence[str], number: Callable[[str], int]) -> list[int]:
    """The positions of the headings that have a number, if these mostly go up in ones."""
    numbers = {at: each for at, text in enumerate(headings) if (each := number(text))}
    steps = [abs(b - a) for a, b in pairwise(numbers.values())]
    if len(numbers) < _MIN_ACROSS or steps.count(1) < 2 / 3 * len(steps):
        return []
    return list(numbers)


def possible_dates(layout: Layout) -> list[str]:
    """The choices for a table's dates, with those whose cells look the part first."""
    cells = {name: layout.column_values(at) for name, at in layout.positions.items()}
    pairs = [
        PLUS.join(pair)
        for pair in pairwise(cells)
        if mostly(is_year_or_season, cells[pair[0]]) and mostly(_FITS["week"], cells[pair[1]])
    ]
    return list(dict.fromkeys([*layout.dates, *pairs, *cells]))


def has_only_years(layout: Layout) -> bool:
    """Whether a table has a column of years, and nothing that could date a row within one."""
    if layout.row < 0 or layout.dates or "year" not in _parts(layout.sample, layout.row):
        return False
    texts = layout.column_values(_parts(layout.sample, layout.row)["year"])
    return mostly(is_year, texts) and all(a != b for a, b in pairwise(texts))
