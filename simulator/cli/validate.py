"""The `validate` command, which recomputes the published figures."""

from pathlib import Path
from typing import Annotated

import typer

from simulator.branching.engine import MODEL_VERSION
from simulator.cli.output import AsJson, print_json, print_table, print_text
from simulator.cli.progress import Scheduler, Workers, running
from simulator.errors import InputError
from simulator.network import Experiment
from simulator.validation import branching, immunity, network, report, with_data

_PARTS = ("branching", "data", "immunity", "network")


def validate(
    data: Annotated[
        Path | None,
        typer.Option(
            envvar="TAKE_CONTROL_REFERENCE_DATA", metavar="FOLDER", help="The reference data."
        ),
    ] = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="|".join(_PARTS), help="Just these parts.")
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Recompute every published figure that we claim. It takes a few minutes."""
    if set(only or ()) - set(_PARTS):
        raise InputError(f"--only must be one of {', '.join(_PARTS)}")
    with running(workers, scheduler) as run:
        found = (
            branching.checks(run),
            with_data.checks(data, run),
            immunity.checks(run),
            network.checks(Experiment(), run),
        )
        checks = [
            check
            for name, each in zip(_PARTS, found, strict=True)
            if name in (only or _PARTS)
            for check in each
        ]
    if as_json:
        print_json(
            {"model_version": MODEL_VERSION, "checks": [check._asdict() for check in checks]}
        )
        return
    for title, meaning, table in report.parts(checks):
        print_text(title, meaning)
        print_table(*table)
    print_text("How many agree, by source")
    print_table(*report.summary(checks))
