"""`Cases`, the type that every case file is read into. It holds only dates and counts."""

import datetime as dt
from typing import Annotated, Any, Literal, NamedTuple, Self, get_args

import numpy as np
import pandas as pd
from pydantic import (
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from simulator.cases.options import FileQuestion
from simulator.cases.series import non_negative_days
from simulator.displayable import Plottable
from simulator.errors import InputError
from simulator.values import Count, Counts, Date, FrozenModel, Text, Whole, field_error

MAX_FILE_DAYS = 11_000
"""The longest series, which is 30 years. A longer file gives its latest years."""
MAX_DAYS_OF_ALL_PLACES = 1500
MAX_FILE_DATED_IMPORTS = 20_000
MAX_OVERRIDES = 100

Series = Literal["local", "deaths"]


class DatedImport(FrozenModel):
    """Imported cases who share all their dates."""

    report: Date
    arrival: Date | None = None
    onset: Date | None = None
    isolation: Date | None = None
    count: Count = 1


class Overrides(FrozenModel):
    """The user's corrections to which counts are treated as quirks of reporting."""

    detect: bool = Field(True, title="Look for quirks of reporting")
    as_reported: tuple[Date, ...] = Field((), max_length=MAX_OVERRIDES, title="Take as reported")
    """Dates to take as reported. Any detected quirk that covers one of them is ignored."""
    leave_out: tuple[Date, ...] = Field((), max_length=MAX_OVERRIDES, title="Leave out")


class Cases(Plottable, FrozenModel):
    """One location's counts for every day from `start`, with no gaps and none negative."""

    start: Date
    local: tuple[Count, ...] = Field(min_length=1, max_length=MAX_FILE_DAYS)
    """Cases not known to be imported. All zero in a file of deaths alone."""
    imported: tuple[Count, ...] = Field(max_length=MAX_FILE_DAYS)
    deaths: tuple[Count, ...] | None = Field(None, max_length=MAX_FILE_DAYS)
    days_each: Literal[1, 7] = 1
    """The days that each published count covers.

    With 7, `start` begins a week, and each week's count is spread over its days.
    """
    dated_imports: tuple[DatedImport, ...] = Field((), max_length=MAX_FILE_DATED_IMPORTS)
    """Every imported case, if the file has a column of arrival, onset or isolation dates."""
    revisions: dict[Series, dict[int, int]] = Field(default_factory=dict)
    """By day number, what to add to a series to get it as published, negative days and all."""
    missing: tuple[Count, ...] = Field((), max_length=MAX_FILE_DAYS)
    """The numbers of the days for which the file has no count. The series hold 0 there."""
    periods: tuple[tuple[Annotated[Whole, Field(ge=-MAX_FILE_DAYS)], Count], ...] = Field(
        (), max_length=MAX_FILE_DAYS
    )
    """Counts that cover other stretches than `days_each`, such as months, in order.

    Each is its first day's number and the number after its last. It may begin before `start`.
    """
    incomplete_from: Count | None = None
    """The number of the day from which the file marks its counts as incomplete."""
    all_places: tuple[Count, ...] = Field((), max_length=MAX_DAYS_OF_ALL_PLACES)
    """The total over the file's places, for each day or week up to the last. Forecasts use it."""
    overrides: Overrides = Overrides()
    cases_before: Count = 0
    deaths_before: Count = 0
    """The counts that running totals already held when the file starts. No series includes them."""
    location: Text = ""
    population: Count | None = None
    """The location's population, if the file gives one."""

    @field_validator("revisions", mode="wrap")
    @classmethod
    def _as_single_error(cls, given: object, validate: ValidatorFunctionWrapHandler) -> object:
        """Report any fault in `revisions` as one error.

        An entry of a mapping has no field of its own for the message to describe.
        """
        try:
            return validate(given)
        except ValidationError:
            raise field_error("local or deaths", "must map day numbers to whole numbers") from None

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        for name in ("imported", "deaths"):
            counts = getattr(self, name)
            if counts is not None and len(counts) != self.days:
                raise field_error(name, f"must have {self.days:,} days, as local has")
        for name, changes in self.revisions.items():
            days = len(getattr(self, name) or ())
            if not all(0 <= day < days and abs(by) <= 1 << 40 for day, by in changes.items()):
                raise field_error("revisions", f"must be changes to the {days:,} days of {name}")
        if max(self.missing, default=0) >= self.days:
            raise field_error("missing", f"must be among the {self.days:,} days, counted from 0")
        edges = [day for period in self.periods for day in period]
        is_valid = all(first < stop and 0 < stop <= self.days for first, stop in self.periods)
        if not is_valid or edges != sorted(edges):
            raise field_error("periods", f"must be in order, and end within the {self.days:,} days")
        return self

    @property
    def days(self) -> int:
        return len(self.local)

    @property
    def end(self) -> dt.date:
        return self.date(self.days - 1)

    @property
    def total(self) -> Counts:
        """Local and imported cases by day."""
        return np.array(self.local, np.int64) + self.imported

    @property
    def only_deaths(self) -> bool:
        return self.deaths is not None and not self.total.any()

    def date(self, day: int) -> dt.date:
        return self.start + dt.timedelta(day)

    def day(self, date: dt.date) -> int:
        return (date - self.start).days

    def as_published(self, series: Series) -> Counts:
        """The series before its downward revisions were moved back onto earlier days."""
        counts = np.array(getattr(self, series), np.int64)
        for day, change in self.revisions.get(series, {}).items():
            counts[day] += change
        return counts

    def check_population(self, population: int | None) -> None:
        if population and population < (cases := int(self.total.sum())):
            raise InputError.in_fields({"population": f"must be at least the {cases:,} cases"})

    def check_covers(self, date: dt.date, field: str) -> None:
        """Raise an `InputError` that names `field` if the date is outside the file."""
        if not self.start <= date <= self.end:
            within = f"must be within the file, from {self.start} to {self.end}, not {date}"
            raise InputError.in_fields({field: within})

    def overruled(self, overrides: Overrides) -> Self:
        """A copy with the user's overrides, whose dates must be within the file."""
        for name in ("as_reported", "leave_out"):
            for index, date in enumerate(getattr(overrides, name)):
                self.check_covers(date, f"{name}.{index}")
        return self.model_copy(update={"overrides": overrides})

    def until(self, last: dt.date) -> Self:
        """The file as it stood on a date, before later revisions. Weeks are kept whole."""
        self.check_covers(last, "last")
        each = self.days_each
        days = (self.day(last) + 1) // each * each
        if not days:
            raise InputError.in_fields({"last": f"must be {self.date(6)} or later, to end a week"})
        return self._cut(range(days))

    def between(self, first: dt.date | None, last: dt.date | None) -> Self:
        """The days from `first` to `last`, widened to keep the periods at either end whole."""
        start = 0 if first is None else max(self.day(first), 0)
        stop = self.days if last is None else min(self.day(last) + 1, self.days)
        if start >= stop:
            raise InputError(
                f"no date is left to read: the file runs from {self.start} to {self.end}"
            )
        start, stop = start - start % self.days_each, stop + -stop % self.days_each
        for begins, ends in self.periods:
            if begins < start < ends:
                start = max(begins, 0)
            if begins < stop < ends:
                stop = ends
        return self._cut(range(start, stop))

    def last_days(self, days: int) -> Self:
        """The last `days` days of the file. For weekly counts, `days` must be a multiple of 7."""
        return self._cut(range(self.days - days, self.days)) if days < self.days else self

    def _cut(self, days: range) -> Self:
        each, kept = self.days_each, slice(days.start, days.stop)
        fields: dict[str, Any] = {
            "start": self.date(days.start),
            "imported": self.imported[kept],
            "missing": tuple(day - days.start for day in self.missing if day in days),
            "dated_imports": tuple(c for c in self.dated_imports if self.day(c.report) in days),
            "revisions": {},
            "periods": tuple(
                (first - days.start, stop - days.start)
                for first, stop in self.periods
                if days.start < stop <= days.stop
            ),
            "incomplete_from": None,
            "all_places": self.all_places[
                : max(len(self.all_places) - (self.days - days.stop) // each, 0)
            ],
        }
        if self.incomplete_from is not None and self.incomplete_from < days.stop:
            fields["incomplete_from"] = max(self.incomplete_from - days.start, 0)
        # A period that the cut runs through had not been reported by then.
        for first, stop in self.periods:
            if first < days.stop < stop:
                unreported = range(max(first - days.start, 0), len(days))
                fields["missing"] = tuple(sorted({*fields["missing"], *unreported}))
        for name in get_args(Series):
            if getattr(self, name) is None:
                continue
            published = self.as_published(name)[kept].reshape(-1, each).sum(axis=1)
            fields[name], revisions = non_negative_days(published, each)
            if revisions:
                fields["revisions"][name] = revisions
        return self.model_copy(update=fields)

    def frame(self) -> pd.DataFrame:
        """A row for each date, with `local`, `imported` and, if the file has them, `deaths`."""
        columns = {"local": self.local, "imported": self.imported, "deaths": self.deaths}
        dates = pd.date_range(self.start, periods=self.days, name="date")
        return pd.DataFrame({k: v for k, v in columns.items() if v is not None}, index=dates)


class Reading(NamedTuple):
    """A file's cases, and a log of how they were read."""

    cases: Cases
    notes: tuple[str, ...]
    """Sentences on the layout, columns, date order, totals, and rows left out and why."""
    questions: tuple[FileQuestion, ...]

    def __repr__(self) -> str:
        counts = f"{len(self.notes)} notes, {len(self.questions)} questions"
        return f"<Reading: {self.cases!r}, {counts}>"
