"""How many cases are there in all, and at what cost?"""

from simulator.branching.summary import Summary
from simulator.presets import auckland, new_zealand
from simulator.scenario.scenario import Scenario
from simulator.wording.chances import a_chance
from simulator.wording.comparison import compared
from simulator.wording.costs import cost_moved
from simulator.wording.formats import count, last_day
from simulator.wording.questions.base import (
    Assessment,
    Finding,
    LargeNumber,
    Question,
    cost_number,
    deaths_number,
)


class TotalsQuestion(Question):
    """Cases, deaths and lost output to the last day."""

    controls = ("timeline", "vaccination", "isolation", "calculator")
    usual_case = "the model's run of what really happened"

    def prompt(self, scenario: Scenario) -> str:
        if auckland.days_shifted(scenario) is not None:
            return "What if vaccines had come sooner, or later?"
        return "How many cases would there be? Drag the timeline to change the plan."

    def finding(self, now: Assessment, before: Assessment | None) -> Finding:
        scenario, summary = now.scenario, now.summary
        cases, (cost, deaths) = count(summary.reported.median, figures=2), now.losses
        unanswered = summary.runaway.share >= 0.5 and not scenario.reacts
        where = " in all New Zealand" if scenario.place == auckland.SCENARIO.place else ""
        headline = (
            f"{self.opening(now, before)}, about {cases} cases are reported{where} by "
            f"{last_day(scenario)}{', if nobody reacts' if unanswered else ''}."
        )
        numbers = [
            LargeNumber(cases, "reported cases", "the typical number of cases", "reported"),
            deaths_number(deaths),
            cost_number(scenario, cost),
        ]
        change = ""
        if before:
            more = compared(before.summary.reported.median, summary.reported.median)
            change = (
                f"{self.compared_with(now, before)}, it has {more} cases and "
                f"{cost_moved(scenario, before.losses[0], cost)}."
            )
        return Finding(headline, numbers, change=change)

    def outlook(self, now: Assessment) -> str:
        scenario, summary = now.scenario, now.summary
        sentences = []
        if (
            scenario.observed == auckland.REAL_CASES
            and scenario.disease != auckland.SCENARIO.disease
        ):
            sentences.append("The levels were calibrated for Delta, and say little of any other.")
        if (real := new_zealand.wholly_observed(scenario)) and real.hospital_peak is not None:
            cases, peak = sum(real.counts), real.hospital_peak
            sentences.append(f"In fact there were {cases:,}, with at most {peak:,} in hospital.")
        if summary.chance.share >= 0.05:
            sentences.append(f"There is {a_chance(summary.chance)} that the virus is gone by then.")
        if not scenario.reacts:
            sentences.append("The levels keep their dates here, though a government would react.")
        return " ".join(sentences)

    def basis(self, scenario: Scenario, summary: Summary) -> str:
        if new_zealand.comparable_observed(scenario) == auckland.REAL_CASES:
            return (
                "The seeding and R in each later stage are "
                "calibrated to the real cases, and severity to the real admissions and deaths. "
                "Those cases were young, so a far larger epidemic would probably be more severe."
            )
        return super().basis(scenario, summary)
