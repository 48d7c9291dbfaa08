"""Drawing one at a time must give NumPy's own numbers, and leave the stream where NumPy would."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator.branching import draws

CHANCES, SHARES = np.array([0.1, 0.8]), np.array([0.5, 0, 0.3, 0.2])
OURS_AND_NUMPYS = {
    "poisson": (
        lambda rng, counts: draws.poisson(rng, counts / 3),
        lambda rng, counts: rng.poisson(counts / 3),
    ),
    "binomial": (
        lambda rng, counts: draws.binomial_by_row(rng, np.array([counts, counts // 2]), CHANCES),
        lambda rng, counts: rng.binomial([counts, counts // 2], CHANCES[:, None]),
    ),
    "multinomial": (
        lambda rng, counts: draws.multinomial(rng, counts, SHARES),
        lambda rng, counts: rng.multinomial(counts, SHARES),
    ),
}


@pytest.mark.parametrize("kind", OURS_AND_NUMPYS)
@given(st.lists(st.integers(0, 40) | st.integers(0, 2_000_000_000), min_size=1, max_size=6))
def test_the_numbers_are_numpys(kind, counts):
    ours, numpys = OURS_AND_NUMPYS[kind]
    our_rng, their_rng = np.random.default_rng(1), np.random.default_rng(1)
    drawn, expected = ours(our_rng, np.array(counts)), numpys(their_rng, np.array(counts))
    np.testing.assert_array_equal(drawn, expected, strict=True)
    assert our_rng.random() == their_rng.random()
