"""The weekly turn. All that it sends to the browser comes from a `Situation`, or is public."""

from components.pages.play.games import situation_of
from components.pages.play.widgets import Turn
from components.widgets.base import Json
from components.widgets.cards import card_json
from components.widgets.forms import Form
from simulator import Game
from simulator.figures.play import reports_so_far
from simulator.figures.svg.plot import framed
from simulator.play.stories import MAX_WEEKS
from simulator.wording.formats import long_date
from simulator.wording.play.briefing import (
    LEVEL_CHOICES,
    briefing,
    story_title,
    turn_numbers,
    weekly_cost,
)
from simulator.wording.play.debrief import after_the_last_choice, model_notice


def layout(game: Game) -> Form:
    choices = {"levels": list(game.levels), "ended_early": False}
    return Form(
        Turn(), id="game", value=choices, server_state=state(game), live=True, className="play"
    )


def state(game: Game) -> Json:
    seen, scenario = situation_of(game), game.outbreak.scenario
    today = scenario.day(seen.today)
    return {
        "notice": model_notice(game),
        "story": story_title(game),
        "date": long_date(seen.today),
        "week": len(game.levels) + 1,
        "weeks": MAX_WEEKS,
        "level": seen.levels[-1],
        "briefing": briefing(scenario, seen),
        "ending": f"If you finish now, {after_the_last_choice(game)}.",
        "cards": [card_json("", turn_numbers(scenario, seen), None)],
        "svg": str(framed(reports_so_far(scenario, seen))),
        "choices": [
            {"level": level, "meaning": meaning, "cost": weekly_cost(scenario, level, today)}
            for level, meaning in LEVEL_CHOICES.items()
        ],
    }
