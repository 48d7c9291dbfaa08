"""Margins from a folder of a user's tables."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from simulator.errors import InputError
from simulator.network.population.margins import (
    ADULT,
    LARGEST_DWELLING,
    LARGEST_GROUP,
    NATION,
    OLDEST,
    Margins,
)
from simulator.network.population.tables import AGE_COLUMN, CensusRow, CensusTable, tables_in
from simulator.tables import cells
from simulator.text import listed, plural, quoted

SUFFIXES = ".csv", ".tsv", ".txt", ".xlsx"
OPEN_BAND_SPAN = 10
"""Assumption: a band such as 200+ ends at this many times its mean."""

Note = Callable[[str], None]


class _Figures(NamedTuple):
    field: Any
    """The field of `Margins`, as JSON."""
    people: int


def read_margins(folder: str | Path, note: Note = lambda sentence: None) -> Margins:
    """Read `Margins` from a folder of tables. Absent tables keep the built-in figures.

    `note` is called with sentences that say what was read and what was assumed.
    """
    found: dict[str, _Figures] = {}
    files: dict[str, str] = {}
    for path in _paths(Path(folder), note):
        name = f'"{cells.as_text(path.name)}"'
        with _prefix_errors(name):
            for table in tables_in(path):
                if table.kind in found:
                    raise InputError(
                        f"there is a second table of {_label(table.kind)}, after the one in "
                        f"{files[table.kind]}; keep one"
                    )
                note(f"Read {_label(table.kind)} from {name}: {plural(len(table.rows), 'row')}.")
                if table.left_out:
                    note(f"Left out totals, units or remarks there (row {listed(table.left_out)}).")
                found[table.kind], files[table.kind] = _READERS[table.kind](table, note), name
                if not found[table.kind].people:
                    raise InputError("the table counts nobody")

    fields = _merge_tables(found, files, note)
    try:
        return Margins.parse(fields)
    except InputError as error:
        faulty = [files.get(path.partition(".")[0]) for path in error.fields]
        names = dict.fromkeys(filter(None, faulty) if any(faulty) else files.values())
        raise InputError(f"in {listed(list(names))}, {error}") from None


def _paths(folder: Path, note: Note) -> list[Path]:
    try:
        # Systems and spreadsheets leave hidden files and locks beside a table.
        paths = sorted(each for each in folder.iterdir() if not each.name.startswith((".", "~")))
    except OSError as error:
        raise InputError(f"cannot read {cells.as_text(folder)}: {error.strerror}") from None
    tables = [
        path
        for path in paths
        if path.suffix.lower() in SUFFIXES and path.stem.lower() != "readme" and path.is_file()
    ]
    if not tables:
        raise InputError(f"{cells.as_text(folder)} has no CSV, TSV or .xlsx files")
    if others := [quoted(cells.as_text(path.name)) for path in paths if path not in tables]:
        note(f"Did not read {listed(others)}.")
    return tables


@contextmanager
def _prefix_errors(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"in {name}, {error}") from None


def _label(kind: str) -> str:
    return "household composition" if kind == "composition" else kind.replace("_", " ")


def _merge_tables(
    found: Mapping[str, _Figures], files: Mapping[str, str], note: Note
) -> dict[str, Any]:
    fields = {kind: figures.field for kind, figures in found.items()}
    if table := fields.get("composition"):
        note("Household sizes follow the table of composition.")
        if "ages" not in fields:
            note("So do ages, as there is no table of them.")
            shares = np.dot(table["shares"], table["occupants"]).tolist()
            fields["ages"] = {"bands": table["bands"], "shares": shares}

    total_kinds = ["ages", "regions", "districts", "composition", "household_sizes"]
    total_kind = next(filter(found.__contains__, total_kinds), None)
    people = found[total_kind].people if total_kind else NATION
    source = f"the {people:,} people in {files[total_kind]}" if total_kind else f"{people:,} people"
    for kind in filter(found.__contains__, ["schools", "workplaces"]):
        if found[kind].people > people:
            raise InputError(f"in {files[kind]}, the {kind} hold more than {source}")
        note(f"The {kind} hold {found[kind].people / people:.1%} of {source}.")
        fields[kind] = [band | {"share": band["share"] / people} for band in fields[kind]]

    # A table of composition is optional, and also gives the sizes of households.
    given = {*fields, "composition"}
    if "composition" in fields:
        given.add("household_sizes")
    if absent := [_label(kind) for kind in _READERS if kind not in given]:
        note(f"Kept the built-in figures for {listed(absent, len(absent))}.")
    return fields


def _sorted_bands(rows: Sequence[CensusRow], most: int) -> list[tuple[int, int | None, CensusRow]]:
    bands = sorted(((*row.band(most), row) for row in rows), key=lambda each: each[0])
    for (_, high, row), (low, _, following) in pairwise(bands):
        if high is None or high >= low:
            raise InputError(f"the bands in rows {row.number} and {following.number} overlap")
    return bands


def _ages(table: CensusTable, note: Note) -> _Figures:
    bands = _sorted_bands(table.rows, OLDEST)
    _check_ages_meet([(low, high) for low, high, _ in bands], note)
    counts = [row.count(1) for _, _, row in bands]
    return _Figures({"bands": [low for low, _, _ in bands], "shares": counts}, sum(counts))


def _check_ages_meet(bands: Sequence[tuple[int, int | None]], note: Note) -> None:
    """Refuse age bands with gaps or overlaps. A band with only a lowest age runs to the next."""
    if len(bands) < 2 or bands[0][0]:
        raise InputError("there must be two or more age bands, the first of them from 0")
    for (low, high), (following, _) in pairwise(bands):
        if low == following or high not in (None, low, following - 1):
            raise InputError(f"the age bands from {low} and {following} overlap or leave a gap")
    if bands[-1][1] is not None:
        note(f"Took the oldest age band as {bands[-1][0]}+.")


def _household_sizes(table: CensusTable, note: Note) -> _Figures:
    counts: list[int] = []
    for low, high, row in _sorted_bands(table.rows, LARGEST_DWELLING):
        if not low or high not in (low, None):
            raise row.fault(0, "a household's size; it must be one number, from 1")
        if high is None:
            note(f"Took households of {low} or more as {low}.")
        counts += [0] * (low - 1 - len(counts)) + [row.count(1)]
    return _Figures(counts, sum(size * count for size, count in enumerate(counts, 1)))


def _composition(table: CensusTable, note: Note) -> _Figures:
    matches = filter(None, (re.fullmatch(AGE_COLUMN, heading) for heading in table.headings))
    limits = [(int(each[1]), int(each[2]) if each[2] else None) for each in matches]
    columns = sorted(range(len(limits)), key=lambda column: limits[column][0])
    _check_ages_meet([limits[column] for column in columns], note)
    bands = [limits[column][0] for column in columns]
    first_with_adults = sum(low <= ADULT for low in bands) - 1

    kinds: dict[tuple[int, ...], int] = {}
    for row in table.rows:
        occupants = tuple(row.count(column, LARGEST_DWELLING) for column in columns)
        if occupants in kinds:
            raise InputError(f"row {row.number} repeats an earlier kind of household")
        kinds[occupants] = row.count(-1)
    kept = {kind: count for kind, count in sorted(kinds.items()) if any(kind[first_with_adults:])}
    if excluded := sum(kinds.values()) - sum(kept.values()):
        note(f"Left out {plural(excluded, 'household')} with nobody old enough to be an adult.")
    field = {"bands": bands, "occupants": list(kept), "shares": list(kept.values())}
    return _Figures(field, sum(sum(kind) * count for kind, count in kept.items()))


def _largest_first(table: CensusTable) -> list[tuple[str, int]]:
    places: dict[str, tuple[str, int]] = {}
    for row in table.rows:
        name = row.texts[0]
        if not name or name.casefold() in places:
            raise row.fault(0, "a name; each place needs its own")
        places[name.casefold()] = name, row.count(1)
    return sorted(places.values(), key=lambda place: (-place[1], place[0]))


def _regions(table: CensusTable, note: Note) -> _Figures:
    places = _largest_first(table)
    regions = [{"name": name, "share": people} for name, people in places]
    return _Figures(regions, sum(people for _, people in places))


def _districts(table: CensusTable, note: Note) -> _Figures:
    counts = [people for _, people in _largest_first(table)]
    return _Figures(counts, sum(counts))


def _schools(table: CensusTable, note: Note) -> _Figures:
    def as_band(row: CensusRow) -> CensusRow:
        upper = "+" if cells.is_blank(row.texts[1]) else f"-{row.count(1, LARGEST_GROUP)}"
        return CensusRow(row.number, [f"{row.count(0, LARGEST_GROUP)}{upper}", *row.texts[2:]])

    return _size_bands(table._replace(rows=list(map(as_band, table.rows))), note)


def _size_bands(table: CensusTable, note: Note) -> _Figures:
    """Size bands from rows of (band, groups, people). Shares are still counts of people."""
    bands, total = [], 0
    for low, high, row in _sorted_bands(table.rows, LARGEST_GROUP):
        groups, people = row.count(1), row.count(2)
        if not people:
            continue
        if not groups or high == 0:
            raise InputError(f"row {row.number} has {people:,} people, but nowhere to put them")
        low, mean = max(low, 1), people / groups
        if high is None:
            high = min(round(OPEN_BAND_SPAN * max(low, mean)), LARGEST_GROUP)
            note(f"Took the band of {low:,} or more to end at {high:,}.")
        # Published counts are rounded, which can put a mean a little outside its band.
        if not 0.8 * low <= mean <= 1.25 * high:
            raise InputError(
                f"row {row.number} has a mean size of {mean:,.1f}, which is outside its band of "
                f"{low:,} to {high:,}"
            )
        mean = min(max(mean, low), high)
        bands.append({"smallest": low, "largest": high, "mean": mean, "share": people})
        total += people
    return _Figures(bands, total)


_READERS: Mapping[str, Callable[[CensusTable, Note], _Figures]] = {
    "ages": _ages,
    "household_sizes": _household_sizes,
    "composition": _composition,
    "regions": _regions,
    "districts": _districts,
    "schools": _schools,
    "workplaces": _size_bands,
}
