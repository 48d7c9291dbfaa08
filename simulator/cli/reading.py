"""The flags that every command with a case file takes."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from simulator.cases import Cases, read_cases
from simulator.cases.options import flag
from simulator.cli.output import print_note
from simulator.errors import InputError
from simulator.presets import new_zealand

Answers = dict[str, Any]

_FLAGS: dict[str, tuple[Any, str | None, str]] = {
    "location": (str, "X", "Which of the file's locations."),
    "sheet": (str, "NAME", "Which of a workbook's sheets."),
    "where": (list[str], "HEADING=VALUE", "Keep only these rows; * adds up every value."),
    "date_column": (list[str], "HEADING", "The dates; or repeat for the year, month and day."),
    "location_column": (list[str], "HEADING", "The places."),
    "cases_column": (list[str], "HEADING", "All cases; repeat to add columns up, or say none."),
    "local_column": (list[str], "HEADING", "Local cases."),
    "imported_column": (list[str], "HEADING", "Imported cases."),
    "deaths_column": (list[str], "HEADING", "Deaths."),
    "year": (int, "YYYY", "The year of the first date, where dates have none."),
    "date_order": (Literal["day-first", "month-first"], None, "How to read dates like 3/4/2020."),
    "counts": (Literal["daily", "cumulative"], None, "New counts or running totals."),
    "series": (Literal["cases", "deaths"], None, "What is counted, if the headings do not say."),
    "weeks_are": (Literal["iso", "mmwr"], None, "Whether numbered weeks start Monday or Sunday."),
    "first": (str, "DATE", "The first date to read."),
    "last": (str, "DATE", "The last date to read."),
    "week_dates": (Literal["start", "end"], None, "Which day of its week a weekly date is."),
}


def reads_cases(command: Callable[..., None]) -> Callable[..., None]:
    """Decorate a command with the case-file flags, and pass those given as its `answers`."""
    own = dict(inspect.signature(command).parameters)
    del own["answers"]
    added = {
        name: inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                kind | None,
                typer.Option(
                    flag(name), metavar=metavar, help=help, rich_help_panel="The case file"
                ),
            ],
        )
        for name, (kind, metavar, help) in _FLAGS.items()
        if name not in own
    }

    @wraps(command)
    def with_answers(**given: object) -> None:
        answers = {name: each for name in added if (each := given.pop(name)) is not None}
        command(answers=answers, **given)

    parameters = own | added
    with_answers.__signature__ = inspect.Signature(list(parameters.values()))  # type: ignore[attr-defined]
    with_answers.__annotations__ = {name: each.annotation for name, each in parameters.items()}
    return with_answers


def refuse_without_a_file(answers: Answers) -> None:
    if answers:
        raise InputError(f"{flag(next(iter(answers)))} needs a case file")


@contextmanager
def loaded(file: Path | None, answers: Answers, series: str | None = None) -> Iterator[Cases]:
    """Yield the file's cases, or New Zealand's without a file.

    If the block succeeds, the notes on how the file was read then go to standard error.
    """
    if file is None:
        refuse_without_a_file(answers)
        cases, notes = new_zealand.CASES, ["These are New Zealand's built-in weekly figures."]
    else:
        reading = read_cases(file, **{"series": series} | answers)
        cases, notes = reading.cases, list(reading.notes)
    yield cases
    for note in notes:
        print_note(note)
