"""A guess at a table's layout from its first rows."""

from collections.abc import Sequence
from itertools import pairwise

from simulator.cases.options import PLUS
from simulator.cases.parsing.dates import spelling
from simulator.cases.parsing.headings import (
    COUNTS,
    DATES,
    HIGH_PENALTY,
    PERSONAL,
    PLACES,
    CountKind,
    Meaning,
    Role,
    is_another_event,
    is_case_flag,
    is_incomplete_flag,
    is_weekly,
    meanings,
)
from simulator.cases.parsing.period_headings import is_month_heading
from simulator.cases.parsing.travel import travelled
from simulator.cases.structure import date_columns
from simulator.cases.structure.layout import (
    Field,
    Layout,
    Sample,
    column_values,
    is_date,
    is_number,
    is_whole,
    is_written_date,
    mostly,
)
from simulator.tables import cells

SAMPLE_ROWS = 150
LAST_HEADER_ROW = 50
MAX_COLUMNS = 5000

_UNKNOWN_EVENT_PENALTY = 3
"""The penalty of a heading such as "date of rash"."""


def guess(rows: Sequence[Sequence[object]], counts: CountKind | None) -> Layout | None:
    """Guess the layout, taking as headings the row that explains the most columns.

    `counts` is the kind of count to prefer.
    """
    sample = [[cells.as_text(cell) for cell in row[:MAX_COLUMNS]] for row in rows]
    found = []
    for row in range(min(len(sample), LAST_HEADER_ROW)):
        across, rest = date_columns.periods_across(sample, row)
        if across and (layout := _periods_layout(sample, row, across, rest)):
            found.append(layout)
            break
        dated = [at for at, text in enumerate(sample[row]) if is_date(text)]
        could_be_words = not any(spelling(sample[row][at]).has_year for at in dated)
        if could_be_words and (layout := _long_layout(sample, row, counts)):
            found.append(layout)
            continue
        has_counts = any(each.fields.keys() & COUNTS for each in found)
        if not has_counts and (layout := _wide_layout(sample, row, dated)):
            found.append(layout)
        if found and dated:
            break
    return max(found, key=score, default=None) or _unrecognised_layout(sample, counts)


def score(layout: Layout) -> tuple[bool, int, int]:
    """A sort key for layouts, which is higher for one that explains more columns."""
    known = len(layout.fields) + len(layout.date_columns)
    return is_recognised(layout), known, sum(map(bool, layout.headings))


def is_recognised(layout: Layout) -> bool:
    """Whether the layout has report dates, in a column or as headings."""
    return bool(layout.date_columns) or "report" in layout.fields


def _long_layout(sample: Sample, row: int, counts: CountKind | None) -> Layout | None:
    fields = _fields(sample, row, counts)
    if "onset" in fields and (
        "report" not in fields or _date_penalty(fields["report"]) >= _UNKNOWN_EVENT_PENALTY
    ):
        fields["report"] = fields.pop("onset")
    split = date_columns.split_date(sample, row)
    is_monthly = split and len(split.positions) == 2 and is_month_heading(split.heading)
    if "report" not in fields and split and not (is_monthly and Layout(sample, row, {}).dates):
        fields["report"] = split
    if "report" not in fields and fields.keys() & COUNTS:
        dated = Layout(sample, row, fields).dates
        if len(dated) == 1:
            at = Layout(sample, row, fields).positions[dated[0]]
            fields["report"] = Field((at,), sample[row][at])
    numbered = date_columns.numbered_periods(sample, row)
    if "report" not in fields and numbered and not split:
        fields["report"] = numbered
    periods = split or numbered
    if "report" not in fields:
        return None
    if (
        periods
        and date_columns.dates_the_edition(sample, row, fields["report"], periods)
        and not Layout(sample, row, fields).rows_are_people
    ):
        fields["report"] = periods
    if fields.keys().isdisjoint(DATES[1:]):
        fields |= date_columns.start_and_end(sample, row, fields["report"])
    return Layout(sample, row, fields)


def _date_penalty(date: Field) -> int:
    return min(each.penalty for each in meanings(date.heading) if each.role == "report")


def _periods_layout(
    sample: Sample, row: int, across: list[int], rest: Field | None
) -> Layout | None:
    """The layout of a table with periods as headings, whose dates the column `rest` completes."""
    texts = [text for at in across[:3] + across[-3:] for text in column_values(sample, row, at)]
    if not mostly(is_number, texts):
        return None
    kept = (*PLACES, "population", "age", "sex")
    fields = {role: each for role, each in _fields(sample, row, None).items() if role in kept}
    is_taken = across[0] == 0 or (rest and rest.positions == (0,))
    if not fields.keys() - {"population"} and not is_taken:
        fields["country"] = Field((0,), sample[row][0])
    if rest:
        fields["report"] = rest
    return Layout(sample, row, fields, across)


def _wide_layout(sample: Sample, row: int, dated: list[int]) -> Layout | None:
    # Counts in the tens of thousands look like a spreadsheet's day numbers. Only the spacing
    # between them tells the two apart.
    headings = sample[row]
    written = [at for at in dated if is_written_date(headings[at])]
    dated = written or dated
    if len(dated) < 2 or len(dated) < sum(map(bool, headings)) / 4:
        return None
    if not (written or _steps([cells.number(headings[at]) for at in dated]) <= {1, 7, -1, -7}):
        return None
    return _periods_layout(sample, row, dated, None)


def _unrecognised_layout(sample: Sample, counts: CountKind | None) -> Layout | None:
    """The layout of a table with unrecognised headings, just above the first date or number."""
    top = sample[:LAST_HEADER_ROW]
    widest = max((sum(map(bool, row)) for row in top), default=0)
    for looks_like_data in (is_written_date, is_number):
        for at, row in enumerate(top):
            if 2 * sum(map(bool, row)) > widest and any(map(looks_like_data, row)):
                above = at - 1
                while above >= 0 and any(map(is_written_date, top[above])):  # A sparse row of data.
                    above -= 1
                above = above if above >= 0 and any(top[above]) else -1
                fields = _fields(sample, above, counts) if above >= 0 else {}
                layout = Layout(sample, above, fields)
                if len(layout.dates) == 1 and not is_another_event(layout.dates[0]):
                    name = layout.dates[0]
                    fields["report"] = Field((layout.positions[name],), name)
                return Layout(sample, above, fields) if widest > 1 or layout.dates else None
    return None


def _fields(sample: Sample, row: int, counts: CountKind | None) -> dict[Role, Field]:
    candidates: list[tuple[Meaning, Field]] = []
    for at, heading in enumerate(sample[row]):
        if possible := meanings(heading):
            texts = column_values(sample, row, at)
            if meaning := next((each for each in possible if _suits(each, heading, texts)), None):
                candidates.append((meaning, Field((at,), heading, meaning.kind)))

    def penalty(pair: tuple[Meaning, Field]) -> tuple[bool, int, bool, bool]:
        """A sort key for columns that compete for a role, with the best first.

        A date that never changes is the file's own date, and a weekly count may be a rolling sum.
        """
        meaning, field = pair
        texts = column_values(sample, row, field.positions[0])
        is_fractional = meaning.role in COUNTS and bool(texts) and not mostly(is_whole, texts)
        is_constant = meaning.role == "report" and len(set(texts)) == 1
        is_doubtful = is_weekly(field.heading) or "incidence" in cells.folded(field.heading)
        return is_fractional, meaning.penalty, is_constant, is_doubtful

    candidates.sort(key=penalty)
    fields: dict[Role, Field] = {}
    for meaning, field in candidates:
        first = fields.setdefault(meaning.role, field)
        if first.kind == "unsaid" and field.kind == "cumulative":
            fields[meaning.role] = first._replace(kind="daily")
    if counts == "cumulative" and all(fields[r].kind == "daily" for r in fields.keys() & COUNTS):
        running = [(m.role, f) for m, f in candidates if m.kind in ("cumulative", "total")]
        fields |= dict(reversed(running))
    deaths = [meaning.penalty for meaning, _ in candidates if meaning.role == "deaths"]
    if len(deaths) > 1 and HIGH_PENALTY <= deaths[0] == deaths[1]:
        # Each column of deaths is for one place or group, and the cases may be for another.
        del fields["deaths"]
    _add_up_sources(fields, candidates)
    return _without_false_counts(fields, sample, row)


def _add_up_sources(fields: dict[Role, Field], candidates: list[tuple[Meaning, Field]]) -> None:
    """Add up cases given only by source, such as households and health care, as local cases."""
    cases = [(meaning, field) for meaning, field in candidates if meaning.role == "cases"]
    if len(cases) > 1 and all(meaning.is_part for meaning, _ in cases):
        kind = fields.pop("cases").kind
        parts = [
            f for m, f in candidates if f.kind == kind and (m.is_part or f is fields.get("local"))
        ]
        positions = tuple(each.positions[0] for each in parts)
        fields["local"] = Field(positions, PLUS.join(each.heading for each in parts), kind)


def _without_false_counts(fields: dict[Role, Field], sample: Sample, row: int) -> dict[Role, Field]:
    """Drop numbers that only number the rows, repeat other counts, or mark cases with 0 or 1."""
    for role in fields.keys() & ("cases", "unnamed"):
        numbers = [
            cells.number(text) for text in column_values(sample, row, fields[role].positions[0])
        ]
        of_people = fields.keys() & PERSONAL or cells.folded(fields[role].heading) == "case"
        if of_people and len(numbers) > 2 and _steps(numbers) in ({1}, {-1}):
            fields["identifier"] = fields.pop(role)
        elif set(numbers) == {0, 1} and is_case_flag(fields[role].heading):
            others = {name: each for name, each in fields.items() if name != role}
            if Layout(sample, row, others).rows_are_people:
                del fields[role]
    counts = fields.keys() & COUNTS
    if counts & {"cases", "local", "imported", "deaths"} or "identifier" in fields:
        fields.pop("unnamed", None)
    if "cases" in fields and {"local", "imported"} <= counts:
        del fields["cases"]
    heading = cells.folded(fields["cases"].heading) if "cases" in fields else ""
    if "confirmed" not in heading or "probable" in heading:
        fields.pop("probable", None)
    if counts and counts <= {"imported", "deaths"}:
        marks = {
            text
            for role in counts
            for text in column_values(sample, row, fields[role].positions[0])
        }
        if marks <= {"0", "1", "0.0", "1.0"} and ("imported" in counts or fields.keys() & PERSONAL):
            fields.pop("deaths", None)
            if flag := fields.pop("imported", None):
                fields.setdefault("travel", flag)
    return fields


def _suits(meaning: Meaning, heading: str, texts: list[str]) -> bool:
    if meaning.role == "report":
        return mostly(is_date, texts)
    if meaning.role in DATES:
        return not texts or mostly(is_date, texts)
    if meaning.role in COUNTS:
        return not texts or mostly(is_number, texts)
    if meaning.role == "travel":
        return mostly(lambda text: travelled(text) is not None, texts) or not (
            texts or meaning.penalty
        )
    if meaning.role == "incomplete":
        is_yes_or_no = bool(texts) and all(travelled(text) is not None for text in texts)
        return is_yes_or_no or (is_incomplete_flag(heading) and len(set(texts)) <= 1)
    if meaning.role == "identifier":
        return len(set(texts)) >= 0.9 * len(texts)
    if meaning.role == "status":
        return not any(map(travelled, texts))
    return not mostly(is_written_date, texts) or meaning.role == "age"


def _steps(numbers: list[float]) -> set[float]:
    return {after - before for before, after in pairwise(numbers)}
