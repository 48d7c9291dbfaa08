"""The latest draws of imported cases, kept so that another timeline need not repeat them.

They are a sixth of the work of 50 runs of `nz-2020`, and more than a third of 500 runs. A drag, a
sweep or a game changes only the timeline.
"""

import threading
from collections.abc import Mapping
from typing import Any, NamedTuple

from cachetools import LRUCache
from numpy.random import Generator

from simulator.branching.imports import Imported, draw_imports
from simulator.scenario.scenario import Scenario

_MAX_BYTES = 8_000_000
_WITH_NO_EFFECT_ON_IMPORTS = {"title", "timeline", "transmission", "rules", "economy"}


class _Drawn(NamedTuple):
    imported: Imported
    rng_state: Mapping[str, Any]
    """The state in which the draws left the random number stream."""


_recent: LRUCache[tuple[str, int, str], _Drawn] = LRUCache(
    _MAX_BYTES, lambda drawn: drawn.imported.nbytes
)
_lock = threading.Lock()


def recall_or_draw_imports(scenario: Scenario, runs: int, rng: Generator) -> Imported:
    """Give the result of `draw_imports`, and leave `rng` in the state that it would."""
    if not scenario.seeding.imports:
        return draw_imports(scenario, runs, rng)
    settings = scenario.model_dump_json(exclude=_WITH_NO_EFFECT_ON_IMPORTS)
    key = settings, runs, str(rng.bit_generator.state)
    with _lock:
        drawn = _recent.get(key)
    if drawn:
        rng.bit_generator.state = drawn.rng_state
        return drawn.imported.copy()  # The engine adds to the arrays.
    imported = draw_imports(scenario, runs, rng)
    if imported.nbytes <= _MAX_BYTES:
        with _lock:
            _recent[key] = _Drawn(imported.copy(), rng.bit_generator.state)
    return imported
