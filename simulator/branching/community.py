"""One group of people through an epidemic. Without groups, the whole population is one."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from simulator.branching.healthcare import Hospital, IntensiveCareUnit, WaitingPool
from simulator.branching.imports import Imported
from simulator.branching.spread import PlainSpread, TimedSpread
from simulator.branching.susceptibles import WithImmunity, WithoutImmunity
from simulator.scenario.delays import Delays, ages_infectious
from simulator.scenario.scenario import Scenario
from simulator.values import Counts, Floats


class Streams(NamedTuple):
    """The random number streams of one block of runs, one for each process.

    Each stream is read in order of days, so nothing that happens later can change an earlier day.
    The streams are separate, so hospital settings cannot change infections or reports.
    """

    border: Generator
    spread: Generator
    reports: Generator
    hospital: Generator
    deaths: Generator
    seed_groups: Generator
    uncertainty: Generator
    immunity: Generator
    intensive_care: Generator

    @classmethod
    def of(cls, seed: int, block: int) -> "Streams":
        seeds = np.random.SeedSequence(seed, spawn_key=(block,)).spawn(len(cls._fields))
        return cls(*map(np.random.default_rng, seeds))


class Community:
    """The state of one group of people in a block of runs. Counts are by [day, run]."""

    def __init__(
        self, scenario: Scenario, group: int, seeds: Counts, imported: Imported, streams: Streams
    ) -> None:
        all_groups = scenario.group_parameters
        parameters, runs = all_groups[group], seeds.shape[1]
        delays = Delays.of(parameters)
        self.parameters, self.seeds = parameters, seeds
        self._arrivals, self._vaccine = imported.arrivals, scenario.immunity
        self.infections, self.local, self.reported, self.patients, self.stays_ended = np.zeros(
            (5, *seeds.shape), seeds.dtype
        )
        self.isolated = np.zeros((len(seeds) + ages_infectious(parameters), runs), seeds.dtype)
        """The cases found on each day, with those booked for days to come, past the last too."""
        self.unprotected_so_far = np.zeros(runs, np.int64)
        self._size = scenario.group_sizes[group]
        self._saturates = scenario.focus == "beds"
        """The papers' equation overshoots a fast epidemic's peak, which matters most for beds."""
        kind = TimedSpread if parameters.is_timed else PlainSpread
        self.spread = kind(parameters, imported.force, streams.spread)
        self.susceptibles = (
            WithImmunity(scenario, group, runs, streams.spread, streams.immunity)
            if scenario.immunity.matters or scenario.response.acts
            else WithoutImmunity(scenario.group_sizes[group], runs, streams.spread)
        )
        self._testing = WaitingPool(self.isolated, parameters.reporting_delay, streams.reports)
        self._hospital = Hospital(imported.admissions, parameters, delays, streams.hospital)
        self._has_patients = any(each.hospital_share for each in all_groups)
        """Whether anyone, in any group, can need hospital.

        The groups share a random stream, so skipping one group's draws would change the others'.
        """
        self.unit = scenario.intensive_care and IntensiveCareUnit(
            scenario.intensive_care.share, np.zeros_like(seeds), streams.intensive_care
        )

    def advance(self, day: int, pressure: Floats) -> None:
        """One day of equation A1. `pressure` is C(t) times all infectiousness, by [type, run]."""
        total = pressure.sum(axis=0)
        if self._saturates:
            # Within a day, some of the pressure falls on people whom it has already infected.
            total = -self._size * np.expm1(-total / max(self._size, 1))
        unprotected, vaccinated, imported = self.susceptibles.infect(
            day, total, self.seeds[day], self._arrivals[day]
        )
        self.local[day] = new = unprotected if vaccinated is None else unprotected + vaccinated
        self.infections[day] = new + imported
        if np.count_nonzero(new):
            self._follow(day, unprotected, vaccinated, pressure)
        self.spread.end_day(day)
        self.reported[day] = self._testing.advance(day)
        self.stays_ended[day] = self._hospital.advance(day)
        self.patients[day] = patients = self._possible(self._hospital.waiting)
        if self.unit:
            self.unit.advance(day, self._hospital, patients)

    def _possible(self, patients: Counts) -> Counts:
        """Cap the number of patients at the group's size, if immunity wanes.

        With reinfection and very long stays, someone could otherwise be in two beds.
        """
        return np.minimum(patients, self._size) if self._vaccine.waning else patients

    def _follow(
        self, day: int, unprotected: Counts, vaccinated: Counts | None, pressure: Floats
    ) -> None:
        """Book what will come of the day's infections: their spread, reports and admissions."""
        self.unprotected_so_far += unprotected
        seeds = np.minimum(self.seeds[day], unprotected)
        infectiousness, clinical, isolated = self.spread.draw(unprotected, pressure, seeds)
        if vaccinated is not None and vaccinated.any():
            seeds = np.minimum(self.seeds[day] - seeds, vaccinated)
            others = self.spread.draw(vaccinated, pressure, seeds)
            infectiousness += (1 - self._vaccine.against_spread) * others.infectiousness
            clinical += self._hospital.not_spared(others.clinical, self._vaccine.against_severe)
            isolated += others.isolated
        self.spread.add(day, infectiousness)
        self._testing.book(day, isolated)
        if self._has_patients:
            self._hospital.admit_from(day, clinical)
