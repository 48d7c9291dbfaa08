"""Levenberg-Marquardt for many data sets at once, which SciPy's solvers cannot do."""

from collections.abc import Callable

import numpy as np

from simulator.values import Floats

_DIFFERENCE_STEP = 1e-5
_MAX_STEP_SIZE = 0.7
_MAX_STEPS = 150
_TOLERANCE = 1e-6


def solve(
    model: Callable[[Floats], Floats], data: Floats, start: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """The best parameters by [set, parameter] within bounds, and each set's sum of squares.

    `model` maps parameters by [set, parameter] to predictions by [set, point], like `data`.
    """
    best = np.tile(start, (len(data), 1))
    sum_of_squares = ((model(start[None]) - data) ** 2).sum(axis=1)
    damping = np.full(len(data), 1e-3)
    identity = np.eye(len(start))
    offsets = np.vstack([0 * start, _DIFFERENCE_STEP * identity])
    active = np.arange(len(data))
    for _ in range(_MAX_STEPS):
        current, target = best[active], data[active]
        predictions = model((current[:, None] + offsets).reshape(-1, len(start)))
        predictions = predictions.reshape(len(current), len(offsets), -1)
        jacobian = (predictions[:, 1:] - predictions[:, :1]) / _DIFFERENCE_STEP
        descent = (jacobian @ (target - predictions[:, 0])[..., None])[..., 0]

        # A parameter at a bound is held fixed for this step if descent would cross the bound.
        free = ~((current <= low) & (descent < 0) | (current >= high) & (descent > 0))
        jacobian *= free[..., None]
        hessian = jacobian @ jacobian.transpose(0, 2, 1)
        hessian += identity * (damping[active, None, None] * hessian + 1e-9)
        step = np.linalg.solve(hessian, (descent * free)[..., None])[..., 0]
        trial = np.clip(current + np.clip(step, -_MAX_STEP_SIZE, _MAX_STEP_SIZE), low, high)

        gain = sum_of_squares[active] - ((model(trial) - target) ** 2).sum(axis=1)
        better = gain > 0
        best[active[better]] = trial[better]
        sum_of_squares[active[better]] -= gain[better]
        damping[active] *= np.where(better, 0.2, 10)
        active = active[np.abs(gain) > _TOLERANCE * (sum_of_squares[active] + 1)]
        if not len(active):
            break
    return best, sum_of_squares
