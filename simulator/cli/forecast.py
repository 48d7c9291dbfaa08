"""The `forecast` command, which forecasts reported cases from a case file."""

from pathlib import Path
from typing import Annotated

import typer

from simulator.cli import counts
from simulator.cli.output import AsJson, print_json, print_note, print_table, print_text, write_file
from simulator.cli.reading import Answers, loaded, reads_cases
from simulator.cli.scenarios import DiseaseName
from simulator.forecasting import forecast as forecasting
from simulator.forecasting.from_data import NO_POPULATION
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
    disease_name: DiseaseName = None,
    generation_time: counts.Generation = None,
    as_reported: counts.AsReported = None,
    leave_out: counts.LeaveOut = None,
    population: counts.PopulationFlag = None,
    save: counts.Save = None,
    hub: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write hubverse model output here.")
    ] = None,
    as_json: AsJson = False,
    *,
    answers: Answers,
) -> None:
    """Forecast each coming week's reported cases from the recent counts."""
    with loaded(file, answers) as cases, counts.naming_flags():
        cases = counts.overruled(cases, as_reported, leave_out)
        disease = counts.disease_with(disease_name, generation_time)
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
    print_text(forecast_sentence(result))
    print_table(*forecast_table(result))
    print_text(record_sentence(result.record))
    if result.record:
        print_table(*record_table(result.record))
    print_text(*result.notes)
