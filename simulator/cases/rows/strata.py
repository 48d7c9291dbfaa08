"""Rows of counts that share a date: groups to add up, their total, or different things."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from simulator.cases.log import ReadingLog
from simulator.cases.options import EVERY_VALUE, FileQuestion
from simulator.cases.parsing.headings import (
    GROUPS,
    PLACES,
    Role,
    is_code,
    meanings,
    names_what_is_counted,
)
from simulator.cases.structure.table import CaseTable, Column, Rows
from simulator.errors import InputError
from simulator.tables.cells import folded, is_total, number
from simulator.text import listed, quoted

Conditions = Mapping[str, Sequence[str]]
"""By heading, the values that the user keeps."""

MAX_CHOICES = 1000
MAX_MISMATCH = 0.02
"""The share by which parts may differ from their total.

Published parts miss their total a little, through late corrections and unknown groups.
"""

_DIVIDING: tuple[Role, ...] = (*GROUPS, "travel")
_MAX_MEASURES = 12
_STATUSES = {"confirmed", "probable"}


def which_rows(heading: str, values: Sequence[str]) -> FileQuestion:
    """The question that asks which of a column's values to keep."""
    choices = (f"{heading}={each}" for each in [*sorted(set(values))[:MAX_CHOICES], EVERY_VALUE])
    return FileQuestion("where", f"Which “{heading}”? (* adds them all)", tuple(choices))


def adds_up(whole: NDArray[np.number], parts: NDArray[np.number]) -> bool:
    """Whether `parts` matches `whole` to within `MAX_MISMATCH`."""
    return bool(np.abs(whole - parts).sum() <= MAX_MISMATCH * np.abs(whole).sum())


class Strata:
    """Reduces rows that share a place and date to one, by adding groups and dropping totals."""

    def __init__(self, table: CaseTable, frame: pd.DataFrame, rows: Rows, log: ReadingLog) -> None:
        self._table, self._frame, self._rows, self._log = table, frame, rows, log
        self._key = pd.factorize(frame.index)[0]
        """A group number for each row. Rows that share a number are not yet told apart."""
        self._added: list[str] = []

    def resolved(self, where: Conditions) -> pd.DataFrame:
        """The counts with one row for each part and day. Asks the user if rows are ambiguous."""
        table = self._table
        self._drop_places_beside_their_total()
        groups = [role for role in _DIVIDING if role in table.columns]
        is_grouped = any(
            self._can_add(role) and len(table.columns[role].texts) > 1 for role in groups
        )
        if groups or where or not self._only_duplicates():
            for name in where:
                self._divide_by(table.spare[name], can_add=True, is_chosen=True)
            for role in groups:
                self._divide_by(table.columns[role], self._can_add(role))
            labels = [table.spare[name] for name in table.layout.labels]
            for column in labels if is_grouped else ():
                if names_what_is_counted(column.heading):
                    self._divide_by(column, can_add=False)
            numbers = (table.spare[name] for name in table.layout.numbers)
            labels += filter(self._is_a_code, numbers)
            while pd.Series(self._key).duplicated().mean() > 0.2 and labels:
                labels.sort(key=self._split_score)
                column = labels.pop()
                self._divide_by(column, can_add=is_grouped and _names_places(column))
        if not is_grouped:
            self._drop_duplicates()
        if self._added:
            self._log.note(f"Rows with the same date were added up over {listed(self._added)}.")
        return self._frame.groupby(["part", "day"], sort=False).sum(min_count=1)

    def _keep(self, keep: NDArray[np.bool_], reason: str) -> None:
        self._table.note_left_out(self._rows[~keep], reason, self._log)
        self._frame, self._rows, self._key = self._frame[keep], self._rows[keep], self._key[keep]

    def _counts(self) -> NDArray[np.float64]:
        return self._frame.sum(axis=1).to_numpy(float)

    def _values(self, column: Column) -> NDArray[np.str_]:
        return column.parsed(str, self._rows)

    def _split(self, column: Column) -> Rows:
        codes = column.codes[self._rows]
        return pd.factorize(self._key * np.int64(len(column.texts)) + codes)[0]

    def _is_a_code(self, column: Column) -> bool:
        """Whether a column's numbers are codes for groups, which recur by date as counts do not."""
        times = np.unique(column.codes[self._rows], return_counts=True)[1]
        return bool(times.min() >= max(3, self._frame.index.get_level_values("day").nunique() / 2))

    def _split_score(self, column: Column) -> tuple[int, float]:
        """A sort key for how well a column tells rows apart.

        A name wins a tie with a code, because people know the name.
        """
        letters = np.mean([sum(map(str.isalpha, text)) for text in column.texts])
        return int(self._split(column).max()), float(letters)

    def _can_add(self, role: Role) -> bool:
        """Whether a column's groups can be added up without counting anyone twice.

        A status such as "recovered" counts the same people again, as do overlapping ages.
        """
        column = self._table.columns[role]
        values = [each for each in np.unique(self._values(column)).tolist() if not is_total(each)]
        if role == "status":
            return set(map(folded, values)) <= _STATUSES
        bands = sorted(filter(None, map(_band, values))) if role == "age" else []
        return all(a[0] < b[0] and a[1] <= b[0] for a, b in pairwise(bands))

    def _drop_places_beside_their_total(self) -> None:
        parts, days = (self._frame.index.get_level_values(each).to_numpy() for each in (0, 1))
        if (total := _total_among(parts, days, self._counts())) is not None:
            self._keep(total, "for places whose total has a row of its own")

    def _divide_by(self, column: Column, can_add: bool, is_chosen: bool = False) -> None:
        if self._split(column).max() + 1 == len(np.unique(self._key)):
            return
        values, counts, name = self._values(column), self._counts(), quoted(column.heading)
        named = column.parsed(is_total, self._rows).astype(bool)
        total = named if named.any() else _total_among(values, self._key, counts)
        question = which_rows(column.heading, values.tolist())
        if total is not None:
            whole, parts = (np.bincount(self._key, counts * each) for each in (total, ~total))
            both = np.isin(
                np.arange(len(whole)), np.intersect1d(self._key[total], self._key[~total])
            )
            if not (adds_up(whole[both], parts[both]) or is_chosen):
                raise self._log.unanswered(
                    question, f"the parts of {name} do not add up to its total"
                )
            if can_add:
                self._keep(~(total & both[self._key]), "with totals of other rows")
            else:
                self._keep(total | ~both[self._key], f"that are parts of a total in {name}")
        elif not can_add:
            found = listed(list(map(quoted, np.unique(values).tolist())))
            raise self._log.unanswered(question, f"each date has several rows, by {name} ({found})")
        if can_add and (total is None or both[self._key].all()):
            # Each group is a part of its own, so that a running total holds across a gap.
            part, day = (self._frame.index.get_level_values(each).to_numpy() for each in (0, 1))
            part = pd.factorize(part * len(column.texts) + column.codes[self._rows])[0]
            self._frame.index = pd.MultiIndex.from_arrays([part, day], names=["part", "day"])
        self._key = self._split(column)
        if can_add:
            self._added.append(name)

    def _duplicates(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Masks of the rows whose key recurs, and of those whose key and counts both recur."""
        keyed = self._frame.reset_index(drop=True).assign(key=self._key)
        repeated = keyed.duplicated("key", keep="last").to_numpy()
        return repeated, keyed.duplicated(keep="last").to_numpy()

    def _only_duplicates(self) -> bool:
        return np.array_equal(*self._duplicates())

    def _drop_duplicates(self) -> None:
        repeated, duplicates = self._duplicates()
        if (repeated & ~duplicates).any():
            clash = self._key == self._key[repeated & ~duplicates][0]
            raise InputError(
                f"one date has different counts in {self._table.where(self._rows[clash])}; keep "
                "one row a date, or name what tells them apart with --location-column or --where"
            )
        self._keep(~duplicates, "with the same date and counts as a later one")


def without_totals(table: CaseTable, rows: Rows, log: ReadingLog) -> Rows:
    """Drop the rows of totals from a line list whose rows are groups of people.

    All the remaining rows are added up.
    """
    for role in filter(table.columns.__contains__, (*_DIVIDING, *PLACES)):
        column = table.columns[role]
        counts = np.nan_to_num(table.columns[table.counts[0]].parsed(number, rows))
        total = column.parsed(is_total, rows).astype(bool)
        if not total.any():
            found = _total_among(column.codes[rows], table.columns["report"].codes[rows], counts)
            total = total if found is None else found
        if not total.all():
            table.note_left_out(rows[total], "with totals of other rows", log)
            rows = rows[~total]
    return rows


def _names_places(column: Column) -> bool:
    """Whether a column names places, judging by its heading or its number of values.

    A column that tells cases from deaths or tests has only a few values.
    """
    is_place = any(each.role in PLACES for each in meanings(column.heading))
    return is_place or is_code(column.heading) or len(column.texts) > _MAX_MEASURES


def _total_among(
    groups: NDArray[np.generic], keys: NDArray[np.integer], counts: NDArray[np.float64]
) -> NDArray[np.bool_] | None:
    """The rows of the one group, if any, whose counts are those of the rest added up."""
    group, key = pd.factorize(groups)[0], pd.factorize(keys)[0]
    sizes = np.bincount(group, np.abs(counts))
    largest = np.asarray(group == sizes.argmax())
    whole, rest = (np.bincount(key, counts * each) for each in (largest, ~largest))
    beyond_chance = np.count_nonzero(sizes) >= 3 and np.count_nonzero(whole) >= 3
    return largest if beyond_chance and adds_up(whole, rest) else None


def _band(text: str) -> tuple[int, int] | None:
    ages = [int(each) for each in re.findall(r"\d{1,3}", text)]
    if len(ages) == 1 and re.search(r"\+|over|>|older", text):
        return ages[0], 200
    if len(ages) == 1 and re.search("<|under", text):
        return 0, ages[0]
    return (ages[0], ages[1]) if len(ages) == 2 else None
