"""Whether this NumPy draws the numbers that the model version's results were recorded with."""

import hashlib
from functools import cache

import numpy as np

REFERENCE_FINGERPRINT = "d6e26dd7"
"""The fingerprint of the NumPy in `constraints.txt`. Other releases may draw other numbers."""


@cache
def rng_fingerprint() -> str:
    """A fingerprint of every distribution that the engine uses, for small counts and large."""
    rng, sizes = np.random.default_rng(0), np.geomspace(1, 10**8, 20_000).astype(np.int64)
    drawn = [
        rng.poisson(sizes / 2),
        *(rng.binomial(sizes, chance) for chance in (1e-4, 0.05, 0.3, 0.9)),
        rng.multinomial(sizes, [0.5, 0.3, 0.19, 0.01]).ravel(),
        rng.hypergeometric(sizes, sizes, sizes),
        # Rounded, since the last bit of a logarithm may differ between processors.
        np.floor(rng.standard_gamma(sizes / 2)),
        np.floor(100 * rng.standard_exponential(1000)),
        np.floor(100 * rng.standard_normal(1000)),
    ]
    return hashlib.sha256(np.concatenate(drawn).astype("<i8").tobytes()).hexdigest()[:8]
