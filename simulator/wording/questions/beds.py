"""Are the beds enough?"""

from collections.abc import Sequence

from simulator.branching.summary import Summary
from simulator.scenario.scenario import Scenario
from simulator.text import plural
from simulator.values import NO_LIMIT
from simulator.wording.chances import a_chance, chance_cell, likely_range
from simulator.wording.comparison import chances_row
from simulator.wording.context import starting_point
from simulator.wording.costs import cost_moved, deaths_words
from simulator.wording.formats import count, last_day, long_date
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


class BedsQuestion(Question):
    """The chance that patients outnumber the beds, when, and by how much."""

    controls = ("town", "timeline")
    chart = "hospital"

    def situation(self, scenario: Scenario) -> tuple[object, ...]:
        return *super().situation(scenario), scenario.hospital_capacity, scenario.immunity.immune

    def prompt(self, scenario: Scenario) -> str:
        return "Are the beds enough? Describe your town, then drag the timeline to lock down."

    def opening(self, now: Assessment, before: Assessment | None) -> str:
        """The first infections describe the town, and are in the outlook."""
        phrases = causes(now.scenario, before.scenario if before else None, now.habits)
        if not before or before.scenario.seeding == now.scenario.seeding:
            phrases.pop("seeding", None)
        return f"With {joined(phrases)}"

    def finding(self, now: Assessment, before: Assessment | None) -> Finding:
        scenario, summary = now.scenario, now.summary
        beds, overflow = scenario.hospital_capacity, summary.with_overflow
        peak = count(summary.hospital_peak.median, figures=2)
        chance = a_chance(summary.overflow)
        answer = f"there is {chance} that patients overflow the {plural(beds, 'bed')}"
        if beds == NO_LIMIT:
            answer = f"hospitals need about {peak} beds at the peak"
        elif overflow and summary.overflow.share >= _WORTH_DESCRIBING:
            date = long_date(scenario.date(round(overflow.overflow_day.median)), year=False)
            short = count(overflow.hospital_peak.median - beds, figures=2)
            answer += f", from about {date}, with about {short} too few at the peak"
        else:
            answer += f": the peak is about {peak}"
        cost, deaths = now.losses
        numbers = [
            LargeNumber(
                chance_cell(summary.overflow),
                "chance the beds overflow",
                "the chance that the beds overflow",
                "infections",
            ),
            deaths_number(deaths),
            cost_number(scenario, cost, " to restrictions"),
        ]
        change = ""
        if before:
            change = (
                f"{self.compared_with(now, before)} ({chance_cell(before.summary.overflow)} and "
                f"{deaths_words(before.losses[1])}), it "
                f"{cost_moved(scenario, before.losses[0], cost)}."
            )
        odds = Odds.of(summary.overflow.share, "futures overflow the beds", "infections")
        return Finding(f"{self.opening(now, before)}, {answer}.", numbers, odds, change)

    def outlook(self, now: Assessment) -> str:
        scenario, summary = now.scenario, now.summary
        sentences = [starting_point(scenario)]
        left = summary.not_eliminated
        if left and 2 * left.ongoing > scenario.runs:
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
