"""Play. The address holds the whole game, so Back undoes a week and reloading loses nothing."""

from dash import Dash, Input, Output, State, html, no_update

from components.pages.play import debrief, room, start, turn
from components.pages.play.games import game_in, query_of
from components.view import parameters
from components.widgets.answers import Answer, PublishedQuestion
from components.widgets.base import Component, Json
from components.widgets.display import UrlWriter
from components.widgets.page import Page, Visit
from simulator import Game, InputError
from simulator.parallel.tasks import Runner
from simulator.wording.play.briefing import story_title


def layout(visit: Visit) -> Component:
    if "room" in parameters(visit.query):
        return room.layout()
    view, problem = visit.linked_view()
    try:
        game = game_in(visit.query)
    except InputError as error:
        game, problem = None, f"This game could not be opened: {error}."
    if game is None:
        return start.layout(view.saved.scenario, problem)
    content = debrief.layout(game) if game.finished else turn.layout(game)
    return html.Div([html.Div(content, id="play"), UrlWriter(id="url-g", query=query_of(game))])


def register(app: Dash) -> None:
    room.register(app)

    @app.callback(
        Output("game", "server_state"),
        Output("play", "children"),
        Output("url-g", "query"),
        Input("game", "value"),
        State("url-g", "query"),
    )
    def take_turn(choices: Json, query: str) -> tuple[object, ...]:
        game = (game_in(query) or Game()).replace(
            levels=choices["levels"], ended_early=choices["ended_early"]
        )
        if game.finished:
            return no_update, debrief.layout(game), query_of(game)
        return turn.state(game), no_update, query_of(game)


def _published(_run: Runner, query: str) -> tuple[str, Answer]:
    game = game_in(query) or Game()
    return f"A game: {story_title(game)}", debrief.answer(game)


_QUESTIONS = [PublishedQuestion(["game", "game-plans"], "Hendy et al. 2021", _published, ["g"])]
PLAY_PAGE = Page("play", "Play", layout, register, _QUESTIONS)
