"""Case counts with a known R, made without the code that estimates it."""

import numpy as np
from scipy.stats import weibull_min

from simulator import Cases

GENERATION = np.diff(weibull_min(2.83, scale=5.67).cdf([0, *np.arange(1.5, 21)]))
WEEKDAYS = np.array([1.3, 1.2, 1.1, 1.0, 1.0, 0.8, 0.6])


def as_cases(local, **fields):
    counts = list(map(int, local))
    return Cases(**{"start": "2021-03-01", "local": counts, "imported": [0] * len(counts)} | fields)


def renewal_counts(r, level, rng, noise=0.0, weekdays=False):
    """A Poisson renewal process under each day's R, reported with lognormal noise."""
    cases = [level] * len(GENERATION)
    for each in [r[0]] * 10 + list(r):
        cases.append(rng.poisson(each * GENERATION @ cases[: -len(GENERATION) - 1 : -1]))
    cases = np.array(cases[-len(r) :], float)
    if noise or weekdays:
        cases *= np.resize(WEEKDAYS, len(r)) if weekdays else 1
        cases = rng.poisson(cases * rng.lognormal(0, noise, len(r)))
    return cases.astype(int)


def with_imports(r, imported_r, arrivals, rng):
    """A Poisson renewal process in which imported cases have their own R, and start it."""
    local, imported = [0] * len(GENERATION), [0] * len(GENERATION)
    for expected in arrivals:
        own, theirs = (GENERATION @ each[: -len(GENERATION) - 1 : -1] for each in (local, imported))
        local.append(rng.poisson(r * own + imported_r * theirs))
        imported.append(int(rng.poisson(expected)))
    return as_cases(local[len(GENERATION) :], imported=imported[len(GENERATION) :])


def wandering_r(days, rng, step=0.04):
    log_r = [rng.normal(0, 0.15)]
    for _ in range(days - 1):
        log_r.append(0.96 * log_r[-1] + rng.normal(0, step))
    return np.exp(log_r)
