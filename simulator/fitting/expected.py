"""The branching process's expected reported cases: equation A1 with each draw at its mean."""

from functools import lru_cache

import numpy as np

from simulator.branching.imports import draw_imports
from simulator.reproduction.theory import infections_by_age
from simulator.scenario.delays import report_delay
from simulator.scenario.scenario import Scenario
from simulator.values import Floats

_IMPORTS_SAMPLED = 100_000


def expected_curve(scenario: Scenario) -> "ExpectedCurve":
    """The scenario's `ExpectedCurve`, cached without regard to its seed and observed cases."""
    return _cached_curve(scenario.model_copy(update={"observed": None, "seed": 0}))


class ExpectedCurve:
    """Expected reported cases for one scenario's seeding and disease, under any transmission."""

    def __init__(self, scenario: Scenario) -> None:
        self._population = scenario.population
        self._by_age = infections_by_age(scenario)
        self._reported_by_lag = scenario.reported_share * report_delay(scenario)

        # Imported cases have too many kinds of dates for a formula, so average many draws of them.
        cases = scenario.seeding.imports.total if scenario.seeding.imports else 0
        runs = int(np.clip(_IMPORTS_SAMPLED // cases, 20, 2000)) if cases else 1
        even = scenario.replace(dispersion=None)
        imported = draw_imports(even, runs, np.random.default_rng(0))
        self._imported_force = imported.force.mean(axis=1)
        self._imported_reports = imported.reported.mean(axis=1)

    def reported(self, transmission: Floats, earlier: Floats) -> Floats:
        """Reports by [day, trial], from C(t) and from the infections before the first day."""
        lead, ages = len(earlier), len(self._by_age)
        padding = max(lead, ages)
        infections = np.zeros((padding + len(transmission), transmission.shape[1]))
        infections[padding - lead : padding] = earlier
        susceptible = np.maximum(self._population - earlier.sum(axis=0), 0)
        for day, control in enumerate(transmission, padding):
            force = self._by_age[:0:-1] @ infections[day - ages + 1 : day]
            force += self._imported_force[day - padding]
            infections[day] = susceptible * np.minimum(control * force / self._population, 1)
            susceptible -= infections[day]

        reported = np.empty_like(transmission)
        for day in range(padding, len(infections)):
            past = infections[max(day + 1 - len(self._reported_by_lag), 0) : day + 1]
            reported[day - padding] = self._reported_by_lag[len(past) - 1 :: -1] @ past
        reported += self._imported_reports[:, None]
        return reported


_cached_curve = lru_cache(maxsize=4)(ExpectedCurve)
