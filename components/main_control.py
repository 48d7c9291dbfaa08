"""The control that a scenario's question is mostly about, which a drag must follow at once."""

from typing import NamedTuple

from simulator import Scenario
from simulator.scenario.timeline import LOCKDOWN

_LONGEST_LOCKDOWN = 90


class MainControl(NamedTuple):
    """The length of the first lockdown or, for an outbreak, the percentage vaccinated."""

    path: str
    """The dotted path of its field in the scenario."""
    scale: int
    """The field's value times this is the control's whole-number `value`."""
    value: int
    last: int
    """The usual highest value."""

    @classmethod
    def of(cls, scenario: Scenario) -> "MainControl | None":
        if scenario.lockdown_length is not None:
            stage = [each.level for each in scenario.timeline].index(LOCKDOWN)
            return cls(f"timeline.{stage}.days", 1, scenario.lockdown_length, _LONGEST_LOCKDOWN)
        percent = round(100 * scenario.immunity.vaccinated)
        if scenario.focus == "outbreak" and percent / 100 == scenario.immunity.vaccinated:
            return cls(
                "immunity.vaccinated", 100, percent, int(100 - 100 * scenario.immunity.immune)
            )
        return None

    @property
    def is_lockdown(self) -> bool:
        return self.path.startswith("timeline")

    def moved(self, scenario: Scenario, value: int) -> Scenario:
        if self.is_lockdown:
            return scenario.with_lockdown(value)
        return scenario.replace(immunity=scenario.immunity.replace(vaccinated=value / self.scale))
