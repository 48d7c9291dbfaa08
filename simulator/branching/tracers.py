"""A limit on the cases whose contacts can be traced each day. It is approximate."""

from collections.abc import Sequence

import numpy as np

from simulator.reproduction.timed_classes import UNTRACED
from simulator.values import Counts, Floats


def within_capacity(
    force: Floats, day: int, leads: Counts, isolated: Sequence[Counts], capacity: int
) -> Floats:
    """Force by [group, type, run], with what the tracers will not get to moved to untraced.

    A contact's fate is settled at infection, often before the load on the day that their infector
    is found is known. That load is taken as the cases booked for it, and no fewer than today's.
    """
    days = (day + leads).clip(0)
    load = np.sum([each[days] for each in isolated], axis=0)
    ahead = leads >= 0
    load[ahead] = np.maximum(load[ahead], np.sum([each[day] for each in isolated], axis=0))
    reached = force.copy()
    reached[:, :UNTRACED] *= np.minimum(capacity / load.clip(1), 1)
    reached[:, UNTRACED] += (force - reached).sum(axis=1)
    return reached
