"""What the player is told while the game is on. It comes only from what has been reported."""

import math

from simulator.branching.output import daily_losses, first_charged_day
from simulator.play.game import Game
from simulator.play.situation import Situation
from simulator.play.stories import UNKNOWN_FATALITY, UNKNOWN_R0, UNKNOWN_SEEDS
from simulator.scenario.delays import days_to_report
from simulator.scenario.scenario import Scenario
from simulator.text import plural
from simulator.values import NO_LIMIT, WEEK
from simulator.wording.changes import policy_changes
from simulator.wording.context import context
from simulator.wording.costs import lost_words
from simulator.wording.formats import count, share_words
from simulator.wording.names import joined, reference_for
from simulator.wording.questions.base import LargeNumber, cost_number

STORIES = {
    "nz-2020": (
        "New Zealand, 2020",
        "It is 19 March, and infected travellers are coming home. Can you do better than history?",
    ),
    "unknown": (
        "An unknown outbreak",
        f"A new virus is loose. Each case infects {UNKNOWN_R0[0]} to {UNKNOWN_R0[1]} others, it "
        f"kills {share_words(UNKNOWN_FATALITY[0])} to {share_words(UNKNOWN_FATALITY[1])}, and "
        f"{UNKNOWN_SEEDS[0]} to {UNKNOWN_SEEDS[1]} people had it a fortnight ago.",
    ),
}
"""Each ready-made story's title and introduction."""

LEVEL_CHOICES = {1: "Normal life", 2: "Distancing", 3: "Most places shut", 4: "Lockdown"}
_ENOUGH_TO_COMPARE = 10
_CLEAR_CHANGE = 1.25
_NAMED_IN_A_TITLE = ("isolation", "tracing", "groups")


def story_title(game: Game) -> str:
    if game.scenario:
        # Its title may name a timeline or rules, which the player replaces.
        changes = policy_changes(game.scenario, reference_for(game.scenario))
        kept = {part: changes[part] for part in _NAMED_IN_A_TITLE if part in changes}
        return context([game.scenario]) + (f", with {joined(kept)}" if kept else "")
    return STORIES[game.story][0]


def weekly_cost(scenario: Scenario, level: int, day: int) -> str:
    """What a level costs in the week from `day`, of which the first days may not be counted."""
    days = min(max(day + WEEK - first_charged_day(scenario), 0), WEEK)
    if not (lost := days * float(daily_losses(scenario.economy)[level - 1])):
        return "No cost"
    return f"{lost_words(scenario, lost)} {'a' if days == WEEK else 'this'} week"


def turn_numbers(scenario: Scenario, seen: Situation) -> list[LargeNumber]:
    deaths, beds = count(sum(seen.deaths)), scenario.hospital_capacity
    patients = "in hospital" if beds == NO_LIMIT else f"in hospital, of {plural(beds, 'bed')}"
    return [
        LargeNumber(count(seen.this_week), "cases this week", "cases", "reported"),
        LargeNumber(count(seen.hospital[-1]), patients, "patients", "hospital"),
        LargeNumber(deaths, "death" if deaths == "1" else "deaths", "deaths", "deaths"),
        cost_number(scenario, seen.output_lost_percent),
    ]


def briefing(scenario: Scenario, seen: Situation) -> str:
    """The trend, and then the one thing most worth knowing. `scenario` gives only public facts."""
    return f"{trend_sentence(seen)} {_advice(scenario, seen)}"


def trend_sentence(seen: Situation) -> str:
    now, before = seen.this_week, seen.last_week
    if not any(seen.reported):
        return "No case has been reported yet."
    if seen.case_free_days >= WEEK and any(seen.local_reports):
        return f"No local case has been reported for {plural(seen.case_free_days, 'day')}."
    if max(now, before) < _ENOUGH_TO_COMPARE:
        return f"This week had {plural(now, 'case')}, after {before} last week."
    if now > _CLEAR_CHANGE * before:
        return f"Cases rose to {count(now)} this week, from {count(before)}."
    if before > _CLEAR_CHANGE * now:
        return f"Cases fell to {count(now)} this week, from {count(before)}."
    return f"Cases held at about {count(now, figures=2)} a week."


def _advice(scenario: Scenario, seen: Situation) -> str:
    lag, beds, level = days_to_report(scenario), scenario.hospital_capacity, seen.levels[-1]
    if beds != NO_LIMIT and seen.hospital[-1] > beds:
        return f"Hospitals have {plural(beds, 'bed')}, and are turning people away."
    if seen.days_at_level < min(lag, len(seen.levels)):
        return f"These people were infected about {lag} days ago, before Level {level} began."
    if scenario.seeding.arrivals_per_day and seen.this_week < _ENOUGH_TO_COMPARE:
        return "Infected people keep arriving, so it can always start again."
    if seen.case_free_days >= 4 * WEEK and any(seen.local_reports):
        if level == 1:
            return "After so long, it may well be gone. Finish to find out."
        return "After so long, it may well be gone, and each week of restrictions costs more."
    if seen.case_free_days >= WEEK:
        return "Many infections are never reported, so that does not prove that there are none."
    if 2 * sum(seen.local_reports[-WEEK:]) < seen.this_week:
        return "Most of them caught it overseas."
    if pace := _at_this_pace(seen):
        return pace
    return f"They were infected about {lag} days ago. Nobody knows how many are infected today."


def _at_this_pace(seen: Situation) -> str:
    """Where the last two weeks' trend leads, once a level has had time to show in the reports."""
    now, before = seen.this_week, seen.last_week
    if min(now, before) < _ENOUGH_TO_COMPARE or seen.days_at_level < 3 * WEEK:
        return ""
    if now > _CLEAR_CHANGE * before:
        return f"At this pace, they double every {plural(_doubling_days(before, now), 'day')}."
    if before > _CLEAR_CHANGE * now:
        weeks = math.ceil(math.log(now) / math.log(before / now))
        return f"At this pace, it takes about {plural(weeks, 'more week')} to reach one a week."
    return ""


def _doubling_days(last_week: int, this_week: int) -> int:
    return max(round(WEEK / math.log2(this_week / last_week)), 1)
