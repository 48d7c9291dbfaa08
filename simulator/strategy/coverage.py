"""What share of people must be vaccinated for R to fall under 1, at each alert level?"""

import math
from typing import NamedTuple

from simulator.reproduction.theory import r_under
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS


class Coverage(NamedTuple):
    """R at one alert level with no vaccination, and with the most possible.

    Doses are spread evenly over people who are not already immune, and no protection has waned.
    """

    level: int
    r_with_none: float
    most: float
    """The highest possible coverage: the share of people who are not already immune."""
    r_with_most: float

    @property
    def needed(self) -> float | None:
        """The coverage that brings R to 1, or None if no coverage is enough."""
        if self.r_with_none < 1:
            return 0.0
        if self.r_with_most >= 1:
            return None
        return self.most * (self.r_with_none - 1) / (self.r_with_none - self.r_with_most)

    @property
    def percent_needed(self) -> int:
        """The coverage needed as a whole percentage, rounded up since less would not be enough."""
        needed = self.needed or 0
        return math.ceil(100 * needed - 1e-9)

    def to_dict(self) -> dict[str, object]:
        return {**self._asdict(), "needed": self.needed}


def coverage_needed(scenario: Scenario) -> list[Coverage]:
    """The coverage needed at each level, with the scenario's vaccine, isolation and groups.

    The coverage replaces any vaccination that the scenario already has.
    """
    levels = sorted(set(scenario.daily_levels)) if scenario.focus == "outbreak" else LEVELS
    controls = [scenario.transmission_at(level) for level in levels]
    most = round(1 - scenario.immunity.immune, 12)
    with_none, with_most = (
        r_under(with_coverage(scenario, share), controls, 0).tolist() for share in (0, most)
    )
    return [
        Coverage(level, none, most, all_)
        for level, none, all_ in zip(levels, with_none, with_most, strict=True)
    ]


def with_coverage(scenario: Scenario, share: float) -> Scenario:
    return scenario.replace(immunity=scenario.immunity.replace(vaccinated=share, rollout=None))
