"""What the user says about how to read a file, and what the reader asks."""

import shlex
from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from simulator.values import FIRST_DATE, LAST_DATE, Date, FrozenModel, Text

NO_COLUMN = "none"
EVERY_VALUE = "*"
PLUS = " + "

Several = Annotated[
    tuple[Annotated[str, Field(max_length=4000)], ...],
    Field(max_length=200),
    BeforeValidator(lambda given: (given,) if isinstance(given, str) else given or ()),
]


class ReadOptions(FrozenModel):
    """The user's choices of how to read a file, each of which overrules a guess.

    Columns are named by heading, and several columns of counts are added up.
    """

    location: Text | None = None
    date_order: Literal["day-first", "month-first"] | None = None
    counts: Literal["daily", "cumulative"] | None = None
    series: Literal["cases", "deaths"] | None = None
    """What the counts are, in a file whose headings do not say."""
    week_dates: Literal["start", "end"] | None = None
    """Whether a weekly count's date is the first or the last day of its week."""
    weeks_are: Literal["iso", "mmwr"] | None = None
    """The calendar of numbered weeks."""
    first: Date | None = None
    last: Date | None = None
    """The first and last dates to read. Weeks and months are kept whole."""
    sheet: Text | None = None
    year: int | None = Field(None, gt=FIRST_DATE.year, lt=LAST_DATE.year - 1)
    """The year of the first date, for files whose dates have no year."""
    date_column: Several = ()
    """The column of dates, or the columns of the year, the month and the day."""
    location_column: Several = ()
    """The columns of places, from the largest area to the smallest."""
    cases_column: Several = ()
    local_column: Several = ()
    imported_column: Several = ()
    deaths_column: Several = ()
    where: Several = ()
    """Row filters, as HEADING=VALUE. A row must have one of the values given for every heading."""

    def command(self, file_name: str) -> str:
        """The shell command that reads the file with these options."""
        path = f"./{file_name}" if file_name.startswith("-") else file_name
        arguments = ["take-control", "cases", path]
        for option, given in self.model_dump(exclude_defaults=True).items():
            for each in given if isinstance(given, tuple) else [given]:
                arguments += [flag(option), str(each)]
        return shlex.join(arguments)


class FileQuestion(NamedTuple):
    """A choice that the file leaves open, named as in `ReadOptions`."""

    option: str
    text: str
    choices: tuple[str, ...]
    chosen: str | None = None
    """The choice used, from the user's answer or a stated assumption. None if reading stopped."""
    samples: tuple[str, ...] = ()
    """For a choice of columns, a few of the values in each."""


def flag(option: str) -> str:
    """The command-line flag for a field of `ReadOptions`."""
    return {"first": "--from", "last": "--to"}.get(option) or "--" + option.replace("_", "-")
