"""A game in an address, and its results through the server's cache."""

from functools import partial
from itertools import pairwise

from dash import get_relative_path

from components.server import privacy
from components.server.work import compute_once
from components.view import parameters
from simulator import Game, debrief, situation
from simulator.branching.cost import Cost, block_cost, exact_cost
from simulator.play.debrief import Debrief, Toll, mean_toll, toll_of, yardstick_plans
from simulator.play.situation import Situation


def game_in(query: str) -> Game | None:
    token = parameters(query).get("g")
    if token is None:
        return None
    game = Game.from_token(token)
    if game.scenario:
        privacy.mark_if_from_a_file(game.scenario)
    return game


def query_of(game: Game) -> str:
    is_private = game.scenario is not None and privacy.is_from_a_file(game.scenario)
    return f"?g={game.to_token()}" + (f"&{privacy.MARKER}=g" if is_private else "")


def address_of(game: Game) -> str:
    return f"{get_relative_path('/play')}{query_of(game)}"


def situation_of(game: Game) -> Situation:
    key = f"situation {game.to_json()}"
    return compute_once(key, partial(situation, game), partial(_replay_cost, game))


def debrief_of(game: Game) -> Debrief:
    """Each easing takes two more replays and an exact chance."""

    def cost() -> Cost:
        easings = sum(after < before for before, after in pairwise([4, *game.levels]))
        each = _replay_cost(game).times(2).then(exact_cost(game.outbreak.scenario))
        return _replay_cost(game).then(each.times(easings))

    return compute_once(f"debrief {game.to_json()}", partial(debrief, game), cost)


def toll_of_player(name: str, game: Game) -> Toll:
    key = f"toll {game.to_json()}"
    return compute_once(key, partial(toll_of, game), partial(_replay_cost, game))._replace(
        name=name
    )


def yardsticks_of(game: Game) -> list[Toll]:
    """All the games of one outbreak share these."""
    return [
        compute_once(
            f"yardstick {name} {plan.to_json()}",
            partial(mean_toll, name, plan),
            partial(block_cost, plan),
        )
        for name, plan in yardstick_plans(game).items()
    ]


def _replay_cost(game: Game) -> Cost:
    return block_cost(game.outbreak.scenario)
