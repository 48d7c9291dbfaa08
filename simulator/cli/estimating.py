"""The `estimate` and `fit` commands, which find R from a case file."""

from pathlib import Path
from typing import Annotated

import typer

from simulator.cases.data import Cases
from simulator.cli import counts
from simulator.cli.counts import date_option
from simulator.cli.output import AsJson, print_json, print_table, print_text, write_file
from simulator.cli.progress import with_progress
from simulator.cli.reading import Answers, loaded, reads_cases
from simulator.errors import InputError
from simulator.fitting import fit as fitting
from simulator.fitting.dates import with_suggestions
from simulator.fitting.options import FitOptions
from simulator.fitting.sensitivity import fit_sensitivity
from simulator.forecasting.forecast import ForecastOptions
from simulator.presets import new_zealand
from simulator.reproduction.estimates import estimate_r
from simulator.reproduction.timing import Timing
from simulator.scenario.parameters import Parameters
from simulator.wording.estimates import (
    another_method,
    periods_table,
    windows_sentence,
    windows_table,
    with_gaps_joined,
)

_ROWS_ON_A_SCREEN = 20


@reads_cases
def estimate(
    file: counts.CaseFileOrBuiltIn = None,
    series: Annotated[
        str | None, typer.Option(metavar="cases|deaths", help="What to follow.")
    ] = None,
    method: Annotated[
        str, typer.Option(metavar="growth|renewal|smooth", help="How to estimate.")
    ] = "growth",
    last: counts.Last = None,
    disease_name: counts.CountedDisease = None,
    generation_time: counts.Generation = None,
    as_reported: counts.AsReported = None,
    leave_out: counts.LeaveOut = None,
    as_json: AsJson = False,
    *,
    answers: Answers,
) -> None:
    """Estimate R over time, with 90% intervals."""
    with loaded(file, answers, series) as cases, counts.naming_flags():
        cases = counts.overruled(cases, as_reported, leave_out)
        if date := ForecastOptions.parse({"last": last}).last:
            cases = cases.until(date)
        series = series or ("deaths" if cases.only_deaths else "cases")
        estimates = estimate_r(
            cases, method, series, counts.disease_with(file, disease_name, generation_time)
        )
    if as_json:
        windows = [each.to_dict() for each in estimates.windows]
        timing = estimates.generation_time._asdict()
        print_json({"windows": windows, "generation_time": timing, "notes": estimates.notes})
        return
    print_text(windows_sentence(estimates), counts.timing_line(estimates.generation_time))
    if advice := another_method(estimates, method):
        print_text(f"{advice} Try --method smooth.")
    rows = with_gaps_joined(estimates.windows)
    print_table(*windows_table(rows))
    print_text(*estimates.notes)
    if len(rows) > _ROWS_ON_A_SCREEN:
        print_text(windows_sentence(estimates))


@reads_cases
def fit(
    context: typer.Context,
    file: counts.CaseFileOrBuiltIn = None,
    change: Annotated[
        list[str] | None, date_option("--change", "When R changed: one or more, or auto.")
    ] = None,
    first: Annotated[str | None, date_option("--from", "The first day to fit.")] = None,
    last: counts.Last = None,
    quarantine_from: Annotated[
        str | None, date_option("--quarantine-from", "Later arrivals infect nobody.")
    ] = None,
    seeding: Annotated[
        str, typer.Option(metavar="auto|imports|fitted", help="What starts it.")
    ] = "auto",
    population: counts.PopulationFlag = None,
    disease_name: counts.CountedDisease = None,
    generation_time: counts.Generation = None,
    as_reported: counts.AsReported = None,
    leave_out: counts.LeaveOut = None,
    replicates: Annotated[int, typer.Option(metavar="N", help="For the bootstrap.")] = 1000,
    seed: Annotated[int, typer.Option(metavar="S", help="The random seed.")] = 1,
    sensitivity: Annotated[
        bool, typer.Option("--sensitivity", help="Vary each assumption.")
    ] = False,
    save: counts.Save = None,
    as_json: AsJson = False,
    *,
    answers: Answers,
) -> None:
    """Fit R for each period between dates, with 95% bootstrap intervals."""
    if context.args and not change:
        raise InputError(f"got an unexpected argument, {context.args[0]}")
    if sensitivity and (generation_time or disease_name):
        flag = "--generation-time" if generation_time else "--disease"
        raise InputError(f"--sensitivity varies the paper's own assumptions, not {flag}")
    if sensitivity and save:
        raise InputError("--sensitivity makes many fits, so has no one scenario to --save")
    changes = change and [*change, *context.args]  # In `--change A B`, B is an extra argument.
    given = {
        "changes": [] if changes == ["auto"] else changes,
        "first": first,
        "last": last,
        "quarantine_from": quarantine_from,
        "seeding": seeding,
        "population": population,
        "replicates": replicates,
        "seed": seed,
    }
    defaults = {} if file else new_zealand.FIT_DATES
    with loaded(file, answers) as cases, counts.naming_flags():
        options = FitOptions.parse(
            defaults | {k: each for k, each in given.items() if each is not None}
        )
        cases = counts.overruled(cases, as_reported, leave_out)
        disease = counts.disease_with(file, disease_name, generation_time)
        if changes == ["auto"]:
            options = with_suggestions(cases, options, disease or Parameters())
        if sensitivity:
            _print_sensitivity(cases, options, as_json)
        else:
            result = fitting.fit(cases, options, disease, with_progress())
            _print_fit(result, Timing.of(disease), save, as_json)


def _print_fit(result: fitting.Fit, timing: Timing, save: Path | None, as_json: bool) -> None:
    if save:
        write_file(save, result.scenario.to_json())
    if as_json:
        print_json(result.to_dict() | {"generation_time": timing._asdict()})
        return
    print_table(*periods_table(result.periods))
    notes = [counts.timing_line(timing), *result.notes]
    if result.suggested_changes:
        notes.append("To use the suggested changes, add --change auto.")
    print_text(*notes)


def _print_sensitivity(cases: Cases, options: FitOptions, as_json: bool) -> None:
    rows = fit_sensitivity(cases, options, with_progress())
    if as_json:
        print_json(
            {"rows": [{"assumption": v.label, "R": r, "published": v.published} for v, r in rows]}
        )
        return
    print_table(
        ["Assumption", "R in each period", "Published for New Zealand"],
        [
            (v.label, ", ".join(f"{x:.2f}" for x in r), ", ".join(f"{x:.2f}" for x in v.published))
            for v, r in rows
        ],
    )
