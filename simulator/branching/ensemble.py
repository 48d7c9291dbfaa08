"""All the realisations of a scenario, as arrays and as pandas frames."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from typing_extensions import TypedDict

from simulator.branching.chance import Probability
from simulator.branching.engine import BLOCK_RUNS, MODEL_VERSION, block_count, run_block
from simulator.branching.schema import SummaryJson
from simulator.branching.summarising import chance_basis, summaries_from, with_enough_runs
from simulator.branching.summary import Summary
from simulator.branching.totals import RunTotals
from simulator.displayable import Plottable
from simulator.errors import InputError
from simulator.parallel.tasks import Runner, in_process
from simulator.scenario.rules import LOCK_DOWN_AGAIN
from simulator.scenario.scenario import Scenario
from simulator.values import Floats

QUANTILES = {"q05": 0.05, "q25": 0.25, "median": 0.5, "q75": 0.75, "q95": 0.95}

MAX_RUN_DAYS = 50_000_000
"""The limit on runs × days, since an ensemble takes 17 bytes of memory for each run's day."""


class Run(TypedDict):
    """An ensemble as JSON. Each series is by [run][day]."""

    model_version: int
    scenario: dict[str, Any]
    dates: list[str]
    summary: SummaryJson
    series: dict[str, list[list[int]]]


@dataclass(frozen=True, eq=False, repr=False)
class DailySeries:
    """The daily series of every run of a scenario."""

    scenario: Scenario
    series: Mapping[str, NDArray[np.int32]]
    """Read-only counts by [run, day]. `hospital` and any `intensive_care` are occupancy."""

    def check_has(self, series: str) -> None:
        if series not in self.series:
            raise InputError(f"series must be one of {', '.join(self.series)}, not {series!r}")

    def frame(self, series: str = "reported") -> pd.DataFrame:
        """One series, with a row for each date and a column for each run."""
        self.check_has(series)
        runs = pd.RangeIndex(self.scenario.runs, name="run")
        return pd.DataFrame(self.series[series].T, index=_dates(self.scenario), columns=runs)

    def realisations(self) -> pd.DataFrame:
        """All the counts, with a row for each run and date and a column for each series."""
        rows = pd.MultiIndex.from_product(
            [range(self.scenario.runs), _dates(self.scenario)], names=["run", "date"]
        )
        columns = {name: counts.ravel() for name, counts in self.series.items()}
        return pd.DataFrame(columns, index=rows).reset_index()

    def quantiles(self) -> pd.DataFrame:
        """A row for each series and date, with its mean and quantiles over the runs."""
        statistics = {name: daily_statistics(counts) for name, counts in self.series.items()}
        return tidy_quantiles(self.scenario, statistics)


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble(DailySeries, Plottable):
    """The daily series of every run of a scenario, and their summary, as `simulate` returns."""

    summary: Summary
    levels: NDArray[np.int8]
    """The alert level by [run, day]. Runs differ only under rules."""
    totals: RunTotals

    @property
    def elimination_chance(self) -> Probability:
        """The model's own chance of elimination, as in the summary."""
        return self.summary.elimination_chance

    def to_dict(self) -> Run:
        """What `take-control run --json` prints."""
        run: Run = json.loads("".join(self.json_chunks()))
        return run

    def json_chunks(self) -> Iterator[str]:
        """Yield the JSON a run at a time, which needs little memory and lets other threads work."""
        head: dict[str, object] = {
            "model_version": MODEL_VERSION,
            "scenario": self.scenario.to_dict(),
            "dates": [date.isoformat() for date in self.scenario.dates],
            "summary": self.summary.to_dict(),
        }
        yield json.dumps(head, allow_nan=False).removesuffix("}") + ', "series": {'
        series: dict[str, NDArray[np.integer]] = dict(self.series)
        if self.scenario.rules:
            series["level"] = self.levels
        for index, (name, counts) in enumerate(series.items()):
            yield f',"{name}": [' if index else f'"{name}": ['
            for run, days in enumerate(counts):
                yield ("," if run else "") + json.dumps(days.tolist(), separators=(",", ":"))
            yield "]"
        yield "}}"


def series_of(scenario: Scenario) -> list[str]:
    usual = ["infections", "reported", "hospital", "deaths"]
    return [*usual, "intensive_care"] if scenario.intensive_care else usual


def tidy_quantiles(
    scenario: Scenario, statistics: Mapping[str, Mapping[str, Floats]]
) -> pd.DataFrame:
    frames = [
        pd.DataFrame({"series": name, "date": _dates(scenario), **columns})
        for name, columns in statistics.items()
    ]
    return pd.concat(frames, ignore_index=True)


def _dates(scenario: Scenario) -> pd.DatetimeIndex:
    return pd.date_range(scenario.start, periods=scenario.days, name="date")


def daily_statistics(
    counts: NDArray[np.integer], weights: Floats | None = None
) -> dict[str, Floats]:
    """The mean and `QUANTILES` of counts by [run, day], perhaps with a weight for each run."""
    levels = list(QUANTILES.values())
    if weights is None:
        quantiles = np.quantile(counts, levels, axis=0)
    else:
        order = counts.argsort(axis=0)
        reached = weights[order].cumsum(axis=0)
        ranks = np.array([(reached < level - 1e-9).sum(axis=0) for level in levels])
        quantiles = np.take_along_axis(np.sort(counts, axis=0), ranks, axis=0).astype(float)
    mean = np.average(counts, axis=0, weights=weights)
    return {"mean": mean, **dict(zip(QUANTILES, quantiles, strict=True))}


def simulate(scenario: Scenario, run: Runner = in_process) -> Ensemble:
    """Run the branching process. One scenario always gives the same numbers."""
    series, levels, totals = _keep_runs(scenario, run)
    [summary] = summaries_from([scenario], [totals], run)
    return Ensemble(scenario, series, summary, levels, totals)


def simulate_series(scenario: Scenario) -> DailySeries:
    """The series that `simulate` gives, without a summary, whose chance may take many more runs."""
    series, _, _ = _keep_runs(scenario, in_process)
    return DailySeries(scenario, series)


def simulate_with_sample(scenario: Scenario) -> tuple[Ensemble, Ensemble]:
    """What `simulate` gives, and the larger ensemble that its simulated chances rest on."""
    sample = simulate(with_enough_runs(scenario))
    series, levels, totals = _keep_runs(scenario, in_process)
    summary = Summary.of(scenario, totals, sample.totals)
    return Ensemble(scenario, series, summary, levels, totals), sample


def simulate_locking_down_again(scenario: Scenario, run: Runner = in_process) -> Ensemble:
    """Runs that lock down again if the virus returns, with the chance that they need not."""
    ruled = scenario.replace(rules=LOCK_DOWN_AGAIN)
    series, levels, totals = _keep_runs(ruled, run)
    totals = totals._replace(eliminated=totals.eliminated & ~totals.extra_lockdown)
    summary = Summary.of(ruled, totals, chance_basis(scenario, run))
    return Ensemble(ruled, series, summary, levels, totals)


def _keep_runs(
    scenario: Scenario, run: Runner
) -> tuple[dict[str, NDArray[np.int32]], NDArray[np.int8], RunTotals]:
    if scenario.runs * scenario.days > MAX_RUN_DAYS:
        most = f"must be at most {MAX_RUN_DAYS // scenario.days:,} for {scenario.days:,} days"
        raise InputError.in_fields({"runs": f"{most}, to keep every series in memory"})
    names = series_of(scenario)
    kept = np.empty((len(names), scenario.runs, scenario.days), np.int32)
    levels = np.empty(kept.shape[1:], np.int8)
    totals = []
    tasks = [partial(run_block, scenario, index) for index in range(block_count(scenario))]
    for index, block in enumerate(run(tasks, "Simulating")):
        runs = slice(index * BLOCK_RUNS, (index + 1) * BLOCK_RUNS)
        for counts, name in zip(kept, names, strict=True):
            counts[runs] = getattr(block, name).T
        levels[runs] = block.levels.T
        totals.append(RunTotals.of(block, scenario))
    kept.flags.writeable = levels.flags.writeable = False
    return dict(zip(names, kept, strict=True)), levels, RunTotals.join(totals)
