"""A simulation's result in plain words, whatever its focus."""

from collections.abc import Sequence

from simulator.branching.summary import Summary
from simulator.scenario.scenario import Scenario
from simulator.wording.costs import EPIDEMIC_NOT_COSTED
from simulator.wording.courses import burns_out
from simulator.wording.formats import long_date
from simulator.wording.questions import question_of
from simulator.wording.questions.base import Assessment, Finding, LargeNumber

DISCLAIMER = (
    "An independent educational implementation, not official advice. Scenarios ask what if. "
    "Only a chart named a forecast says what is likely next."
)
LOCKS_DOWN_AGAIN = "If the virus comes back after a plan has lifted, a second lockdown follows."
NOBODY_REACTS = "Futures that run away assume that nobody reacts."


def finding(now: Assessment, before: Assessment | None = None) -> Finding:
    """The answer to the scenario's question."""
    if nobody_is_infected(now.scenario, now.summary):
        return Finding("Nobody is infected in this scenario, so there is nothing to decide.", [])
    if before and nobody_is_infected(before.scenario, before.summary):
        before = None
    return question_of(now.scenario).finding(now, before)


def headline(scenario: Scenario, summary: Summary) -> str:
    return finding(Assessment(scenario, summary)).headline


def outlook(now: Assessment) -> str:
    if nobody_is_infected(now.scenario, now.summary):
        return _why_nobody_is_infected(now.scenario)
    scenario, words = now.scenario, question_of(now.scenario).outlook(now)
    waning = scenario.immunity.waning
    wanes = waning and (waning.infection or (waning.vaccine and scenario.immunity.vaccinates))
    if wanes and burns_out(now.summary.not_eliminated) and not scenario.seeding.arrivals_per_day:
        words += " Protection wanes, so its burning out assumes that nobody brings it back."
    if question_of(scenario).shows_cost and now.summary.runaway.share >= 0.5:
        words += f" {EPIDEMIC_NOT_COSTED}"
    return words


def chance_note(scenario: Scenario, summary: Summary) -> str:
    if nobody_is_infected(scenario, summary):
        return ""
    return question_of(scenario).basis(scenario, summary)


def numbers_sentence(numbers: Sequence[LargeNumber]) -> str:
    """The large numbers as a line of text."""
    return " · ".join(f"{each.value} {each.label}" for each in numbers)


def nobody_is_infected(scenario: Scenario, summary: Summary) -> bool:
    seeding = scenario.seeding
    seeded = seeding.infections or any(seeding.earlier) or seeding.arrivals_per_day
    return not seeded and not summary.mean_infections


def _why_nobody_is_infected(scenario: Scenario) -> str:
    imports = scenario.seeding.imports
    if not (imports and imports.total):
        return "It has no infections on the first day, no arrivals and no imported cases."
    return (
        f"Its imported cases start on {long_date(imports.start)}, and none is infectious here "
        f"between {long_date(scenario.start)} and {long_date(scenario.end)}."
    )
