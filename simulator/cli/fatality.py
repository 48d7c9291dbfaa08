"""The `fatality` command, which compares groups' risk of death."""

from pathlib import Path
from typing import Annotated

import typer

from simulator.cli.output import AsJson, print_json, print_table, print_text
from simulator.errors import InputError
from simulator.fatality.risk import DEFAULT_RATIO, relative_fatality
from simulator.wording.fatality import fatality_sentence, fatality_table


def fatality(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="Each group's population by age, life expectancy, unmet need and comorbidity, "
            "as CSV, TSV or xlsx; 200 KB in all.",
        ),
    ],
    reference: Annotated[
        str | None,
        typer.Option(metavar="GROUP", help="The group to compare with; the largest by default."),
    ] = None,
    unmet_need_ratio: Annotated[
        float, typer.Option(metavar="X", help="The assumed risk ratio for unmet need.")
    ] = DEFAULT_RATIO,
    comorbidity_ratio: Annotated[
        float, typer.Option(metavar="X", help="The assumed risk ratio for a comorbidity.")
    ] = DEFAULT_RATIO,
    as_json: AsJson = False,
) -> None:
    """Compare groups' risk of death once infected, from your own tables."""
    try:
        result = relative_fatality(
            files,
            reference=reference,
            unmet_need_ratio=unmet_need_ratio,
            comorbidity_ratio=comorbidity_ratio,
        )
    except InputError as error:
        flagged = {"--" + name.replace("_", "-"): fault for name, fault in error.fields.items()}
        raise InputError.in_fields(flagged) if flagged else error from None
    if as_json:
        print_json(result.to_dict())
        return
    print_text(fatality_sentence(result))
    print_table(*fatality_table(result))
    print_text(*result.notes)
