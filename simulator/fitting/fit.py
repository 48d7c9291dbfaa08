"""R for each period, fitted to reported cases as in Binny 2020 and Hendy 2021.

The fit is least squares on square-rooted counts. The papers average 1,000 simulations for each
trial value; we use the expected curve that such an average tends to.
"""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from simulator.branching.engine import block_count, run_block
from simulator.cases.data import Cases
from simulator.displayable import Plottable
from simulator.errors import InputError
from simulator.fitting.dates import suggested_changes
from simulator.fitting.expected import expected_curve
from simulator.fitting.least_squares import solve
from simulator.fitting.options import FitOptions
from simulator.fitting.projection import factors_of, projection
from simulator.fitting.setup import Setup, set_up
from simulator.forecasting.from_data import NOTABLY_INFECTED, nearest_level
from simulator.parallel.tasks import Runner, in_process
from simulator.reporting.notes import check_fine_enough
from simulator.reporting.reports import Reports
from simulator.reproduction.theory import Trend, infections_by_age, r_eff
from simulator.scenario.parameters import Parameters
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS
from simulator.text import listed
from simulator.values import Floats

_EARLIER_DAYS = 30
_LOWEST_R, _HIGHEST_R = 0.01, 10.0
_MIN_REFITS = 20


class Period(NamedTuple):
    """R from `start` to `end`, with its 95% interval if there were bootstrap replicates."""

    start: dt.date
    end: dt.date
    r: float
    low: float | None
    high: float | None
    at_limit: bool = False
    """Whether R is at a bound of the search, and so is not an estimate."""

    def to_dict(self) -> dict[str, object]:
        dates = {"start": self.start.isoformat(), "end": self.end.isoformat()}
        return dates | {"R": self.r, "low": self.low, "high": self.high, "at_limit": self.at_limit}


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Plottable):
    """The result of a fit: R for each period, the fitted curve and a scenario to simulate."""

    periods: list[Period]
    scenario: Scenario
    """The fitted scenario with its seeding and observed cases, continued 60 days at the last R."""
    curve: pd.DataFrame
    """`observed` and `fitted` reported cases, for each date that was fitted."""
    notes: list[str]
    suggested_changes: list[dt.date]
    """The dates when the counts suggest that R changed, if the user gave none."""

    def to_dict(self) -> dict[str, object]:
        periods = [period.to_dict() for period in self.periods]
        return {
            "periods": periods,
            "suggested_changes": [date.isoformat() for date in self.suggested_changes],
            "notes": self.notes,
            "scenario": self.scenario.to_dict(),
        }


class _Model:
    """Reported cases as a function of log R in each period and, if fitted, log starting size."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        scenario = setup.scenario
        self.spans = scenario.spans()
        self._period_of_day = np.repeat(
            range(len(self.spans)), [s.stop - s.start for s in self.spans]
        )
        self._curve = expected_curve(scenario)
        self._uncontrolled_r = r_eff(scenario)
        if not (self._uncontrolled_r and scenario.detection):
            raise InputError("nothing can be fitted when r_clinical or detection is 0")

        lowest, highest = np.log([_LOWEST_R, min(_HIGHEST_R, 9.99 * self._uncontrolled_r)])
        bounds = [(lowest, highest)] * len(self.spans)
        if setup.fits_size:
            bounds.append((np.log(0.01), np.log(scenario.population / 100)))
        self._low, self._high = np.array(bounds).T
        self._log_rs = np.linspace(lowest, highest, 60)

    @cached_property
    def _growth_rates(self) -> list[float]:
        by_age = infections_by_age(self.setup.scenario) / self._uncontrolled_r
        return [Trend.of(r * by_age).growth_rate for r in np.exp(self._log_rs)]

    def solve(self, counts: Floats, start: Floats) -> tuple[Floats, Floats]:
        """The best parameters, and sums of squares, for counts by [set, point]."""
        start = np.clip(start, self._low, self._high)
        return solve(
            lambda x: np.sqrt(self.at_points(self.reported(x))),
            np.sqrt(counts),
            start,
            self._low,
            self._high,
        )

    def reported(self, parameters: Floats) -> Floats:
        transmission = np.exp(parameters.T[self._period_of_day]) / self._uncontrolled_r
        return self._curve.reported(transmission, self._earlier(parameters)).T

    def scenario(self, parameters: Floats) -> Scenario:
        """The fitted scenario. Each stage takes the name of the alert level nearest its R."""
        fields = self.setup.scenario.to_dict()
        for stage, log_r in zip(fields["timeline"], parameters, strict=False):
            # A stage of growth, or the first of several, is never labelled as the lockdown,
            # because the lockdown is the stage whose end the user can drag.
            is_first_of_several = stage is fields["timeline"][0] and len(self.spans) > 1
            fitted = float(f"{np.exp(log_r) / self._uncontrolled_r:.6g}")
            stage["level"] = nearest_level(
                fitted, LEVELS[:-1] if is_first_of_several or log_r >= 0 else LEVELS
            )
            stage["transmission"] = fields["transmission"][str(stage["level"])] = fitted
        running_total = np.rint(self._earlier(parameters[None])[:, 0].cumsum())
        fields["seeding"]["earlier"] = np.diff(running_total, prepend=0).astype(int).tolist()
        return Scenario.parse(fields)

    def at_limit(self, parameters: Floats) -> list[bool]:
        return list(((parameters <= self._low) | (parameters >= self._high)).tolist())

    def at_points(self, daily: Floats) -> Floats:
        """Reports by [set, day] added up over the days of each point that is fitted."""
        starts, stops, _ = self.setup.points
        running = np.pad(daily.cumsum(axis=1), ((0, 0), (1, 0)))
        return np.asarray(np.maximum(running[:, stops] - running[:, starts], 0))

    def _earlier(self, parameters: Floats) -> Floats:
        """Infections before the first day, on the exponential path of the first period's R."""
        if not self.setup.fits_size:
            return np.zeros((0, len(parameters)))
        rate = np.interp(parameters[:, 0], self._log_rs, self._growth_rates)
        path = np.exp(np.arange(_EARLIER_DAYS)[:, None] * np.maximum(rate, -0.15))
        # The fitted size is daily infections in the week that is being reported on the first day.
        earlier = np.exp(parameters[:, -1]) * path / path[-14:-7].mean(axis=0)
        return np.asarray(
            earlier / np.maximum(earlier.sum(axis=0) / self.setup.scenario.population * 2, 1)
        )


def fit(
    cases: Cases,
    options: FitOptions | None = None,
    disease: Parameters | None = None,
    run: Runner = in_process,
) -> Fit:
    """Fit R between the dates of change. `disease` may be any scenario, for its parameters."""
    options, disease = options or FitOptions(), (disease or Parameters()).untimed()
    if cases.periods:
        check_fine_enough(Reports.of(cases))
    setup = set_up(cases, options, disease)
    scenario, notes = setup.scenario, list(setup.notes)
    suggested = []
    if not options.changes:
        suggested = suggested_changes(cases, scenario.date(setup.first_day), scenario.end, disease)
    if suggested:
        notes.append(
            f"This is one R throughout, but the counts suggest changes around {listed(suggested)}."
        )

    [(best, sum_of_squares, expected)] = run([partial(_best_fit, setup)], "Fitting")
    model = _Model(setup)
    fitted, values = model.scenario(best), np.exp(best)
    limits: list[tuple[float | None, float | None]] = [(None, None)] * len(best)
    factors = []
    if options.replicates:
        replicated = fitted.replace(runs=options.replicates)
        tasks = [
            partial(_refit, setup, best, replicated, block)
            for block in range(block_count(replicated))
        ]
        refits = np.concatenate(list(run(tasks, "Finding the intervals")))
        if len(refits) < _MIN_REFITS:
            notes.append("There were too few bootstrap replicates for intervals.")
        else:
            low, high = _intervals(
                values, sum_of_squares, np.exp(refits[:, :-1]), refits[:, -1], notes
            )
            limits = list(zip(low.tolist(), high.tolist(), strict=True))
            factors = factors_of(fitted, refits[:, :-1], high / values)

    periods = [
        Period(
            scenario.date(max(start, setup.first_day)), scenario.date(stop - 1), r, *limit, at_limit
        )
        for (_, start, stop), r, limit, at_limit in zip(
            scenario.spans(), values.tolist(), limits, model.at_limit(best), strict=False
        )
    ]
    notes += [
        f"R to {each.end} is at the limit of the search, {each.r:.3g}, so it is not an estimate. "
        "Try other dates."
        for each in periods
        if each.at_limit
    ]
    infected = sum(fitted.seeding.earlier) + expected.sum() / scenario.reported_share
    if infected >= NOTABLY_INFECTED * scenario.population:
        notes.append(
            f"R is for people with no immunity. If {scenario.reported_share:.0%} of infections are "
            f"reported, about {min(infected / scenario.population, 1):.0%} of people have had it, "
            "so the R that cases follow is lower."
        )
    days = np.arange(scenario.days) + cases.day(scenario.start)
    observed = np.where(days >= 0, cases.total[np.maximum(days, 0)], 0).astype(float)
    dates = pd.date_range(scenario.start, periods=scenario.days, name="date")
    curve = pd.DataFrame({"observed": observed, "fitted": expected}, dates)[setup.first_day :]
    return Fit(periods, projection(fitted, factors), curve, notes, suggested)


def _best_fit(setup: Setup) -> tuple[Floats, float, Floats]:
    """The parameters, their sum of squares and their curve, searching from a steady epidemic."""
    model, (starts, stops, counts) = _Model(setup), setup.points
    start = np.zeros(len(model.spans))
    if setup.fits_size:
        week = starts < starts[0] + 7
        daily = counts[week].sum() / (stops - starts)[week].sum()
        start = np.append(start, np.log((daily + 0.5) / setup.scenario.reported_share))
    [best], [sum_of_squares] = model.solve(counts[None], start)
    return best, float(sum_of_squares), model.reported(best[None])[0]


def _refit(setup: Setup, best: Floats, fitted: Scenario, block: int) -> Floats:
    """Simulate from the fit and fit again. Rows are the parameters, then the sum of squares."""
    model = _Model(setup)
    counts = model.at_points(run_block(fitted, block).reported.T.astype(float))
    # Drop simulated outbreaks that fizzled, since nobody would have fitted such data.
    counts = counts[counts.sum(axis=1) >= setup.points.counts.sum() / 10]
    if not len(counts):
        return np.zeros((0, len(best) + 1))
    return np.column_stack(model.solve(counts, best))


def _intervals(
    r: Floats, sum_of_squares: float, refitted_r: Floats, refitted_sums: Floats, notes: list[str]
) -> tuple[Floats, Floats]:
    """The basic bootstrap interval, which undoes the bias that percentiles would double."""
    errors = refitted_r - r
    if sum_of_squares > np.quantile(refitted_sums, 0.99):
        excess = np.sqrt(sum_of_squares / refitted_sums.mean())
        errors = errors.mean(axis=0) + excess * (errors - errors.mean(axis=0))
        notes.append(
            f"The data stray from the fit {excess:.1f} times as far as the model's own simulations "
            "do, so the intervals are widened by that much. More dates of change may fit better."
        )
    low, high = r - np.quantile(errors, [0.975, 0.025], axis=0)
    return np.clip(low, 0, r), np.maximum(high, r)
