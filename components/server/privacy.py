"""Keeps whatever comes from a user's file out of addresses, shared caches and search engines.

Code that meets such data calls `mark`. The request's results are then kept only briefly, in this
worker's memory, and its response tells every cache to keep nothing.
"""

from collections.abc import Mapping

from flask import Response, g, has_request_context

from simulator import PRESETS, Scenario

MARKER = "private"
"""The query parameter that lists the others that hold a file's data.

The browser keeps such a query in the tab, and shows only `OWN` in its address bar.
"""
OWN = "own"

_BUILT_IN_COUNTS = [each.scenario.observed for each in PRESETS.values()]


def mark() -> None:
    if has_request_context():
        g.is_private = True


def is_marked() -> bool:
    return has_request_context() and bool(g.get("is_private"))


def is_from_a_file(scenario: Scenario) -> bool:
    """Whether a scenario was fitted to counts, or holds counts or dates that are not built in."""
    imports = scenario.seeding.imports
    has_own_counts = scenario.observed is not None and scenario.observed not in _BUILT_IN_COUNTS
    return bool(scenario.uncertainty or has_own_counts or (imports and imports.dated))


def mark_if_from_a_file(scenario: Scenario) -> Scenario:
    if is_from_a_file(scenario):
        mark()
    return scenario


def with_marker(given: Mapping[str, str], name: str, *, is_private: bool) -> dict[str, str]:
    """The parameters, with `MARKER` saying whether the one called `name` is private."""
    names = set(given.get(MARKER, "").split()) - {name}
    if is_private:
        names.add(name)
    others = {key: text for key, text in given.items() if key != MARKER}
    return others | ({MARKER: " ".join(sorted(names))} if names else {})


def protect(response: Response) -> None:
    if is_marked():
        response.headers["Cache-Control"] = "private, no-store"
        response.headers["X-Robots-Tag"] = "noindex"
        response.headers.pop("ETag", None)
