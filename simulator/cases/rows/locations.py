"""The places in a table, and the rows that belong to the one chosen."""

import difflib
from collections import defaultdict

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from simulator.cases.log import ReadingLog
from simulator.cases.options import FileQuestion
from simulator.cases.parsing.headings import PLACES
from simulator.cases.structure.table import CaseTable, Rows
from simulator.errors import InputError
from simulator.tables.cells import folded, is_total
from simulator.text import listed, plural, quoted

EVERYWHERE = "All locations"
MAX_LOCATIONS = 50_000
MAX_PLACE_NAME = 120

Place = tuple[str, ...]
"""Folded names, from the largest area to the smallest."""

_TOO_MANY = f"the file has more than the limit of {MAX_LOCATIONS:,} locations"
_ALIASES = (
    ("us", "usa", "united states", "united states of america"),
    ("uk", "united kingdom", "united kingdom of great britain and northern ireland"),
    ("nz", "new zealand", "aotearoa"),
    ("south korea", "republic of korea"),
    ("czechia", "czech republic"),
    ("turkey", "turkiye"),
    ("russia", "russian federation"),
    ("vietnam", "viet nam"),
    ("iran", "iran islamic republic of"),
    ("netherlands", "netherlands kingdom of the"),
    ("myanmar", "burma"),
)


class Locations:
    """The hierarchy of places named in a table, and the rows that belong to each place."""

    def __init__(self, table: CaseTable, is_dated: NDArray[np.bool_], is_line_list: bool) -> None:
        self._table, self._is_line_list = table, is_line_list
        self._dated = np.flatnonzero(is_dated)
        self._own: dict[Place, list[int]] = defaultdict(list)
        self._children: dict[Place, list[Place]] = defaultdict(list)
        self._display_names: dict[Place, tuple[str, ...]] = {}
        self.part = np.zeros(len(table), np.intc)
        """For each row, the index of the smallest place that the row names."""
        for part, names in enumerate(self._number_parts()):
            self._add(part, names)
        self._places = self._named_places()
        self.names = tuple(sorted(self._places, key=folded))
        self._by_key = {_key(name): name for name in self.names}

    def _number_parts(self) -> list[list[str]]:
        columns = [self._table.columns[role] for role in PLACES if role in self._table.columns]
        for column in columns:
            if len(column.texts) > MAX_LOCATIONS:
                raise InputError(_TOO_MANY)
            names = pd.factorize(np.array(list(map(folded, column.texts)), object))[0]
            self.part[:] = pd.factorize(self.part * np.int64(len(names)) + names[column.codes])[0]
        first_rows = pd.Series(self.part).drop_duplicates().index
        if len(first_rows) > MAX_LOCATIONS:
            raise InputError(_TOO_MANY)
        dated = np.bincount(self.part[self._dated], minlength=len(first_rows)) > 0
        return [
            [column.texts[column.codes[row]] for column in columns] if has_dates else []
            for row, has_dates in zip(first_rows, dated, strict=True)
        ]

    def _add(self, part: int, cells: list[str]) -> None:
        names = [name[:MAX_PLACE_NAME] for name in cells if folded(name)]
        # "Total" within a country is that country's own row, and under a wide table it is no place.
        while names and is_total(names[-1]) and (len(names) > 1 or self._table.is_wide):
            names.pop()
        place = tuple(map(folded, names))
        self._own[place].append(part)
        for depth in range(1, len(place) + 1):
            if place[:depth] not in self._display_names:
                self._display_names[place[:depth]] = tuple(names[:depth])
                self._children[place[: depth - 1]].append(place[:depth])

    def _named_places(self) -> dict[str, Place]:
        """The places by display name.

        Where names clash, all but the largest place add the names of the areas that contain them.
        """
        namesakes = defaultdict(list)
        for place in self._display_names:
            namesakes[place[-1]].append(len(place))
        named = {}
        for place, names in self._display_names.items():
            is_first = sum(depth <= len(place) for depth in namesakes[place[-1]][:100]) == 1
            named[(names[-1] if is_first else ", ".join(names[::-1]))[:MAX_PLACE_NAME]] = place
        return named

    def choose(self, answer: str | None, log: ReadingLog) -> tuple[str, Rows]:
        """The name of the place asked for, and its dated rows."""
        if not self.names:
            if answer:
                raise InputError(
                    f"no cell, heading or sheet of the file names the location {quoted(answer)}"
                )
            return "", self._dated
        choices = (EVERYWHERE, *self.names) if self._is_line_list else self.names
        question = FileQuestion("location", "Which location?", choices, None)
        if self._is_line_list and (not answer or _key(answer) == _key(EVERYWHERE)):
            if len(self.names) > 1:
                log.note(f"Cases from all {len(self.names):,} locations were counted together.")
            if answer or len(self.names) > 1:
                log.offer(question, EVERYWHERE)
            return "", self._dated
        name = self._match(answer, question, log) if answer else self._only(question, log)
        if answer or len(self.names) > 1:
            log.offer(question, name)
        place = self._places[name]
        log.note(self._describe(name, place))
        parts = self.part[self._dated]
        nameless = self._dated[np.isin(parts, self._own.get((), []))]
        self._table.note_left_out(nameless, "with totals or no location", log)
        return name, self._dated[np.isin(parts, self._parts(place))]

    def has(self, answer: str) -> bool:
        return self._find(answer) is not None

    def everywhere(self) -> Rows:
        """The dated rows of all places, without areas inside a place that has counts of its own."""
        if self._is_line_list or not self.names:
            return self._dated
        parts = [part for place in self._children[()] for part in self._parts(place)]
        return self._dated[np.isin(self.part[self._dated], parts)]

    def _only(self, question: FileQuestion, log: ReadingLog) -> str:
        if sum(place != () for place in self._own) > 1:
            raise log.unanswered(
                question, f"the file has {len(self.names):,} locations ({listed(self.names)})"
            )
        return max(self.names, key=lambda name: len(self._places[name]))

    def _find(self, answer: str) -> str | None:
        if answer in self._places:
            return answer
        key = _key(answer)
        aliases = next((names for names in _ALIASES if key in map(_key, names)), ())
        keys = (key, *map(_key, aliases))
        return next((self._by_key[each] for each in keys if each in self._by_key), None)

    def _match(self, answer: str, question: FileQuestion, log: ReadingLog) -> str:
        if name := self._find(answer):
            return name
        key = _key(answer)
        close = [self._by_key[each] for each in self._by_key if key and key <= each] or [
            self._by_key[_key(name)]
            for name in difflib.get_close_matches(folded(answer), map(folded, self.names))
        ]
        hint = f"the nearest: {listed(close)}" if close else f"it has {listed(self.names)}"
        raise log.unanswered(question, f"the file has no location {quoted(answer)} ({hint})")

    def _parts(self, place: Place) -> list[int]:
        """The parts to count for a place: its own if it has any, or else those of its areas."""
        own = self._own.get(place, [])
        if own and not self._is_line_list:
            return own
        return own + [
            part for inner in self._children.get(place, []) for part in self._parts(inner)
        ]

    def _describe(self, name: str, place: Place) -> str:
        inner = self._children.get(place, [])
        if not inner or self._is_line_list:
            return f"The location is {name}."
        areas = plural(len(inner), "area")
        if place in self._own:
            return f"The location is {name}: its own counts, without the {areas} listed under it."
        return f"The location is {name}: the sum of the {areas} listed under it."


def _key(name: str) -> frozenset[str]:
    """A name's key for matching. Word order is ignored, so "South Korea" is "Korea, South"."""
    return frozenset(folded(name).split()) - {"the"}
