"""The `run`, `presets` and `diseases` commands."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated, Literal

import typer

from simulator.branching.engine import block_count
from simulator.branching.ensemble import Ensemble, simulate
from simulator.branching.resurgence import resurgence_of
from simulator.branching.summarising import summarise
from simulator.branching.summary import Summary
from simulator.cli.output import (
    AsJson,
    print_chunks,
    print_json,
    print_table,
    print_text,
    write_file,
)
from simulator.cli.progress import Scheduler, Workers, running
from simulator.errors import InputError
from simulator.figures import image
from simulator.figures.display import Display
from simulator.figures.report import Report
from simulator.parallel.tasks import in_process
from simulator.presets.diseases import DISEASES, with_disease
from simulator.presets.scenarios import DEFAULT_PRESET, PRESETS, preset
from simulator.reproduction.theory import trend_on
from simulator.scenario.files import ScenarioSet
from simulator.scenario.scenario import Scenario
from simulator.wording.context import borrowed_frame, context
from simulator.wording.costs import LEFT_OUT, expected_sentence
from simulator.wording.formats import pace
from simulator.wording.immunity import disease_table
from simulator.wording.kinds import TOTALS
from simulator.wording.questions import question_of
from simulator.wording.questions.base import Assessment
from simulator.wording.results import (
    DISCLAIMER,
    chance_note,
    finding,
    headline,
    numbers_sentence,
    outlook,
)

ScenarioFile = Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A scenario, as JSON.")]
PresetName = Annotated[
    str | None,
    typer.Option("--preset", metavar="NAME", help=f"A preset; {DEFAULT_PRESET} with no FILE."),
]
Runs = Annotated[int | None, typer.Option(metavar="N", help="How many futures to simulate.")]
Seed = Annotated[int | None, typer.Option(metavar="S", help="The random seed.")]
DiseaseName = Annotated[
    str | None, typer.Option("--disease", metavar="NAME", help=f"One of {', '.join(DISEASES)}.")
]


def chosen_scenario(
    file: Path | None, name: str | None, disease: str | None = None, **overrides: int | None
) -> Scenario:
    """The scenario from a file or a preset, with any disease and overrides applied."""
    if file is not None and name is not None:
        raise InputError("give a scenario file or --preset, not both")
    scenario = (
        ScenarioSet.load(file).scenario
        if file
        else preset(DEFAULT_PRESET if name is None else name)
    )
    if disease is not None:
        changed = with_disease(scenario, disease)
        scenario = changed if changed.disease == scenario.disease else changed.replace(title="")
    return scenario.replace(**{key: each for key, each in overrides.items() if each is not None})


def run(
    file: ScenarioFile = None,
    name: PresetName = None,
    disease: DiseaseName = None,
    runs: Runs = None,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    summary_only: Annotated[
        bool, typer.Option("--summary", help="With --json, leave out the series.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also draw a chart, as .svg or .png.")
    ] = None,
    chart: Annotated[
        Literal["infections", "reported", "hospital", "deaths", "intensive_care"],
        typer.Option(help="What --plot draws."),
    ] = "reported",
    as_json: AsJson = False,
) -> None:
    """Simulate a scenario: up to a million runs, or with every series, 50 million run-days."""
    scenario = chosen_scenario(file, name, disease, runs=runs, seed=seed)
    if plot and plot.suffix.lower() not in (".svg", ".png"):
        raise InputError(f"--plot must name a .svg or .png file, not {plot.name}")
    if chart == "intensive_care" and not scenario.intensive_care:
        raise InputError("--chart intensive_care needs a scenario with intensive_care")
    one_block = block_count(scenario) == 1 and not scheduler
    with nullcontext(in_process) if one_block else running(workers, scheduler) as runner:
        whole = simulate(scenario, runner) if plot or (as_json and not summary_only) else None
        summary = whole.summary if whole else summarise(scenario, runner)
    if whole and plot:
        _save_chart(whole, chart, plot)
    if not as_json:
        _print_result(scenario, summary)
    elif whole and not summary_only:
        print_chunks(whole.json_chunks())
    else:
        print_json({"scenario": scenario.to_dict(), "summary": summary.to_dict()})


def presets(as_json: AsJson = False) -> None:
    """List the ready-made scenarios."""
    if as_json:
        print_json(list(PRESETS))
    else:
        print_table(["Name", "Scenario"], [(name, p.description) for name, p in PRESETS.items()])


def diseases(as_json: AsJson = False) -> None:
    """List the diseases that --disease takes, with the source of each figure."""
    if as_json:
        print_json(
            {
                name: {
                    "title": disease.title,
                    "note": disease.note,
                    "fields": Scenario.parse(disease.fields).model_dump(
                        include=set(disease.fields)
                    ),
                    "sources": {str(row[0]): row[2] for row in disease_table(disease).rows},
                }
                for name, disease in DISEASES.items()
            }
        )
        return
    for name, disease in DISEASES.items():
        print_text(f"{name}: {disease.title}. {disease.note}")
        print_table(*disease_table(disease))


def _save_chart(ensemble: Ensemble, series: str, file: Path) -> None:
    chart = Report.of_ensemble(ensemble, Display.parse({"chart": series})).publication()
    write_file(file, image.as_png(chart) if file.suffix.lower() == ".png" else image.as_svg(chart))


def _print_result(scenario: Scenario, summary: Summary) -> None:
    where, now = context([scenario]), Assessment(scenario, summary)
    print_text(
        where if scenario.title in where else f"{where}: {scenario.title}",
        headline(scenario, summary),
        numbers_sentence(finding(now).numbers),
        outlook(now),
        borrowed_frame(scenario),
        _expected_cost(scenario, summary),
    )
    if scenario.focus != "outbreak":
        _print_stages(scenario)
    totals = [n for n in TOTALS if n != "intensive_care_peak" or scenario.intensive_care]
    print_table(*question_of(scenario).key_figures(scenario, summary, totals))
    print_text(
        chance_note(scenario, summary), LEFT_OUT if summary.output_lost_percent else "", DISCLAIMER
    )


def _expected_cost(scenario: Scenario, summary: Summary) -> str:
    resurgence = resurgence_of(scenario)
    if resurgence is None:
        return ""
    return expected_sentence(scenario, resurgence.prospect(scenario, summary.chance.share))


def _print_stages(scenario: Scenario) -> None:
    print_table(
        ["Planned level" if scenario.reacts else "Level", "From", "To", "Days", "R", "Cases are"],
        [
            (
                level,
                scenario.date(start),
                scenario.date(stop - 1),
                stop - start,
                f"{trend_on(scenario, start).r:.2f}",
                pace(trend_on(scenario, start)),
            )
            for level, start, stop in scenario.spans()
        ],
    )
