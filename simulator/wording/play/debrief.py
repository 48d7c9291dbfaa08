"""A finished game in words: how it ended, and how it compares with other plans."""

from collections.abc import Sequence

from simulator.branching.engine import MODEL_VERSION
from simulator.branching.totals import RUNAWAY_SHARE
from simulator.play.debrief import (
    CASES_TO_TIGHTEN,
    QUIET_DAYS_TO_LIFT,
    REAL_TIMELINE,
    Debrief,
    Toll,
)
from simulator.play.game import Game
from simulator.scenario.scenario import Scenario
from simulator.text import plural
from simulator.values import WEEK
from simulator.wording.costs import deaths_words, lost_words
from simulator.wording.formats import Table, count, long_date, percent, share_words, short_date
from simulator.wording.questions.base import LargeNumber, cost_number, deaths_number

REPLAY_CAVEAT = (
    "The simulator tries your dates on 50 other futures. That is unfair to you, since you chose "
    "them while watching the cases in this one."
)
YARDSTICK_NOTE = (
    "Grey dots are averages over many futures of the same outbreak. The rules change "
    "level by themselves as cases rise and fall. A game is one future, so luck moves it."
)
_FAR_MORE_DEATHS, _CLEARLY_MORE_DEATHS, _CLEARLY_DEARER = 4, 1.5, 1.1
_NOTICEABLE = 0.1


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
    if scenario.seeding.arrivals_per_day:
        return f"The virus kept arriving, and you held it to {deaths}, with {cost} lost."
    if found.caretaker_tightened:
        return (
            f"You left the virus spreading, so Level {found.game.strictest_level} had to return. "
            f"It ended with {deaths} and {cost} lost."
        )
    if found.last_infection is None:
        return f"The virus was never eliminated. It brought {deaths}, and you lost {cost}."
    if found.levels.max() <= scenario.timeline[0].level:
        return f"The virus died out with no new restrictions from you, after {deaths}."
    finish = found.game.outbreak.day(len(found.game.levels))
    kept = round(int((found.levels[finish:] > 1).sum()) / WEEK)
    if kept and scenario.day(found.last_infection) >= finish:
        return (
            f"You finished with the virus still about. It took {plural(kept, 'more week')} at "
            f"Level {found.levels[finish]} to eliminate it, with {deaths} and {cost} lost."
        )
    return f"You eliminated the virus, with {deaths} and {cost} lost."


def final_numbers(found: Debrief) -> list[LargeNumber]:
    infected, reported = count(found.infections.sum()), count(found.reported.sum())
    return [
        LargeNumber(
            infected, f"infected, and {reported}\u00a0reported", "infections", "infections"
        ),
        deaths_number(found.deaths, "in all"),
        cost_number(found.scenario, found.output_lost_percent),
    ]


def against_the_yardsticks(scenario: Scenario, you: Toll, yardsticks: Sequence[Toll]) -> str:
    """How the game compares with the first yardstick, which is history's or the strictest rule."""
    other = yardsticks[0]
    deaths = cost = ""
    if you.deaths > _FAR_MORE_DEATHS * max(other.deaths, 1):
        deaths = f"{count(you.deaths / max(other.deaths, 1), figures=2)} times the deaths"
    elif you.deaths > _CLEARLY_MORE_DEATHS * other.deaths + 2:
        deaths = "more deaths"
    elif other.deaths > _CLEARLY_MORE_DEATHS * you.deaths + 2:
        deaths = "fewer deaths"
    elif abs(you.deaths - other.deaths) > _NOTICEABLE * other.deaths + 2:
        direction = "more" if you.deaths > other.deaths else "fewer"
        deaths = f"somewhat {direction} deaths (which may be luck)"
    if you.output_lost_percent > _CLEARLY_DEARER * other.output_lost_percent:
        cost = "a higher cost"
    elif other.output_lost_percent > _CLEARLY_DEARER * you.output_lost_percent:
        cost = "a lower cost"
    plan = other.name if other.name == REAL_TIMELINE else f"A rule to {other.name.lower()}"
    return (
        f"{plan} averages {deaths_words(other.deaths)} and "
        f"{lost_words(scenario, other.output_lost_percent)} lost. You had "
        f"{deaths or 'about as many deaths'}, at {cost or 'about the same cost'}."
    )


def after_the_last_choice(game: Game) -> str:
    """A clause for what follows the last choice. It depends only on the choices."""
    strictest = game.strictest_level
    last = game.levels[-1] if game.levels else strictest
    clauses = []
    if last > 1:
        clauses.append(
            f"Level {last} stays until {QUIET_DAYS_TO_LIFT} days pass with no local case"
        )
    if strictest > last:
        clauses.append(f"Level {strictest} returns if cases reach {CASES_TO_TIGHTEN} a day")
    return ", and ".join(clauses) or "there are no restrictions"


def how_it_is_counted(found: Debrief) -> str:
    scenario, after = found.scenario, after_the_last_choice(found.game)
    left = ""
    if found.infectious_at_end:
        left = f", when about {count(found.infectious_at_end)} people are still infectious"
    end = long_date(scenario.end)
    return f"After your last choice, {after}. Everything is counted to {end}{left}."


def hidden_values(game: Game) -> str:
    """What an unknown outbreak really was."""
    if game.story != "unknown":
        return ""
    truth = game.outbreak.scenario
    return (
        f"The outbreak started from {plural(truth.seeding.infections, 'infection')}. "
        f"Unchecked, each case infected {truth.r0:.1f} others. The virus kills "
        f"{share_words(truth.fatality)} of those it infects while hospitals have room, and more "
        "when they are full."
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
