"""What every question is answered from, what its answer holds, and the parts that most share."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from simulator.branching.resurgence import Resurgence
from simulator.branching.summary import Summary
from simulator.reproduction.behaviour import Behaviour
from simulator.scenario.scenario import Scenario
from simulator.text import listed, plural
from simulator.wording.changes import policy_changes
from simulator.wording.comparison import lockdown_row, totals_rows
from simulator.wording.costs import amount_lost, has_money, lost_words
from simulator.wording.formats import Table, capitalised, count, long_date
from simulator.wording.kinds import totals_table
from simulator.wording.names import causes, is_reference, joined


@dataclass(frozen=True)
class Assessment:
    """A scenario and its result, under one assumption about what happens if the virus returns."""

    scenario: Scenario
    summary: Summary
    resurgence: Resurgence | None = None
    """What a second lockdown adds to the deaths and the cost, once that has been worked out."""
    habits: Mapping[int, Behaviour] = field(default_factory=dict)
    """The R calculator's sliders, which say why R is what it is."""
    without_response: Summary | None = None
    """The same scenario with no exclusion or clinic, if it has either."""

    @property
    def locks_down_again(self) -> bool:
        """True if the runs had a rule for a second lockdown added to the scenario's dates."""
        return self.summary.scenario.reacts and not self.scenario.rules

    @property
    def is_costed(self) -> bool:
        """False while the runs are ready, but what a second lockdown adds is not."""
        return self.resurgence is not None or not self.locks_down_again

    @property
    def likely_locks_down_again(self) -> bool:
        return self.locks_down_again and self.summary.chance.share < 0.5

    @cached_property
    def losses(self) -> tuple[float, float]:
        """The mean percentage of a year's output lost, and the mean deaths."""
        if self.resurgence is None:
            return self.summary.output_lost_percent, self.summary.expected_deaths
        prospect = self.resurgence.prospect(self.scenario, self.summary.chance.share)
        return prospect.output_lost_percent, prospect.deaths


PENDING = "…"
"""In place of a figure that is still being worked out."""


class LargeNumber(NamedTuple):
    """One of at most three figures that answer a question."""

    value: str
    label: str
    """The words under the value."""
    name: str
    """What it is, to open a sentence that compares scenarios."""
    colour: str = "ink"

    @property
    def parts(self) -> list[str]:
        """Any word before the figure, the figure, and any word after, such as "billion"."""
        match = re.fullmatch(r"(about |under |over |)(.*?)( \w+illion|)", self.value)
        return list(match.groups()) if match else ["", self.value, ""]


class Odds(NamedTuple):
    """A picture of 100 dots, of which `dots` are filled."""

    dots: int
    label: str
    colour: str

    @classmethod
    def of(cls, share: float, meaning: str, colour: str) -> "Odds":
        dots = round(100 * share)
        return cls(dots, f"{dots} in 100 {meaning}", colour)


class Finding(NamedTuple):
    """A question's answer."""

    headline: str
    numbers: list[LargeNumber]
    odds: Odds | None = None
    change: str = ""
    """How it compares with the baseline, which the sentence names."""


class Question(ABC):
    """What a scenario is for. Subclasses override whatever does not suit them."""

    controls: tuple[str, ...] = ("timeline", "isolation", "calculator")
    """The groups of controls that are in view. All others are under "More settings"."""
    chart = "reported"
    """The series that is drawn large."""
    shows_cost = True
    """Whether lost output is one of its large numbers."""
    usual_case = ""
    """What to call the question's own preset when it is the baseline."""

    def situation(self, scenario: Scenario) -> tuple[object, ...]:
        """What a policy cannot change. A scenario and its baseline must agree in all of it."""
        return scenario.focus, scenario.place, scenario.population, scenario.disease, scenario.start

    @abstractmethod
    def prompt(self, scenario: Scenario) -> str:
        """The question, and what to do to answer it."""

    @abstractmethod
    def finding(self, now: Assessment, before: Assessment | None) -> Finding:
        """The answer, against a baseline if there is one."""

    @abstractmethod
    def outlook(self, now: Assessment) -> str:
        """What the numbers assume, which must be read with them."""

    def without_response(self, now: Assessment) -> Finding | None:
        """The answer with no exclusion or clinic, to show beside the scenario's own."""
        return None

    def basis(self, scenario: Scenario, summary: Summary) -> str:
        """How the figures were found."""
        return f"These are from {plural(scenario.runs, 'simulated future')}."

    def key_figures(self, scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table:
        return totals_table(summary, totals)

    def comparison_rows(self, plans: Sequence[Assessment]) -> list[list[str]]:
        summaries = [each.summary for each in plans]
        return [lockdown_row(summaries), cost_row(plans), *totals_rows(summaries)]

    def comparison(self, plans: Sequence[Assessment]) -> str:
        """A headline for several scenarios: the first large number in which they differ."""
        rows = list(zip(*(self.finding(each, None).numbers for each in plans), strict=False))
        rows = [each for each in rows if len({number.name for number in each}) == 1] or rows
        row = next((each for each in rows if len({number.value for number in each}) > 1), rows[0])
        ends_differ = len({each.scenario.end for each in plans}) > 1
        cells = []
        for number, plan in zip(row, plans, strict=True):
            until = f" (to {long_date(plan.scenario.end)})" if ends_differ else ""
            cells.append(f"{number.value} with “{plan.scenario.title}”{until}")
        return f"{capitalised(row[0].name)} is {listed(cells)}."

    def opening(self, now: Assessment, before: Assessment | None) -> str:
        """Such as "With 85% vaccinated and nobody staying home"."""
        return (
            f"With {joined(causes(now.scenario, before.scenario if before else None, now.habits))}"
        )

    def compared_with(self, now: Assessment, before: Assessment) -> str:
        """Such as "Compared with the real lockdown"."""
        baseline = before.scenario
        if self.usual_case and is_reference(baseline):
            return f"Compared with {self.usual_case}"
        theirs = policy_changes(baseline, now.scenario) or causes(baseline)
        return f"Compared with {joined(theirs)}"


def deaths_number(deaths: float, label: str = "on average") -> LargeNumber:
    value = count(deaths, figures=2)
    noun = "death" if value == "1" else "deaths"
    return LargeNumber(value, f"{noun} {label}", "the average number of deaths", "deaths")


def cost_number(scenario: Scenario, percent: float, label: str = "") -> LargeNumber:
    lost = "lost to restrictions" if has_money(scenario) else "of a year's output lost"
    name = "the output lost" if has_money(scenario) else "the share of a year's output lost"
    return LargeNumber(amount_lost(scenario, percent), f"{lost}{label}", name)


def cost_row(plans: Sequence[Assessment]) -> list[str]:
    return ["Output lost", *(lost_words(each.scenario, each.losses[0]) for each in plans)]
