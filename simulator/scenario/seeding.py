"""The ways in which a scenario's virus gets in."""

from typing import Self

from pydantic import Field, model_validator

from simulator.scenario.distributions import HENDY
from simulator.scenario.parameters import FAST_ISOLATION, REPORTING_DELAY, Parameters
from simulator.values import (
    ASSUMPTION,
    Count,
    Date,
    FrozenModel,
    Real,
    SparseModel,
    Whole,
    field_error,
    quantity,
)

MAX_DAYS = 1095
MAX_EARLIER = 60
MAX_IMPORTS = 20_000
MAX_DATED_IMPORTS = 700
"""The most `DatedCases` entries that always fit in a scenario's 64 KB."""

SHORTEST_DELAY = 0.1
"""The shortest real time to isolation. A policy scales that time, so zero would not work."""


class DatedCases(SparseModel):
    """Imported cases who share their dates, in days from the start of the imports."""

    report: Whole = Field(ge=0, le=MAX_DAYS, title="Day of report")
    arrival: Whole | None = quantity(None, -MAX_DAYS, MAX_DAYS, "Day of arrival")
    onset: Whole | None = quantity(None, -MAX_DAYS, MAX_DAYS, "Day of onset")
    isolation: Whole | None = quantity(None, -MAX_DAYS, MAX_DAYS, "Day of isolation")
    count: Whole = quantity(1, 1, MAX_IMPORTS, "Cases")


class Imports(FrozenModel):
    """Cases infected overseas: counts by day of report, cases with dates of their own, or both."""

    start: Date = Field(title="Date of the first count")
    daily: tuple[Count, ...] = Field((), max_length=MAX_DAYS, title="Cases reported each day")
    arrival_to_report: Whole = quantity(
        7, 0, 60, "Time from arrival to report", "days", "Ministry of Health, 2020 median"
    )
    quarantine_from: Date | None = Field(None, title="Arrivals infect nobody from")
    dated: tuple[DatedCases, ...] = Field((), max_length=MAX_DATED_IMPORTS, title="Dated cases")
    isolation_delay: Real = quantity(
        FAST_ISOLATION, SHORTEST_DELAY, 30, "Imports' real time to isolation", "days", HENDY
    )
    reporting_delay: Real = quantity(
        REPORTING_DELAY, 0, 30, "Imports' real time from isolation to report", "days", HENDY
    )
    """`isolation_delay` and `reporting_delay` date the cases back from their reports.

    Both are facts about the data, so the scenario's own delays, which are a policy to try, cannot
    move an infection.
    """

    def undated(self) -> Self:
        """The same cases, known only by their days of report."""
        days = max([len(self.daily), *(each.report + 1 for each in self.dated)])
        daily = [*self.daily, *[0] * (days - len(self.daily))]
        for each in self.dated:
            daily[each.report] += each.count
        return self.replace(daily=daily[:MAX_DAYS], dated=())

    @model_validator(mode="after")
    def _few_enough(self) -> Self:
        if self.total > MAX_IMPORTS:
            raise field_error(
                "daily", f"must add up to at most {MAX_IMPORTS:,} cases, with any dated"
            )
        return self

    def with_delays_of(self, disease: Parameters) -> Self:
        """A copy whose cases are dated back from their reports with the delays of `disease`."""
        return self.replace(
            isolation_delay=max(disease.isolation_delay, SHORTEST_DELAY),
            reporting_delay=disease.reporting_delay,
        )

    @property
    def total(self) -> int:
        return sum(self.daily) + sum(cases.count for cases in self.dated)


class Seeding(FrozenModel):
    """The infections that start an epidemic. The four kinds of seeding are added together."""

    infections: Whole = quantity(
        0, 0, 2_000_000_000, "Infections on the first day", "people", ASSUMPTION
    )
    arrivals_per_day: Real = quantity(
        0.0, 0, 1_000_000, "Newly infected arrivals", "a day", ASSUMPTION
    )
    imports: Imports | None = Field(None, title="Imported cases")
    earlier: tuple[Count, ...] = Field(
        (), max_length=MAX_EARLIER, title="Infections before the first day"
    )
    """Daily infections up to the day before the first. They spread only from the first day on."""

    @property
    def people(self) -> int:
        """Everyone whom the seeding is certain to infect."""
        return self.infections + sum(self.earlier) + (self.imports.total if self.imports else 0)
