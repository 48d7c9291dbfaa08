"""A scenario that comes from data. It is about cases, since such data cannot judge elimination."""

from collections.abc import Sequence

from simulator.branching.summary import Summary
from simulator.forecasting.from_data import NO_POPULATION, NOTABLY_INFECTED
from simulator.reproduction.theory import trend, trend_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.values import NO_LIMIT
from simulator.wording import levels
from simulator.wording.comparison import (
    compared,
    each_by_its_end,
    lockdown_moved,
    lockdown_row,
    totals_rows,
)
from simulator.wording.formats import Table, count, last_day, long_date, percent
from simulator.wording.kinds import (
    rough_range,
    totals_table,
    typical,
)


def headline(scenario: Scenario, summary: Summary) -> str:
    lockdown = levels.with_days(scenario.daily_levels.count(LOCKDOWN))
    if scenario.reacts:
        lockdown = f"{levels.with_days(round(summary.mean_lockdown_days))} on average"
    week = summary.final_week
    cases = count(week.median, figures=2)
    noun = "case" if cases == "1" else "cases"
    return (
        f"{lockdown}, the week to {last_day(scenario)} has about {cases} reported "
        f"{noun} (likely {rough_range(week)})."
    )


def outlook(scenario: Scenario, summary: Summary) -> str:
    day = min(scenario.uncertainty.drift_from if scenario.uncertainty else 0, scenario.days - 1)
    reacts = "" if scenario.reacts else ", and nobody reacts"
    sentences = [
        f"This is a what-if, not a forecast: R is about {trend_on(scenario, -1).r:.2f} at the end, "
        f"each future's own R drifts from {long_date(scenario.date(day), year=False)}{reacts}."
    ]
    infected = (sum(scenario.seeding.earlier) + summary.infections.median) / scenario.population
    if infected >= NOTABLY_INFECTED:
        sentences.append(
            f"That R leaves out the immunity of the {percent(infected)} infected by then, "
            "which lowers it."
        )
    if scenario.population == NO_LIMIT:
        sentences.append(NO_POPULATION)
    return " ".join(sentences)


def basis(scenario: Scenario, summary: Summary) -> str:
    return (
        "Only reported cases come from the file. The other figures, and what each level does, "
        "are assumptions."
    )


def key_figures(scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table:
    return totals_table(summary, totals)


def invitation(scenario: Scenario) -> str:
    lockdown = f"Level 4 is a lockdown with R = {trend(scenario, LOCKDOWN).r:.2f}"
    drag = "add it" if scenario.lockdown_length == 0 else "change it"
    return f"Levels here only grade the spread. {lockdown}" + (
        f": drag its handle to {drag}." if levels.can_drag_lockdown(scenario) else "."
    )


def change(scenario: Scenario, start: Summary, now: Summary) -> str:
    """The change in the last week's cases from where the user started.

    Infections are given too where they move the other way, as when cases are found later.
    """
    cases = compared(start.final_week.median, now.final_week.median)
    infections = compared(start.infections.median, now.infections.median)
    moved = f"{cases} cases in the last week"
    if "fewer" in cases and "more" in infections:
        moved = f"{infections} infections, though {cases} cases are reported in the last week"
    return f"Against your start: {lockdown_moved(start, now)}typically {moved}."


def description(scenario: Scenario) -> str:
    return levels.description(scenario)


def comparison(scenarios: Sequence[Scenario], summaries: Sequence[Summary]) -> str:
    cases = [count(each.final_week.median, figures=2) for each in summaries]
    end, cells = each_by_its_end(scenarios, cases)
    return (
        f"Reported cases in the {f'week to {end}' if end else 'last week'} are typically {cells}."
    )


def comparison_rows(summaries: Sequence[Summary]) -> list[list[str]]:
    last_week = ["Cases in the last week", *(typical(each.final_week) for each in summaries)]
    return [lockdown_row(summaries), last_week, *totals_rows(summaries)]
