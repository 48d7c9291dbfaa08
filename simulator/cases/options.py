"""What the user says about how to read a file, and what the reader asks."""

import shlex
from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from simulator.values import FIRST_DATE, LAST_DATE, FrozenModel, Text

NO_COLUMN = "none"
EVERY_VALUE = "*"
PLUS = " + "

Several = Annotated[
    tuple[Annotated[str, Field(max_length=4000)], ...],
    Field(max_length=200),
    BeforeValidator(lambda given: (given,) if isinstance(given, str) else given or ()),
]


class ReadOptions(FrozenModel):
    """Each overrules a guess. Columns are named by heading, and several are added up."""

    location: Text | None = None
    date_order: Literal["day-first", "month-first"] | None = None
    counts: Literal["daily", "cumulative"] | None = None
    series: Literal["cases", "deaths"] | None = None
    """What the counts are, in a file whose headings do not say."""
    week_dates: Literal["start", "end"] | None = None
    """Which day of its week a weekly count's date is."""
    sheet: Text | None = None
    year: int | None = Field(None, gt=FIRST_DATE.year, lt=LAST_DATE.year - 1)
    """That of the first date, where dates have none."""
    date_column: Several = ()
    """Several are the year, the month and the day."""
    location_column: Several = ()
    """Several are from the largest area to the smallest."""
    cases_column: Several = ()
    local_column: Several = ()
    imported_column: Several = ()
    deaths_column: Several = ()
    where: Several = ()
    """Each is HEADING=VALUE. Rows must have one of the values given for every heading."""

    def command(self, file_name: str) -> str:
        arguments = ["take-control", "cases", file_name]
        for option, given in self.model_dump(exclude_defaults=True).items():
            for each in given if isinstance(given, tuple) else [given]:
                arguments += [flag(option), str(each)]
        return shlex.join(arguments)


class Question(NamedTuple):
    """A choice that the file leaves open, named as in `ReadOptions`."""

    option: str
    text: str
    choices: tuple[str, ...]
    chosen: str | None = None
    """What was used, by the user's answer or by a stated assumption. None if reading stopped."""


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")
