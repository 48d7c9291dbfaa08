import tracemalloc

import pytest

from simulator import Scenario, preset, simulate
from simulator.branching.cost import exact_cost, simulation_cost
from simulator.branching.exact.elimination import exact_chances_by_length
from tests.support.costly import random_scenario

FAR_APART = {"start": "2020-03-01", "dated": [{"report": 0, "onset": day} for day in (-1095, 1095)]}


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


@pytest.mark.parametrize("seed", range(12))
def test_memory_stays_within_its_estimate(seed):
    scenario = random_scenario(seed, most_days=60).replace(runs=500)
    assert peak_megabytes(lambda: simulate(scenario)) <= simulation_cost(scenario).megabytes
    lengths = peak_megabytes(lambda: exact_chances_by_length(scenario, range(130)))
    assert lengths <= exact_cost(scenario, 130).megabytes


def test_imports_whose_onsets_are_years_apart_take_little_memory():
    scenario = Scenario(days=100, runs=500, seeding={"imports": FAR_APART})
    assert peak_megabytes(lambda: simulate(scenario)) < 60


def test_runs_that_only_estimate_the_chance_are_counted():
    real = preset()
    assert (
        simulation_cost(real.replace(population=50_000)).seconds > 5 * simulation_cost(real).seconds
    )
