"""How groups share out their infections."""

import numpy as np
from numpy.typing import NDArray

from simulator.scenario.groups import Groups


class Mixing:
    """The mixing between groups, which decides how each group's infections are shared among all."""

    def __init__(self, groups: Groups) -> None:
        self._within = groups.within
        columns = [(g.share, g.contact, g.susceptibility, g.response) for g in groups.members]
        self._share, self._contact, self._susceptibility, self._response = np.array(columns).T[
            ..., None
        ]
        self._matrix = (
            np.array(groups.matrix) * self._share / self._share.T if groups.matrix else None
        )

    def pressure(
        self, control: float | NDArray[np.float64], force: NDArray[np.float64]
    ) -> NDArray[np.float64]:
        """Each group's infections if all were susceptible, from force by [group, run]."""
        activity = self._contact * np.maximum(1 - self._response * (1 - control), 0)
        if self._matrix is not None:
            each_side = np.sqrt(activity)
            return np.asarray(
                self._susceptibility * each_side * (self._matrix @ (each_side * force))
            )
        sent = activity * force
        met = self._share * activity
        everyone = sent.sum(axis=0) / np.maximum(met.sum(axis=0), 1e-300)
        received: NDArray[np.float64] = self._within * sent + (1 - self._within) * met * everyone
        received *= self._susceptibility
        return received
