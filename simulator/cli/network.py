"""The `network prepare`, `network stamp` and `network calibrate` commands."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from simulator.cli.output import AsJson, print_json, print_note, print_table, print_text
from simulator.cli.progress import Scheduler, Workers, running
from simulator.network import calibration, experiments
from simulator.network.experiments import Experiment
from simulator.network.population.store import PopulationSpec, open_population, read_margins
from simulator.network.results import Prepared
from simulator.network.settings import PREPARE, STAMP, Disease, Measures
from simulator.wording import network as wording

commands = typer.Typer(help="A new outbreak on a synthetic network.", rich_markup_mode=None)

R = TypeVar("R", bound=Prepared)

PeopleFlag = Annotated[int, typer.Option(metavar="N", help="The size of the population.")]
NetworkRuns = Annotated[int, typer.Option(metavar="N", help="How many outbreaks to start.")]
NetworkSeed = Annotated[int, typer.Option(metavar="S", help="The random seed of the outbreaks.")]
Tables = Annotated[
    Path | None, typer.Option(metavar="FOLDER", help="Build the population from these.")
]
MaxDays = Annotated[int, typer.Option(metavar="N", help="Stop a run after this many days.")]
MaxCases = Annotated[int, typer.Option(metavar="N", help="Stop a run at this many cases.")]


def _experiment(
    people: int, tables: Path | None, scheduler: str | None, **fields: int
) -> Experiment:
    """The experiment that the flags describe.

    The population is built here first, so that local workers only have to memory-map it.
    """
    population: dict[str, object] = {"people": people}
    if tables:
        population["margins"] = read_margins(tables, print_note)
    experiment = Experiment.parse({"population": PopulationSpec.parse(population), **fields})
    if not scheduler:
        open_population(experiment.population, progress=lambda stage: print_note(f"{stage}..."))
    return experiment


def _command(
    scenarios: Mapping[str, Measures],
    perform: Callable[..., R],
    describe: Callable[[R, R | None], str],
) -> Callable[..., None]:
    """Build the command for one experiment. It compares any other scenario with the baseline."""

    def command(
        scenario: Annotated[
            str, typer.Option(metavar="NAME", help=f"One of {', '.join(scenarios)}.")
        ] = "baseline",
        people: PeopleFlag = 5_000_000,
        runs: NetworkRuns = 1000,
        seed: NetworkSeed = 1,
        tables: Tables = None,
        most_days: MaxDays = 365,
        most_cases: MaxCases = 3000,
        workers: Workers = None,
        scheduler: Scheduler = None,
        as_json: AsJson = False,
    ) -> None:
        measures = experiments.named(scenario, scenarios)
        caps = {"most_days": most_days, "most_cases": most_cases}
        experiment = _experiment(people, tables, scheduler, runs=runs, seed=seed, **caps)
        with running(workers, scheduler) as run:
            result = perform(measures, experiment, run=run)
            baseline = None if scenario == "baseline" else perform("baseline", experiment, run=run)
        _print(result, baseline, describe(result, baseline), as_json)

    return command


commands.command("prepare", help="How far does one case get before it is noticed?")(
    _command(PREPARE, experiments.prepare, wording.prepared)
)
commands.command("stamp", help="How long does it take to stamp out, once noticed?")(
    _command(STAMP, experiments.stamp, wording.stamped)
)


@commands.command()
def calibrate(
    people: PeopleFlag = 500_000,
    runs: NetworkRuns = 500,
    seed: NetworkSeed = calibration.SEED,
    trials: Annotated[
        int, typer.Option(min=4, metavar="N", help="How many sets of rates to try.")
    ] = calibration.TRIALS,
    tables: Tables = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Fit the unpublished rates to the paper's two baselines again."""

    def rates(disease: Disease) -> dict[str, float]:
        return disease.model_dump(include=set(calibration.RANGES))

    experiment = _experiment(people, tables, scheduler, runs=runs, seed=seed)
    with running(workers, scheduler) as run:
        best = calibration.calibrate(
            experiment,
            trials,
            run,
            lambda tried, misfit: print_note(f"{rates(tried)}: misfit {misfit:.0f}"),
        )
    if as_json:
        print_json(rates(best))
    else:
        built_in = rates(Disease())
        print_table(
            ["Rate", "Calibrated", "Built in"],
            [(k, v, built_in[k]) for k, v in rates(best).items()],
        )


def _print(result: Prepared, baseline: Prepared | None, sentence: str, as_json: bool) -> None:
    if as_json:
        shifts = (
            {"shift_from_baseline": wording.shifts_as_json(result.shifts(baseline))}
            if baseline
            else {}
        )
        print_json(result.to_dict() | shifts)
        return
    print_text(sentence, *wording.notes(result))
    print_table(*wording.summary_table(result, baseline))
    print_table(*wording.bands_table(result))
