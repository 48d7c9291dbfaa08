"""A result in words, for each thing that a headline can be about."""

from collections.abc import Sequence
from typing import Protocol

from simulator.branching.summary import Summary
from simulator.scenario.scenario import Scenario
from simulator.wording.focus import elimination, outbreak, projection, totals
from simulator.wording.formats import Table


class Focus(Protocol):
    """The wording functions that each focus module provides."""

    def headline(self, scenario: Scenario, summary: Summary) -> str: ...

    def outlook(self, scenario: Scenario, summary: Summary) -> str:
        """What must be read with the headline."""

    def basis(self, scenario: Scenario, summary: Summary) -> str:
        """What the headline's figure rests on."""

    def key_figures(self, scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table: ...

    def invitation(self, scenario: Scenario) -> str:
        """What to try first."""

    def change(self, scenario: Scenario, start: Summary, now: Summary) -> str:
        """The difference from where the user started."""

    def description(self, scenario: Scenario) -> str:
        """A name for a scenario that has none."""

    def comparison(self, scenarios: Sequence[Scenario], summaries: Sequence[Summary]) -> str: ...

    def comparison_rows(self, summaries: Sequence[Summary]) -> list[list[str]]: ...


def focus_of(*scenarios: Scenario) -> Focus:
    """The module that words these scenarios' results.

    Totals suit any scenario, so they serve where the scenarios' focuses differ.
    """
    if any(each.uncertainty for each in scenarios):
        return projection
    if all(each.focus == "elimination" for each in scenarios):
        return elimination
    return outbreak if all(each.focus == "outbreak" for each in scenarios) else totals
