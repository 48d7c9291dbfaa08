"""A file's counts as reports that can be relied on, each with the days that it covers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

from simulator.cases.data import Cases
from simulator.cases.series import spread_evenly, without_negatives
from simulator.reporting import detection
from simulator.reporting.detection import DayMask
from simulator.values import Counts, Floats

QuirkKind = Literal[
    "late",
    "weekly",
    "period",
    "coarse",
    "earlier",
    "missing",
    "backlog",
    "revision",
    "unfinished",
    "incomplete",
    "left out",
]

COARSE_DAYS = 28

SHARED_OUT = ("late", "weekly", "period")
"""The kinds of quirk whose cases are all reported later. The other kinds leave days unknown."""


class Quirk(NamedTuple):
    """A run of days whose counts are distorted by reporting.

    A late report's run ends on the day of the report.
    """

    kind: QuirkKind
    days: range


@dataclass(frozen=True, eq=False)
class Reports:
    """Report i has `counts[i]` cases for the days from `starts[i]` up to `stops[i]`."""

    starts: Counts
    stops: Counts
    counts: Counts
    imported: Counts
    """Imported cases by day, which are not included in `counts`."""
    quirks: list[Quirk]

    @classmethod
    def of(cls, cases: Cases, series: str = "cases") -> "Reports":
        """Find the quirks in a file's cases or deaths, and keep the reliable reports."""
        each = cases.days_each
        own = _by_period(cases.as_published("deaths" if series == "deaths" else "local"), each)
        imported = np.array(cases.imported)
        if series == "deaths":
            imported = np.zeros_like(imported)
        stated = _stated_periods(cases, own)
        found = _QuirkFinder(cases, stated, own + _by_period(imported, each)).quirks()

        firsts, usable = np.arange(len(own)), np.ones(len(own), bool)
        for kind, periods in found:
            usable[periods] = False
            if kind in SHARED_OUT:
                firsts[periods[-1]], usable[periods[-1]] = periods[0], True
            elif kind == "revision":
                own[periods] = 0
        counts = without_negatives(own)[usable]
        starts, stops = each * firsts[usable], each * (np.flatnonzero(usable) + 1)
        quirks = [Quirk(kind, range(each * at.start, each * at.stop)) for kind, at in found]
        return cls(starts, stops, counts, imported, quirks)

    @property
    def days(self) -> int:
        return len(self.imported)

    @cached_property
    def unknown(self) -> DayMask:
        """A mask of the days that no reliable report covers."""
        unknown = np.zeros(self.days, bool)
        for kind, days in self.quirks:
            unknown[days] = kind not in SHARED_OUT
        return unknown

    @cached_property
    def daily(self) -> Floats:
        """Each report spread smoothly over its days, and unknown days filled from those around."""
        daily = np.zeros(self.days)
        known = np.flatnonzero(~self.unknown)
        if not len(self.counts):
            return daily
        edges = np.cumsum([0, *(self.stops - self.starts)])
        running = PchipInterpolator(edges, np.cumsum([0, *self.counts]))(np.arange(edges[-1] + 1))
        daily[known] = np.maximum(np.diff(running).round(6), 0)
        around = pd.Series(daily[known]).rolling(7, min_periods=1, center=True).mean()
        daily[self.unknown] = np.interp(np.flatnonzero(self.unknown), known, around)
        return daily

    @property
    def total(self) -> Floats:
        return self.daily + self.imported

    def touching(self, start: int, stop: int) -> list[Quirk]:
        """The quirks that overlap the days from `start` up to `stop`."""
        return [each for each in self.quirks if each.days.start < stop and each.days.stop > start]


def _by_period(daily: Counts, each: int) -> Counts:
    return np.asarray(daily[: len(daily) // each * each].reshape(-1, each).sum(axis=1))


def _stated_periods(cases: Cases, own: Counts) -> list[Quirk]:
    """The file's own longer periods. The count of each moves to its end in `own`, as a report's.

    One that is too long for the filter is halved, and a month or more leaves its days unknown.
    """
    found, each = [], cases.days_each
    for first, stop in cases.periods:
        run = range(max(first, 0) // each, stop // each)
        if stop - first >= COARSE_DAYS:
            found.append(Quirk("coarse", run))
        elif first < 0:
            found.append(Quirk("earlier", run))
        elif len(run) > 1:
            halves = 1 + (stop - first > detection.LONGEST_SPAN)
            counts = spread_evenly(int(own[run].sum()), len(run))
            own[run] = 0
            for part in np.array_split(np.arange(len(run)), halves):
                own[run[part[-1]]] = counts[part].sum()
                found.append(Quirk("period", run[part[0] : part[-1] + 1]))
    return found


class _QuirkFinder:
    """Finds quirks by period. Each kind is sought among the counts that earlier kinds leave."""

    def __init__(self, cases: Cases, stated: list[Quirk], published: Counts) -> None:
        self._cases, self._published, self._cycle = cases, published, 7 // cases.days_each
        self._counts = np.maximum(published, 0)
        self._rates = self._counts.astype(float)
        self._trusted = self._periods([cases.day(each) for each in cases.overrides.as_reported])
        self._found: list[Quirk] = []
        self._stated = stated

    def quirks(self) -> list[Quirk]:
        overrides, cycle = self._cases.overrides, self._cycle
        left_out = self._periods([self._cases.day(each) for each in overrides.leave_out])
        for run in detection.runs(left_out):
            self._found.append(Quirk("left out", run))
            self._rates[run] = np.nan
        explained = left_out.copy()
        for kind, periods in self._stated:
            if not left_out[periods].any():
                self._found.append(Quirk(kind, periods))
                self._rates[periods] = self._rates[periods].mean() if kind == "period" else np.nan
                explained[periods] = True
        if self._cases.incomplete_from is not None:
            flagged = range(self._cases.incomplete_from // self._cases.days_each, len(explained))
            self._add("incomplete", flagged)
            explained[flagged] = True
        if overrides.detect and len(self._counts):
            self._add_each("revision", detection.revisions(self._published, cycle) & ~explained)
            self._gaps((self._published == 0) & ~explained)
            self._add_each("backlog", detection.backlogs(self._rates, cycle) & ~explained)
            unfinished = detection.unfinished(self._rates, cycle)
            if not explained[unfinished].any():
                self._add("unfinished", unfinished)
        return sorted(self._found, key=lambda quirk: quirk.days.start)

    def _gaps(self, zero: DayMask) -> None:
        counts, cycle, missing = self._counts, self._cycle, self._periods(self._cases.missing)
        for zeros in detection.runs(zero):
            if detection.is_silence(counts, zeros, cycle):
                gaps = [zeros]
            else:
                within = detection.runs(missing[zeros])
                gaps = [zeros[each.start : each.stop] for each in within]
            for gap in gaps:
                if gap.stop == len(counts):
                    self._add("missing" if missing[gap].all() else "unfinished", gap)
                elif any(gap.stop in each.days for each in self._stated):
                    self._add("missing", gap)
                elif self._rates[gap.stop] > 0 and detection.is_caught_up(counts, gap, cycle):
                    weekly = len(gap) == 6 and cycle == 7
                    self._add("weekly" if weekly else "late", range(gap.start, gap.stop + 1))
                else:
                    self._add("missing", gap)

    def _add_each(self, kind: QuirkKind, periods: DayMask) -> None:
        for run in detection.runs(periods):
            self._add(kind, run)

    def _add(self, kind: QuirkKind, periods: range) -> None:
        if not periods or self._trusted[periods].any():
            return
        # A new quirk absorbs any that it overlaps, as when a late report proves to be a backlog.
        overlapped = [each for each in self._found if _overlap(each.days, periods)]
        edges = [periods, *(each.days for each in overlapped)]
        periods = range(min(each.start for each in edges), max(each.stop for each in edges))
        self._found = [each for each in self._found if each not in overlapped]
        self._found.append(Quirk(kind, periods))
        self._rates[periods] = self._rates[periods].mean() if kind in SHARED_OUT else np.nan

    def _periods(self, days: Sequence[int]) -> DayMask:
        return np.isin(
            np.arange(len(self._published)), np.array(days, int) // self._cases.days_each
        )


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop
