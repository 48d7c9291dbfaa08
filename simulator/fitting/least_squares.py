"""Levenberg-Marquardt for many data sets at once, which SciPy's solvers cannot do."""

from collections.abc import Callable

import numpy as np

from simulator.values import Floats

_NUDGE = 1e-5
_LONGEST_STEP = 0.7
_MAX_STEPS = 150
_CLOSE_ENOUGH = 1e-6


def solve(
    model: Callable[[Floats], Floats], data: Floats, start: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """The best parameters by [set, parameter] within bounds, and each set's sum of squares.

    `model` maps parameters by [set, parameter] to predictions by [set, point], like `data`.
    """
    best = np.tile(start, (len(data), 1))
    squares = ((model(start[None]) - data) ** 2).sum(axis=1)
    damping = np.full(len(data), 1e-3)
    identity = np.eye(len(start))
    nudges = np.vstack([0 * start, _NUDGE * identity])
    unsettled = np.arange(len(data))
    for _ in range(_MAX_STEPS):
        here, target = best[unsettled], data[unsettled]
        around = model((here[:, None] + nudges).reshape(-1, len(start)))
        around = around.reshape(len(here), len(nudges), -1)
        slopes = (around[:, 1:] - around[:, :1]) / _NUDGE
        downhill = (slopes @ (target - around[:, 0])[..., None])[..., 0]

        # A parameter that is pressed against its bound sits this step out.
        free = ~((here <= low) & (downhill < 0) | (here >= high) & (downhill > 0))
        slopes *= free[..., None]
        curvature = slopes @ slopes.transpose(0, 2, 1)
        curvature += identity * (damping[unsettled, None, None] * curvature + 1e-9)
        step = np.linalg.solve(curvature, (downhill * free)[..., None])[..., 0]
        trial = np.clip(here + np.clip(step, -_LONGEST_STEP, _LONGEST_STEP), low, high)

        gain = squares[unsettled] - ((model(trial) - target) ** 2).sum(axis=1)
        better = gain > 0
        best[unsettled[better]] = trial[better]
        squares[unsettled[better]] -= gain[better]
        damping[unsettled] *= np.where(better, 0.2, 10)
        unsettled = unsettled[np.abs(gain) > _CLOSE_ENOUGH * (squares[unsettled] + 1)]
        if not len(unsettled):
            break
    return best, squares
