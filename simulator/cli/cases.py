"""The `cases` command, which shows how a case file is read."""

from pathlib import Path
from typing import Annotated

import typer

from simulator.cases import Cases, read_cases
from simulator.cases.options import flag
from simulator.cli.output import AsJson, print_json, print_table, print_text
from simulator.cli.reading import Answers, reads_cases

CasesFile = Annotated[Path, typer.Argument(metavar="FILE", help="Cases, as text or a workbook.")]


@reads_cases
def cases(file: CasesFile, as_json: AsJson = False, *, answers: Answers) -> None:
    """Read a case file of up to 500 MB (1,000 MB unpacked), and show how it was read."""
    found, notes, questions = read_cases(file, **answers)
    if as_json:
        dates = [found.date(day).isoformat() for day in range(found.days)]
        log = {"notes": notes, "questions": [question._asdict() for question in questions]}
        print_json({"dates": dates} | found.to_dict() | log)
        return
    _print_counts(found)
    print_text(*notes)
    if questions:
        flags = ", ".join(dict.fromkeys(flag(question.option) for question in questions))
        print_text(f"To read it another way, use {flags}.")


def _print_counts(found: Cases) -> None:
    frame = found.frame()
    print_table(
        ["Date", *map(str.capitalize, frame.columns)],
        [
            (found.date(day), *(f"{count:,}" for count in counts))
            for day, counts in enumerate(frame.to_numpy())
        ],
    )
