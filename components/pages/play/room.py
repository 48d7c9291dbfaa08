"""A facilitator's view: everyone's finished game on one chart."""

from dash import Dash, Input, Output, State, dcc, html

from components.pages.play.games import toll_of_player, yardsticks_of
from components.server.limits import BusyError
from components.widgets.base import Component
from components.widgets.display import Chart, notice
from simulator import InputError
from simulator.figures.play import players_and_yardsticks
from simulator.play.room import MAX_PLAYERS, read_room
from simulator.wording.costs import LEFT_OUT, deaths_words, lost_words
from simulator.wording.play.briefing import story_title
from simulator.wording.play.debrief import YARDSTICK_NOTE, model_notice, room_sentence


def layout() -> html.Div:
    advice = f"Paste up to {MAX_PLAYERS} finished links, one to a line, with names if you like."
    links = dcc.Textarea(id="room-links", rows=6, persistence=True, persistence_type="session")
    form = [
        html.Div([html.Label(advice, htmlFor="room-links"), links], className="field"),
        html.Div(
            html.Button("Show them", id="show-room", className="primary"), className="buttons"
        ),
    ]
    return html.Div(
        [
            html.H1("Your room's results"),
            html.Div(form, className="fields room-form"),
            html.Div(id="room-result", className="answer"),
        ],
        className="play room",
    )


def register(app: Dash) -> None:
    @app.callback(
        Output("room-result", "children"),
        Input("show-room", "n_clicks"),
        State("room-links", "value"),
    )
    def show(_clicks: int, pasted: object) -> list[Component]:
        try:
            return _results(pasted if isinstance(pasted, str) else "")
        except BusyError:
            raise  # The page asks again by itself.
        except InputError as error:
            return [notice(f"The links cannot be shown: {error}.")]


def _results(pasted: str) -> list[Component]:
    players, problems = read_room(pasted)
    if not players:
        return [notice(" ".join(["There is no finished game among these links.", *problems]))]
    game = players[0].game
    scenario, tolls = game.outbreak.scenario, [toll_of_player(*each) for each in players]
    problems += {model_notice(each.game) for each in players} - {""}
    figure = players_and_yardsticks(scenario, tolls, yardsticks_of(game))
    figure["layout"]["height"] = 440
    listed = [
        html.Li([html.B(name), f" {deaths_words(deaths)}, {lost_words(scenario, lost)}"])
        for name, lost, deaths in tolls
    ]
    return [
        *([notice(" ".join(problems))] if problems else []),
        html.P(room_sentence(scenario, tolls), className="finding", role="status"),
        html.H2(f"Deaths against cost: {story_title(game)}"),
        Chart(id="chart-room", figure=figure, label="Deaths against cost"),
        html.Ul(listed, className="players"),
        html.P(
            f"Players share their luck until their choices differ. {YARDSTICK_NOTE} {LEFT_OUT}",
            className="hint",
        ),
    ]
