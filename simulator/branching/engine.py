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
from simulator.branching.imports import Imported, draw_imports
from simulator.branching.uncertainty import draw_uncertainty
from simulator.reproduction.mixing import Mixing
from simulator.scenario.delays import Delays
from simulator.scenario.scenario import Scenario
from simulator.values import NO_LIMIT, Counts, Floats

MODEL_VERSION = 2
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
    active_at_end: Counts
    """Infections of the last quiet days, outside quarantine."""
    by_group: Counts
    """Total infections, hospital days and deaths, by [run, group, kind]."""


def block_count(scenario: Scenario) -> int:
    return -(-scenario.runs // BLOCK_RUNS)


def run_block(scenario: Scenario, block: int, plans: Sequence[Scenario] = ()) -> Block:
    """Simulate one block of a scenario's realisations.

    Under rules, `plans` may give each run a timeline of its own, so that many share one pass.
    """
    runs = min(BLOCK_RUNS, scenario.runs - block * BLOCK_RUNS)
    streams = Streams.of(scenario.seed, block)
    # Days of earlier infections come first, with no spread, and are cut off again at the end.
    lead = len(scenario.seeding.earlier)
    imported = draw_imports(scenario, Delays.of(scenario), runs, streams.border).delayed(lead)
    drawn = draw_uncertainty(scenario, runs, streams.uncertainty)
    communities = _communities(scenario, drawn.earlier, imported, streams)
    mixing = scenario.groups and Mixing(scenario.groups)
    controller = scenario.rules and LevelController(
        scenario, scenario.rules, plans or [scenario] * runs
    )

    controls = np.array(scenario.daily_transmission)[:, None].repeat(runs, axis=1)

    for day in range(lead):
        for community in communities:
            community.advance(day, np.zeros(runs))
    for day, planned in enumerate(scenario.daily_transmission, lead):
        control = controller.control(day - lead) if controller else planned
        force = np.array([community.force[day] for community in communities])
        if drawn.transmission is not None:
            force *= drawn.transmission[day - lead]
        pressures = mixing.pressure(control, force) if mixing else control * force
        for community, pressure in zip(communities, pressures, strict=True):
            community.advance(day, pressure)
        if controller:
            controls[day - lead] = control
            controller.review(day - lead, _seen(communities, day))

    planned_levels = np.array(scenario.daily_levels, np.int8)[:, None].repeat(runs, axis=1)
    return _gather(
        scenario,
        communities,
        imported,
        controller.levels if controller else planned_levels,
        controls,
        streams,
    )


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


def _gather(
    scenario: Scenario,
    communities: list[Community],
    imported: Imported,
    levels: NDArray[np.int8],
    control: Floats,
    streams: Streams,
) -> Block:
    days = slice(-len(levels), None)
    patients = _total(each.patients for each in communities)
    stays_ended = [each.stays_ended for each in communities]
    deaths = draw_deaths(
        stays_ended, patients, [each.parameters for each in communities], streams.deaths
    )[days]
    local, seeds = _total(c.local for c in communities), _total(c.seeds for c in communities)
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
        levels=levels,
        control=control,
        active_at_end=(local + imported.at_large)[-scenario.quiet_days :].sum(axis=0),
        caught_locally=np.maximum(local - seeds, 0)[days],
        by_group=np.transpose(by_group, (2, 0, 1)),
    )


def _total(counts: Iterable[Counts]) -> Counts:
    return reduce(np.add, counts)
