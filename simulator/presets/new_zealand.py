"""New Zealand's first outbreak, February to June 2020, in summary figures.

Cases are the Ministry of Health's, confirmed and probable, by week of report.
"""

import datetime as dt

from simulator.cases import Cases, spread_over_days
from simulator.presets import auckland
from simulator.scenario.parameters import ORIGINAL, Parameters
from simulator.scenario.scenario import Observed, Scenario
from simulator.scenario.seeding import Imports

FIRST_MONDAY = dt.date(2020, 2, 24)
WEEKLY_IMPORTED = (1, 4, 4, 84, 270, 143, 48, 13, 4, 3, 2, 0, 0)
WEEKLY_LOCAL = (0, 2, 0, 37, 213, 363, 186, 74, 30, 12, 8, 2, 1)

QUARANTINE_FROM = dt.date(2020, 4, 10)
LEVEL_4_FROM = dt.date(2020, 3, 26)
LEVEL_3_FROM = dt.date(2020, 4, 28)
LEVEL_2_FROM = dt.date(2020, 5, 14)
LEVEL_1_FROM = dt.date(2020, 6, 9)

IMPORTS = Imports(
    start=FIRST_MONDAY, daily=spread_over_days(WEEKLY_IMPORTED), quarantine_from=QUARANTINE_FROM
)
OBSERVED = Observed(
    start=FIRST_MONDAY,
    days_each=7,
    counts=tuple(map(sum, zip(WEEKLY_IMPORTED, WEEKLY_LOCAL, strict=True))),
    hospital_peak=20,
    deaths=22,
)
HOSPITAL = {"hospital_share": 0.04725, "hospital_stay": 7.9}
"""Hospital settings for New Zealand in 2020.

Of reported cases, 6.3% were admitted (Hendy 2021), and 75% of clinical cases are reported.
"""

CASES = Cases(
    start=FIRST_MONDAY,
    local=spread_over_days(WEEKLY_LOCAL),
    imported=IMPORTS.daily,
    days_each=7,
    location="New Zealand",
    population=Parameters().population,
)

FIT_DATES: dict[str, object] = {
    "changes": [LEVEL_4_FROM],
    "first": dt.date(2020, 3, 10),
    "last": dt.date(2020, 4, 27),
    "quarantine_from": QUARANTINE_FROM,
}
"""The days that Binny 2020 fitted."""


def comparable_observed(scenario: Scenario) -> Observed | None:
    """The scenario's observed cases, if they can be compared with its simulation.

    A preset's observed cases are dropped if the scenario has another population or disease.
    """
    for real, disease in [(OBSERVED, ORIGINAL), (auckland.REAL_CASES, auckland.SCENARIO.disease)]:
        if scenario.observed and scenario.observed.counts == real.counts:
            alike = has_its_population(scenario) and scenario.disease == disease
            return scenario.observed if alike else None
    return scenario.observed


def wholly_observed(scenario: Scenario) -> Observed | None:
    """The `comparable_observed` cases, if the scenario's days cover them all.

    Only then can their totals and peak be compared with the simulation's.
    """
    if not (real := comparable_observed(scenario)):
        return None
    first, each = scenario.day(real.start), real.days_each
    return real if first > -each and first + each * len(real.counts) <= scenario.days else None


def has_its_population(scenario: Scenario) -> bool:
    """Whether the scenario's population is near enough to New Zealand's."""
    return 4_500_000 <= scenario.population <= 5_500_000
