"""The `forecast` command, which forecasts reported cases from a case file."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from simulator.cases.data import Cases
from simulator.cases.options import ReadOptions
from simulator.cases.reader import open_case_file
from simulator.cli import counts
from simulator.cli.output import AsJson, print_json, print_note, print_table, print_text, write_file
from simulator.cli.reading import Answers, loaded, reads_cases
from simulator.errors import InputError
from simulator.forecasting import forecast as forecasting
from simulator.forecasting.flusight import submission
from simulator.forecasting.from_data import NO_POPULATION
from simulator.reproduction.timing import Timing
from simulator.scenario.parameters import Parameters
from simulator.text import plural
from simulator.values import NO_LIMIT
from simulator.wording.forecasts import (
    forecast_sentence,
    forecast_table,
    record_sentence,
    record_table,
)


@reads_cases
def forecast(
    file: counts.CaseFileOrBuiltIn = None,
    weeks: Annotated[int, typer.Option(metavar="N", help="How many, from 1 to 4.")] = 4,
    last: counts.Last = None,
    disease_name: counts.CountedDisease = None,
    generation_time: counts.Generation = None,
    as_reported: counts.AsReported = None,
    leave_out: counts.LeaveOut = None,
    population: counts.PopulationFlag = None,
    save: counts.Save = None,
    hub: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write hubverse model output here.")
    ] = None,
    hub_format: Annotated[
        Literal["hubverse", "flusight"],
        typer.Option(help="With flusight, every US state in the file is forecast."),
    ] = "hubverse",
    as_json: AsJson = False,
    *,
    answers: Answers,
) -> None:
    """Forecast each coming week's reported cases from the recent counts."""
    if hub_format == "flusight":
        if not (file and hub) or save or as_reported or leave_out:
            raise InputError(
                "--hub-format flusight needs a case file and --hub FILE, and cannot be used with "
                "--save, --as-reported or --leave-out"
            )
        with counts.naming_flags():
            options = forecasting.ForecastOptions.parse({"weeks": weeks, "last": last})
            disease = counts.disease_with(file, disease_name, generation_time)
        _submit(_every_place(file, answers), options, disease, hub, as_json=as_json)
        return
    with loaded(file, answers) as cases, counts.naming_flags():
        cases = counts.overruled(cases, as_reported, leave_out)
        disease = counts.disease_with(file, disease_name, generation_time)
        result = forecasting.forecast(cases, weeks, last, population, disease)
        if save:
            write_file(save, result.scenario.to_json())
        if hub:
            write_file(hub, result.hub_csv().encode())
    if save and result.scenario.population == NO_LIMIT:
        print_note(f"{NO_POPULATION} Give it with --population.")
    if as_json:
        print_json(result.to_dict())
        return
    print_text(forecast_sentence(result), counts.timing_line(result.generation_time))
    print_table(*forecast_table(result))
    print_text(record_sentence(result.record))
    if result.record:
        print_table(*record_table(result.record))
    print_text(*result.notes)


def _every_place(path: Path, answers: Answers) -> list[Cases]:
    """The cases of the location asked for, or else of each place in the file."""
    file, options = open_case_file(path), ReadOptions.parse(answers)
    names = () if options.location else file.locations(options).names
    each_place = [options.replace(location=name) for name in names] or [options]
    return [file.read(each).cases for each in each_place]


def _submit(
    places: list[Cases],
    options: forecasting.ForecastOptions,
    disease: Parameters | None,
    path: Path,
    *,
    as_json: bool,
) -> None:
    found = submission(places, options.weeks, options.last, disease)
    write_file(path, found.csv.encode())
    timing, date = Timing.of(disease), found.reference_date.isoformat()
    if as_json:
        summary = {"reference_date": date, "places": found.places, "notes": found.notes}
        print_json(summary | {"generation_time": timing._asdict()})
        return
    print_text(
        f"Wrote {plural(found.places, 'place')}. FluSight expects the name {date}-TEAM-MODEL.csv.",
        counts.timing_line(timing),
        *found.notes,
    )
