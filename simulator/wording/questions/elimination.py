"""When would you lift the lockdown?"""

from collections.abc import Sequence

from simulator.branching.chance import Chance, ExactChance
from simulator.branching.output import output_lost
from simulator.branching.resurgence import levels_with_lockdown
from simulator.branching.summary import Summary
from simulator.branching.totals import RUNAWAY_SHARE
from simulator.presets import new_zealand
from simulator.reproduction.theory import trend_on
from simulator.scenario.parameters import ORIGINAL
from simulator.scenario.rules import LOCK_DOWN_AGAIN
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.values import NO_LIMIT
from simulator.wording import chances
from simulator.wording.chances import how_often
from simulator.wording.comparison import chances_row, lockdown_row
from simulator.wording.costs import comes_back, second_lockdown_risk
from simulator.wording.courses import course
from simulator.wording.formats import Table, capitalised, count, last_day, percent
from simulator.wording.kinds import (
    TOTALS,
    kinds,
    kinds_table,
    watches_for_resurgence,
)
from simulator.wording.levels import can_drag_lockdown
from simulator.wording.questions.base import (
    Assessment,
    Finding,
    LargeNumber,
    Odds,
    Question,
    cost_row,
)
from simulator.wording.questions.elimination_finding import (
    FindingWriter,
    Standing,
    chance_in_question,
    ends_too_soon,
    standing_of,
)
from simulator.wording.settings import resurgence_sentence

_LARGE_SHARE = 0.02


class EliminationQuestion(Question):
    """The chance that the virus is gone by the last day, and what that costs."""

    controls = ("timeline", "isolation", "if-it-returns", "calculator")
    usual_case = "the real lockdown"

    def prompt(self, scenario: Scenario) -> str:
        ask = "Would it be eliminated? Drag the timeline to change the plan."
        if can_drag_lockdown(scenario) and (
            not scenario.reacts or watches_for_resurgence(scenario)
        ):
            ask = "When would you lift the lockdown? Drag its end."
        if scenario.disease == ORIGINAL and new_zealand.comparable_observed(scenario):
            return f"March 2020. COVID-19 has reached New Zealand. {ask}"
        return ask

    def finding(self, now: Assessment, before: Assessment | None) -> Finding:
        found = FindingWriter(self, now, before).finding(standing_of(now), None)
        if not _size_is_the_story(now):
            return found
        scenario = now.scenario
        share, until = _share_infected(now), f"by {last_day(scenario)}"
        reached = f"about {percent(share)} of people"
        if now.summary.infections.median > scenario.population:
            reached = "most people, some more than once,"
        was = f", against {percent(_share_infected(before))} before" if before else ""
        size = LargeNumber(percent(share), f"infected {until}", "the share infected", "infections")
        return found._replace(
            headline=f"{self.opening(now, before)}, the virus infects {reached} {until}{was}.",
            numbers=[size, *found.numbers[1:]],
            odds=Odds.of(share, "people are infected", "infections"),
        )

    def findings_by_length(
        self, now: Assessment, before: Assessment | None, exact: Sequence[float]
    ) -> list[tuple[Standing, Finding]]:
        """The answer for each length of lockdown from 0, ahead of its simulation."""
        scenario, found = now.scenario, []
        moved, back_at_start = FindingWriter(self, now, before or now), before is None
        for days, chance in enumerate(exact):
            if now.resurgence:
                _, _, cost, deaths = now.resurgence.prospect(scenario, chance, days)
                standing = Standing(ExactChance(chance), cost, deaths)
            else:
                cost = output_lost(scenario, levels_with_lockdown(scenario, days))
                standing = Standing(ExactChance(chance), cost, None)
            if back_at_start and days == scenario.lockdown_length:
                found.append((standing, self.finding(now, None)))
            else:
                found.append((standing, moved.finding(standing, days)))
        return found

    def outlook_ahead(self, now: Assessment, days: int, chance: float) -> str:
        """The outlook for another length of lockdown, ahead of its simulation."""
        return _risk_of_return(now, days, chance)

    def outlook(self, now: Assessment) -> str:
        scenario, summary = now.scenario, now.summary
        left, eliminated = summary.not_eliminated, summary.eliminated
        often, sentences = how_often(1 - summary.chance.share), []
        if now.locks_down_again or watches_for_resurgence(scenario):
            sentences.append(_if_it_returns(now))
        elif _size_is_the_story(now):
            last = summary.final_daily_cases
            state = "has died down" if last < 1 else f"still has about {count(last, 2)} cases a day"
            reaction = "" if scenario.reacts else " Nobody reacts here, though a government would."
            return f"By then it {state}.{reaction}"
        elif left:
            unanswered = not scenario.reacts and 2 * max(left.runaways, left.unchecked) >= left.runs
            opening = _if_nobody_reacts(scenario) if unanswered else ""
            sentences.append(capitalised(f"{opening}{often}, it {course(scenario, left)}."))
        else:
            sentences.append(_still_around(scenario, summary.chance.share))
        reached = eliminated.infections.median if eliminated else 0
        if reached > RUNAWAY_SHARE * scenario.population and not _size_is_the_story(now):
            share = f"{reached / scenario.population:.0%}"
            sentences.append(f"Where it is eliminated, it first infects about {share} of people.")
        if scenario.days <= scenario.quiet_days:
            sentences.append(
                f"It counts as gone only after {scenario.quiet_days} days with no infection."
            )
        return " ".join(sentences)

    def basis(self, scenario: Scenario, summary: Summary) -> str:
        return chances.basis(scenario, chance_in_question(scenario, summary))

    def key_figures(self, scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table:
        return kinds_table(kinds(scenario, summary), {total: TOTALS[total] for total in totals})

    def comparison_rows(self, plans: Sequence[Assessment]) -> list[list[str]]:
        return [
            chances_row("Chance of elimination", [standing_of(each).chance for each in plans]),
            cost_row(plans),
            ["Deaths, on average", *(count(each.losses[1], figures=2) for each in plans)],
            _lockdown_row(plans),
        ]


def _lockdown_row(plans: Sequence[Assessment]) -> list[str]:
    """The planned days, where a mean that counted second lockdowns would belie the plans' names."""
    if not any(each.locks_down_again for each in plans):
        return lockdown_row([each.summary for each in plans])
    days = (
        "by rule" if each.scenario.reacts else str(each.scenario.daily_levels.count(LOCKDOWN))
        for each in plans
    )
    return ["Days of lockdown, as planned", *days]


def _size_is_the_story(plan: Assessment) -> bool:
    """True where every future is large, and whether it counts as eliminated is only a threshold.

    An exact chance rules that out, since it needs an epidemic to stay small or clearly run away.
    """
    scenario, summary = plan.scenario, plan.summary
    is_large = summary.infections.low > _LARGE_SHARE * scenario.population
    return is_large and isinstance(summary.chance, Chance) and scenario.population != NO_LIMIT


def _share_infected(plan: Assessment) -> float:
    return min(plan.summary.infections.median / plan.scenario.population, 1)


def _risk_of_return(now: Assessment, days: int, chance: float) -> str:
    scenario = now.scenario
    if not now.locks_down_again:
        return _still_around(scenario, chance)
    if chance < 0.5 and ends_too_soon(scenario, days):
        return (
            f"The last day, {last_day(scenario)}, comes too soon to show that it is gone. The "
            "deaths and cost count any second lockdown after that."
        )
    if now.resurgence is None:
        return f"{comes_back(chance)}."
    return second_lockdown_risk(now.resurgence, days, chance)


def _still_around(scenario: Scenario, chance: float) -> str:
    return capitalised(f"{how_often(1 - chance)}, it is still around on {last_day(scenario)}.")


def _if_nobody_reacts(scenario: Scenario) -> str:
    """The opening of a sentence on futures that grow under the timeline's last level."""
    last_level = scenario.daily_levels[-1]
    if last_level > 1 and trend_on(scenario, -1).r > 1:
        return f"If Level {last_level} is never tightened: "
    if max(scenario.daily_levels) == 1:
        return "If nobody reacts: "
    return "If no restrictions return: "


def _if_it_returns(now: Assessment) -> str:
    scenario, summary = now.scenario, now.summary
    left, planned = summary.not_eliminated, LOCKDOWN in scenario.daily_levels
    if left and 2 * left.runaways >= left.runs:
        return f"Even with a rule to lock down again, it {course(scenario, left)}."
    if summary.infections.median > RUNAWAY_SHARE * scenario.population:
        reached = summary.infections.median / scenario.population
        return f"Even with a rule to lock down again, it typically infects {reached:.0%} of people."
    if now.locks_down_again:
        return _risk_of_return(now, scenario.lockdown_length or 0, summary.chance.share)
    rule = resurgence_sentence(scenario.rules or LOCK_DOWN_AGAIN, waits=planned)
    return f"{rule} The deaths and the cost are counted to {last_day(scenario)}."
