"""Checks of a guessed layout against the rest of the table. A mismatch becomes a question."""

import numpy as np
import pandas as pd

from simulator.cases.counting.choices import which_column
from simulator.cases.counting.kinds import SERIES
from simulator.cases.counting.rates import only_rates
from simulator.cases.log import ReadingLog
from simulator.cases.options import NO_COLUMN, PLUS, FileQuestion, ReadOptions
from simulator.cases.parsing.headings import (
    CASE_ROLES,
    HIGH_PENALTY,
    PERSONAL,
    Meaning,
    Role,
    is_bound,
    is_rate,
    is_weekly,
    meanings,
    mentions_cases,
    names_another_thing,
)
from simulator.cases.rows.strata import MAX_MISMATCH, adds_up
from simulator.cases.series import could_be_cumulative
from simulator.cases.structure.layout import is_number, is_whole, mostly
from simulator.cases.structure.table import CaseTable, Column, Rows
from simulator.tables.cells import number
from simulator.text import listed, quoted
from simulator.values import MAX_COUNT, Counts, Floats

_GAP_SHARE = 0.05
_WHICH = "Which column counts the cases?"
_WHICH_OR_NONE = f"{_WHICH} (none if each row is one)"


def check_line_list(table: CaseTable, rows: Rows, log: ReadingLog) -> None:
    """Ask which column counts cases, if a supposed line list looks like a table of counts.

    Counts under an unknown heading must not be read as one case a row.
    """
    layout = table.layout
    if layout.rows_are_people or len(rows) < 2:
        return
    numbers = [name for name in layout.unused if _holds_numbers(table, name)]
    values = {
        name: np.nan_to_num(table.spare[name].parsed(number, rows)) for name in layout.numbers
    }
    likely = [name for name, each in values.items() if _could_be_counts(each)]

    def each_row_differs(besides: str = "") -> bool:
        """Whether nearly every row is unique, ignoring the column `besides`.

        People share dates, places and ages, but a table of counts has each group once.
        """
        spare = [table.spare[name] for name in (*layout.labels, *likely) if name != besides]
        codes = {at: each.codes[rows] for at, each in enumerate([*table.columns.values(), *spare])}
        return bool(pd.DataFrame(codes).duplicated().mean() < 0.1)

    rates = [name for name in numbers if is_rate(name)]
    fractions = [
        name
        for name in numbers
        if not mostly(is_whole, layout.column_values(layout.positions[name]))
    ]
    is_regular = layout.has_as_many_rows_each_day() and each_row_differs()
    if is_regular and not rates and len(fractions) == len(numbers):
        rates = fractions
    if rates and not likely and "identifier" not in layout.fields:
        raise only_rates(rates)
    if layout.fields.keys().isdisjoint(PERSONAL):
        is_mostly_numbers = 2 * len(numbers) > len(layout.positions)
        has_counts = bool(likely or (numbers and (is_mostly_numbers or each_row_differs())))
    else:
        has_counts = any(map(each_row_differs, likely[:5]))
    if has_counts:
        others = [name for name in numbers if name not in likely]
        raise log.unanswered(
            which_column(layout, _WHICH_OR_NONE, likely or others, *others, NO_COLUMN),
            "the file has counts by date, but no column of cases or deaths that we know",
        )


def check_counts(
    table: CaseTable, rows: Rows, days: Counts, options: ReadOptions, log: ReadingLog
) -> None:
    """Ask which column counts cases, if the table's numbers cast doubt on the guess."""

    def by_day(column: Column) -> Floats:
        values = pd.Series(column.parsed(number, rows), dtype=float)
        return values.where(values.abs() <= MAX_COUNT).groupby(days).sum().to_numpy()

    if table.is_wide:
        return
    used = {role: by_day(table.columns[role]) for role in table.counts if role in CASE_ROLES}
    _check_subtraction(table, used, log)
    if options.cases_column or options.local_column:
        return
    if "cases" in used:
        _check_rolling(table, used["cases"], np.unique(days), log)
    _check_probable(table, used, log)
    fields = table.layout.fields
    if used and table.layout.rows_are_people and {"identifier", "onset"} <= fields.keys():
        heading = table.columns[table.counts[0]].heading
        raise log.unanswered(
            FileQuestion("cases_column", _WHICH_OR_NONE, (heading, NO_COLUMN)),
            f"the rows look like people, yet {quoted(heading)} looks like a count",
        )
    added = [role for role in used if "cases" not in used or role in ("cases", "probable")]
    cases = sum((used[role] for role in added), np.zeros(len(np.unique(days))))
    headings, candidates = [table.columns[role].heading for role in added], table.layout.numbers
    if cases.any() and "cases" in used and _meaning(headings[0]).penalty < HIGH_PENALTY:
        # A clear heading is trusted, unless its column is one class of cases among several, or one
        # of two running totals, such as active cases and all cases so far.
        candidates = [
            name
            for name in candidates
            if ("probable" in used and meanings(name))
            or _is_another_total(_meaning(name), table.columns["cases"], cases)
        ]
    spare = {name: by_day(table.spare[name]) for name in candidates if not is_bound(name)}
    spare = {name: each for name, each in spare.items() if _could_be_counts(each)}
    others = [
        name
        for name, each in spare.items()
        if not any(_same_counts(each, counts) for counts in (cases, *used.values()))
    ]
    confirmed = len(added) > 1 and any(_same_counts(each, cases) for each in spare.values())
    if cases.any():
        if not others or confirmed or adds_up(cases, np.sum([spare[n] for n in others], axis=0)):
            return
        cause = f"{listed(list(map(quoted, others)))} could also count cases"
        if len(added) > 1 and _meaning(others[0]).penalty < HIGH_PENALTY:
            cause = f"{listed(list(map(quoted, headings)))} do not add up to {quoted(others[0])}"
        names, last = [*headings, *others], [PLUS.join(headings)]
    else:
        doubtful = [
            name
            for name in table.layout.unused
            if name not in candidates and mentions_cases(name) and _holds_numbers(table, name)
        ]
        wants_deaths = options.deaths_column or options.series == "deaths"
        if wants_deaths or "deaths" not in table.columns or not (others or doubtful):
            return
        cause = "the file has deaths but no cases"
        names, last = others, [*doubtful, NO_COLUMN]
    raise log.unanswered(which_column(table.layout, _WHICH, names, *last), cause)


def fuller_total(table: CaseTable, rows: Rows, days: Counts) -> str | None:
    """A running total that agrees with the daily column, and also holds what its gaps leave out."""
    if table.is_wide or "cases" not in table.columns or table.columns["cases"].kind != "daily":
        return None
    daily = pd.Series(table.columns["cases"].parsed(number, rows), dtype=float).groupby(days).sum()
    for name in table.layout.numbers:
        meaning = _meaning(name)
        if meaning.role != "cases" or meaning.penalty >= HIGH_PENALTY or meaning.kind == "daily":
            continue
        totals = pd.Series(table.spare[name].parsed(number, rows), dtype=float)
        rises = totals.groupby(days).sum(min_count=1).dropna().diff().dropna()
        given = daily[rises.index]
        agrees = (rises == given)[given > 0]
        if len(agrees) and agrees.mean() > 0.8 and rises.sum() > (1 + _GAP_SHARE) * given.sum():
            return name
    return None


def what_is_counted(table: CaseTable, rows: Rows, options: ReadOptions, log: ReadingLog) -> str:
    """Return "cases" or "deaths" if a label says what a column such as "value" counts, else ""."""
    if "unnamed" not in table.columns:
        return ""
    labels = [*table.spare.values(), *filter(None, [table.columns.get("status")])]
    for column in (each for each in labels if each.heading not in table.layout.numbers):
        codes = np.unique(column.codes[rows])
        text = column.texts[codes[0]] if len(codes) == 1 else ""
        if names_another_thing(text) and not (options.series or options.where):
            raise log.unanswered(SERIES, f"{quoted(column.heading)} says {quoted(text)}")
        if named := [each.role for each in meanings(text) if each.role in ("cases", "deaths")]:
            return named[0]
    return ""


def _check_subtraction(table: CaseTable, used: dict[Role, Floats], log: ReadingLog) -> None:
    """Ask for another column if local or imported cases exceed the cases that should hold them."""
    for part in (role for role in used if role in ("imported", "local")):
        if (
            "cases" not in used
            or table.columns["cases"].kind != table.columns[part].kind != "unsaid"
        ):
            continue
        whole = used["cases"] + used.get("probable", 0)
        if np.maximum(used[part] - np.maximum(whole, 0), 0).sum() > MAX_MISMATCH * abs(whole.sum()):
            cases, some = table.columns["cases"].heading, table.columns[part].heading
            if could_be_cumulative(used[part].astype(int)) > could_be_cumulative(whole.astype(int)):
                raise log.unanswered(
                    which_column(table.layout, _WHICH, [cases]),
                    f"{quoted(some)} seems to be a running total, so cannot be part of "
                    f"{quoted(cases)}, which is not",
                )
            rest = "local" if part == "imported" else "imported"
            raise log.unanswered(
                FileQuestion(f"{rest}_column", f"Which column counts the {rest} cases?", (cases,)),
                f"{quoted(some)} is at times more than {quoted(cases)}, so cannot be part of it",
            )


def _check_probable(table: CaseTable, used: dict[Role, Floats], log: ReadingLog) -> None:
    """Ask before adding probable cases that outnumber the confirmed, since they may hold them."""
    if used.keys() >= {"cases", "probable"} and used["probable"].sum() > used["cases"].sum():
        confirmed, probable = table.columns["cases"].heading, table.columns["probable"].heading
        raise log.unanswered(
            which_column(table.layout, _WHICH, [confirmed, probable]),
            f"{quoted(probable)} outnumbers {quoted(confirmed)}, so may already hold those cases",
        )


def _check_rolling(table: CaseTable, cases: Floats, days: Counts, log: ReadingLog) -> None:
    """Ask for another column if a weekly count appears on most days.

    Such a rolling sum holds each case seven times.
    """
    heading, gaps = table.columns["cases"].heading, np.diff(days[cases != 0])
    if is_weekly(heading) and len(gaps) > 2 and np.mean(gaps == 1) > 0.5:
        raise log.unanswered(
            FileQuestion("cases_column", _WHICH, (*table.layout.numbers, heading)),
            f"{quoted(heading)} has a count on most days, so may be a rolling sum of seven",
        )


def _is_another_total(candidate: Meaning, column: Column, cases: Floats) -> bool:
    if (candidate.role, candidate.kind) != ("cases", "total"):
        return False
    if column.kind == "total":
        return candidate.penalty < HIGH_PENALTY
    return column.kind == "unsaid" and could_be_cumulative(cases.astype(int))


def _meaning(heading: str) -> Meaning:
    found = (each for each in meanings(heading) if each.role in CASE_ROLES)
    return next(found, Meaning("unnamed", HIGH_PENALTY))


def _holds_numbers(table: CaseTable, name: str) -> bool:
    return mostly(is_number, table.layout.column_values(table.layout.positions[name]))


def _could_be_counts(values: Floats) -> bool:
    """Whether the values could be counts, and are not a rate, a constant or row numbers."""
    steps = np.diff(values.clip(-MAX_COUNT, MAX_COUNT))
    is_regular = len(steps) > 2 and (steps == steps[0]).all() and steps[0] in (0, 1, 7)
    return bool(values.any() and (values == np.rint(values)).all() and not is_regular)


def _same_counts(a: Floats, b: Floats) -> bool:
    """Whether two series match, either directly or with one as the running total of the other."""
    running = len(a) > 2 and (adds_up(a[1:], np.diff(b)) or adds_up(b[1:], np.diff(a)))
    return bool(a.any() and b.any() and (adds_up(a, b) or running))
