"""How many cases and patients are there in all?"""

from collections.abc import Sequence

from simulator.branching.summary import Summary
from simulator.presets import auckland, new_zealand
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.text import listed, plural
from simulator.wording import levels
from simulator.wording.chances import a_chance
from simulator.wording.comparison import (
    compared,
    each_by_its_end,
    lockdown_moved,
    lockdown_row,
    totals_rows,
)
from simulator.wording.focus import elimination
from simulator.wording.formats import Table, count, last_day
from simulator.wording.immunity import coverage_words
from simulator.wording.kinds import (
    totals_table,
)


def headline(scenario: Scenario, summary: Summary) -> str:
    cases = count(summary.reported.median, figures=2)
    unanswered = summary.runaway.share >= 0.5 and not scenario.reacts
    proviso = ", if nobody reacts" if unanswered else ""
    return (
        f"With {_policy(scenario)}, about {cases} cases are reported by {last_day(scenario)}"
        f"{proviso}."
    )


def outlook(scenario: Scenario, summary: Summary) -> str:
    sentences = []
    if scenario.observed == auckland.REAL_CASES and scenario.disease != auckland.SCENARIO.disease:
        sentences.append("The levels were calibrated for Delta, so this says little of any other.")
    if (real := new_zealand.wholly_observed(scenario)) and real.hospital_peak is not None:
        cases, peak = sum(real.counts), real.hospital_peak
        sentences.append(f"In fact there were {cases:,}, with at most {peak:,} in hospital.")
    if summary.chance.share >= 0.05:
        sentences.append(f"There is {a_chance(summary.chance)} that the virus is gone by then.")
    if not scenario.reacts:
        sentences.append("The levels keep their dates here, though a government would react.")
    return " ".join(sentences)


def basis(scenario: Scenario, summary: Summary) -> str:
    if new_zealand.comparable_observed(scenario) == auckland.REAL_CASES:
        return (
            "Counts are for all New Zealand. The seeding and R in each later stage are calibrated "
            "to the real cases. Hospital figures are not, and run well over the real ones."
        )
    return f"These are from {plural(scenario.runs, 'simulated future')}."


def key_figures(scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table:
    return totals_table(summary, totals)


def invitation(scenario: Scenario) -> str:
    if scenario.immunity.rollout:
        return f"{levels.KEY} Try vaccinating sooner or later."
    return elimination.invitation(scenario)


def change(scenario: Scenario, start: Summary, now: Summary) -> str:
    cases = compared(start.reported.median, now.reported.median)
    peak = compared(start.hospital_peak.median, now.hospital_peak.median)
    return (
        f"Against your start: {lockdown_moved(start, now)}typically {cases} cases, "
        f"with {peak} in hospital at the peak."
    )


def description(scenario: Scenario) -> str:
    policy = _policy(scenario)
    return policy[0].upper() + policy[1:]


def comparison(scenarios: Sequence[Scenario], summaries: Sequence[Summary]) -> str:
    cases = [count(each.reported.median, figures=2) for each in summaries]
    end, cells = each_by_its_end(scenarios, cases)
    mixed = ", outbreak or not" if any(each.focus == "outbreak" for each in scenarios) else ""
    return f"Reported cases{end and f' by {end}'} are typically {cells}{mixed}."


def comparison_rows(summaries: Sequence[Summary]) -> list[list[str]]:
    return [lockdown_row(summaries), *totals_rows(summaries)]


def _policy(scenario: Scenario) -> str:
    """The lockdown and vaccination in words. Only Auckland's real lockdown goes unsaid."""
    days = scenario.daily_levels.count(LOCKDOWN)
    lockdown = levels.with_days(days).removeprefix("With ")
    is_auckland = scenario.observed == auckland.REAL_CASES
    if not (scenario.immunity.matters or is_auckland):
        return lockdown
    real = is_auckland and days == auckland.SCENARIO.lockdown_length and not scenario.reacts
    parts = [_vaccination(scenario)]
    if not real:
        parts.append("rules" if scenario.reacts else lockdown)
    return listed(parts)


def _vaccination(scenario: Scenario) -> str:
    shift, immunity = auckland.days_shifted(scenario), scenario.immunity
    only_moved = immunity.rollout and immunity.rollout.replace(start=auckland.ROLLOUT.start)
    other = immunity.vaccinated or immunity.immune or immunity.waning
    if shift is None or other or only_moved != auckland.ROLLOUT:
        return coverage_words(scenario)
    named = {days: name for name, days in auckland.SHIFTS.items()} | {0: "on its real dates"}
    moved = f"{plural(abs(shift), 'day')} {'later' if shift > 0 else 'sooner'}"
    return f"vaccination {named.get(shift, moved)}"
