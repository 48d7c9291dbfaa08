"""Whole visits, through the page's own callbacks: open it, drag lockdown, flip the toggle."""

import itertools
import random
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import requests

from simulator import preset
from tests.benchmarks.measuring import Row
from tests.support.callbacks import callback_body, redraw_body
from tests.support.servers import app_server

MOVES, AT_ONCE, SECONDS = 8, 6, 25


@cache
def templates(url):
    declared = SimpleNamespace(json=requests.get(f"{url}/_dash-dependencies", timeout=60).json())
    client = SimpleNamespace(get=lambda _: declared)
    return client, redraw_body(client, {})


class Visitor:
    def __init__(self, server):
        self._url, self._session, self.bytes = server.url, requests.Session(), 0
        self._client, self._redraw = templates(server.url)

    def _ask(self, path, body=None):
        answer = self._session.request(
            "POST" if body else "GET", self._url + path, json=body, timeout=60
        )
        answer.raise_for_status()
        self.bytes += answer.raw.tell()
        return answer

    def _call(self, body):
        return self._ask("/_dash-update-component", body).json()["response"]

    def open(self):
        for path in ("/", "/_dash-layout", "/_dash-dependencies"):
            self._ask(path)
        visited = {"path": "/", "query": "", "last_good": ""}
        self._call(callback_body(self._client, "page.children", address=visited))

    def move(self, scenario, *, moving):
        changed = {"value": scenario.to_dict(), "moving": moving}
        inputs = [
            each | {"value": changed[each["property"]]} if each["id"] == "scenario" else each
            for each in self._redraw["inputs"]
        ]
        assert self._call(self._redraw | {"inputs": inputs})["scenario"]["server_state"]["result"]

    def job(self, name, scenario, settings):
        """Ask for one slice, and say whether that finished it."""
        key = name.replace("-", "_")
        values = {f"{key}_progress": 1, key: settings, "strategy_scenario": scenario.to_dict()}
        return f"{name}-result" in self._call(
            callback_body(self._client, f"{name}-result", **values)
        )


def visit(server, number, *, own_seed):
    """The time of each move, and the bytes of the whole visit without its scripts."""
    visitor, times = Visitor(server), []
    start = preset().replace(seed=number + 2) if own_seed else preset()
    step = random.Random(number).choice([-3, -2, -1, 1, 2, 3])
    dragged = [start.with_lockdown(33 + step * n) for n in range(1, MOVES + 1)]
    visitor.open()
    for index, scenario in enumerate(
        [*dragged, dragged[-1], dragged[-1].replace(isolation_delay=6)]
    ):
        began = time.perf_counter()
        visitor.move(scenario, moving=index < MOVES)
        times.append(time.perf_counter() - began)
    return times, visitor.bytes


def measure():
    numbers = itertools.count()
    with tempfile.TemporaryDirectory() as folder, app_server(Path(folder)) as server:
        for what, own_seed in {
            "the usual scenario": False,
            "scenarios that are all new": True,
        }.items():
            alone = visit(server, next(numbers), own_seed=own_seed)[0]
            start = time.monotonic()

            def keep_visiting(_, own_seed=own_seed, start=start):
                done = []
                while time.monotonic() < start + SECONDS:
                    done.append(visit(server, next(numbers), own_seed=own_seed))
                return done

            with ThreadPoolExecutor(AT_ONCE) as pool:
                visits = [each for some in pool.map(keep_visiting, range(AT_ONCE)) for each in some]
            moves = statistics.median(each for times, _ in visits for each in times)
            size = statistics.mean(size for _, size in visits)
            baseline = (
                f"{AT_ONCE} at once: {1000 * moves:.0f} ms a move, against "
                f"{1000 * statistics.median(alone):.0f} alone; {size / 1000:.0f} KB a visit"
            )
            yield Row(
                f"Whole visits to {what}",
                len(visits) / (time.monotonic() - start),
                "a second",
                baseline=baseline,
            )
