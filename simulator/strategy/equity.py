"""Who is left behind: how large an outbreak is when first found, and each group's burden."""

from functools import partial
from typing import NamedTuple

import numpy as np

from simulator.branching.engine import block_count, run_block
from simulator.branching.schema import Burden
from simulator.branching.summarising import summarise
from simulator.branching.summary import Percentiles
from simulator.errors import InputError
from simulator.parallel.tasks import Runner, in_process
from simulator.scenario.scenario import Scenario
from simulator.values import NO_LIMIT, Counts

_DAYS_TO_BE_FOUND = 90


class GroupOutcome(NamedTuple):
    """One group's burden, and the size at detection of outbreaks that start in the group."""

    name: str
    size_when_found: Percentiles | None
    """Infections by the first report, for outbreaks that start here. None if none was found."""
    mean_size_when_found: float | None
    found_share: float
    burden: Burden
    deaths_counted: float
    """The group's deaths over all runs, which says how far its death rate can be trusted."""

    def to_dict(self) -> dict[str, object]:
        spread = self.size_when_found
        size = {**spread.to_dict(), "mean": self.mean_size_when_found} if spread else None
        return {
            "name": self.name,
            "size_at_detection": size,
            "detected_share": self.found_share,
            "per_100k": self.burden,
        }


def by_group(scenario: Scenario, run: Runner = in_process) -> list[GroupOutcome]:
    """Each group's burden while restrictions last, and its outbreaks' size at detection.

    Each outbreak starts from one new infection in the group, at the scenario's first level.
    """
    if not (groups := scenario.groups):
        raise InputError("the scenario has no groups")
    if scenario.population == NO_LIMIT:
        raise InputError("figures per head need a population; give the scenario one")
    burdens = summarise(while_restricted(scenario), run).groups
    outcomes = []
    for group, people in zip(groups.members, scenario.group_sizes, strict=True):
        outbreak = scenario.replace(
            days=_DAYS_TO_BE_FOUND,
            timeline=[next(stage for stage in scenario.timeline if stage.days != 0)],
            seeding={"infections": 1},
            rules=None,
            groups=groups.replace(first_infected=group.name),
        )
        tasks = [partial(_sizes_when_found, outbreak, n) for n in range(block_count(outbreak))]
        sizes = np.concatenate(list(run(tasks, "Starting an outbreak in each group")))
        spread, mean = (Percentiles.of(sizes), float(sizes.mean())) if len(sizes) else (None, None)
        burden = burdens[group.name]
        deaths = burden["deaths"] * people * scenario.runs / 100_000
        outcomes.append(
            GroupOutcome(group.name, spread, mean, len(sizes) / outbreak.runs, burden, deaths)
        )
    return outcomes


def while_restricted(scenario: Scenario) -> Scenario:
    """The scenario, cut off after its last day at Level 3 or 4.

    An epidemic that runs away afterwards reaches all groups alike.
    """
    ends = [span.stop for span in scenario.spans() if span.level >= 3]
    return scenario.replace(days=ends[-1]) if ends and not scenario.reacts else scenario


def _sizes_when_found(scenario: Scenario, index: int) -> Counts:
    block = run_block(scenario, index)
    reported = block.reported > 0
    sizes = block.infections.cumsum(axis=0)[reported.argmax(axis=0), np.arange(reported.shape[1])]
    return np.asarray(sizes[reported.any(axis=0)])
