"""R over time from case counts, by the growth-rate, renewal or smooth method."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.special import ndtri

from simulator.cases.data import Cases
from simulator.errors import InputError
from simulator.reporting.notes import NAMES, check_fine_enough, reporting_notes
from simulator.reporting.reports import SHARED_OUT, Quirk, Reports
from simulator.reproduction import growth, renewal
from simulator.reproduction.renewal import RENEWAL_WINDOW_DAYS
from simulator.reproduction.smooth import smoothed_log_r
from simulator.reproduction.theory import Trend
from simulator.reproduction.timing import Timing
from simulator.reproduction.windows import TOO_FEW, Estimates, Window
from simulator.scenario.delays import Delays
from simulator.scenario.parameters import Parameters
from simulator.values import Floats, FrozenModel

ESTABLISHED = {"cases": 100, "deaths": 10}
"""The growth-rate method starts at the 100th case (Binny 2020). For a file of deaths alone we
assume the 10th death."""

MAX_ESTIMATED_DAYS = 4004
"""The most days to estimate R for, which is 11 years of whole weeks."""

_TOLERATED = {"late": 1.25, "backlog": 1.15}
"""For each kind of quirk, the factor by which one odd day may move R and still be kept.

The review kept odd single days, so we do too unless they move R by more.
"""
_MAX_UNKNOWN = 3
_TOO_NOISY = 2
_NOISE_DAYS = 84
_NO_HISTORY = "the file starts mid-outbreak"
_MOSTLY_IMPORTED = "imported cases outnumber local ones"


class Method(FrozenModel):
    """The choice of method and series for estimating R."""

    method: Literal["growth", "renewal", "smooth"] = "growth"
    series: Literal["cases", "deaths"] = "cases"


def estimate_r(
    cases: Cases, method: str = "growth", series: str = "cases", disease: Parameters | None = None
) -> Estimates:
    """Estimate R in sliding windows.

    The windows are dated by report, so each describes infections of some days before.
    """
    chosen = Method.parse({"method": method, "series": series})
    if chosen.series == "deaths" and cases.deaths is None:
        raise InputError("the file has no column of deaths")
    if chosen.series == "cases" and cases.only_deaths:
        raise InputError("the file has deaths but no cases; choose the series of deaths")
    is_too_long = cases.days > MAX_ESTIMATED_DAYS
    if is_too_long:
        cases = _latest_years(cases)
    counts = _Counts(cases, chosen.series, disease or Parameters())
    check_fine_enough(counts.reports)
    methods = {"growth": counts.by_growth, "renewal": counts.by_renewal, "smooth": counts.by_filter}
    estimates = replace(methods[chosen.method](), generation_time=Timing.of(disease))
    if is_too_long:
        estimates.notes.append(f"Only the file's latest years are used, from {cases.start}.")
    estimates.notes.extend(reporting_notes(cases, counts.reports.quirks))
    if not (total := len(estimates.windows)) and cases.days < counts.shortest(chosen.method):
        estimates.notes.append("Too few cases: the file is shorter than one window.")
    for reason, windows in Counter(each.withheld for each in estimates.windows).items():
        if reason == TOO_FEW:
            estimates.notes.append(f"Too few {series} in {windows} of {total} windows.")
        elif reason:
            estimates.notes.append(f"No estimate in {windows} of {total} windows: {reason}.")
    return estimates


def _latest_years(cases: Cases) -> Cases:
    latest = cases.last_days(MAX_ESTIMATED_DAYS)
    earlier = int(cases.total.sum() - latest.total.sum())
    return latest.model_copy(update={"cases_before": cases.cases_before + earlier})


def growth_window(cases: Cases, series: str, first_day: int) -> Window:
    """The growth-rate estimate for the window that starts on this day of the file."""
    return _Counts(cases, series, Parameters()).growth_window(first_day)


class _Counts:
    def __init__(self, cases: Cases, series: str, disease: Parameters) -> None:
        self._cases, self._series, self._time = cases, series, disease.generation_time
        self._generation = Delays.of(disease).generation
        self._published = cases.as_published("deaths" if series == "deaths" else "local")
        self._growth_days = (
            growth.GROWTH_WINDOW_DAYS if cases.days_each == 1 else 7 * growth.WINDOW_WEEKS
        )
        self.reports = Reports.of(cases, series)

    def shortest(self, method: str) -> int:
        """The days that a file needs for one window."""
        each = self._cases.days_each
        return self._growth_days if method == "growth" else RENEWAL_WINDOW_DAYS + each

    def by_growth(self) -> Estimates:
        cases, length = self._cases, self._growth_days
        kind = "deaths" if cases.only_deaths else "cases"
        running = np.cumsum(cases.total if kind == "cases" else np.array(cases.deaths or [0]))
        running += self._before(kind)
        firsts = range(0, cases.days - length + 1, cases.days_each)
        if running[-1] < ESTABLISHED[kind]:
            windows = [self._withheld(range(n, n + length), TOO_FEW) for n in firsts]
            needs = f"This method needs {ESTABLISHED[kind]} {kind} before it starts."
            return Estimates(windows, [needs])

        established = int(np.argmax(running >= ESTABLISHED[kind]))
        notes = [
            f"Growth-rate method: {length}-day windows from {cases.date(established)}, "
            f"when there had been at least {ESTABLISHED[kind]} {kind}."
        ]
        if self._series == "cases" and any(cases.imported):
            notes.append(
                "It follows local cases, and overstates R while imported cases are seeding them."
            )
        started = [first for first in firsts if first + cases.days_each > established]
        if firsts and not started:
            notes.append(
                f"The file has only {cases.days - established} days from then, and a window needs "
                f"{length}. The smooth and renewal methods start sooner."
            )
        return Estimates(list(map(self.growth_window, started)), notes)

    def growth_window(self, first: int) -> Window:
        days, each = range(first, first + self._growth_days), self._cases.days_each
        if first < 0 or days.stop > self._cases.days:
            return self._withheld(days, TOO_FEW)
        counts = self._published[days].reshape(-1, each).sum(axis=1)
        cases = counts[counts > 0].sum()
        rates = growth.growth_rates(np.array(days[::each], float), counts, cases, len(counts) / 2)
        if rates and each > 1:
            rates = growth.with_poisson_floor(rates, np.array(days[::each], float), counts)
        as_published = self._from_rates(days, rates, TOO_FEW)
        if not (quirks := self.reports.touching(days.start, days.stop)):
            return as_published
        corrected = self._from_rates(days, self._rates_by_report(days), _reason(quirks))
        if as_published.r and corrected.r and each == 1:
            moved = max(as_published.r / corrected.r, corrected.r / as_published.r)
            [(kind, odd), *others] = quirks
            if not others and len(odd) <= 2 and moved <= _TOLERATED.get(kind, 1):
                return as_published
        return corrected

    def _rates_by_report(self, days: range) -> tuple[float, float, float] | None:
        """The growth rate and its interval, fitted with one point for each report.

        Each point is at the middle of the report's days within the window.
        """
        reports = self.reports
        starts, stops = (
            np.clip(each, days.start, days.stop) for each in (reports.starts, reports.stops)
        )
        starts, stops = starts[stops > starts], stops[stops > starts]
        totals = np.array([reports.daily[a:b].sum() for a, b in zip(starts, stops, strict=True)])
        fewest = len(days) / self._cases.days_each / 2
        return growth.growth_rates(
            (starts + stops) / 2, totals / (stops - starts), totals.sum(), fewest
        )

    def _from_rates(
        self, days: range, rates: tuple[float, float, float] | None, otherwise: str
    ) -> Window:
        if rates is None:
            return self._withheld(days, otherwise)
        r, low, high = (growth.r_from_growth(rate, self._time) for rate in rates)
        return Window(self._cases.date(days[0]), self._cases.date(days[-1]), r, low, high, rates[0])

    def by_renewal(self) -> Estimates:
        reports, generation = self.reports, self._generation
        posterior = renewal.Posterior.of(reports.daily, reports.imported, generation)
        limits = np.column_stack(
            [posterior.mean, posterior.quantile(0.05), posterior.quantile(0.95)]
        )
        # With no earlier cases in the file, its first ones would look like an explosion.
        starts_midway = (
            self._before(self._series) + reports.daily[:3].sum() >= renewal.MIN_RENEWAL_CASES
        )
        unseen_past = int(np.searchsorted(generation.cumsum(), 0.99)) if starts_midway else 0
        windows = self._weeks(limits, posterior, max_unknown=0, first=unseen_past)
        notes = [
            f"Renewal method: {RENEWAL_WINDOW_DAYS}-day windows. Imported cases can infect, but "
            "are not counted as infected here."
        ]
        own = reports.daily.copy()
        for _, days in reports.quirks:
            own[days] = np.nan
        noise = renewal.excess_noise(own[-_NOISE_DAYS:], self._cases.days_each)
        caveat = ""
        if noise > _TOO_NOISY:
            caveat = (
                f"These intervals are too narrow: the counts are about {noise:,.0f} times as noisy "
                "as this method assumes. The smooth method allows for that."
            )
            notes.append(caveat)
        known = [each for each in windows if each.r]
        imported = bool(known) and self._mostly_imported(known[-1])
        return Estimates(windows, notes, caveat, imported)

    def by_filter(self) -> Estimates:
        reports = self.reports
        mean, sd = smoothed_log_r(reports, self._generation)[RENEWAL_WINDOW_DAYS:].T
        limits = np.exp(mean[:, None] + np.outer(sd, ndtri([0.5, 0.05, 0.95])))
        posterior = renewal.Posterior.of(reports.daily, reports.imported, self._generation)
        note = (
            f"Smooth method: R over {RENEWAL_WINDOW_DAYS}-day windows from the forecast's model, "
            "which allows for noise and weekdays. Later counts can still move the last week's."
        )
        windows = [
            Window(each.start, each.end, withheld=_MOSTLY_IMPORTED)
            if each.r and self._mostly_imported(each)
            else each
            for each in self._weeks(limits, posterior, _MAX_UNKNOWN, first=0)
        ]
        advice = (
            "It follows spread from local cases, which imported ones can hide. For those weeks, "
            "the renewal method and the fit take both to spread alike."
        )
        hidden = any(each.withheld == _MOSTLY_IMPORTED for each in windows)
        return Estimates(windows, [note, advice] if hidden else [note])

    def _mostly_imported(self, window: Window) -> bool:
        """Whether imported cases are most of the window's cases, or of those who infected them."""
        days = range(self._cases.day(window.start), self._cases.day(window.end) + 1)
        return any(each[days].sum() > 0 for each in self._imported_beyond_local)

    @cached_property
    def _imported_beyond_local(self) -> tuple[Floats, Floats]:
        surplus = self.reports.imported - self.reports.daily
        return surplus, np.convolve(surplus, self._generation)

    def _weeks(
        self, limits: Floats, posterior: renewal.Posterior, max_unknown: int, first: int
    ) -> list[Window]:
        """Weekly windows from rows of R and its interval. The first starts on the second day."""
        each, windows = self._cases.days_each, []
        for index in range(each - 1, len(limits), each):
            days = range(index + 1, index + 1 + RENEWAL_WINDOW_DAYS)
            unknown = self.reports.unknown
            if unknown[days].sum() > max_unknown or unknown[days[-1] :].all():
                quirks = self.reports.touching(days.start, days.stop)
                windows.append(self._withheld(days, _reason(quirks)))
            elif not posterior.informed[index]:
                windows.append(self._withheld(days, TOO_FEW))
            elif days.start < first:
                windows.append(self._withheld(days, _NO_HISTORY))
            else:
                r, low, high = limits[index].tolist()
                rate = Trend.of(r * self._generation).growth_rate
                dates = self._cases.date(days[0]), self._cases.date(days[-1])
                windows.append(Window(*dates, r, low, high, rate))
        return windows

    def _withheld(self, days: range, reason: str) -> Window:
        return Window(self._cases.date(days[0]), self._cases.date(days[-1]), withheld=reason)

    def _before(self, series: str) -> int:
        return self._cases.deaths_before if series == "deaths" else self._cases.cases_before


def _reason(quirks: list[Quirk]) -> str:
    return NAMES[max(quirks, key=lambda each: (each.kind not in SHARED_OUT, len(each.days))).kind]
