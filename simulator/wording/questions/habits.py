"""If everyone did as you do, would it be enough without a lockdown?"""

import math

from simulator.reproduction.theory import trend_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.values import NO_LIMIT
from simulator.wording.formats import count, last_day, pace, percent
from simulator.wording.questions.base import Assessment, Finding, LargeNumber, Odds, Question

_WITHIN_LUCK = 0.01
_SLOW_HALVING_DAYS = 30


class HabitsQuestion(Question):
    """R under everyday habits, and the infections and patients that follow from it."""

    controls = ("habits",)
    chart = "hospital"
    shows_cost = False
    usual_case = "life as usual"

    def prompt(self, scenario: Scenario) -> str:
        return "If everyone did as you do, would it be enough without a lockdown?"

    def finding(self, now: Assessment, before: Assessment | None) -> Finding:
        scenario, summary = now.scenario, now.summary
        r, peak = _r(now), summary.hospital_peak.median
        if round(r, 2) < 1:
            is_slow = (trend_on(scenario, -1).halving_days or math.inf) > _SLOW_HALVING_DAYS
            verdict = "the virus slowly fades" if is_slow else "the virus dies away"
        elif peak > scenario.hospital_capacity:
            verdict = "hospitals overflow"
        else:
            verdict = f"it keeps spreading, but hospitals cope until at least {last_day(scenario)}"
        lockdown = "" if LOCKDOWN in scenario.daily_levels or r >= 1 else " without a lockdown"
        opening = self.opening(now, before)
        headline = f"{opening}, each case infects {r:.2f} others and {verdict}{lockdown}."
        beds = "peak patients"
        if scenario.hospital_capacity != NO_LIMIT:
            beds += f", for {scenario.hospital_capacity:,} beds"
        numbers = [
            LargeNumber(
                _infections(now),
                "infected " + _period(scenario),
                "the number infected",
                "infections",
            ),
            LargeNumber(count(peak, figures=2), beds, "the hospital peak", "hospital"),
            LargeNumber(f"{r:.2f}", f"R, with cases {pace(trend_on(scenario, -1))}", "R"),
        ]
        share = min(summary.infections.median / scenario.population, 1)
        change = ""
        if before:
            infections = _gap(before.summary.infections.median, summary.infections.median)
            patients = _gap(before.summary.hospital_peak.median, peak)
            change = (
                f"{self.compared_with(now, before)}, {infections} people are infected, and "
                f"{patients} beds are needed at the peak."
            )
        return Finding(
            headline, numbers, Odds.of(share, "people are infected", "infections"), change
        )

    def outlook(self, now: Assessment) -> str:
        scenario = now.scenario
        share = percent(now.summary.infections.median / scenario.population)
        return (
            f"Everyone keeps these habits throughout. It starts with {scenario.seeding.people:,} "
            f"infections, and reaches {share} of people."
        )


def _r(plan: Assessment) -> float:
    return trend_on(plan.scenario, -1).r


def _infections(plan: Assessment) -> str:
    return count(plan.summary.infections.median, figures=2)


def _gap(before: float, after: float) -> str:
    """Such as "4.4 million fewer"."""
    if abs(after - before) <= _WITHIN_LUCK * before + 1:
        return "about as many"
    shown_before, shown_after = (float(f"{each:.2g}") for each in (before, after))
    gap = abs(shown_after - shown_before) or abs(after - before)
    return f"{count(gap, figures=2)} {'more' if after > before else 'fewer'}"


def _period(scenario: Scenario) -> str:
    return "in a year" if scenario.days == 365 else f"by {last_day(scenario)}"
