"""A finished game's decisions, each judged as skill or as luck."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from simulator.branching.output import output_lost
from simulator.play.debrief import Debrief
from simulator.play.easings import Easing
from simulator.play.game import Game
from simulator.presets.new_zealand import LEVEL_4_FROM
from simulator.reproduction.theory import trend
from simulator.scenario.timeline import LOCKDOWN
from simulator.text import plural
from simulator.values import WEEK
from simulator.wording.chances import a_chance_of
from simulator.wording.costs import lost_words
from simulator.wording.formats import count, long_date
from simulator.wording.questions.base import Odds

_LIKELY, _RISKY, _NEGLIGIBLE = 0.5, 0.2, 0.005
_WEEKS_TO_BE_SURE = 5


class Lesson(NamedTuple):
    """One decision, with the judgement on it and the facts behind that."""

    week: int
    """The week to rewind to, counted from 0."""
    judgement: str
    text: str
    odds: Odds | None = None


def lessons(found: Debrief) -> list[Lesson]:
    """Each decision that mattered, in order."""
    eased = [easing_lesson(each, found.game) for each in found.easings]
    return sorted([*eased, _first_response(found), *_too_long(found)], key=lambda each: each.week)


def easing_lesson(easing: Easing, game: Game) -> Lesson:
    people = {0: "nobody was", 1: "1 person was"}.get(
        easing.infectious, f"{count(easing.infectious)} people were"
    )
    date = long_date(easing.date, year=False)
    opening = f"When you eased to Level {easing.level} on {date}, {people} infectious."
    chance = easing.chance_of_return
    if game.outbreak.scenario.seeding.arrivals_per_day:
        return _easing_with_arrivals(easing, opening)
    if easing.holds_it_down and chance >= _NEGLIGIBLE:
        text = (
            f"{opening} Cases would still fall on average, but more slowly. There was "
            f"{a_chance_of(chance)} that the virus would hang on for months at that level."
        )
        odds = Odds.of(chance, "times it hangs on", "infections")
        return Lesson(easing.week, "Still under control", text, odds)

    odds = Odds.of(chance, "times it comes back", "infections")
    if chance < _NEGLIGIBLE and not easing.came_back:
        return Lesson(easing.week, "It was safe", f"{opening} It had almost no way back.", odds)
    if chance >= 1 - _NEGLIGIBLE and easing.came_back:
        text = f"{opening} It was all but sure to spread."
        return Lesson(easing.week, "It was too soon", text)
    outcome = "It came back" if easing.came_back else "It died out"
    if set(game.levels[easing.week :]) != {easing.level}:
        would = "come back" if easing.came_back else "died out"
        outcome = f"Had you stayed at Level {easing.level}, it would have {would}"
    text = f"{opening} It had {a_chance_of(chance)} of coming back. {outcome}."
    return Lesson(easing.week, _luck(chance, came_back=easing.came_back), text, odds)


def _easing_with_arrivals(easing: Easing, opening: str) -> Lesson:
    """Where infected people keep arriving, no wait is long enough, so luck plays no part."""
    if easing.holds_it_down:
        text = f"{opening} Each case still infected fewer than one other."
        return Lesson(easing.week, "Still under control", text)
    text = (
        f"{opening} Infected people kept arriving, so it would spread again however long you "
        "waited."
    )
    return Lesson(easing.week, "It could not be kept out", text)


def _luck(chance: float, *, came_back: bool) -> str:
    if chance >= _LIKELY:
        return "It was too soon" if came_back else "You were lucky"
    if chance >= _RISKY:
        return "A gamble that you lost" if came_back else "A gamble that paid off"
    return "A sound call, and you were unlucky" if came_back else "A sound call"


def _first_response(found: Debrief) -> Lesson:
    """The gap between what had been reported and what had happened, as the player first acted."""
    story, levels = found.game.outbreak, found.game.levels
    usual = story.scenario.timeline[0].level
    week = next((week for week, level in enumerate(levels) if level > usual), None)
    day = story.day(week or 0)
    cases, infected = int(found.reported[:day].sum()), int(found.infections[:day].sum())
    gap = (
        f"{plural(cases, 'case') if cases else 'no case'} had been reported, and "
        f"{'1 person' if infected == 1 else f'{infected:,} people'} had been infected"
    )
    if week is None:
        judgement = "You never tightened restrictions"
        if any(later > earlier for earlier, later in pairwise(levels)):
            judgement = f"You never went above Level {usual}"
        return Lesson(0, judgement, f"When you took over, {gap}.")
    date = long_date(story.scenario.date(day), year=False)
    text = f"When you went to Level {levels[week]} on {date}, {gap}."
    judgement = "You acted at once"
    if week:
        judgement = f"You waited {plural(week, 'week')} to act"
        text += f" When you took over, it was {found.infections[: story.first_day].sum():,}."
    real_lockdown = ("nz-2020", LEVEL_4_FROM, LOCKDOWN)
    if (found.game.story, story.scenario.date(day), levels[week]) == real_lockdown:
        judgement = "You locked down on the same day as New Zealand"
    r = trend(story.scenario, levels[week]).r
    if round(r, 1) > 1:
        judgement += ", and it was not enough"
        text += f" At that level each case still infects {r:.1f} others."
    return Lesson(week, judgement, text)


def _too_long(found: Debrief) -> list[Lesson]:
    """Restrictions that the player kept well after anyone could have been sure."""
    story, scenario = found.game.outbreak, found.scenario
    if found.last_infection is None:
        return []
    gone = max(scenario.day(found.last_infection), story.first_day)
    week = -(-(gone - story.first_day) // WEEK) + _WEEKS_TO_BE_SURE
    kept = sum(level > 1 for level in found.game.levels[week:])
    if not kept:
        return []
    lifted = np.where(np.arange(scenario.days) < story.day(week), found.levels, 1)
    wasted = found.output_lost_percent - output_lost(scenario, lifted)
    text = (
        f"The last infection was on {long_date(found.last_infection, year=False)}. Allowing "
        f"{_WEEKS_TO_BE_SURE} weeks to be sure, you kept restrictions {plural(kept, 'week')} too "
        f"long, which cost {lost_words(scenario, wasted)}."
    )
    return [Lesson(week, "Longer than it needed", text)]
