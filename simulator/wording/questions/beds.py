"""Are the beds enough?"""

import math
from collections.abc import Sequence

from simulator.branching.summary import Summary
from simulator.scenario.parameters import ORIGINAL
from simulator.scenario.scenario import Scenario
from simulator.values import NO_LIMIT
from simulator.wording.chances import a_chance, chance_cell, likely_range
from simulator.wording.comparison import chances_row
from simulator.wording.context import (
    IMMUNITY_ON_TOP,
    immunity_words,
    severity_source,
    starting_point,
)
from simulator.wording.costs import cost_moved, deaths_words, has_money
from simulator.wording.formats import capitalised, count, last_day, long_date
from simulator.wording.kinds import rough_range
from simulator.wording.names import causes, joined
from simulator.wording.questions.base import (
    Assessment,
    Finding,
    LargeNumber,
    Odds,
    Question,
    cost_number,
    deaths_number,
)

_WORTH_DESCRIBING = 0.05
"""An overflow that is rarer than this has too few runs for its date and size to be quoted."""
_A_TRICKLE = 2
"""New infections a day that visitors alone can keep up, once an epidemic is over."""


class BedsQuestion(Question):
    """The chance that patients outnumber the beds, when, and by how much."""

    controls = ("town", "timeline")
    chart = "hospital"

    def situation(self, scenario: Scenario) -> tuple[object, ...]:
        return *super().situation(scenario), scenario.hospital_capacity, scenario.immunity.immune

    def prompt(self, scenario: Scenario) -> str:
        if scenario.uncertainty:
            return "Are the beds enough for your file's outbreak? Give the people and the beds."
        return "Are the beds enough? Describe your town, then drag the handle to lock down."

    def opening(self, now: Assessment, before: Assessment | None) -> str:
        """Immunity is always named. The first infections describe the town, in the outlook."""
        phrases = causes(now.scenario, before.scenario if before else None, now.habits)
        if not before or before.scenario.seeding == now.scenario.seeding:
            phrases.pop("seeding", None)
        if not now.scenario.uncertainty:  # A file's counts already reflect any immunity.
            phrases.setdefault("immunity", immunity_words(now.scenario))
        elif severity_source(now.scenario) == ORIGINAL:
            return f"If it were as severe as {ORIGINAL} in 2020, and with {joined(phrases)}"
        return f"With {joined(phrases)}"

    def finding(self, now: Assessment, before: Assessment | None) -> Finding:
        scenario, overflow = now.scenario, now.summary.overflow
        cost, deaths = _losses(now)
        numbers = [
            LargeNumber(
                chance_cell(overflow),
                "chance the beds overflow",
                "the chance that the beds overflow",
                "infections",
            ),
            deaths_number(deaths),
            cost_number(scenario, cost, "" if has_money(scenario) else " to restrictions"),
        ]
        if scenario.uncertainty:  # Its levels only name a file's spread, so they have no cost.
            typical = deaths_number(deaths, "in a typical future")
            numbers[1:] = [typical._replace(name="the typical number of deaths")]
        if scenario.hospital_capacity == NO_LIMIT:
            peak = count(now.summary.hospital_peak.median, figures=2)
            numbers[0] = LargeNumber(peak, "patients at the peak", "the hospital peak", "hospital")
            headline = (
                f"{self.opening(now, before)}, hospitals need about {peak} beds at the peak "
                f"(likely {rough_range(now.summary.hospital_peak)})."
            )
            return Finding(headline, numbers, change=self._change(now, before))
        until = f" by {last_day(scenario)}" if _outlasts_the_count(now) else ""
        headline = (
            f"{self.opening(now, before)}, there is {a_chance(overflow)} of running out of "
            f"beds{until}. {_when_and_how_far(now)}"
        )
        odds = Odds.of(overflow.share, "futures overflow the beds", "infections")
        return Finding(headline, numbers, odds, self._change(now, before))

    def _change(self, now: Assessment, before: Assessment | None) -> str:
        if before is None:
            return ""
        (cost_before, deaths_before), (cost, deaths) = _losses(before), _losses(now)
        peak_before, peak = (count(x.summary.hospital_peak.median, 2) for x in (before, now))
        price = f"{cost_moved(now.scenario, cost_before, cost)}, with"
        return (
            f"{self.compared_with(now, before)}, it {'has' if now.scenario.uncertainty else price} "
            f"{deaths_words(deaths)} against {count(deaths_before, 2)}, and a peak of {peak} "
            f"patients against {peak_before}."
        )

    def outlook(self, now: Assessment) -> str:
        scenario = now.scenario
        if scenario.uncertainty:
            return _what_a_file_leaves_open(scenario)
        sentences = [starting_point(scenario)]
        overflow = now.summary.with_overflow
        if (
            overflow
            and scenario.lockdown_length
            and overflow.overflow_day.high < scenario.lockdown_start
        ):
            sentences.insert(0, "The lockdown starts after the beds fill. Start it earlier.")
        if _outlasts_the_count(now):
            sentences.append(f"It is not over by {last_day(scenario)}, when the count stops.")
        if set(scenario.daily_levels) != {1} and not scenario.seeding.arrivals_per_day:
            sentences.append("If restrictions stamp it out, nobody brings it back.")
        return " ".join(sentences)

    def basis(self, scenario: Scenario, summary: Summary) -> str:
        return (
            f"The chance ({likely_range(summary.overflow)}) is an estimate from "
            f"{summary.overflow.runs:,} futures. It allows for luck, but not for doubt about the "
            "disease. Everyone mixes evenly, and levels work as New Zealand's did in 2020."
        )

    def comparison_rows(self, plans: Sequence[Assessment]) -> list[list[str]]:
        overflow = chances_row("Chance of overflow", [each.summary.overflow for each in plans])
        return [overflow, *super().comparison_rows(plans)]


def _losses(plan: Assessment) -> tuple[float, float]:
    """The cost and the deaths. A file's futures vary so much that their mean deaths mislead."""
    cost, deaths = plan.losses
    return cost, plan.summary.deaths.median if plan.scenario.uncertainty else deaths


def _what_a_file_leaves_open(scenario: Scenario) -> str:
    sentences = [
        f"This is a what-if to {last_day(scenario)}, not a forecast. Only the cases come from your "
        f"file. The shares who need a bed or die come from {severity_source(scenario)}: change "
        "them under More settings."
    ]
    if scenario.immunity.matters:
        sentences.append(IMMUNITY_ON_TOP)
    return " ".join(sentences)


def _when_and_how_far(now: Assessment) -> str:
    """The date and the size of an overflow or, if one is rare, the typical peak."""
    scenario, summary = now.scenario, now.summary
    beds, overflow = scenario.hospital_capacity, summary.with_overflow
    if not overflow or summary.overflow.share < _WORTH_DESCRIBING:
        if not (peak := round(summary.hospital_peak.median)):
            return "Hardly anyone needs one."
        return f"The peak takes about {count(peak, figures=2)} of the {beds:,}."
    day = scenario.date(round(overflow.overflow_day.median))
    date = long_date(day, year=day.year != scenario.start.year)
    needed = overflow.hospital_peak.median
    short = count(math.ceil(needed - beds), figures=2)
    more = "1 more bed is" if short == "1" else f"{short} more beds are"
    sentence = f"they fill around {date}, and at the peak {more} needed."
    is_sure = summary.overflow.share > 1 - _WORTH_DESCRIBING
    return capitalised(sentence) if is_sure else f"If so, {sentence}"


def _outlasts_the_count(now: Assessment) -> bool:
    left = now.summary.not_eliminated
    if not left or left.final_daily_infections.median <= _A_TRICKLE:
        return False
    return 2 * left.ongoing > now.scenario.runs
