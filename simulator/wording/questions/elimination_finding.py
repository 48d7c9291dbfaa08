"""The headline and large numbers for the chance of elimination, at any length of lockdown."""

from typing import NamedTuple

from simulator.branching.chance import AnyChance, Chance
from simulator.branching.resurgence import can_lock_down_again
from simulator.branching.summary import Summary
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.text import listed
from simulator.wording.chances import chance_cell, complement
from simulator.wording.changes import lockdown_words, policy_changes, timeline_moves
from simulator.wording.comparison import points_gained
from simulator.wording.costs import cost_moved, deaths_words
from simulator.wording.formats import count, last_day
from simulator.wording.kinds import (
    another_lockdown,
    watches_for_resurgence,
)
from simulator.wording.names import causes, is_reference, joined
from simulator.wording.questions.base import (
    PENDING,
    Assessment,
    Finding,
    LargeNumber,
    Odds,
    Question,
    cost_number,
    deaths_number,
)

_SLOW_ISOLATION = (
    " Slow isolation also delays reports, so their peak can be lower though more are infected."
)


class Standing(NamedTuple):
    """The three figures of a plan. A figure is None until it has been worked out."""

    chance: AnyChance
    output_lost_percent: float | None
    deaths: float | None


def chance_in_question(scenario: Scenario, summary: Summary) -> AnyChance:
    """Under a rule to lock down again, the question is whether that rule is needed."""
    return (
        complement(summary.extra_lockdown) if watches_for_resurgence(scenario) else summary.chance
    )


def standing_of(plan: Assessment) -> Standing:
    chance = chance_in_question(plan.scenario, plan.summary)
    return Standing(chance, *plan.losses) if plan.is_costed else Standing(chance, None, None)


def ends_too_soon(scenario: Scenario, lockdown_days: int) -> bool:
    """True if lockdown runs into the quiet days by which elimination is judged."""
    return scenario.lockdown_start + lockdown_days > scenario.days - scenario.quiet_days


class FindingWriter:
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
        fails = chance.share < 0.5 and not ends_too_soon(self._scenario, length or 0)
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
        before = standing_of(self._before)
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
        is_better = chance.share > standing_of(before).chance.share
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
