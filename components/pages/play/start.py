"""Choosing a story."""

import random

from dash import get_relative_path, html

from components.pages.play.games import address_of
from components.pages.play.widgets import LinkBox
from components.widgets.base import Component
from components.widgets.display import drawer, notice
from simulator import Game, Scenario, preset
from simulator.play.stories import MAX_WEEKS
from simulator.wording.play.briefing import STORIES, story_title


def layout(brought: Scenario, problem: str | None) -> html.Div:
    """`brought` is the simulator's scenario. Each visit draws new outbreaks."""
    seed = random.randrange(1, 1_000_000)
    games = {
        Game.parse({"story": story, "seed": seed}): words for story, (_, words) in STORIES.items()
    }
    is_playable = brought != preset() and brought.focus != "outbreak"
    if is_playable:
        own = Game(story="own", scenario=brought, seed=seed)
        games[own] = "Your scenario from the simulator. You take over from its timeline and rules."
    cards: list[Component] = [
        html.A(
            [
                html.H2(story_title(game)),
                html.P(words),
                html.Span("Play", className="button primary"),
            ],
            id=f"story-{game.story}",
            href=address_of(game),
        )
        for game, words in games.items()
    ]
    if not is_playable:
        hint = "Set up any disease or place in the simulator, then come back here to play it."
        if brought.focus == "outbreak":
            hint = "A school has no alert levels to choose. Bring a town or a country instead."
        cards.append(
            html.A([html.H2("Your own scenario"), html.P(hint)], href=get_relative_path("/"))
        )

    room = drawer(
        "Run it for a room",
        html.P("One link gives everyone the same outbreak. Collect their links when they finish."),
        *(
            LinkBox(id=f"room-{game.story}", label=story_title(game), href=address_of(game))
            for game in games
        ),
        html.P(
            html.A("Put the finished links on one chart", href=get_relative_path("/play?room=1"))
        ),
        id="for-a-room",
    )
    introduction = (
        "You see only what a government sees: cases that were infected days ago. Choose an alert "
        f"level each week, for up to {MAX_WEEKS} weeks. Then learn what was really happening, and "
        "whether you were wise or lucky. It takes five minutes."
    )
    return html.Div(
        [
            problem and notice(problem),
            html.H1("Take control, one week at a time"),
            html.P(introduction, className="lead"),
            html.Div(cards, className="stories"),
            room,
        ],
        className="play",
    )
