"""Will the first cases start an outbreak, and how large?"""

from collections.abc import Sequence

from simulator.branching.summary import RunGroup, Summary
from simulator.branching.totals import OUTBREAK_CASES
from simulator.reproduction.theory import trend_on
from simulator.scenario.protection import protection
from simulator.scenario.scenario import Scenario
from simulator.text import listed
from simulator.values import NO_LIMIT
from simulator.wording.chances import a_chance, chance_cell, complement, likely_range
from simulator.wording.comparison import (
    chance_moved,
    chances_row,
    compared,
)
from simulator.wording.formats import Table, count, percent
from simulator.wording.immunity import coverage_words
from simulator.wording.kinds import (
    TOTALS,
    OutcomeKind,
    kinds_table,
    rough_range,
)

_SIZE = "Further cases (90% range)"


def headline(scenario: Scenario, summary: Summary) -> str:
    chance = (
        f"With {coverage_words(scenario)}, there is {a_chance(summary.outbreak)} of an outbreak"
    )
    if not (outbreaks := _outbreaks(summary)):
        return f"{chance}."
    return f"{chance}, typically of {count(outbreaks.caught_locally.median, figures=2)} cases."


def outlook(scenario: Scenario, summary: Summary) -> str:
    sentences = [f"An outbreak is {OUTBREAK_CASES} or more cases beyond those that came in."]
    r = f"Each case infects {trend_on(scenario, 0).r:.1f} others at first"
    immunity = scenario.immunity
    if immunity.matters and immunity.susceptibility == 1 and scenario.population != NO_LIMIT:
        at_risk = protection(scenario).susceptible[0] @ scenario.group_sizes
        r += f", when {count(float(at_risk))} people have no protection"
    sentences.append(f"{r}.")
    if (outbreaks := _outbreaks(summary)) and not scenario.reacts:
        sentences.append("The size assumes that no contacts are quarantined or vaccinated.")
    if outbreaks and outbreaks.ongoing > outbreaks.runs / 4:
        still = percent(outbreaks.ongoing / outbreaks.runs)
        sentences.append(f"It is counted to day {scenario.days}, when {still} may not be over.")
    return " ".join(sentences)


def basis(scenario: Scenario, summary: Summary) -> str:
    mixing = "" if scenario.groups else ", in which everyone mixes evenly"
    return (
        f"The chance ({likely_range(summary.outbreak)}) and the sizes are estimates from "
        f"{summary.outbreak.runs:,} futures{mixing}."
    )


def key_figures(scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table:
    both = [
        OutcomeKind("An outbreak", summary.outbreak, _outbreaks(summary)),
        OutcomeKind("No outbreak", complement(summary.outbreak), summary.without_outbreak),
    ]
    severe = [total for total in totals if total not in ("lockdown_days", "infections", "reported")]
    columns, rows = kinds_table(both, {each: TOTALS[each] for each in severe})
    return Table(
        [*columns[:2], _SIZE, *columns[2:]],
        [[*row[:2], _size(kind.futures), *row[2:]] for row, kind in zip(rows, both, strict=True)],
    )


def invitation(scenario: Scenario) -> str:
    return "Change how many are vaccinated, or how soon the ill stay home."


def change(scenario: Scenario, start: Summary, now: Summary) -> str:
    moved = f"the chance is {chance_moved(start.outbreak, now.outbreak)}"
    if (before := _outbreaks(start)) and (after := _outbreaks(now)):
        size = compared(before.caught_locally.median, after.caught_locally.median)
        moved += f", and an outbreak has {size} cases"
    return f"Against your start ({chance_cell(start.outbreak)}): {moved}."


def description(scenario: Scenario) -> str:
    return coverage_words(scenario).capitalize()


def comparison(scenarios: Sequence[Scenario], summaries: Sequence[Summary]) -> str:
    cells = [
        f"{chance_cell(summary.outbreak)} in {letter}"
        for summary, letter in zip(summaries, "ABCDE", strict=False)
    ]
    return f"The chance of an outbreak is {listed(cells)}."


def comparison_rows(summaries: Sequence[Summary]) -> list[list[str]]:
    sizes = [_size(_outbreaks(summary)) for summary in summaries]
    return [
        chances_row("Chance of an outbreak", [summary.outbreak for summary in summaries]),
        [f"In an outbreak: {_SIZE.lower()}", *sizes],
    ]


def _size(futures: RunGroup | None) -> str:
    if not futures:
        return "–"
    return (
        f"{count(futures.caught_locally.median, figures=2)} ({rough_range(futures.caught_locally)})"
    )


def _outbreaks(summary: Summary) -> RunGroup | None:
    """The runs with an outbreak, or None if too rare for their size to be more than luck."""
    return summary.with_outbreak if summary.outbreak.share >= 0.01 else None
