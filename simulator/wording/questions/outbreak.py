"""Does one case become an outbreak, and how large?"""

from collections.abc import Sequence

from simulator.branching.summary import RunGroup, Summary
from simulator.branching.totals import OUTBREAK_CASES, RARE_OUTBREAK
from simulator.reproduction.theory import trend_on
from simulator.scenario.protection import protection
from simulator.scenario.scenario import Scenario
from simulator.values import NO_LIMIT
from simulator.wording.chances import a_chance, chance_cell, complement, likely_range
from simulator.wording.comparison import chance_moved, chances_row
from simulator.wording.formats import Table, capitalised, count, percent
from simulator.wording.kinds import TOTALS, OutcomeKind, kinds_table, rough_range
from simulator.wording.questions.base import Assessment, Finding, LargeNumber, Odds, Question

_SIZE = "Further cases (90% range)"


class OutbreakQuestion(Question):
    """The chance that the first cases spread to ten or more people."""

    controls = ("school",)
    shows_cost = False

    def prompt(self, scenario: Scenario) -> str:
        first = "one case" if _is_one_case(scenario) else "it"
        return f"Does {first} become an outbreak? Change who is vaccinated, and how you respond."

    def finding(self, now: Assessment, before: Assessment | None) -> Finding:
        scenario, summary = now.scenario, now.summary
        chance, outbreaks = summary.outbreak, _outbreaks(summary)
        event = "that one case starts" if _is_one_case(scenario) else "of"
        headline = f"{self.opening(now, before)}, there is {a_chance(chance)} {event} an outbreak."
        size = LargeNumber(_mean_cases(summary), "further cases on average", "the number of cases")
        if outbreaks and not scenario.response.acts:
            typical = count(outbreaks.caught_locally.median, figures=2)
            size = LargeNumber(typical, "cases in a typical outbreak", "a typical outbreak's size")
        days = _days(scenario)
        numbers = [
            LargeNumber(
                chance_cell(chance),
                "chance of an outbreak",
                "the chance of an outbreak",
                "infections",
            ),
            size,
            LargeNumber(
                _missed(summary), f"{days} missed on average", f"the number of {days} missed"
            ),
        ]
        change = ""
        if before and not now.without_response:  # Two baselines at once would confuse.
            was = before.summary.outbreak
            change = (
                f"{self.compared_with(now, before)} ({chance_cell(was)}), the chance is "
                f"{chance_moved(was, chance)}."
            )
        odds = Odds.of(chance.share, "futures have an outbreak", "infections")
        return Finding(headline, numbers, odds, change)

    def without_response(self, now: Assessment) -> Finding | None:
        if now.without_response is None:
            return None
        # The scenario keeps its response, so that both findings quote the same figures.
        return self.finding(Assessment(now.scenario, now.without_response), None)

    def outlook(self, now: Assessment) -> str:
        scenario, outbreaks = now.scenario, _outbreaks(now.summary)
        sentences = [f"An outbreak is {OUTBREAK_CASES} or more cases beyond those that came in."]
        if without := now.without_response:
            sentences.insert(0, _what_the_response_buys(now, without))
        else:
            sentences.append(_at_first(scenario))
        if scenario.isolated_infectiousness == 1 and not scenario.response.exclusion:
            sentences.append("No days are missed only because the sick keep coming in.")
        if outbreaks and outbreaks.ongoing > outbreaks.runs / 4:
            still = percent(outbreaks.ongoing / outbreaks.runs)
            sentences.append(f"It is counted to day {scenario.days}, when {still} may not be over.")
        return " ".join(sentences)

    def basis(self, scenario: Scenario, summary: Summary) -> str:
        mixing = "" if scenario.groups else ", in which everyone mixes evenly"
        return (
            f"The chance ({likely_range(summary.outbreak)}) and the sizes are estimates from "
            f"{summary.outbreak.runs:,} futures{mixing}. A case who stays home misses a week. "
            "People who are excluded neither catch nor spread the virus, and a dose protects at "
            "once against later exposure."
        )

    def key_figures(self, scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table:
        both = [
            OutcomeKind("An outbreak", summary.outbreak, _outbreaks(summary)),
            OutcomeKind("No outbreak", complement(summary.outbreak), summary.without_outbreak),
        ]
        severe = [
            total for total in totals if total not in ("lockdown_days", "infections", "reported")
        ]
        columns, rows = kinds_table(both, {each: TOTALS[each] for each in severe})
        return Table(
            [*columns[:2], _SIZE, *columns[2:]],
            [
                [*row[:2], _size(kind.futures), *row[2:]]
                for row, kind in zip(rows, both, strict=True)
            ],
        )

    def comparison_rows(self, plans: Sequence[Assessment]) -> list[list[str]]:
        summaries = [each.summary for each in plans]
        return [
            chances_row("Chance of an outbreak", [each.outbreak for each in summaries]),
            [f"In an outbreak: {_SIZE.lower()}", *(_size(_outbreaks(each)) for each in summaries)],
            [
                f"{capitalised(_days(plans[0].scenario))} missed, on average",
                *map(_missed, summaries),
            ],
        ]


def _is_one_case(scenario: Scenario) -> bool:
    return scenario.seeding.people == 1 and not scenario.seeding.arrivals_per_day


def _what_the_response_buys(now: Assessment, without: Summary) -> str:
    """The cases that it prevents, and its price in days missed."""
    prevented = without.mean_caught_locally - now.summary.mean_caught_locally
    extra_days = now.summary.days_missed - without.days_missed
    noun = "case" if round(prevented) == 1 else "cases"
    cases = f"prevents about {count(prevented, figures=2)} {noun}"
    if round(prevented) < 1:
        cases = "prevents hardly any cases"
    days = f"{count(abs(extra_days), figures=2)} {_days(now.scenario)} across everyone"
    if abs(extra_days) < 2:
        return f"On average the response {cases}."
    return f"On average the response {cases}, and {'costs' if extra_days > 0 else 'saves'} {days}."


def _at_first(scenario: Scenario) -> str:
    spread = f"each case infects {trend_on(scenario, 0).r:.1f} others"
    if scenario.immunity.susceptibility != 1 or scenario.population == NO_LIMIT:
        return f"At first, {spread}."
    at_risk = count(float(protection(scenario).susceptible[0] @ scenario.group_sizes))
    return f"At first {at_risk} people have no protection, and {spread}."


def _days(scenario: Scenario) -> str:
    return "school days" if "school" in scenario.place.lower() else "working days"


def _missed(summary: Summary) -> str:
    return count(summary.days_missed, figures=2)


def _mean_cases(summary: Summary) -> str:
    cases = summary.mean_caught_locally
    return f"{cases:.1f}" if cases < 10 else count(cases, figures=2)


def _size(futures: RunGroup | None) -> str:
    if not futures:
        return "–"
    return (
        f"{count(futures.caught_locally.median, figures=2)} ({rough_range(futures.caught_locally)})"
    )


def _outbreaks(summary: Summary) -> RunGroup | None:
    """The runs with an outbreak, or None if too rare for their size to be more than luck."""
    return summary.with_outbreak if summary.outbreak.share >= RARE_OUTBREAK else None
