"""Tables of population, life expectancy, unmet need and comorbidity, joined by group and age."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from simulator.errors import InputError, TooLargeError
from simulator.fatality.rows import (
    COMORBIDITY,
    LIFE,
    MAX_AGE,
    POPULATION,
    RISK_MEASURES,
    UNMET,
    Band,
    FatalityRow,
    FatalityTable,
    rows_in,
    tables_in,
)
from simulator.tables import cells
from simulator.text import listed, quoted

MAX_FATALITY_BYTES = 200 << 10
MAX_FATALITY_GROUPS = 20

ByAge = Mapping[int, float]
"""Values by the lowest age of each band, youngest first. One band stands for every age."""


class PopulationGroup(NamedTuple):
    """One group's population by age, life expectancy, unmet need and comorbidity."""

    name: str
    population: ByAge
    life_expectancy: float
    unmet_need: ByAge
    comorbidity: ByAge


class FatalityTables(NamedTuple):
    """The groups read from a user's tables, and notes on how the tables were read."""

    groups: tuple[PopulationGroup, ...]
    notes: tuple[str, ...]


def read_tables(paths: Iterable[str | Path]) -> FatalityTables:
    files, remaining_bytes = [], MAX_FATALITY_BYTES
    for path in map(Path, paths):
        try:
            with path.open("rb") as file:
                content = file.read(remaining_bytes + 1)
        except OSError as error:
            raise InputError(f"cannot read {cells.as_text(path)}: {error.strerror}") from None
        files.append((path.name, content))
        if (remaining_bytes := remaining_bytes - len(content)) < 0:
            break
    return parse_tables(files)


def parse_tables(files: Sequence[tuple[str, bytes]]) -> FatalityTables:
    """Read and join the tables in files that are given as (name, content) pairs."""
    if sum(len(content) for _, content in files) > MAX_FATALITY_BYTES:
        raise TooLargeError("set of tables", MAX_FATALITY_BYTES)
    notes: list[str] = []
    found: dict[str, dict[str, dict[Band | None, float]]] = {each: {} for each in RISK_MEASURES}
    names: dict[str, str] = {}
    for name, content in files:
        for table in tables_in(quoted(cells.as_text(name)), content, notes):
            rows = list(rows_in(table, notes))
            for measure in filter(table.columns.__contains__, RISK_MEASURES):
                for row, value in _values(table, measure, rows, notes):
                    group = names.setdefault(_key(row.group), row.group)
                    band = None if measure == LIFE else row.band
                    if found[measure].setdefault(group, {}).setdefault(band, value) != value:
                        each = "one figure, at birth" if measure == LIFE else "one for each age"
                        raise InputError(
                            f"{row.where} gives {quoted(group)} a second, different {measure}; "
                            f"give each group {each}"
                        )
    _check_complete(found, list(names.values()))
    population, unmet, comorbidity = (
        _by_age(measure, found[measure], notes) for measure in (POPULATION, UNMET, COMORBIDITY)
    )
    for name, people in population.items():
        if len(people) < 2 or not any(people.values()):
            raise InputError(f"{quoted(name)} needs a population above 0, in two or more age bands")
    groups = (
        PopulationGroup(
            name, population[name], found[LIFE][name][None], unmet[name], comorbidity[name]
        )
        for name in names.values()
    )
    return FatalityTables(tuple(groups), tuple(dict.fromkeys(notes)))


def _key(group: str) -> str:
    """A group's name without capitals or accents, in which tables from different places differ."""
    return cells.folded(group) or group


def _decimal(text: str) -> float:
    """Parse a decimal number. Unlike in a count, the point in 81.125 cannot mark thousands."""
    bare = text.rstrip("% ")
    return cells.number(bare + "0" if re.fullmatch(r"\d+[.,]\d{3}", bare) else bare)


def _values(
    table: FatalityTable, measure: str, rows: Sequence[FatalityRow], notes: list[str]
) -> Iterator[tuple[FatalityRow, float]]:
    column = f"{quoted(table.heading(measure))} in {table.name}"
    filled = _rows_with_values(measure, rows, notes)
    texts = [row.texts[measure] for row in filled]
    values = list(map(_decimal, texts))
    if measure == POPULATION:
        low, high, wanted = 0, 1e10, "a number of people"
        counts = [cells.number(text.rstrip("% ")) for text in texts]
        # In an age structure given as percentages, 13.125 is a fraction like its neighbours.
        if not any(each % 1 > 0 for each in counts) or any(each > 100 for each in values):
            values = counts
            if any(map(cells.has_thousands_points, texts)):
                notes.append(f"Points in {column} were read as marking thousands.")
    elif measure == LIFE:
        low, high, wanted = 30, MAX_AGE, f"from 30 to {MAX_AGE} years, at birth"
    else:
        low, high, wanted = 0, 1, "a share from 0 to 1, or from 0% to 100%"
        if _in_percent(table.heading(measure), column, texts, notes):
            values = [each / 100 for each in values]
    for row, text, value in zip(filled, texts, values, strict=True):
        if not low <= value <= high:
            raise InputError(f"{row.where} has {quoted(text)} for {measure}; it must be {wanted}")
        yield row, value


def _rows_with_values(
    measure: str, rows: Sequence[FatalityRow], notes: list[str]
) -> list[FatalityRow]:
    """The rows with a value for `measure`. A value written once for a group holds at all ages."""
    groups: dict[str, list[FatalityRow]] = {}
    for row in rows:
        groups.setdefault(_key(row.group), []).append(row)
    kept = []
    for own in groups.values():
        filled = [row for row in own if not cells.is_blank(row.texts[measure])]
        gaps = [row for row in own if row.band and cells.is_blank(row.texts[measure])]
        if gaps and len(filled) == 1 and measure != POPULATION:
            notes.append(f"Where a group's {measure} is written once, it is used at every age.")
            filled = [filled[0]._replace(band=None)]
        elif gaps and filled and measure != LIFE:
            raise InputError(f"{gaps[0].where} has no {measure}; fill it in")
        kept += filled
    return kept


def _in_percent(heading: str, column: str, texts: Sequence[str], notes: list[str]) -> bool:
    bare = [value for text in texts if "%" not in text and (value := _decimal(text)) > 0]
    marked = bool(re.search("%|per ?cent|pct", " ".join([heading, *texts]), re.I))
    if marked and bare and max(bare) < 1:
        raise InputError(
            f"{column} is marked as percentages, but {max(bare):g} looks like a share; "
            'put "%" after every number, or take it out of the heading and the cells'
        )
    percent = marked or max(bare, default=0) > 1
    if texts and not marked:
        notes.append(f"Took {column} as {'percentages' if percent else 'shares: 0.2 is 20%'}.")
    return percent


def _check_complete(found: Mapping[str, Mapping[str, object]], names: Sequence[str]) -> None:
    if not names:
        raise InputError("the tables have no rows of figures")
    if absent := [measure for measure in RISK_MEASURES if not found[measure]]:
        reason = (
            "by age alone a younger group looks safer even when its risk is higher, so a partial "
            "figure would mislead"
            if found[POPULATION]
            else "each group's population by age is what weights the risk"
        )
        raise InputError(f"the tables lack {listed(absent)}: {reason}")
    if not 2 <= len(names) <= MAX_FATALITY_GROUPS:
        raise InputError(
            f"the tables must have 2 to {MAX_FATALITY_GROUPS} groups, not {len(names):,}"
        )
    for measure in RISK_MEASURES:
        if lacking := [quoted(name) for name in names if name not in found[measure]]:
            raise InputError(
                f"there is no {measure} for {listed(lacking)}; every group needs one, under the "
                "same name in every table"
            )


def _by_age(
    measure: str, groups: Mapping[str, Mapping[Band | None, float]], notes: list[str]
) -> dict[str, ByAge]:
    """Each group's values by age band. A figure for all ages is used only if none is by age."""
    result: dict[str, ByAge] = {}
    for name, values in groups.items():
        bands = sorted(filter(None, values), key=lambda band: band.first)
        for band, following in pairwise(bands):
            meets = band.last is None or following.first - band.last in (0, 1)
            if band.first == following.first or not meets:
                raise InputError(
                    f"the {measure} of {quoted(name)} has a gap or an overlap between the age "
                    f"bands that start at {band.first} and {following.first}"
                )
        result[name] = {band.first: values[band] for band in bands} or {0: values[None]}
    ages = sorted({age for each in result.values() for age in each})
    for name, each in result.items():
        if lacking := [age for age in ages if age not in each]:
            raise InputError(
                f"the {measure} of {quoted(name)} has no age band that starts at "
                f"{listed(lacking)}; give every group the same bands"
            )
    if len(ages) > 1:
        notes.append(f"The oldest age band was taken as {ages[-1]}+.")
    if ages[0]:
        younger = "are left out" if measure == POPULATION else "take the youngest band's figure"
        notes.append(f"The {measure} starts at age {ages[0]}, so younger people {younger}.")
    return result
