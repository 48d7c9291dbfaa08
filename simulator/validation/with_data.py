"""Checks that need other people's data, which is not part of this project."""

import datetime as dt
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from simulator.branching.ensemble import simulate
from simulator.branching.summarising import elimination_chances, summarise
from simulator.cases import ReadOptions, open_case_file, read_cases
from simulator.fitting.fit import fit
from simulator.fitting.options import FitOptions
from simulator.fitting.sensitivity import fit_sensitivity
from simulator.parallel.tasks import Runner
from simulator.presets import new_zealand
from simulator.reproduction.estimates import growth_window
from simulator.reproduction.renewal import Posterior
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import MAX_DAYS
from simulator.strategy.case_free import case_free_curve
from simulator.strategy.outlooks import elimination_scenario
from simulator.validation.branching import CASE_FREE_DAYS, HENDY_2021
from simulator.validation.check import Check, inside, judged, lacking, near

BINNY_NZ, BINNY_REVIEW = "Binny 2020, New Zealand", "Binny 2020, review"
_EPIESTIM = {
    "influenza": ("flu2009_incidence", "flu2009_si", "flu2009_expected_nonparametric"),
    "with imports": ("imports_incidence", "discr_si_mean2.6_sd1.5", "imports_expected"),
}
_QUANTILES = (0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975)


def checks(data: Path | None, run: Runner) -> Iterator[Check]:
    def check_with_files(
        source: str, what: str, check: Callable[..., Iterator[Check]], *names: str
    ) -> Iterator[Check]:
        missing = [name for name in names if not (data and (data / name).is_file())]
        if missing or not data:
            yield lacking(source, what, missing[0])
        else:
            yield from check(source, what, run, *(data / name for name in names))

    yield from check_with_files(BINNY_NZ, "Fitted R", _fit, "uploads/moh-2020-06-08.xlsx")
    yield from check_with_files(
        HENDY_2021,
        "Case-free days for 95% elimination",
        _case_free,
        "cases/nz_linelist_2020-06-08.csv",
    )
    yield from check_with_files(
        BINNY_REVIEW,
        "R and its limits",
        _review,
        "cases/jhu_25_locations_2020-04-17.csv",
        "cases/international_reff_expected.csv",
    )
    for name, files in _EPIESTIM.items():
        yield from check_with_files(
            "EpiEstim",
            f"Renewal estimates, {name}",
            _epiestim,
            *(f"peers/epiestim_{each}.csv" for each in files),
        )
    yield from check_with_files(
        "superspreading",
        "Chances of extinction",
        _extinction,
        "peers/superspreading_extinction.csv",
    )
    yield from check_with_files(
        "epichains",
        "Chances of a chain's size",
        _chain_sizes,
        "peers/epichains_chain_size_loglik.csv",
    )


def _fit(source: str, what: str, run: Runner, workbook: Path) -> Iterator[Check]:
    cases = read_cases(workbook).cases
    yield near(
        "Observed",
        "Cases and imported cases in the 8 June workbook",
        (1504, 576),
        (cases.total.sum(), sum(cases.imported)),
        0,
        "derived",
    )
    options = FitOptions.parse(new_zealand.FIT_DATES).replace(quarantine_from=None, replicates=0)
    before, during = fit(cases, options).periods
    yield inside(source, f"{what} before Level 4", 1.8, (1.44, 1.94), before.r, "informed")
    yield inside(source, f"{what} during Level 4", 0.35, (0.28, 0.44), during.r, "informed")
    # The paper gives the variations no intervals, so each gets half the width of its main ones.
    for variation, (r_before, r_during) in fit_sensitivity(cases, options, run)[1:]:
        if "dispersion" in variation.changes:  # Our fit cannot depend on dispersion.
            continue
        published = variation.published
        agrees = abs(r_before - published[0]) <= 0.25 and abs(r_during - published[1]) <= 0.08
        shown = ("{:g}, {:g}".format(*published), f"{r_before:.2f}, {r_during:.2f}")
        yield judged(
            source, f"{what}: {variation.label}", *shown, "±0.25, ±0.08", agrees, "informed"
        )


def _case_free(source: str, what: str, run: Runner, line_list: Path) -> Iterator[Check]:
    cases = read_cases(line_list).cases
    for outlook, (days, within) in CASE_FREE_DAYS.items():
        curve = case_free_curve(elimination_scenario(outlook, cases).replace(runs=4000), run)
        yield inside(
            source,
            f"{what}, {outlook}, from the June line list",
            days,
            (days - within, days + within),
            curve.days_to_95,
            "informed",
        )


def _review(source: str, what: str, run: Runner, counts: Path, table: Path) -> Iterator[Check]:
    """Check our estimates of R against the tables of Binny 2020's review.

    The windows were found by searching for the published figures, so the checks count as
    calibrated.
    """
    file, results = open_case_file(counts), []
    for row in _rows(table):
        cases = file.read(ReadOptions(location=row["location"])).cases
        window = growth_window(
            cases, row["series"], cases.day(dt.date.fromisoformat(row["window_start"]))
        )
        ours = [each or 0 for each in (window.r, window.low, window.high)]
        label = "{}: {location}, {phase} {series}".format(what, **row)
        results.append(
            near(source, label, [row["R"], row["low"], row["high"]], ours, 0.01, "calibrated")
        )
    # No window gives New York's early figure, which is known beforehand. All the rest must agree.
    [new_york] = [each for each in results if each.what.endswith("New York, early cases")]
    rest = [each.verdict == "agrees" for each in results if each is not new_york]
    what = f"{what}: the rest of Tables 1 and 2"
    yield judged(
        source,
        what,
        f"{len(rest)} estimates",
        f"{sum(rest)} agree",
        "all, to ±0.01",
        all(rest),
        "calibrated",
    )
    yield new_york


def _epiestim(source: str, what: str, run: Runner, *files: Path) -> Iterator[Check]:
    counts, interval, table = map(pd.read_csv, files)
    local = counts["local" if "local" in counts else "cases"].to_numpy()
    imported = counts["imported"].to_numpy() if "imported" in counts else 0 * local
    posterior = Posterior.of(local, imported, interval["probability"].to_numpy())
    ours = [
        posterior.mean,
        np.sqrt(posterior.shape) / posterior.rate,
        *map(posterior.quantile, _QUANTILES),
    ]
    theirs = table.loc[:, "Mean(R)":].to_numpy().T
    worst = np.abs(ours / theirs - 1).max()
    yield judged(
        source,
        what,
        f"{theirs.size} values",
        f"at worst {worst:.0e} out",
        "1e-05, relative",
        worst <= 1e-5,
        "derived",
    )


def _extinction(source: str, what: str, run: Runner, table: Path) -> Iterator[Check]:
    results, errors = [], []
    for seed, row in enumerate(_rows(table)):
        scenario = _plain_branching(row).replace(
            subclinical_share=row["individual_control"],
            transmission={1: 1 - row["population_control"]},
            seeding={"infections": row["initial_cases"]},
            days=190,
            runs=1000,
            seed=seed,
        )
        expected = row["expected"] if row["quantity"] == "extinct" else 1 - row["expected"]
        results.append((summarise(scenario, run).elimination.share, expected, scenario.runs))
        # The published chance is of ever dying out, which takes the longest horizon to match.
        [ever] = elimination_chances([scenario.replace(days=MAX_DAYS)], run, what)
        errors.append(abs(ever.share - expected))
    yield _within_sampling_error(source, what, results)
    worst = f"at worst {max(errors):.0e} out"
    yield judged(
        source,
        f"{what}, worked out exactly",
        f"{len(results)} values",
        worst,
        "1e-04",
        max(errors) <= 1e-4,
        "derived",
    )


def _chain_sizes(source: str, what: str, run: Runner, table: Path) -> Iterator[Check]:
    results, sizes = [], {}
    for row in _rows(table):
        scenario = _plain_branching(row).replace(seeding={"infections": 1}, days=60, runs=20_000)
        if scenario not in sizes:
            sizes[scenario] = simulate(scenario, run).series["infections"].sum(axis=1)
        results.append(
            (
                (sizes[scenario] == row["chain_size"]).mean(),
                np.exp(row["log_probability"]),
                scenario.runs,
            )
        )
    yield _within_sampling_error(source, what, results)


def _plain_branching(row: dict[Any, Any]) -> Scenario:
    """A scenario with negative-binomial offspring, in which subclinical cases infect nobody."""
    return Scenario().replace(
        r_clinical=row["R"],
        dispersion=None if np.isinf(row["k"]) else row["k"],
        subclinical_share=0,
        subclinical_infectiousness=0,
        detection=0,
        population=2_000_000_000,
        timeline=[{"level": 1}],
    )


def _within_sampling_error(
    source: str, what: str, results: list[tuple[float, float, int]]
) -> Check:
    ours, expected, runs = np.transpose(results)
    worst = (
        np.abs(ours - expected) / np.maximum(np.sqrt(expected * (1 - expected) / runs), 1e-9)
    ).max()
    return judged(
        source,
        what,
        f"{len(results)} values",
        f"at worst {worst:.1f} standard errors out",
        "4 standard errors",
        worst <= 4,
        "derived",
    )


def _rows(table: Path) -> list[dict[Any, Any]]:
    return pd.read_csv(table).to_dict("records")
