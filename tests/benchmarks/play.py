"""A game's turns and its debrief, through the page's own callback on a real server."""

import json
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from components.application import create_app
from components.server.settings import Settings
from simulator import Game
from tests.benchmarks.measuring import Row, seconds
from tests.support.callbacks import callback_body
from tests.support.servers import app_server

LEVELS = [3, 4, 4, 4, 4, 4, 3, 3, 2, 2, 1, 1]
PLAYERS = 30


def requests_of(client, game):
    """One for each turn, and then one for the debrief."""
    steps = [
        {"levels": game.levels[: n + 1], "ended_early": False} for n in range(len(game.levels))
    ]
    steps.append({"levels": game.levels, "ended_early": True})
    query = f"g={game.rewind().to_token()}"
    return [callback_body(client, "game.server_state", game=each, url_g=query) for each in steps]


def waits(url, bodies):
    """The seconds that each request took, or None if it was refused."""
    taken = []
    for body in bodies:
        headers, start = {"Content-Type": "application/json"}, time.perf_counter()
        try:
            with urlopen(
                Request(f"{url}/_dash-update-component", json.dumps(body).encode(), headers)
            ):
                taken.append(time.perf_counter() - start)
        except HTTPError:
            taken.append(None)
    return taken


def measure():
    with tempfile.TemporaryDirectory() as name, app_server(Path(name)) as server:
        client = create_app(Settings(cache_dir=Path(name, "client"))).server.test_client()
        games = [requests_of(client, Game(seed=seed, levels=LEVELS)) for seed in range(9)]
        alone = [waits(server.url, each) for each in games]
        floor = seconds(lambda _: urlopen(f"{server.url}/healthz").close(), 21)
        turn = statistics.median(wait for each in alone for wait in each[:-1])
        yield Row(
            "A turn of Play", 1000 * turn, "ms", 100, baseline=f"`/healthz`: {1000 * floor:.1f} ms"
        )
        yield Row("A debrief, with nothing cached", alone[0][-1], "s", 2)

        # Each player opens differently, so that no turn is cached by another's.
        openings = [[1 + n % 4, 1 + n // 4 % 4, 3 + n // 16] for n in range(PLAYERS)]
        room = [requests_of(client, Game(seed=99, levels=each + LEVELS)) for each in openings]
        with ThreadPoolExecutor(PLAYERS) as pool:
            together = [
                x for each in pool.map(lambda one: waits(server.url, one), room) for x in each
            ]
        answered = [wait for wait in together if wait is not None]
        yield Row(
            "Thirty players at one address, with no pause: requests refused",
            len(together) - len(answered),
            "",
            0,
            baseline=f"{len(together)} requests, median {statistics.median(answered):.2f} s",
        )
