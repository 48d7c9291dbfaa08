from unittest import mock

import numpy as np
import pytest

from simulator import CONTROL_TABLES, LOCK_DOWN_AGAIN, preset
from simulator.branching import engine, recent_imports
from simulator.branching.imports import draw_imports

REAL = preset("nz-2020")
# The arrivals are drawn from the imports' stream, after them.
START = REAL.replace(days=60, runs=4, seeding=REAL.seeding.replace(arrivals_per_day=2))


@pytest.mark.parametrize(
    ("change", "draws"),
    [
        ({"title": "Again"}, 0),
        ({"timeline": [{"level": 3}]}, 0),
        ({"transmission": CONTROL_TABLES["optimistic"]}, 0),
        ({"rules": LOCK_DOWN_AGAIN}, 0),
        ({"economy": {"gdp_per_person": 1000}}, 0),
        ({"isolation_delay": 5.123}, 1),
        ({"seed": 2**31}, 1),
    ],
)
def test_imports_are_recalled_only_where_they_would_be_the_same(change, draws):
    engine.run_block(START, 0)
    changed = START.replace(**change)
    with mock.patch.object(recent_imports, "draw_imports", wraps=draw_imports) as spy:
        ours = engine.run_block(changed, 0)
    with mock.patch.object(engine, "recall_or_draw_imports", draw_imports):
        afresh = engine.run_block(changed, 0)
    assert spy.call_count == draws
    np.testing.assert_equal(ours, afresh)
