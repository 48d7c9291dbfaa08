"""The chance that no infection leads to one in the last quiet days, going backwards.

Arrays here have an axis of timelines, so that every length of lockdown can share one pass.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from simulator.branching.chance import ExactChance
from simulator.branching.engine import HiddenState
from simulator.branching.exact.imports import MAX_HISTORIES, ImportedCases, count_histories
from simulator.branching.infectiousness import Classes, chance_of_any
from simulator.branching.totals import RUNAWAY_SHARE
from simulator.reproduction.theory import infections_by_group, mixing_matrix, next_generation
from simulator.reproduction.timed_classes import UNTRACED, TimedClasses
from simulator.scenario.delays import Delays
from simulator.scenario.protection import people_at_risk, protection
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.values import NO_LIMIT, Counts, Floats

MIN_PEOPLE, MAX_DEPLETED = 100_000, 0.01
"""The fewest people at risk, and the largest share of them infected, for an exact chance.

Past either limit, chains compete for susceptible people and the chance must be simulated.
"""

_NIL = 1e-5
_CELLS_AT_ONCE = 2_000_000


@lru_cache(maxsize=16)
def exact_chance(scenario: Scenario) -> ExactChance | None:
    """The exact chance of elimination, or None if it must be simulated.

    There is none under rules or a response, where R is uncertain, or where susceptible people or
    tracers run out.
    """
    return _chances(scenario, np.array(scenario.daily_transmission)[:, None])[0]


def may_be_exact(scenario: Scenario) -> bool:
    if scenario.reacts or scenario.response.acts or scenario.uncertainty:
        return False
    if scenario.traces and scenario.tracing and scenario.tracing.capacity != NO_LIMIT:
        return False
    return people_at_risk(scenario) >= MIN_PEOPLE


def exact_chances_by_length(scenario: Scenario, lengths: Sequence[int]) -> list[ExactChance | None]:
    """The `exact_chance` of `scenario.with_lockdown(days)` at each length."""
    without = scenario.with_lockdown(0)
    index = [stage.level for stage in without.timeline].index(LOCKDOWN)
    start = sum(stage.days or 0 for stage in without.timeline[:index])
    own = without.timeline[index].transmission
    day, days = np.arange(scenario.days)[:, None], np.array(lengths)
    controls = np.where(
        (day >= start) & (day < start + days),
        scenario.transmission.at(LOCKDOWN) if own is None else own,
        np.array(without.daily_transmission)[np.where(day < start, day, np.maximum(day - days, 0))],
    )
    return _chances(scenario, controls)


def chance_from_state(scenario: Scenario, state: HiddenState) -> float:
    """The chance of elimination for a run in a known state, if it then follows the timeline.

    The infections still to come from earlier ones are Poisson, so those that last are too.
    Later infections are taken to leave the susceptible people as they are.
    """
    if state.imports_at_end:
        return 0.0
    process = _Process(scenario, np.array(scenario.daily_transmission)[:, None])
    left = state.susceptible / protection(scenario).susceptible[state.day].clip(1e-300)
    by_day, lasting = process.lasting_chains(np.tile(left[:, None], (scenario.days, 1, 1)))
    chains = (state.force * lasting[:, state.day :, :, 0]).sum()
    arrivals = scenario.seeding.arrivals_per_day * by_day[state.day - scenario.days :].sum()
    return float(np.exp(-chains - arrivals))


def _chances(scenario: Scenario, controls: Floats) -> list[ExactChance | None]:
    """The exact chance for each timeline, from C(t) by [day, timeline]."""
    if not may_be_exact(scenario) or (histories := count_histories(scenario)) > MAX_HISTORIES:
        return [None] * controls.shape[1]
    days = scenario.days + 2 * scenario.quiet_days
    import_ages = scenario.quiet_days if histories else 0
    types = TimedClasses.of(scenario).types if scenario.traces else 1
    each = max(histories, days * max(len(scenario.group_sizes) * types, import_ages))
    at_once = max(_CELLS_AT_ONCE // each, 1)
    return [
        chance
        for first in range(0, controls.shape[1], at_once)
        for chance in _some_chances(scenario, controls[:, first : first + at_once])
    ]


def _some_chances(scenario: Scenario, controls: Floats) -> list[ExactChance | None]:
    process = _Process(scenario, controls)
    susceptible = process.mean_susceptible()
    depleted = 1 - susceptible[-1].min(axis=0)
    plentiful = depleted <= MAX_DEPLETED
    # A little competition cannot matter, if three times as much would still leave no chance.
    chances = process.chance_that_none_lasts(
        np.where(plentiful, susceptible, 3 * susceptible - 2).clip(0)
    )
    sound = plentiful | ((depleted < 2.5 * MAX_DEPLETED) & (chances < _NIL))
    return [ExactChance(x) if ok else None for x, ok in zip(chances.tolist(), sound, strict=True)]


class _Process:
    def __init__(self, scenario: Scenario, controls: Floats) -> None:
        self._scenario, self._timelines = scenario, controls.shape[1]
        self._controls = np.unique(controls)
        self._in_force: Counts = np.searchsorted(self._controls, controls)
        self._mixing = mixing_matrix(scenario, self._controls)
        self._protection = protection(scenario)
        self._classes = [
            TimedClasses.of(each) if each.is_timed else Classes(each, Delays.of(each))
            for each in scenario.group_parameters
        ]

    @cached_property
    def _imported(self) -> ImportedCases | None:
        imports = self._scenario.seeding.imports
        return ImportedCases(self._scenario, imports) if imports and imports.total else None

    def mean_susceptible(self) -> Floats:
        """The expected share of each group's susceptible people who are left, by
        [day, group, timeline].

        Infections count up to the last day on which an epidemic could stop short of running away.
        After that day a chain either dies out small, or is not eliminated whatever it uses up.
        """
        scenario, seeding = self._scenario, self._scenario.seeding
        sizes = np.maximum(scenario.group_sizes, 1)[:, None]
        by_age = infections_by_group(scenario)[:, None, :0:-1]
        lead = max(by_age.shape[-1], len(seeding.earlier))
        seeds = np.zeros(lead + scenario.days)
        seeds[lead - len(seeding.earlier) : lead + 1] = [*seeding.earlier, seeding.infections]
        seeds[lead:] += seeding.arrivals_per_day
        seeded = scenario.seeding_shares[:, None]
        infections = (seeded * seeds)[..., None].repeat(self._timelines, axis=2)
        imported = seeded * (self._imported.mean_force() if self._imported else 0 * seeds[lead:])

        held = np.logical_or.accumulate(self._can_stop_short()[self._in_force][::-1])[::-1]
        imports = seeding.imports.total / scenario.clinical_share if seeding.imports else 0
        at_risk = np.maximum(sizes * self._protection.susceptible[0, :, None], 1)
        left = np.maximum(1 - seeded * (seeds.sum() + imports) / at_risk, 0)
        susceptible = np.empty((scenario.days, len(sizes), self._timelines))
        susceptible[:] = left
        for day in range(held.sum(axis=0).max()):
            past = infections[:, lead + day - by_age.shape[-1] : lead + day]
            force = (by_age @ past)[:, 0] + imported[:, day, None]
            pressure = np.einsum("tij,jt->it", self._mixing[self._in_force[day]], force)
            caught = left * np.minimum(pressure, sizes) * held[day]
            infections[:, lead + day] += caught * self._protection.remaining[day, :, None]
            susceptible[day:] = left = left - caught / sizes
        return susceptible

    def chance_that_none_lasts(self, susceptible: Floats) -> Floats:
        """The chance, by timeline, that no chain of infection lasts into the final quiet days."""
        seeding, lead = self._scenario.seeding, len(self._scenario.seeding.earlier)
        by_day, lasting = self.lasting_chains(susceptible)
        seeds = np.array([*seeding.earlier, seeding.infections])[:, None]
        chance: Floats = np.prod((1 - by_day[: lead + 1]) ** seeds, axis=0)
        chance *= np.exp(-seeding.arrivals_per_day * by_day[lead:].sum(axis=0))
        if self._imported:
            types = [each.import_types for each in self._classes]
            theirs = np.einsum("g,gk,gdkt->dt", self._scenario.seeding_shares, types, lasting)
            chance *= self._imported.chance_that_none_lasts(theirs)
        return chance

    def lasting_chains(self, susceptible: Floats) -> tuple[Floats, Floats]:
        """Work backwards from b(t), the chance that an infection leads to one at the end.

        The results are a seed's b(t) by [day, timeline], with the earlier days first, and the
        lasting chains that a unit of infectiousness starts, by [group, day, type, timeline].
        """
        scenario, seeding = self._scenario, self._scenario.seeding
        groups, ages, types = len(self._classes), self._classes[0].ages, self._classes[0].types
        lead = len(seeding.earlier)
        lasts = np.ones((groups, types, self._timelines))
        seed_lasts = np.empty((lead + scenario.days, groups, self._timelines))
        lasting = np.zeros((groups, len(seed_lasts) + ages, types, self._timelines))
        at_risk, vaccinates = self._protection.susceptible[..., None], scenario.immunity.vaccinates
        breakthrough = self._protection.breakthrough[..., None] / at_risk.clip(1e-300)
        shares, k = [each.shares_by_type for each in self._classes], scenario.dispersion
        for index in reversed(range(len(seed_lasts))):
            day = index - lead
            for group in range(groups if day < scenario.days - scenario.quiet_days else 0):
                ahead = lasting[group, index : index + ages].reshape(-1, self._timelines)
                mean = self._classes[group].profiles @ ahead
                chances = chance_of_any(mean, k)
                if vaccinates:
                    theirs = chance_of_any(mean * (1 - scenario.immunity.against_spread), k)
                    chances += breakthrough[max(day, 0), group] * (theirs - chances)
                lasts[group] = shares[group] @ chances
            seed_lasts[index] = lasts[:, UNTRACED]
            if day >= 0:
                caught = lasts * (susceptible[day] * at_risk[day])[:, None]
                mixing = self._mixing[self._in_force[day]]
                lasting[:, index] = np.einsum("tij,ikt->jkt", mixing, caught)

        seed_lasts *= at_risk[(np.arange(len(seed_lasts)) - lead).clip(0)] > 0
        return np.minimum(scenario.seeding_shares @ seed_lasts, 1), lasting[:, lead:-ages]

    def _can_stop_short(self) -> NDArray[np.bool_]:
        """For each C(t), whether the final-size equation gives less than a clear runaway."""
        sizes = np.array(self._scenario.group_sizes, float)[:, None]
        per_head = next_generation(self._scenario, self._controls) * sizes.T / np.maximum(sizes, 1)
        per_head *= self._protection.remaining.min(axis=0)
        infected = np.ones((len(self._controls), len(sizes), 1))
        for _ in range(40):
            infected = -np.expm1(-per_head @ infected)
        return np.asarray((infected * sizes).sum(axis=(1, 2)) < 3 * RUNAWAY_SHARE * sizes.sum())
