"""The shape of a summary as JSON, from which the API's description is made."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

Outcome = Literal["eliminated", "contained", "outbreak"]


class Total(TypedDict):
    """The median over realisations, and the ends of the middle 90%."""

    median: float
    low: float
    high: float


class Burden(TypedDict):
    """A group's infections, hospital days and deaths per 100,000, averaged over realisations."""

    infections: float
    hospital_days: float
    deaths: float


class ChanceJson(TypedDict):
    """A chance and its method. A simulated chance has the 95% interval of its sampling error."""

    probability: float
    method: Literal["exact", "simulated"]
    interval: NotRequired[list[float]]


class RunGroupJson(TypedDict):
    """Totals among the runs of one kind."""

    runs: int
    infections: Total
    reported: Total
    deaths: Total
    hospital_peak: Total
    final_daily_cases: Total


class CostsJson(TypedDict):
    """Percentages of one year's output. The expected loss counts the risk of a second lockdown."""

    output_lost_percent: float
    expected_output_lost_percent: float | None


class SummaryJson(TypedDict):
    """A summary as JSON. `r_eff`, `doubling_days` and `halving_days` are by alert level."""

    r_eff: dict[str, float]
    doubling_days: dict[str, float | None]
    halving_days: dict[str, float | None]
    elimination_chance: ChanceJson
    if_eliminated: RunGroupJson | None
    if_not_eliminated: RunGroupJson | None
    elimination_probability: float
    elimination_interval: list[float]
    outbreak_chance: ChanceJson
    if_outbreak: RunGroupJson | None
    runaway_probability: float
    outcome: Outcome
    infections: Total
    reported: Total
    deaths: Total
    hospital_peak: Total
    intensive_care_peak: Total | None
    final_daily_cases: float
    lockdown_days: int
    days_at_level: dict[str, float]
    extra_lockdown_chance: ChanceJson
    mean_lockdown_days: float
    mean_deaths: float
    days_missed: float
    groups: dict[str, Burden]
    costs: CostsJson
    overflow_chance: ChanceJson
