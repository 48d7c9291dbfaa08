"""The branching process, for a block of realisations at once."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.branching.community import Community, Streams
from simulator.branching.controller import LevelController
from simulator.branching.healthcare import draw_deaths, some_days
from simulator.branching.imports import Imported
from simulator.branching.recent_imports import recall_or_draw_imports
from simulator.branching.responder import Responder
from simulator.branching.tracers import within_capacity
from simulator.branching.uncertainty import draw_uncertainty
from simulator.reproduction.mixing import Mixing
from simulator.reproduction.timed_classes import TimedClasses
from simulator.scenario.scenario import Scenario
from simulator.values import NO_LIMIT, Counts, Floats

MODEL_VERSION = 3
"""The version of the model's results. Raise it whenever the numbers that a seed gives change."""

BLOCK_RUNS = 500
"""The realisations in a block. Each block has its own random streams, wherever it is run."""


class Block(NamedTuple):
    """The results of one block of runs: daily counts by [day, run], then figures for each run."""

    infections: Counts
    reported: Counts
    hospital: Counts
    deaths: Counts
    intensive_care: Counts | None
    local_reports: Counts
    levels: NDArray[np.int8]
    control: Floats
    """C(t): transmission relative to no population-wide control."""
    caught_locally: Counts
    """Infections by transmission, as opposed to seeding."""
    at_large: Counts
    """New infections outside quarantine."""
    active_at_end: Counts
    """Infections of the last quiet days, outside quarantine."""
    days_excluded: Counts
    """The days that a response keeps people away, in all."""
    by_group: Counts
    """Total infections, hospital days and deaths, by [run, group, kind]."""


class HiddenState(NamedTuple):
    """What one run's future depends on, as a day begins."""

    day: int
    force: Floats
    """The infectiousness still to come from infections and imports, by [group, day, type]."""
    susceptible: Floats
    """The share of each group that can be infected."""
    imports_at_end: bool
    """Whether an imported case will be at large in the last quiet days."""


def block_count(scenario: Scenario) -> int:
    return -(-scenario.runs // BLOCK_RUNS)


def run_block(scenario: Scenario, block: int, plans: Sequence[Scenario] = ()) -> Block:
    """Simulate one block of a scenario's realisations.

    Under rules, `plans` may give each run a timeline of its own, so that many share one pass.
    """
    runs = _Runs(scenario, block, plans)
    runs.advance_to(scenario.days)
    return _gather(scenario, runs)


def run_with_state(scenario: Scenario, day: int) -> tuple[Block, HiddenState]:
    """Simulate the first block, and also give its first run's state at the start of a day."""
    runs, lead = _Runs(scenario, 0, ()), len(scenario.seeding.earlier)
    runs.advance_to(day)
    state = HiddenState(
        day=day,
        force=np.array([each.spread.force_to_come(lead + day) for each in runs.communities]),
        susceptible=np.array([each.susceptibles.share[0] for each in runs.communities]),
        imports_at_end=bool(runs.imported.at_large[-scenario.quiet_days :, 0].any()),
    )
    runs.advance_to(scenario.days)
    return _gather(scenario, runs), state


class _Runs:
    """One block of runs in progress. Its `levels` and `controls` are by [day, run]."""

    def __init__(self, scenario: Scenario, block: int, plans: Sequence[Scenario]) -> None:
        count = min(BLOCK_RUNS, scenario.runs - block * BLOCK_RUNS)
        self.streams = streams = Streams.of(scenario.seed, block)
        # Days of earlier infections come first, with no spread, and are cut off again at the end.
        self._lead = len(scenario.seeding.earlier)
        imported = recall_or_draw_imports(scenario, count, streams.border)
        self.imported = imported.delayed(self._lead)
        drawn = draw_uncertainty(scenario, count, streams.uncertainty)
        self.communities = _communities(scenario, drawn.earlier, self.imported, streams)
        self._drift = drawn.transmission
        self._planned = scenario.daily_transmission
        self._mixing = scenario.groups and Mixing(scenario.groups)
        self.levels = np.array(scenario.daily_levels, np.int8)[:, None].repeat(count, axis=1)
        self.controls = np.array(self._planned)[:, None].repeat(count, axis=1)
        self.responder = Responder(scenario, self.communities, count)
        self._scenario = scenario
        self._controller: LevelController | None = None
        if scenario.rules:
            self._controller = LevelController(
                scenario, scenario.rules, plans or [scenario] * count
            )
            self.levels = self._controller.levels
        self._days_done = 0
        for index in range(self._lead):
            for community in self.communities:
                community.advance(index, np.zeros_like(community.spread.force_on(index)))

    def advance_to(self, stop: int) -> None:
        """Run every day that is still to be run before `stop`."""
        communities, controller = self.communities, self._controller
        responds = self._scenario.response.acts
        for day in range(self._days_done, stop):
            index = self._lead + day
            control = controller.control(day) if controller else self._planned[day]
            for community, pressure in zip(communities, self._pressures(day, control), strict=True):
                community.advance(index, pressure)
            if controller:
                self.controls[day] = control
                controller.review(day, _seen(communities, index))
            if responds:
                local = _total(each.reported[index] for each in communities)
                self.responder.review(index, local + self.imported.reported[index])
        self._days_done = stop

    def _pressures(self, day: int, control: float | Floats) -> Floats:
        """The infections if all were susceptible, by [group, type, run]."""
        index, tracing = self._lead + day, self._scenario.tracing
        force = np.array([each.spread.force_on(index) for each in self.communities])
        if self._drift is not None:
            force *= self._drift[day]
        if tracing and tracing.share and tracing.capacity != NO_LIMIT:
            leads = TimedClasses.of(self.communities[0].parameters).leads
            isolated = [each.isolated for each in self.communities]
            force = within_capacity(force, index, leads, isolated, tracing.capacity)
        if not self._mixing:
            return control * force
        if isinstance(control, np.ndarray):
            control = np.tile(control, force.shape[1])
        return self._mixing.pressure(control, force.reshape(len(force), -1)).reshape(force.shape)


def _communities(
    scenario: Scenario, earlier: Counts, imported: Imported, streams: Streams
) -> list[Community]:
    runs = imported.force.shape[1]
    seeds = streams.border.poisson(scenario.seeding.arrivals_per_day, (scenario.days, runs))
    seeds[0] += scenario.seeding.infections
    # Daily counts inherit int32, which holds the largest population in half the memory.
    seeds = np.vstack([earlier, seeds]).clip(max=NO_LIMIT).astype(np.int32)
    if not scenario.groups:
        return [Community(scenario, 0, seeds, imported, streams)]

    shares, own = scenario.seeding_shares, scenario.group_parameters
    patient_shares = shares * [each.admitted_share + 1e-12 for each in own]
    # Seeds, arrivals and admissions share one draw, so the stream is read in order of days.
    shared_out = np.empty((len(own), 3, *seeds.shape), seeds.dtype)
    for days in some_days(len(seeds)):
        shared_out[:, :, days] = streams.seed_groups.multinomial(
            np.stack([seeds[days], imported.arrivals[days], imported.admissions[days]], axis=-1),
            [shares, shares, patient_shares / patient_shares.sum()],
        ).transpose(3, 2, 0, 1)
    return [
        Community(
            scenario,
            group,
            seeds,
            replace(
                imported,
                arrivals=arrivals,
                admissions=admissions,
                force=shares[group] * imported.force,
            ),
            streams,
        )
        for group, (seeds, arrivals, admissions) in enumerate(shared_out)
    ]


def _seen(communities: list[Community], day: int) -> dict[str, Counts]:
    seen = {
        "reported": _total(each.reported[day] for each in communities),
        "hospital": _total(each.patients[day] for each in communities),
    }
    if units := [each.unit for each in communities if each.unit]:
        seen["intensive_care"] = _total(unit.patients[day] for unit in units)
    return seen


def _gather(scenario: Scenario, runs: _Runs) -> Block:
    communities, imported, days = runs.communities, runs.imported, slice(-scenario.days, None)
    patients = _total(each.patients for each in communities)
    stays_ended = [each.stays_ended for each in communities]
    deaths = draw_deaths(
        stays_ended, patients, [each.parameters for each in communities], runs.streams.deaths
    )[days]
    local, seeds = _total(c.local for c in communities), _total(c.seeds for c in communities)
    at_large = local + imported.at_large
    local_reports = _total(each.reported[days] for each in communities)
    units = [each.unit.patients[days] for each in communities if each.unit]
    by_group = [
        [each.infections[days].sum(axis=0), each.patients[days].sum(axis=0), died]
        for each, died in zip(communities, deaths.sum(axis=0).T, strict=True)
    ]
    return Block(
        infections=_total(each.infections[days] for each in communities),
        reported=local_reports + imported.reported[days],
        hospital=patients[days],
        deaths=deaths.sum(axis=-1),
        intensive_care=_total(units) if units else None,
        local_reports=local_reports,
        levels=runs.levels,
        control=runs.controls,
        at_large=at_large[days],
        active_at_end=at_large[-scenario.quiet_days :].sum(axis=0),
        caught_locally=np.maximum(local - seeds, 0)[days],
        days_excluded=runs.responder.days_excluded,
        by_group=np.transpose(by_group, (2, 0, 1)),
    )


def _total(counts: Iterable[Counts]) -> Counts:
    return reduce(np.add, counts)
