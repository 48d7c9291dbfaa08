"""Reads a case file: guesses the layout, applies the user's answers and checks the result."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.cases.counting import checks, line_list, rates
from simulator.cases.counting.all_places import all_places
from simulator.cases.counting.amounts import LARGEST_COUNT, by_part_and_day
from simulator.cases.counting.counts import read_counts
from simulator.cases.counting.incomplete import first_incomplete
from simulator.cases.counting.kinds import cumulative_columns
from simulator.cases.counting.periods import check_one_kind, dated_within_months, periods_of
from simulator.cases.counting.timeline import Timeline
from simulator.cases.data import Cases, Reading
from simulator.cases.log import ReadingLog
from simulator.cases.options import ReadOptions
from simulator.cases.parsing.headings import PLACES, Role
from simulator.cases.rows import selection
from simulator.cases.rows.locations import MAX_PLACE_NAME, Locations
from simulator.cases.rows.status import real_cases
from simulator.cases.rows.strata import without_totals
from simulator.cases.rows.versions import latest_versions
from simulator.cases.structure.date_columns import has_only_years, possible_dates
from simulator.cases.structure.guessing import is_recognised
from simulator.cases.structure.layout import DATE
from simulator.cases.structure.sheets import Sheets
from simulator.cases.structure.table import CaseTable, Rows, Sheet
from simulator.documents import read_file
from simulator.errors import InputError, TooLargeError
from simulator.tables.cells import folded, number
from simulator.text import listed, plural, quoted

MAX_CASE_FILE_BYTES = 500 << 20
MAX_CASE_FILE_UNPACKED = 1000 << 20
NO_ANSWERS = ReadOptions()

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 5, 80
_ROLE_NAMES: dict[Role, str] = {
    "report": "the date",
    "travel": "the travel flag",
    "arrival": "the arrival date",
    "onset": "the onset date",
    "isolation": "the isolation date",
    "cases": "cases",
    "probable": "more cases",
    "local": "local cases",
    "imported": "imported cases",
    "deaths": "deaths",
    "unnamed": "the counts",
    "country": "the location",
    "province": "the region",
    "district": "the district",
    "end": "the last day",
    "incomplete": "the mark of incomplete counts",
    "status": "the case's status",
    "population": "the population",
}


class Preview(NamedTuple):
    """A table's first rows, with each column's name and the role assigned to the column."""

    columns: list[str]
    roles: list[str | None]
    rows: list[list[str]]


class _ChosenRows(NamedTuple):
    """A table of counts, once its location and its order of dates are settled."""

    table: CaseTable
    timeline: Timeline
    order: str
    rows: Rows
    everywhere: Rows
    """The wanted rows of all places."""
    parts: NDArray[np.intc]


class CaseFile:
    """A text file or a workbook. It is parsed again only when the columns' roles change."""

    def __init__(
        self, content: bytes, name: str = "", max_unpacked: int = MAX_CASE_FILE_UNPACKED
    ) -> None:
        if len(content) > max_unpacked:
            raise TooLargeError("file", max_unpacked)
        self._sheets, self._name = Sheets(content, max_unpacked), Path(name).name
        self._max_unpacked = max_unpacked
        self._parsed: tuple[object, CaseTable] | None = None

    def locations(self, options: ReadOptions = NO_ANSWERS) -> Locations:
        """The locations named in the file's columns of places."""
        log = ReadingLog()
        table, _ = self._table(options.replace(location=None), log)
        dated = Timeline(table, options, log).is_dated
        return Locations(table, dated, line_list.is_line_list(table))

    def preview(self, options: ReadOptions = NO_ANSWERS) -> Preview:
        layout = self._layouts(options, ReadingLog())[0][0].layout
        roles: dict[int, str] = {
            at: role for role, field in layout.fields.items() for at in field.positions
        }
        roles |= dict.fromkeys(layout.date_columns, "counts")
        width = min(len(layout.headings), _PREVIEW_COLUMNS)
        rows = [row for row in layout.sample[layout.row + 1 :] if any(row)][:_PREVIEW_ROWS]
        return Preview(
            list(layout.positions)[:width],
            [roles.get(at) for at in range(width)],
            [[text[:40] for text in [*row, *[""] * width][:width]] for row in rows],
        )

    def read(self, options: ReadOptions = NO_ANSWERS) -> Reading:
        """Read the file's cases, with notes on how they were read.

        Raises `NeedsAnswerError` if the file is ambiguous and `options` does not settle the
        question.
        """
        log = ReadingLog()
        table, named = self._table(options, log)
        _note_layout(table, log)
        table.check_shape(log)
        where = table.layout.conditions(options.where)
        wanted = selection.rows_where(table, where, log)
        timeline = Timeline(table, options, log)
        timeline.check_undated(wanted, options, log)
        wanted &= timeline.is_dated
        if not (table.counts or options.cases_column):
            checks.check_line_list(table, np.flatnonzero(wanted), log)
        answer = None if named else options.location
        location, rows, parts = selection.of_location(table, wanted, answer, log)
        order = timeline.order(options.date_order, log)
        fields: dict[str, Any]
        if line_list.is_line_list(table):
            rows = real_cases(table, rows, where, log)
            if table.counts:
                rows = without_totals(table, rows, log)
            fields = line_list.read_line_list(table, timeline, rows, order, log)
            cases = Cases.parse(fields | {"location": named or location})
        else:
            rows, days = timeline.usable(latest_versions(table, rows, parts, log), order, log)
            # If the location has its own columns, the unused counts are those of other places.
            if not named or named == table.sheet_names[0]:
                is_guessed = not (options.cases_column or options.counts)
                if is_guessed and (total := checks.fuller_total(table, rows, days)):
                    return self._read_total_instead(total, table.columns["cases"].heading, options)
                checks.check_counts(table, rows, days, options, log)
            chosen = _ChosenRows(table, timeline, order, rows, np.flatnonzero(wanted), parts)
            cases = self._counts(chosen, options, log).replace(location=named or location)
        if options.first or options.last:
            cases = cases.between(options.first, options.last)
        log.note(_totals(cases))
        return Reading(cases, tuple(log.notes), tuple(log.questions))

    def _read_total_instead(self, total: str, daily: str, options: ReadOptions) -> Reading:
        reading = self.read(options.replace(cases_column=[total], counts="cumulative"))
        why = f"{quoted(daily)} has gaps, so the running total {quoted(total)} was read instead."
        return reading._replace(notes=(why, *reading.notes))

    def _counts(self, chosen: _ChosenRows, options: ReadOptions, log: ReadingLog) -> Cases:
        table, timeline, order, rows, everywhere, parts = chosen
        rows, lengths = periods_of(table, timeline, rows, parts, order, log)
        days = timeline.days("report", rows, order)
        where = table.layout.conditions(options.where)
        are_totals = "cumulative" in (options.counts, table.columns[table.counts[0]].kind)
        if not lengths and not are_totals:
            days, lengths = dated_within_months(days)
        if not lengths:
            check_one_kind(table, rows, where, log)
        frame = by_part_and_day(table, rows, days, parts, where, log, is_running=are_totals)
        rates.check_labels(table, rows)
        name = checks.what_is_counted(table, rows, options, log)
        name = name or f"{self._name} {table.sheet_names[0]}"
        cumulative = cumulative_columns(table, frame, lengths, options.counts, log)
        has_daily_rows = 2 * len(np.unique(days)) > np.ptp(days) > 0
        fields, shift = read_counts(
            table,
            frame,
            lengths,
            cumulative,
            name,
            options,
            log,
            has_daily_rows=bool(has_daily_rows),
        )
        cases = Cases.parse(fields | {"population": _population(table, rows, parts)})
        # The date that the file gives to the first count.
        origin = cases.start.toordinal() - shift
        if incomplete := first_incomplete(table, rows, days, log):
            cases = cases.replace(incomplete_from=max(incomplete - origin, 0))
        if len(np.unique(parts[everywhere])) > len(np.unique(parts[rows])) and cases.total.any():
            everywhere = latest_versions(table, everywhere, parts, ReadingLog())
            dated = timeline.days("report", everywhere, order) - origin
            is_running = table.counts[0] in cumulative
            totals = all_places(table, everywhere, dated, parts, cases, is_running=is_running)
            cases = cases.replace(all_places=totals)
        return cases

    def _layouts(self, options: ReadOptions, log: ReadingLog) -> tuple[list[Sheet], str]:
        """The sheets with the options applied, and the location if a sheet or column names it."""
        sheets = self._sheets.choose(options, log)
        sheets = [each._replace(layout=each.layout.overruled(options)) for each in sheets]
        first, place = sheets[0], options.location
        if not place or options.location_column:
            return sheets, ""
        if folded(first.name) == folded(place):
            has_places = not first.layout.fields.keys().isdisjoint(PLACES)
            return sheets, "" if has_places else first.name
        has_counts = options.cases_column or options.local_column
        if not has_counts and (own := first.layout.for_place(place)):
            return [first._replace(layout=own)], place
        return sheets, ""

    def _table(self, options: ReadOptions, log: ReadingLog) -> tuple[CaseTable, str]:
        sheets, location = self._layouts(options, log)
        layout = sheets[0].layout
        if not is_recognised(layout):
            if has_only_years(layout):
                raise InputError(
                    "the rows are dated only by year, and we need counts by day, week or month"
                )
            cause = "no column is clearly the date of a report or of first symptoms"
            raise log.unanswered(DATE._replace(choices=tuple(possible_dates(layout))), cause)
        also = list(layout.conditions(options.where))
        key = [(each.name, each.layout.fields, each.layout.date_columns) for each in sheets], also
        if not self._parsed or self._parsed[0] != key:
            self._parsed = key, CaseTable(sheets, also, self._max_unpacked)
        return self._parsed[1], location[:MAX_PLACE_NAME]


def _population(table: CaseTable, rows: Rows, parts: NDArray[np.intc]) -> int | None:
    """The total population of the location's parts, if each part has one figure throughout."""
    if "population" not in table.columns:
        return None
    people = table.columns["population"].parsed(number, rows)
    _, first, part = np.unique(parts[rows], True, True)
    total = people[first].clip(0, LARGEST_COUNT + 1).sum()
    steady = np.array_equal(people, people[first][part])
    return round(total) if steady and 1 <= total <= LARGEST_COUNT else None


def _note_layout(table: CaseTable, log: ReadingLog) -> None:
    if table.is_wide:
        layout = "counts with a column for each date"
    else:
        layout = "a line list of cases" if line_list.is_line_list(table) else "counts by date"
    used = [
        f"{quoted(table.columns[role].heading)} as {meaning}"
        for role, meaning in _ROLE_NAMES.items()
        if role in table.columns and table.columns[role].heading
    ]
    columns = f" Read {listed(used, len(used))}." if used else ""
    log.note(f"The layout is {layout}.{columns}")
    if unused := [quoted(n) for n, at in table.layout.unused.items() if table.layout.headings[at]]:
        log.note(f"Columns not used: {listed(unused, 8)}.")


def read_cases(path: str | Path, **options: object) -> Reading:
    """Read the case file at `path`. The options are the fields of `ReadOptions`."""
    answers = ReadOptions.parse(options)
    return open_case_file(path).read(answers)


def open_case_file(path: str | Path) -> CaseFile:
    """Load the file at `path`, refusing one over the size limit."""
    content = read_file(path, MAX_CASE_FILE_BYTES)
    if len(content) > MAX_CASE_FILE_BYTES:
        raise TooLargeError("file", MAX_CASE_FILE_BYTES)
    return CaseFile(content, Path(path).name)


def _totals(cases: Cases) -> str:
    total, imported = int(cases.total.sum()), sum(cases.imported)
    found = []
    if total or cases.deaths is None:
        of_which = f" ({imported:,} imported)" if imported else ""
        found.append(plural(total, "case") + of_which)
    if cases.deaths is not None:
        found.append(plural(sum(cases.deaths), "death"))
    return f"In all, {listed(found)} from {cases.start} to {cases.end}."
