"""Tracing beside the plain engine, and the two doors whose chance must be simulated."""

import numpy as np

from simulator import Scenario, preset, simulate
from simulator.branching.engine import run_block
from tests.benchmarks.engine import engine_seconds
from tests.benchmarks.measuring import Row, seconds


def measure():
    steady = Scenario(timeline=[{"level": 3}], population=None, seeding={"arrivals_per_day": 30})
    for name, scenario in {"`nz-2020`": preset(), "A steady epidemic": steady}.items():
        plain, traced = (engine_seconds(scenario.replace(tracing=each)) for each in (None, {}))
        baseline = f"without: {1000 * plain:.0f} ms"
        yield Row(
            f"{name} with tracing, 50 runs", traced / plain, "times as long", 4, baseline=baseline
        )
    # The runs alone, since the larger epidemic has no exact chance and so needs more of them.
    # The two take turns, so that a change in the machine's speed falls on both.
    sizes = [steady.replace(tracing={}, seeding={"arrivals_per_day": n}) for n in (30, 300_000)]
    turns = [
        [seconds(lambda _, each=each: run_block(each, 0)) for each in sizes] for _ in range(15)
    ]
    few, many = np.median(turns, axis=0)
    what = "The same, with 10,000 times the cases"
    yield Row(what, many / few, "times as long", 1.5, baseline=f"{1000 * few:.0f} ms")

    school, town = preset("measles-school"), preset("your-town")

    def with_and_without(repeat):
        changed = school.replace(isolation_delay=3 + repeat / 100)
        simulate(changed)
        simulate(changed.replace(response={"exclusion": {}, "clinic": {}}))

    yield Row("The school, with and without a response", seconds(with_and_without, 7), "s", 0.5)
    yield Row(
        "The town", seconds(lambda n: simulate(town.replace(population=10**5 + n)), 7), "s", 0.5
    )
