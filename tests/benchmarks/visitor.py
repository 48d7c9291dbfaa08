"""A reader who uses the pages' callbacks without a browser."""

from functools import cache
from types import SimpleNamespace

import requests

from tests.support.callbacks import callback_body, redraw_body


@cache
def templates(url):
    declared = SimpleNamespace(json=requests.get(f"{url}/_dash-dependencies", timeout=60).json())
    client = SimpleNamespace(get=lambda _: declared)
    return client, redraw_body(client, {})


class Visitor:
    def __init__(self, server):
        self._url, self._session = server.url, requests.Session()
        self._client, self._redraw = templates(server.url)

    def _ask(self, path, body=None):
        answer = self._session.request(
            "POST" if body else "GET", self._url + path, json=body, timeout=60
        )
        answer.raise_for_status()
        return answer

    def _call(self, body):
        return self._ask("/_dash-update-component", body).json()["response"]

    def open(self):
        for path in ("/", "/_dash-layout", "/_dash-dependencies"):
            self._ask(path)
        visited = {"path": "/", "query": "", "last_good": ""}
        self._call(callback_body(self._client, "page.children", address=visited))

    def move(self, scenario, *, drafting):
        changed = {"value": scenario.to_dict(), "drafting": drafting}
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
