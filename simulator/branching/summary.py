"""The summary of an ensemble: the chance of elimination, the outcome, and typical totals."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from simulator.branching.chance import AnyChance, Chance, ExactChance, Probability, weights_for
from simulator.branching.output import mean_output_lost
from simulator.branching.resurgence import Resurgence, resurgence_of
from simulator.branching.schema import Burden, CostsJson, Outcome, RunGroupJson, SummaryJson, Total
from simulator.branching.totals import OUTBREAK_CASES, RunTotals
from simulator.displayable import Displayable
from simulator.reproduction.theory import Trend, trend
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS
from simulator.values import NO_LIMIT

CONTAINED_CASES = 50
"""The reported cases a day below which Plank 2020 calls a steady epidemic contained."""

_MEDIAN_AND_ENDS = (0.5, 0.05, 0.95)


class Percentiles(NamedTuple):
    """The median over realisations, and the range that holds 90% of them."""

    median: float
    low: float
    high: float

    @classmethod
    def of(cls, values: ArrayLike) -> "Percentiles":
        return cls(*np.quantile(np.asarray(values), _MEDIAN_AND_ENDS).tolist())

    def to_dict(self) -> Total:
        return {"median": self.median, "low": self.low, "high": self.high}


class Costs(NamedTuple):
    """Output lost, as percentages of one year's output."""

    output_lost_percent: float
    expected_output_lost_percent: float | None
    """With the risk of a second lockdown, or None if the scenario has no place for one."""

    def to_dict(self) -> CostsJson:
        return {
            "output_lost_percent": self.output_lost_percent,
            "expected_output_lost_percent": self.expected_output_lost_percent,
        }


class RunGroup(NamedTuple):
    """Statistics for the runs with one outcome, such as the eliminated runs.

    Outcomes are kept apart because a median over all runs would leap from one outcome to the other.
    """

    runs: int
    infections: Percentiles
    reported: Percentiles
    deaths: Percentiles
    hospital_peak: Percentiles
    overflow_day: Percentiles
    intensive_care_peak: Percentiles
    caught_locally: Percentiles
    final_daily_cases: Percentiles
    final_daily_infections: Percentiles
    lockdown_days: Percentiles
    runaways: int
    unchecked: int
    ongoing: int
    growth_rate: float | None
    """The daily growth of new infections between the last two weeks, or None if unclear."""

    @classmethod
    def among(cls, totals: RunTotals, chosen: NDArray[np.bool_]) -> "RunGroup | None":
        if not chosen.any():
            return None
        spreads = [name for name in cls._fields if cls.__annotations__[name] is Percentiles]
        values = [getattr(totals, name)[chosen] for name in spreads]
        quantiles = np.quantile(values, _MEDIAN_AND_ENDS, axis=1).T.tolist()
        return cls(
            runs=int(chosen.sum()),
            **dict(zip(spreads, map(Percentiles._make, quantiles), strict=True)),
            runaways=int(totals.runaway[chosen].sum()),
            unchecked=int(totals.unchecked[chosen].sum()),
            ongoing=int(totals.ongoing[chosen].sum()),
            growth_rate=_growth_rate(totals.final_weeks[chosen]),
        )

    def to_dict(self) -> RunGroupJson:
        return {
            "runs": self.runs,
            "infections": self.infections.to_dict(),
            "reported": self.reported.to_dict(),
            "deaths": self.deaths.to_dict(),
            "hospital_peak": self.hospital_peak.to_dict(),
            "final_daily_cases": self.final_daily_cases.to_dict(),
        }


@dataclass(frozen=True, repr=False)
class Summary(Displayable):
    """The figures that describe a scenario's result. Totals run to its last day."""

    scenario: Scenario = field(compare=False)
    trends: dict[int, Trend]
    """R_eff and the speed of growth at each alert level, before the epidemic adds immunity."""
    chance: AnyChance
    """The model's chance of elimination, which the luck of the scenario's own runs cannot move."""
    elimination: Chance
    """The runs with no infection outside quarantine in their last quiet days."""
    eliminated: RunGroup | None
    not_eliminated: RunGroup | None
    locked_down_again: RunGroup | None
    not_locked_down_again: RunGroup | None
    outbreak: Chance
    """The chance that local infections reach `OUTBREAK_CASES`.

    `outbreak`, `with_outbreak` and `without_outbreak` use the same runs as a simulated `chance`.
    """
    with_outbreak: RunGroup | None
    without_outbreak: RunGroup | None
    overflow: Chance
    """Patients outnumber the beds on some day. Like `outbreak`, it is from the chance's runs."""
    with_overflow: RunGroup | None
    runaway: Chance
    outcome: Outcome
    infections: Percentiles
    reported: Percentiles
    deaths: Percentiles
    hospital_peak: Percentiles
    intensive_care_peak: Percentiles | None
    final_daily_cases: float
    """Reported cases a day in the last week, averaged over realisations."""
    final_week: Percentiles
    """The last week's reported cases, from the same runs as a simulated `chance`."""
    lockdown_days: int
    """The median days at Level 4, since under rules the number differs between realisations."""
    mean_lockdown_days: float
    extra_lockdown: AnyChance
    """The chance that a rule begins a spell at Level 4.

    `extra_lockdown` and `mean_lockdown_days` come from the same runs as a simulated `chance`.
    """
    mean_infections: float
    mean_caught_locally: float
    days_missed: float
    """The mean weekdays away. It and `mean_caught_locally` are from the chance's runs."""
    mean_deaths: float
    expected_deaths: float
    """The mean, with eliminated runs weighted by the model's own chance."""
    groups: dict[str, Burden]
    level_shares: NDArray[np.float64] = field(compare=False)
    """The share of realisations at each level, by [level - 1, day]."""

    @classmethod
    def of(cls, scenario: Scenario, totals: RunTotals, basis: ExactChance | RunTotals) -> "Summary":
        """Summarise the totals of a scenario's runs.

        `basis` is the exact chance or, where there is none, enough runs to estimate the chance.
        """
        chance, sample = chance_from(basis), basis if isinstance(basis, RunTotals) else totals
        trends = {level: trend(scenario, level) for level in LEVELS}
        outbreak = sample.caught_locally >= OUTBREAK_CASES
        return cls(
            scenario=scenario,
            trends=trends,
            chance=chance,
            elimination=Chance.of(totals.eliminated),
            eliminated=RunGroup.among(totals, totals.eliminated),
            not_eliminated=RunGroup.among(totals, ~totals.eliminated),
            locked_down_again=RunGroup.among(totals, totals.extra_lockdown),
            not_locked_down_again=RunGroup.among(totals, ~totals.extra_lockdown),
            outbreak=Chance.of(outbreak),
            with_outbreak=RunGroup.among(sample, outbreak),
            without_outbreak=RunGroup.among(sample, ~outbreak),
            overflow=Chance.of(sample.overflow_day >= 0),
            with_overflow=RunGroup.among(sample, sample.overflow_day >= 0),
            runaway=Chance.of(totals.runaway),
            outcome=_outcome(chance, sample),
            infections=Percentiles.of(totals.infections),
            reported=Percentiles.of(totals.reported),
            deaths=Percentiles.of(totals.deaths),
            hospital_peak=Percentiles.of(totals.hospital_peak),
            intensive_care_peak=Percentiles.of(totals.intensive_care_peak)
            if scenario.intensive_care
            else None,
            final_daily_cases=float(totals.final_daily_cases.mean()),
            final_week=Percentiles.of(sample.final_daily_cases * min(scenario.days, 7)),
            lockdown_days=round(np.median(totals.lockdown_days)),
            mean_lockdown_days=float(sample.lockdown_days.mean()),
            extra_lockdown=Chance.of(sample.extra_lockdown) if scenario.reacts else ExactChance(0),
            mean_infections=float(totals.infections.mean()),
            mean_caught_locally=float(sample.caught_locally.mean()),
            days_missed=float(sample.days_missed.mean()),
            mean_deaths=float(totals.deaths.mean()),
            expected_deaths=float(sample.deaths @ weights_for(sample.eliminated, chance.share)),
            groups=_burdens(totals, scenario),
            level_shares=totals.at_level / scenario.runs,
        )

    @property
    def days_at_level(self) -> dict[int, float]:
        """The mean number of days at each alert level, over realisations."""
        return dict(zip(LEVELS, self.level_shares.sum(axis=1).tolist(), strict=True))

    @property
    def r_eff(self) -> dict[int, float]:
        return {level: each.r for level, each in self.trends.items()}

    @property
    def elimination_chance(self) -> Probability:
        """The model's own chance of elimination."""
        return Probability.of(self.chance)

    @property
    def elimination_probability(self) -> float:
        """The share of the scenario's own runs that were eliminated, which luck can move."""
        return self.elimination.share

    @property
    def output_lost_percent(self) -> float:
        """The mean loss to the levels that the runs go through."""
        return mean_output_lost(self.scenario, self.level_shares)

    @cached_property
    def costs(self) -> Costs:
        """Worked out on first use, because the expected loss takes a simulation of its own."""
        return self.costs_with(resurgence_of(self.scenario))

    def costs_with(self, resurgence: Resurgence | None) -> Costs:
        if resurgence is None:
            return Costs(self.output_lost_percent, None)
        prospect = resurgence.prospect(self.scenario, self.chance.share)
        return Costs(self.output_lost_percent, prospect.output_lost_percent)

    def to_dict(self) -> SummaryJson:
        trends = {str(level): each for level, each in self.trends.items()}
        return {
            "r_eff": {level: each.r for level, each in trends.items()},
            "doubling_days": {level: each.doubling_days for level, each in trends.items()},
            "halving_days": {level: each.halving_days for level, each in trends.items()},
            "elimination_chance": self.chance.to_dict(),
            "if_eliminated": self.eliminated.to_dict() if self.eliminated else None,
            "if_not_eliminated": self.not_eliminated.to_dict() if self.not_eliminated else None,
            "elimination_probability": self.elimination.share,
            "elimination_interval": list(self.elimination.interval),
            "outbreak_chance": self.outbreak.to_dict(),
            "if_outbreak": self.with_outbreak.to_dict() if self.with_outbreak else None,
            "runaway_probability": self.runaway.share,
            "outcome": self.outcome,
            "infections": self.infections.to_dict(),
            "reported": self.reported.to_dict(),
            "deaths": self.deaths.to_dict(),
            "hospital_peak": self.hospital_peak.to_dict(),
            "intensive_care_peak": self.intensive_care_peak.to_dict()
            if self.intensive_care_peak
            else None,
            "final_daily_cases": self.final_daily_cases,
            "lockdown_days": self.lockdown_days,
            "days_at_level": {str(level): days for level, days in self.days_at_level.items()},
            "extra_lockdown_chance": self.extra_lockdown.to_dict(),
            "mean_lockdown_days": self.mean_lockdown_days,
            "mean_deaths": self.mean_deaths,
            "days_missed": self.days_missed,
            "groups": self.groups,
            "costs": self.costs.to_dict(),
            "overflow_chance": self.overflow.to_dict(),
        }


def _burdens(totals: RunTotals, scenario: Scenario) -> dict[str, Burden]:
    if scenario.population == NO_LIMIT:
        return {}
    people = np.maximum(scenario.group_sizes, 1)[:, None] * scenario.runs
    rates = (100_000 * totals.by_group / people).tolist()
    return {
        group.name: Burden(infections=infections, hospital_days=days, deaths=deaths)
        for group, (infections, days, deaths) in zip(
            scenario.groups.members if scenario.groups else (), rates, strict=False
        )
    }


def chance_from(basis: ExactChance | RunTotals) -> AnyChance:
    return basis if isinstance(basis, ExactChance) else Chance.of(basis.eliminated)


def _outcome(chance: AnyChance, totals: RunTotals) -> Outcome:
    """Plank 2020's three outcomes: more likely gone than not, low and steady, or neither."""
    if chance.share >= 0.5:
        return "eliminated"
    left = totals.eliminated.all() | ~totals.eliminated  # A few runs may all have been lucky.
    out_of_hand = (totals.runaway | totals.unchecked)[left].mean() >= 0.5
    low = totals.final_daily_cases[left].mean() < CONTAINED_CASES
    return "contained" if low and not out_of_hand else "outbreak"


def _growth_rate(final_weeks: NDArray[np.integer]) -> float | None:
    """The median run's growth a day. It is 0 if plainly small, and None if it could be luck."""
    weeks = np.maximum(final_weeks[final_weeks.max(axis=1) >= 10], 0.5)
    if 2 * len(weeks) <= len(final_weeks):
        return None
    rates = np.log(weeks[:, 1] / weeks[:, 0]) / 7
    # One run or two say little of the scatter, so it is at least that of overdispersed counts.
    scatter = max(rates.std(), np.median(np.sqrt((4 / weeks).sum(axis=1))) / 7)
    rate, margin = float(np.median(rates)), 2.5 * scatter / math.sqrt(len(rates))
    if abs(rate) > margin:
        return rate
    return 0.0 if abs(rate) + margin < 0.02 else None
