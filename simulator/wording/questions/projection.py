"""Where do a file's cases go from here? Counts cannot judge elimination, so this is about cases."""

from collections.abc import Sequence

from simulator.branching.summary import Summary
from simulator.forecasting.from_data import NO_POPULATION, NOTABLY_INFECTED
from simulator.reproduction.theory import trend, trend_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.values import NO_LIMIT
from simulator.wording.comparison import compared, lockdown_row, totals_rows
from simulator.wording.context import IMMUNITY_ON_TOP
from simulator.wording.formats import count, last_day, long_date, percent
from simulator.wording.kinds import rough_range, typical
from simulator.wording.levels import can_drag_lockdown
from simulator.wording.questions.base import Assessment, Finding, LargeNumber, Question

_FEW_TO_JUDGE = 10


class ProjectionQuestion(Question):
    """The last week's cases, for a scenario that carries on from a forecast or a fit."""

    shows_cost = False

    def prompt(self, scenario: Scenario) -> str:
        ask = f"What would a lockdown with R = {trend(scenario, LOCKDOWN).r:.2f} do?"
        drag = " Drag its handle." if can_drag_lockdown(scenario) else ""
        return (
            f"{ask}{drag} These levels are not your country's real restrictions. To ask about "
            "beds, choose Your town."
        )

    def finding(self, now: Assessment, before: Assessment | None) -> Finding:
        scenario, summary = now.scenario, now.summary
        cases = count(summary.final_week.median, figures=2)
        headline = (
            f"{self.opening(now, before)}, the week to {last_day(scenario)} has about {cases} "
            f"reported {'case' if cases == '1' else 'cases'} "
            f"(likely {rough_range(summary.final_week)})."
        )
        total, days = count(summary.reported.median, figures=2), count(summary.mean_lockdown_days)
        numbers = [
            LargeNumber(cases, "cases in the final week", "the final week's count", "reported"),
            LargeNumber(
                total,
                f"cases from {long_date(scenario.start, year=False)}",
                "the typical number of cases",
            ),
            LargeNumber(days, "days of lockdown", "the number of days in lockdown"),
        ]
        if not before:
            return Finding(headline, numbers)
        more = compared(before.summary.final_week.median, summary.final_week.median)
        infections = compared(before.summary.infections.median, summary.infections.median)
        moved = f"{more} cases in the final week"
        if "fewer" in more and "more" in infections:  # As when cases are found later.
            moved = f"{infections} infections, though {more} cases are reported in the final week"
        change = f"{self.compared_with(now, before)}, there are typically {moved}."
        return Finding(headline, numbers, change=change)

    def outlook(self, now: Assessment) -> str:
        scenario, summary = now.scenario, now.summary
        day = min(scenario.uncertainty.drift_from if scenario.uncertainty else 0, scenario.days - 1)
        reacts = "" if scenario.reacts else ", and nobody reacts"
        sentences = [
            f"This is a what-if, not a forecast: R is about {trend_on(scenario, -1).r:.2f} at the "
            f"end, each future's own R drifts from {long_date(scenario.date(day), year=False)}"
            f"{reacts}."
        ]
        if summary.reported.median < _FEW_TO_JUDGE:
            sentences.append(
                "So few cases cannot show that it is over: others may be unseen, or still arrive."
            )
        infected = (sum(scenario.seeding.earlier) + summary.infections.median) / scenario.population
        if infected >= NOTABLY_INFECTED:
            sentences.append(
                f"That R leaves out the immunity of the {percent(infected)} infected by then, "
                "which lowers it."
            )
        if scenario.immunity.vaccinated or scenario.immunity.immune:
            sentences.append(IMMUNITY_ON_TOP)
        if scenario.population == NO_LIMIT:
            sentences.append(NO_POPULATION)
        return " ".join(sentences)

    def basis(self, scenario: Scenario, summary: Summary) -> str:
        return (
            "Only reported cases come from the file. The other figures, and what each level does, "
            "are assumptions."
        )

    def comparison_rows(self, plans: Sequence[Assessment]) -> list[list[str]]:
        summaries = [each.summary for each in plans]
        last_week = ["Cases in the final week", *(typical(each.final_week) for each in summaries)]
        return [lockdown_row(summaries), last_week, *totals_rows(summaries)]
