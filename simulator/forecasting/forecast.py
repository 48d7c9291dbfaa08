"""Quantiles of each coming week's reported cases, as the forecast hubs ask for them."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from pydantic import Field

from simulator.cases.data import Cases
from simulator.displayable import Plottable
from simulator.errors import InputError
from simulator.forecasting.continuation import continuation
from simulator.forecasting.history import History
from simulator.forecasting.hubs import HUB_QUANTILES, Week, model_output
from simulator.forecasting.paths import FILTERED_DAYS, RECENT_DAYS, Paths, draw_paths, recent_filter
from simulator.forecasting.record import Record, track_record
from simulator.reporting.notes import check_fine_enough, reporting_notes
from simulator.reporting.reports import Reports
from simulator.reproduction.theory import trend_on
from simulator.reproduction.timing import Timing
from simulator.scenario.delays import Delays, days_to_report
from simulator.scenario.parameters import Parameters
from simulator.scenario.scenario import Scenario
from simulator.text import plural
from simulator.values import Date, FrozenModel, Whole, quantity

NO_POLICY = "It assumes no change of policy, and cannot see one made in the last two weeks."

_LEARNT = (
    "Half of it comes from the recent trend, and half from what followed similar weeks earlier in "
    "the file."
)
_PATHS = 4000
_MIN_DAYS = 7
_LONGEST_SILENCE = 21
_FEW_CASES = 20
_NOTABLE_RATIO = 1.3


class ForecastOptions(FrozenModel):
    """The user's options for a forecast."""

    weeks: Whole = quantity(4, 1, 4, "Weeks ahead")
    last: Date | None = Field(None, title="Last day of counts to use")
    population: Whole | None = quantity(None, 10, 2_000_000_000, "Population", "people")
    """The population, which affects only the forecast's scenario."""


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
    _whole_file: Cases
    generation_time: Timing
    learnt: bool
    """Whether the file's own past was long enough to learn from as well."""
    fading: str = ""
    """The note, if any, that says where the recent trend would lead if it did not fade."""

    @cached_property
    def record(self) -> Record | None:
        generation = Delays.of(self._disease).generation
        return track_record(self._whole_file, self.reports, generation, len(self.weeks))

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
            "generation_time": self.generation_time._asdict(),
            "notes": self.notes,
        }

    def hub_csv(self) -> str:
        """The forecast as hubverse model output."""
        # A spreadsheet would run a name that looks like a formula.
        name = self.cases.location or "unknown"
        location = f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
        task = {"origin_date": self.cases.end, "target": "inc case"}
        frame = model_output(task, location, self.weeks, first_horizon=1)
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
    timing = Timing.of(disease)
    disease, notes = (disease or Parameters()).untimed(), [NO_POLICY]
    whole = _up_to_last_report(cases.until(options.last) if options.last else cases, notes)
    cases, reports = _recent(whole)
    generation, rng = Delays.of(disease).generation, np.random.default_rng(0)
    ahead = max(28, days_to_report(disease) + 3)
    paths = draw_paths(
        recent_filter(reports, generation).continued(reports, reports.days),
        reports,
        ahead,
        _PATHS,
        rng,
    )
    quantiles = np.quantile(paths.weekly_reports(4, rng), HUB_QUANTILES, axis=1).T
    if history := History.of(whole, reports):
        quantiles = history.blended(quantiles, HUB_QUANTILES)
        notes.append(_LEARNT)
    quantiles = np.rint(quantiles).astype(int)
    coming = [
        Week(cases.date(first), cases.date(first + 6), dict(zip(HUB_QUANTILES, row, strict=True)))
        for first, row in zip(
            range(cases.days, cases.days + 7 * options.weeks, 7), quantiles.tolist(), strict=False
        )
    ]
    fading = ""
    if cases.total[-14:].sum() < _FEW_CASES:
        notes.append("With so few recent cases it is rough, and cannot judge elimination.")
    elif fading := _fading_note(reports, coming):
        notes.append(fading)
    if any(cases.imported[-7:]):
        notes.append("It takes imported cases to keep arriving, with their recent trend fading.")
    notes += reporting_notes(cases, reports.touching(cases.days - FILTERED_DAYS, cases.days))
    return Forecast(
        coming,
        notes,
        cases,
        reports,
        paths,
        disease,
        options.population,
        whole,
        timing,
        learnt=history is not None,
        fading=fading,
    )


def _fading_note(reports: Reports, weeks: list[Week]) -> str:
    """A note that the forecast expects the recent trend to fade, or "".

    The note is given only if the trend is more than chance and would end far from the median.
    """
    if reports.days < 14:
        return ""
    before, latest = reports.total[-14:].reshape(2, 7).sum(axis=1).round()
    if reports.unknown[-14:].any():  # Days that were filled in are flat, and would hide a trend.
        before, latest = np.pad(reports.total[~reports.unknown], (14, 0))[-14:].reshape(2, 7).sum(1)
    if not before:
        return ""
    extrapolated = latest * (latest / before) ** len(weeks)
    log_ratio = abs(np.log((extrapolated + 1) / (weeks[-1].quantiles[0.5] + 1)))
    if log_ratio < np.log(_NOTABLE_RATIO) or abs(latest - before) < 2 * np.sqrt(latest + before):
        return ""
    trend, turn = ("growth", "peak") if latest > before else ("fall", "rebound")
    note = (
        f"It expects the {trend} to fade, as it has tended to in past waves, so it cannot tell you "
        f"when a {turn} will come."
    )
    if reports.unknown[-14:].any():
        return note
    return (
        f"{note} If last week's {trend} of "
        f"{abs(latest / before - 1):,.0%} went on, week {len(weeks)} would have about "
        f"{float(f'{round(extrapolated):.2g}'):,.0f} cases."
    )


def _up_to_last_report(cases: Cases, notes: list[str]) -> Cases:
    """The cases without any long silence at their end."""
    if cases.only_deaths:
        raise InputError("the file has deaths but no cases, and the forecast is of cases")
    if not cases.total.any():
        raise InputError(f"there are no cases up to {cases.end} to forecast from")
    zeros = int(np.argmax(cases.total[::-1] > 0))
    if zeros > _LONGEST_SILENCE and Reports.of(cases.last_days(zeros // 7 * 7 + 28)).unknown[-1]:
        cases = cases.until(cases.date(cases.days - zeros - 1 + cases.days_each - 1))
        notes.append(f"Reports seem to stop on {cases.end}, so the forecast starts from there.")
    return cases


def _recent(cases: Cases) -> tuple[Cases, Reports]:
    """The latest cases and their reports, so that a long file costs the filter no more."""
    cases = cases.last_days(RECENT_DAYS)
    reports = Reports.of(cases)
    check_fine_enough(reports)
    known = int(np.sum(~reports.unknown))
    needed = 2 * _MIN_DAYS if cases.days_each > 1 else _MIN_DAYS
    if known < needed:
        raise InputError(
            f"a forecast needs {needed} days of counts, but has {plural(known, 'day')} "
            f"up to {cases.end}"
        )
    return cases, reports
