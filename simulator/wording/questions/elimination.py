"""When would you lift the lockdown?"""

from collections.abc import Sequence
from typing import NamedTuple

from simulator.branching.chance import AnyChance, Chance, ExactChance
from simulator.branching.output import output_lost
from simulator.branching.resurgence import can_lock_down_again, levels_with_lockdown
from simulator.branching.summary import Summary
from simulator.branching.totals import RUNAWAY_SHARE
from simulator.presets import new_zealand
from simulator.reproduction.theory import trend_on
from simulator.scenario.parameters import ORIGINAL
from simulator.scenario.rules import LOCK_DOWN_AGAIN
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.text import listed
from simulator.values import NO_LIMIT
from simulator.wording import chances
from simulator.wording.chances import chance_cell, complement, how_often
from simulator.wording.changes import lockdown_words, policy_changes, timeline_moves
from simulator.wording.comparison import chances_row, lockdown_row, points_gained
from simulator.wording.costs import comes_back, cost_moved, deaths_words, second_lockdown_risk
from simulator.wording.courses import course
from simulator.wording.formats import Table, capitalised, count, last_day, percent
from simulator.wording.kinds import (
    TOTALS,
    another_lockdown,
    kinds,
    kinds_table,
    watches_for_resurgence,
)
from simulator.wording.levels import can_drag_lockdown
from simulator.wording.names import causes, is_reference, joined
from simulator.wording.questions.base import (
    PENDING,
    Assessment,
    Finding,
    LargeNumber,
    Odds,
    Question,
    cost_number,
    cost_row,
    deaths_number,
)
from simulator.wording.settings import resurgence_sentence

_LARGE_SHARE = 0.02
_SLOW_ISOLATION = (
    " Slow isolation also delays reports, so their peak can be lower though more are infected."
)


class Standing(NamedTuple):
    """The three figures of a plan. A figure is None until it has been worked out."""

    chance: AnyChance
    output_lost_percent: float | None
    deaths: float | None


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
        found = _Writer(self, now, before).finding(_standing(now), None)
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
        moved, back_at_start = _Writer(self, now, before or now), before is None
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
        return chances.basis(scenario, _chance(scenario, summary))

    def key_figures(self, scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table:
        return kinds_table(kinds(scenario, summary), {total: TOTALS[total] for total in totals})

    def comparison_rows(self, plans: Sequence[Assessment]) -> list[list[str]]:
        return [
            chances_row("Chance of elimination", [_standing(each).chance for each in plans]),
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


def _chance(scenario: Scenario, summary: Summary) -> AnyChance:
    """Under a rule to lock down again, the question is whether that rule is needed."""
    return (
        complement(summary.extra_lockdown) if watches_for_resurgence(scenario) else summary.chance
    )


def _size_is_the_story(plan: Assessment) -> bool:
    """True where every future is large, and whether it counts as eliminated is only a threshold.

    An exact chance rules that out, since it needs an epidemic to stay small or clearly run away.
    """
    scenario, summary = plan.scenario, plan.summary
    is_large = summary.infections.low > _LARGE_SHARE * scenario.population
    return is_large and isinstance(summary.chance, Chance) and scenario.population != NO_LIMIT


def _share_infected(plan: Assessment) -> float:
    return min(plan.summary.infections.median / plan.scenario.population, 1)


def _standing(plan: Assessment) -> Standing:
    chance = _chance(plan.scenario, plan.summary)
    return Standing(chance, *plan.losses) if plan.is_costed else Standing(chance, None, None)


def _risk_of_return(now: Assessment, days: int, chance: float) -> str:
    scenario = now.scenario
    if not now.locks_down_again:
        return _still_around(scenario, chance)
    if chance < 0.5 and _ends_too_soon(scenario, days):
        return (
            f"The last day, {last_day(scenario)}, comes too soon to show that it is gone. The "
            "deaths and cost count any second lockdown after that."
        )
    if now.resurgence is None:
        return f"{comes_back(chance)}."
    return second_lockdown_risk(now.resurgence, days, chance)


def _ends_too_soon(scenario: Scenario, lockdown_days: int) -> bool:
    """True if lockdown runs into the quiet days by which elimination is judged."""
    return scenario.lockdown_start + lockdown_days > scenario.days - scenario.quiet_days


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


class _Writer:
    """Writes a scenario's finding for any length of its lockdown, doing the shared work once."""

    def __init__(self, question: Question, now: Assessment, before: Assessment | None) -> None:
        scenario = self._scenario = now.scenario
        self._question, self._now, self._before = question, now, before
        self._aim = "eliminating the virus"
        self._label = f"chance it is gone by {last_day(scenario)}"
        if watches_for_resurgence(scenario):
            self._aim = f"avoiding {another_lockdown(scenario)}"
            self._label = f"chance of {self._aim}"
        elif now.locks_down_again:
            self._label = "chance it is enough"
        if before:
            baseline = before.scenario
            others = policy_changes(scenario, baseline, now.habits)
            self._others = {part: words for part, words in others.items() if part != "timeline"}
            self._compared = question.compared_with(now, before)
            self._context = ""
            if not is_reference(baseline):
                self._compared = f"Compared with {joined(causes(baseline))}"
                kept = {k: v for k, v in causes(baseline).items() if k not in (*others, "timeline")}
                self._context = "" if "preset" in kept or not kept else joined(kept)

    def finding(self, standing: Standing, days: int | None) -> Finding:
        chance, cost, deaths = standing
        length = self._scenario.lockdown_length if days is None else days
        aim, ending = self._aim, "."
        fails = chance.share < 0.5 and not _ends_too_soon(self._scenario, length or 0)
        if self._now.locks_down_again and fails:  # The chart then shows a later lockdown's success.
            if length:
                aim += " first time"
            else:
                ending = ", so a lockdown comes anyway."
        averaged = ", on average" if self._now.locks_down_again else ""
        numbers = [
            LargeNumber(chance_cell(chance), self._label, f"the chance of {self._aim}", "hospital"),
            deaths_number(deaths or 0, self._deaths_label(chance.share)),
            cost_number(self._scenario, cost or 0, averaged),
        ]
        if deaths is None:
            numbers[1] = numbers[1]._replace(value=PENDING)
        if cost is None:
            numbers[2] = numbers[2]._replace(value=PENDING)
        odds = Odds.of(chance.share, "futures go well", "hospital")
        moves = []
        if self._before:
            moves = self._moves(self._before, chance, days)
        if not (self._before and moves):
            return Finding(self._plain_headline(aim, chance, days) + ending, numbers, odds)
        before = _standing(self._before)
        cause = f"With {listed(moves, len(moves))}"
        if self._context:
            cause = f"Given {self._context}, and with {listed(moves, len(moves))}"
        headline = f"{cause}, the chance of {aim} {self._movement(before.chance, chance)}"
        return Finding(headline + ending, numbers, odds, self._change(before, standing))

    def _moves(self, before: Assessment, chance: AnyChance, days: int | None) -> list[str]:
        """The changes from the baseline. Slower isolation gets no credit for a better chance."""
        others = dict(self._others)
        moves = timeline_moves(self._scenario, before.scenario, days)
        is_slower = self._scenario.isolation_delay > before.scenario.isolation_delay
        is_better = chance.share > _standing(before).chance.share
        if moves and is_slower and is_better and "isolation" in others:
            slower = others.pop("isolation")
            return [*moves, *others.values(), f"despite {slower}"]
        return [*moves, *others.values()]

    def _deaths_label(self, chance: float) -> str:
        if self._now.locks_down_again:
            return "on average"
        if can_lock_down_again(self._scenario):
            return "on average, if nobody reacts"
        until = f"by {last_day(self._scenario)}"
        # With both outcomes possible, the mean lies between two very different futures.
        return f"on average, {until}" if 0.005 < chance < 0.995 else until

    def _plain_headline(self, aim: str, chance: AnyChance, days: int | None) -> str:
        scenario = self._scenario if days is None else self._scenario.with_lockdown(days)
        opening = f"With {joined(causes(scenario, habits=self._now.habits))}"
        if is_reference(scenario):
            opening = f"With the real {lockdown_words(scenario.daily_levels.count(LOCKDOWN))}"
        return f"{opening}, the chance of {aim} is {chance_cell(chance)}"

    def _movement(self, before: AnyChance, after: AnyChance) -> str:
        comparable = self._before and (
            watches_for_resurgence(self._before.scenario) == watches_for_resurgence(self._scenario)
        )
        if not comparable:
            return f"is {chance_cell(after)}"
        if not (points := points_gained(before, after)) or chance_cell(before) == chance_cell(
            after
        ):
            verb = "is still" if isinstance(after, Chance) or after.share < 0.005 else "stays at"
            return f"{verb} {chance_cell(after)}"
        verb = "rises" if points > 0 else "falls"
        return f"{verb} from {chance_cell(before)} to {chance_cell(after)}"

    def _change(self, before: Standing, after: Standing) -> str:
        if before.output_lost_percent is None or after.output_lost_percent is None:
            return ""
        cost = cost_moved(self._scenario, before.output_lost_percent, after.output_lost_percent)
        sentence = f"{self._compared}, it {cost}"
        if before.deaths is not None and after.deaths is not None:
            sentence += f", with {deaths_words(after.deaths)} against {count(before.deaths, 2)}"
        slower = self._before and (
            self._scenario.isolation_delay > self._before.scenario.isolation_delay
        )
        return f"{sentence}.{_SLOW_ISOLATION if slower else ''}"
