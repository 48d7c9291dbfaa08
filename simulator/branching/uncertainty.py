"""Each run's own earlier infections and its own R, where a scenario comes from data."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from simulator.scenario.scenario import Scenario
from simulator.values import Counts, Floats

_MAX_LOG = 5


class Drawn(NamedTuple):
    """Each run's draws of earlier infections and of transmission, by [day, run]."""

    earlier: Counts
    transmission: Floats | None
    """The multiplier of C(t), or None if the scenario has no uncertainty."""


def draw_uncertainty(scenario: Scenario, runs: int, rng: Generator) -> Drawn:
    earlier = np.array(scenario.seeding.earlier, np.int64)[:, None].repeat(runs, axis=1)
    if not (uncertainty := scenario.uncertainty):
        return Drawn(earlier, None)
    period = np.searchsorted(uncertainty.changes, np.arange(scenario.days), side="right")
    log_earlier, log_r = np.zeros(earlier.shape), np.zeros((scenario.days, runs))
    for factor in uncertainty.factors:
        draw = rng.standard_normal(runs)
        days = min(len(factor.earlier), len(earlier))
        log_earlier[len(earlier) - days :] += np.outer(factor.earlier[::-1][:days][::-1], draw)
        log_r += np.outer(np.take(factor.transmission, period, mode="clip"), draw)
    earlier = rng.poisson(earlier * np.exp(log_earlier.clip(-_MAX_LOG, _MAX_LOG)))

    for day in range(uncertainty.drift_from, scenario.days):
        log_r[day] = (1 - uncertainty.pull) * log_r[max(day - 1, 0)] + rng.normal(
            0, uncertainty.drift, runs
        )
    return Drawn(earlier, np.exp(log_r.clip(-_MAX_LOG, _MAX_LOG)))
