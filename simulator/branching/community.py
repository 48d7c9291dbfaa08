"""One group of people through an epidemic. Without groups, the whole population is one."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from simulator.branching.healthcare import Hospital, IntensiveCareUnit, WaitingPool
from simulator.branching.imports import Imported
from simulator.branching.infectiousness import Classes
from simulator.branching.susceptibles import WithImmunity, WithoutImmunity
from simulator.scenario.delays import Delays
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
        parameters, runs = scenario.group_parameters[group], seeds.shape[1]
        delays = Delays.of(parameters)
        self.parameters, self.seeds = parameters, seeds
        self.force, self._arrivals = imported.force, imported.arrivals
        self.infections, self.local, self.reported, self.patients, self.stays_ended = np.zeros(
            (5, *seeds.shape), seeds.dtype
        )
        self._rng, self._vaccine = streams.spread, scenario.immunity
        self._size = scenario.group_sizes[group]
        self._classes = Classes(parameters, delays)
        self.susceptibles = (
            WithImmunity(scenario, group, runs, streams.spread, streams.immunity)
            if scenario.immunity.matters
            else WithoutImmunity(scenario.group_sizes[group], runs, streams.spread)
        )
        self._testing = WaitingPool(
            np.zeros_like(seeds), parameters.reporting_delay, streams.reports
        )
        self._hospital = Hospital(imported.admissions, parameters, delays, streams.hospital)
        self.unit = scenario.intensive_care and IntensiveCareUnit(
            scenario.intensive_care.share, np.zeros_like(seeds), streams.intensive_care
        )

    def advance(self, day: int, pressure: Floats) -> None:
        """One day of equation A1, where `pressure` is C(t) times everyone's infectiousness."""
        unprotected, vaccinated, imported = self.susceptibles.infect(
            day, pressure, self.seeds[day], self._arrivals[day]
        )
        self.local[day] = new = unprotected if vaccinated is None else unprotected + vaccinated
        self.infections[day] = new + imported
        if new.any():
            self._follow(day, unprotected, vaccinated)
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

    def _follow(self, day: int, unprotected: Counts, vaccinated: Counts | None) -> None:
        """Book what will come of the day's infections: their spread, reports and admissions."""
        classes, rng, vaccine = self._classes, self._rng, self._vaccine
        people = rng.multinomial(unprotected, classes.shares)
        infectiousness = classes.infectiousness(people, rng)
        clinical = unprotected - people[:, Classes.SUBCLINICAL]
        if vaccinated is not None and vaccinated.any():
            others = rng.multinomial(vaccinated, classes.shares)
            infectiousness += (1 - vaccine.against_spread) * classes.infectiousness(others, rng)
            clinical += self._hospital.not_spared(
                vaccinated - others[:, Classes.SUBCLINICAL], vaccine.against_severe
            )
            people += others
        future = classes.future_force(infectiousness)
        ahead = self.force[day : day + len(future)]
        ahead += future[: len(ahead)]
        self._testing.book(day, people[:, Classes.ISOLATED :])
        self._hospital.admit_from(day, clinical)
