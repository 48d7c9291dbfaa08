"""The flags that `estimate`, `fit` and `forecast` share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from simulator.cases import Cases, Overrides
from simulator.errors import InputError
from simulator.presets.diseases import DISEASES
from simulator.presets.generation_times import SERIAL_INTERVALS, disease_for_counts
from simulator.reproduction.timing import Timing
from simulator.scenario.distributions import GenerationTime
from simulator.scenario.parameters import Parameters
from simulator.wording.estimates import timing_sentence


def date_option(flag: str, help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(flag, metavar="DATE", help=help)
    return option


CaseFileOrBuiltIn = Annotated[
    Path | None,
    typer.Argument(metavar="[FILE]", help="A case file; New Zealand's weekly figures without one."),
]
Last = Annotated[str | None, date_option("--to", "The last day of counts to use.")]
_DISEASES = ", ".join([*DISEASES, *SERIAL_INTERVALS])
CountedDisease = Annotated[
    str | None, typer.Option("--disease", metavar="NAME", help=f"One of {_DISEASES}.")
]
Generation = Annotated[
    str | None,
    typer.Option("--generation-time", metavar="MEAN,SD", help="In days; else the disease's."),
]
AsReported = Annotated[
    list[str] | None, date_option("--as-reported", "Believe this day's count; or say all.")
]
LeaveOut = Annotated[list[str] | None, date_option("--leave-out", "Do not use this day's count.")]
PopulationFlag = Annotated[int | None, typer.Option(metavar="N", help="The population.")]
Save = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the scenario here.")]

_FLAGS = {
    "first": "--from",
    "last": "--to",
    "changes": "--change",
    "mean": "--generation-time's mean",
    "sd": "--generation-time's standard deviation",
}


@contextmanager
def naming_flags() -> Iterator[None]:
    """Re-raise an `InputError` with each faulty field named by the flag that set it."""
    try:
        yield
    except InputError as error:
        names = {path: path.partition(".")[0] for path in error.fields}
        flagged = {
            _FLAGS.get(name, "--" + name.replace("_", "-")): error.fields[path]
            for path, name in names.items()
        }
        raise InputError.in_fields(flagged) if flagged else error from None


def disease_with(
    file: Path | None, name: str | None, generation_time: str | None
) -> Parameters | None:
    """The parameters that `--disease` and `--generation-time` ask for, or None if unknown."""
    if file and name is None and generation_time is None:
        return None
    disease = Parameters() if name is None else disease_for_counts(name)
    if generation_time is None:
        return disease
    try:
        mean, sd = map(float, generation_time.split(","))
    except ValueError:
        raise InputError(
            "--generation-time must be a mean and a standard deviation in days, such as 5.05,1.93"
        ) from None
    return disease.replace(generation_time=GenerationTime.of(mean, sd))


def timing_line(timing: Timing) -> str:
    """The generation time used, and how to choose one if it was only assumed."""
    question = f" Which disease is it? Give --disease ({_DISEASES}) or --generation-time."
    return timing_sentence(timing) + (question if timing.assumed else "")


def overruled(cases: Cases, as_reported: list[str] | None, leave_out: list[str] | None) -> Cases:
    """The cases with `--as-reported` and `--leave-out` applied."""
    dates = [each for each in as_reported or () if each != "all"]
    given = {"detect": "all" not in (as_reported or ()), "as_reported": dates}
    return cases.overruled(Overrides.parse(given | {"leave_out": leave_out or ()}))
