"""A sensible day for a town's lockdown to start, before the user has placed it."""

import math

from simulator.reproduction.theory import trend_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN

_SHARE_OF_BEDS = 0.25
"""Act once the infections so far would fill this share of the beds. It is our assumption."""


def with_a_timely_lockdown(town: Scenario) -> Scenario:
    """The town with the start of its empty lockdown moved to suit its disease's speed.

    A start that suits influenza would come after Omicron's peak, and so seem to do nothing.
    """
    levels = [stage.level for stage in town.timeline]
    if town.focus != "beds" or town.lockdown_length != 0 or levels.index(LOCKDOWN) != 1:
        return town
    growth, first = trend_on(town, 0).growth_rate, town.seeding.people
    if not (growth > 0 and first and town.admitted_share):
        return town
    infections = _SHARE_OF_BEDS * town.hospital_capacity / town.admitted_share
    day = round(math.log(max(infections / first, 1)) / growth)
    before = town.timeline[0].replace(days=min(max(day, 3), town.days // 2))
    return town.replace(timeline=[before, *town.timeline[1:]])
