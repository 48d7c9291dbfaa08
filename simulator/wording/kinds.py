"""A result's totals, for its two kinds of future apart."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from simulator.branching.chance import AnyChance
from simulator.branching.summary import Percentiles, RunGroup, Summary
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.wording.chances import chance_cell, complement
from simulator.wording.formats import Table, count

TOTALS = {
    "lockdown_days": "Days at Level 4",
    "infections": "Infections",
    "reported": "Reported cases",
    "hospital_peak": "Hospital peak",
    "intensive_care_peak": "Intensive care peak",
    "deaths": "Deaths",
}


class OutcomeKind(NamedTuple):
    """One kind of outcome, such as elimination, with its chance and its simulated futures."""

    name: str
    chance: AnyChance
    futures: RunGroup | None
    """None if no future that was drawn is of this kind."""


def watches_for_resurgence(scenario: Scenario) -> bool:
    return scenario.reacts and bool(scenario.rules and scenario.rules.on_resurgence)


def another_lockdown(scenario: Scenario) -> str:
    planned = sum(span.level == LOCKDOWN for span in scenario.spans())
    return ("a lockdown", "a second lockdown", "an extra lockdown")[min(planned, 2)]


def by_elimination(summary: Summary) -> list[OutcomeKind]:
    return [
        OutcomeKind("If it is eliminated", summary.chance, summary.eliminated),
        OutcomeKind("If it is not", complement(summary.chance), summary.not_eliminated),
    ]


def kinds(scenario: Scenario, summary: Summary) -> list[OutcomeKind]:
    """The two kinds of outcome, split by what the headline is about."""
    if not watches_for_resurgence(scenario):
        return by_elimination(summary)
    again, lockdown = summary.extra_lockdown, another_lockdown(scenario)
    return [
        OutcomeKind(
            f"No {lockdown.partition(' ')[2]}", complement(again), summary.not_locked_down_again
        ),
        OutcomeKind(lockdown.capitalize(), again, summary.locked_down_again),
    ]


def typical(spread: Percentiles) -> str:
    """The median or, where futures differ so much that it is luck, their rough middle 90%."""
    if spread.high <= 2 * spread.low + 30:
        return count(spread.median)
    return rough_range(spread)


def rough_range(spread: Percentiles) -> str:
    low, high = (count(each, figures=2) for each in (spread.low, spread.high))
    return low if low == high else f"{low} to {high}"


def total_cell(futures: RunGroup | None, total: str) -> str:
    return typical(getattr(futures, total)) if futures else "–"


def kinds_table(both: Sequence[OutcomeKind], totals: Mapping[str, str]) -> Table:
    rows = [
        [name, chance_cell(chance), *(total_cell(futures, total) for total in totals)]
        for name, chance, futures in both
    ]
    return Table(["Outcome", "Chance", *totals.values()], rows)


def totals_table(summary: Summary, totals: Sequence[str]) -> Table:
    spreads = {TOTALS[n]: getattr(summary, n) for n in totals if n != "lockdown_days"}
    rows = [
        ["Typically", *(count(each.median, figures=2) for each in spreads.values())],
        ["90% of futures", *map(rough_range, spreads.values())],
    ]
    return Table(["In all", *spreads], rows)
