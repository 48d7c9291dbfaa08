"""Quantiles of each coming week's reported cases, as the forecast hubs ask for them."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from pydantic import Field

from simulator.cases.data import Cases
from simulator.displayable import Plottable
from simulator.errors import InputError
from simulator.forecasting.continuation import continuation
from simulator.forecasting.paths import FILTERED_DAYS, Paths, draw_paths, recent_filter
from simulator.forecasting.record import Record, track_record
from simulator.reporting.notes import reporting_notes
from simulator.reporting.reports import Reports
from simulator.reproduction.theory import trend_on
from simulator.scenario.delays import Delays, days_to_report
from simulator.scenario.parameters import Parameters
from simulator.scenario.scenario import Scenario
from simulator.text import plural
from simulator.values import Date, FrozenModel, Whole, quantity

HUB_QUANTILES = (0.01, 0.025, *(round(0.05 * n, 2) for n in range(1, 20)), 0.975, 0.99)
NO_POLICY = "It assumes no change of policy, and cannot see one made in the last two weeks."

_PATHS = 4000
_MIN_DAYS = 7
_DAYS_USED = 140
_LONGEST_SILENCE = 21
_FEW_CASES = 20
_NOTABLE_RATIO = 1.3


class ForecastOptions(FrozenModel):
    """The user's options for a forecast."""

    weeks: Whole = quantity(4, 1, 4, "Weeks ahead")
    last: Date | None = Field(None, title="Last day of counts to use")
    population: Whole | None = quantity(None, 10, 2_000_000_000, "Population", "people")
    """The population, which affects only the forecast's scenario."""


class Week(NamedTuple):
    """One forecast week, with its reported cases at each quantile."""

    start: dt.date
    end: dt.date
    quantiles: dict[float, int]

    def to_dict(self) -> dict[str, object]:
        dates = {"start": self.start.isoformat(), "end": self.end.isoformat()}
        return dates | {"quantiles": {str(level): n for level, n in self.quantiles.items()}}


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Plottable):
    """The forecast weeks, with notes, a track record and a scenario that continues the data."""

    weeks: list[Week]
    notes: list[str]
    cases: Cases
    """The counts that the forecast was made from."""
    reports: Reports
    _paths: Paths
    _disease: Parameters
    _population: int | None
    fading: str = ""
    """The note, if any, that says where the recent trend would lead if it did not fade."""

    @cached_property
    def record(self) -> Record | None:
        generation = Delays.of(self._disease).generation
        return track_record(self.cases, self.reports, generation, len(self.weeks))

    @cached_property
    def scenario(self) -> Scenario:
        """A scenario from the forecast's first day, with a zero-day lockdown ready to lengthen."""
        return continuation(self.cases, self.reports, self._paths, self._disease, self._population)

    @property
    def last_week(self) -> int:
        """The cases in the last week of data, allowing for quirks of reporting."""
        return round(float(self.reports.total[-7:].sum()))

    @property
    def r_today(self) -> float:
        """The scenario's initial R, allowing for the immunity of people already infected."""
        scenario = self.scenario
        return trend_on(scenario, 0).r * (1 - sum(scenario.seeding.earlier) / scenario.population)

    def to_dict(self) -> dict[str, object]:
        return {
            "weeks": [week.to_dict() for week in self.weeks],
            "record": self.record and self.record.to_dict(),
            "notes": self.notes,
        }

    def hub_csv(self) -> str:
        """Hubverse model output: the task's columns, then the three that every hub shares."""
        # A spreadsheet would run a name that looks like a formula.
        name = self.cases.location or "unknown"
        location = f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
        frame = pd.DataFrame(
            {
                "origin_date": self.cases.end,
                "target": "inc case",
                "horizon": horizon,
                "location": location,
                "target_end_date": week.end,
                "output_type": "quantile",
                "output_type_id": level,
                "value": value,
            }
            for horizon, week in enumerate(self.weeks, 1)
            for level, value in week.quantiles.items()
        )
        return frame.to_csv(index=False, lineterminator="\n")


def forecast(
    cases: Cases,
    weeks: int = 4,
    last: dt.date | str | None = None,
    population: int | None = None,
    disease: Parameters | None = None,
) -> Forecast:
    """Reported cases in each week after `last`, which is the file's last date unless given."""
    options = ForecastOptions.parse({"weeks": weeks, "last": last, "population": population})
    cases.check_population(options.population)
    disease, notes = (disease or Parameters()).untimed(), [NO_POLICY]
    cases, reports = _recent(cases.until(options.last) if options.last else cases, notes)
    generation, rng = Delays.of(disease).generation, np.random.default_rng(0)
    ahead = max(28, days_to_report(disease) + 3)
    paths = draw_paths(
        recent_filter(reports, generation).continued(reports, reports.days),
        reports,
        ahead,
        _PATHS,
        rng,
    )
    quantiles = (
        np.rint(np.quantile(paths.weekly_reports(4, rng), HUB_QUANTILES, axis=1)).astype(int).T
    )
    coming = [
        Week(cases.date(first), cases.date(first + 6), dict(zip(HUB_QUANTILES, row, strict=True)))
        for first, row in zip(
            range(cases.days, cases.days + 7 * options.weeks, 7), quantiles.tolist(), strict=False
        )
    ]
    fading = ""
    if cases.total[-14:].sum() < _FEW_CASES:
        notes.append("With so few recent cases it is rough, and cannot judge elimination.")
    elif fading := _fading_note(paths, coming):
        notes.append(fading)
    if any(cases.imported[-7:]):
        notes.append("It takes imported cases to keep arriving, with their recent trend fading.")
    notes += reporting_notes(cases, reports.touching(cases.days - FILTERED_DAYS, cases.days))
    return Forecast(coming, notes, cases, reports, paths, disease, options.population, fading)


def _fading_note(paths: Paths, weeks: list[Week]) -> str:
    """A note that the forecast expects the recent trend to fade, or "".

    The note is given only if the trend is more than chance and would end far from the median.
    """
    fortnight = (paths.local + paths.imported)[paths.past - 14 : paths.past]
    before, latest = np.median(fortnight.reshape(2, 7, -1).sum(axis=1), axis=1) + 1
    extrapolated = latest * (latest / before) ** len(weeks)
    log_ratio = abs(np.log(extrapolated / (weeks[-1].quantiles[0.5] + 1)))
    if log_ratio < np.log(_NOTABLE_RATIO) or abs(latest - before) < 2 * np.sqrt(latest + before):
        return ""
    trend, turn = ("growth", "peak") if latest > before else ("fall", "rebound")
    return (
        f"It expects the {trend} to fade, as it tended to in Europe's waves of COVID-19, so it "
        f"cannot tell you when a {turn} will come. If last week's {trend} of "
        f"{abs(latest / before - 1):,.0%} went on, week {len(weeks)} would have about "
        f"{float(f'{round(extrapolated):.2g}'):,.0f} cases."
    )


def _recent(cases: Cases, notes: list[str]) -> tuple[Cases, Reports]:
    """The recent cases and their reports, cut to what the forecast and its record use.

    A long file then costs no more than a short one.
    """
    if cases.only_deaths:
        raise InputError("the file has deaths but no cases, and the forecast is of cases")
    if not cases.total.any():
        raise InputError(f"there are no cases up to {cases.end} to forecast from")
    zeros = int(np.argmax(cases.total[::-1] > 0))
    if zeros > _LONGEST_SILENCE and Reports.of(cases.last_days(zeros // 7 * 7 + 28)).unknown[-1]:
        cases = cases.until(cases.date(cases.days - zeros - 1 + cases.days_each - 1))
        notes.append(f"Reports seem to stop on {cases.end}, so the forecast starts from there.")
    cases = cases.last_days(_DAYS_USED)
    reports = Reports.of(cases)
    known = int(np.sum(~reports.unknown))
    needed = 2 * _MIN_DAYS if cases.days_each > 1 else _MIN_DAYS
    if known < needed:
        raise InputError(
            f"a forecast needs {needed} days of counts, but has {plural(known, 'day')} "
            f"up to {cases.end}"
        )
    return cases, reports
