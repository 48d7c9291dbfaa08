"""A finished game in words: how it ended, and what was skill and what was luck."""

from collections.abc import Sequence

import numpy as np

from simulator.branching.engine import MODEL_VERSION
from simulator.branching.output import output_lost
from simulator.branching.totals import RUNAWAY_SHARE
from simulator.play.debrief import (
    CASES_TO_TIGHTEN,
    QUIET_DAYS_TO_LIFT,
    YARDSTICK_RUNS,
    Debrief,
    Toll,
)
from simulator.play.easings import Easing
from simulator.play.game import Game
from simulator.scenario.scenario import Scenario
from simulator.text import plural
from simulator.values import WEEK
from simulator.wording.chances import a_chance_of
from simulator.wording.costs import deaths_words, lost_words
from simulator.wording.formats import Table, count, long_date, percent, share_words, short_date

REPLAY_CAVEAT = (
    "The simulator tries your dates on 50 other futures. That is unfair to you, since you chose "
    "them while watching the cases in this one."
)
YARDSTICK_NOTE = (
    f"Grey dots are averages of {YARDSTICK_RUNS} futures of the same outbreak. A game is one "
    "future, so luck moves it."
)
_LIKELY, _RISKY = 0.5, 0.2
_WEEKS_TO_BE_SURE = 5


def verdict(found: Debrief) -> str:
    """How it ended. An epidemic that burnt out is never called eliminated."""
    scenario, deaths = found.scenario, deaths_words(found.deaths)
    cost = lost_words(scenario, found.output_lost_percent)
    share = found.infections.sum() / scenario.population
    if share > RUNAWAY_SHARE:
        overrun = int((found.hospital > scenario.hospital_capacity).sum())
        hospitals = f", and hospitals overflowed for {plural(overrun, 'day')}" if overrun else ""
        lost = f" You also lost {cost}." if found.output_lost_percent else ""
        infected = percent(min(share, 1))
        return f"The virus infected {infected} of people, with {deaths}{hospitals}.{lost}"
    if found.caretaker_tightened:
        return (
            f"You left the virus spreading, so Level {found.game.strictest_level} had to return. "
            f"It ended with {deaths} and {cost} lost."
        )
    if found.last_infection is None:
        return f"The virus was never eliminated. It brought {deaths}, and you lost {cost}."
    if found.levels.max() <= scenario.timeline[0].level:
        return f"The virus died out with no new restrictions from you, after {deaths}."
    return f"You eliminated the virus, with {deaths} and {cost} lost."


def lessons(found: Debrief) -> list[tuple[int, str]]:
    """Each decision that mattered, in order, with the week to rewind to."""
    told = [(each.week, easing_sentence(each, found.game)) for each in found.easings]
    return sorted([_first_response(found), *told, *_too_long(found)], key=lambda each: each[0])


def easing_sentence(easing: Easing, game: Game) -> str:
    when = f"When you eased to Level {easing.level} on {long_date(easing.date, year=False)}"
    people = {0: "nobody was", 1: "1 person was"}.get(
        easing.infectious, f"{count(easing.infectious)} people were"
    )
    opening, chance = f"{when}, {people} infectious.", easing.chance_of_return
    stayed = set(game.levels[easing.week :]) == {easing.level}
    if easing.holds_it_down and chance >= 0.005:
        return (
            f"{opening} R was still under 1, but there was {a_chance_of(chance)} that the virus "
            "would hang on for months at that level."
        )
    if chance < 0.005 and not easing.came_back:
        return f"{opening} It was safe."
    if chance >= 0.995 and easing.came_back:
        return f"{opening} It was all but sure to spread. It was too soon."
    outcome = "It came back" if easing.came_back else "It died out"
    if not stayed:
        would = "come back" if easing.came_back else "died out"
        outcome = f"Had you stayed at Level {easing.level}, it would have {would}"
    return (
        f"{opening} It had {a_chance_of(chance)} of coming back. {outcome}. "
        f"{_luck(chance, came_back=easing.came_back)}"
    )


def _luck(chance: float, *, came_back: bool) -> str:
    if chance >= _LIKELY:
        return "It was too soon." if came_back else "You were lucky."
    if chance >= _RISKY:
        return "It was a gamble, and you lost." if came_back else "It was a gamble that paid off."
    return "It was a sound call, and you were unlucky." if came_back else "It was a sound call."


def _first_response(found: Debrief) -> tuple[int, str]:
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
        return 0, f"You never tightened restrictions. On the day that you took over, {gap}."
    date = long_date(story.scenario.date(day), year=False)
    return week, f"When you went to Level {levels[week]} on {date}, {gap}."


def _too_long(found: Debrief) -> list[tuple[int, str]]:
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
    return [
        (
            week,
            f"The last infection was on {long_date(found.last_infection, year=False)}. Allowing "
            f"{_WEEKS_TO_BE_SURE} weeks to be sure, you kept restrictions {plural(kept, 'week')} "
            f"too long, which cost {lost_words(scenario, wasted)}.",
        )
    ]


def after_the_last_choice(game: Game) -> str:
    """What is done once the player has finished. It depends only on their choices."""
    strictest = game.strictest_level
    last = game.levels[-1] if game.levels else strictest
    clauses = []
    if last > 1:
        clauses.append(
            f"Level {last} stays until {QUIET_DAYS_TO_LIFT} days pass with no local case"
        )
    if strictest > last:
        clauses.append(f"Level {strictest} returns if cases reach {CASES_TO_TIGHTEN} a day")
    return f"After your last choice, {', and '.join(clauses) or 'there are no restrictions'}."


def how_it_is_counted(found: Debrief) -> str:
    scenario, after = found.scenario, after_the_last_choice(found.game)
    left = ""
    if found.infectious_at_end:
        left = f", when about {count(found.infectious_at_end)} people are still infectious"
    return f"{after} Everything is counted to {long_date(scenario.end)}{left}."


def hidden_values(game: Game) -> str:
    """What an unknown outbreak really was."""
    if game.story != "unknown":
        return ""
    truth = game.outbreak.scenario
    return (
        f"The virus had an R0 of {truth.r0:.1f}, killed {share_words(truth.fatality)} of those it "
        f"infected, and started from {plural(truth.seeding.infections, 'infection')}."
    )


def model_notice(game: Game) -> str:
    """What to tell someone whose game began under another version of the model."""
    if game.model_version == MODEL_VERSION:
        return ""
    return (
        f"This game began under model version {game.model_version}. Its choices are replayed with "
        f"version {MODEL_VERSION}, so its cases may differ from those that the player saw."
    )


def tolls_table(scenario: Scenario, tolls: Sequence[Toll]) -> Table:
    rows = [[name, count(deaths), lost_words(scenario, lost)] for name, lost, deaths in tolls]
    return Table(["Plan", "Deaths", "Output lost"], rows)


def days_table(found: Debrief) -> Table:
    counts = zip(found.levels, found.infections, found.reported, found.hospital, strict=True)
    rows = [
        [short_date(date, year=True), *(f"{n:,}" for n in row)]
        for date, row in zip(found.scenario.dates, counts, strict=True)
    ]
    return Table(["Date", "Level", "Infections", "Reported cases", "In hospital"], rows)


def room_sentence(scenario: Scenario, players: Sequence[Toll]) -> str:
    if len(players) == 1:
        cost = lost_words(scenario, players[0].output_lost_percent)
        return f"One player finished, with {deaths_words(players[0].deaths)} and {cost} lost."
    deaths = [each.deaths for each in players]
    costs = [each.output_lost_percent for each in players]
    return (
        f"{len(players)} players faced one outbreak. Deaths ran from {count(min(deaths))} to "
        f"{count(max(deaths))}, and the cost from {lost_words(scenario, min(costs))} to "
        f"{lost_words(scenario, max(costs))}."
    )
