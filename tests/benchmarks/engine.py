"""The branching process, uncached, against the individual-based version."""

import copy
from unittest import mock

import numpy as np

from simulator import Scenario, preset, simulate, summarise
from simulator.branching.exact.elimination import exact_chance, exact_chances_by_length
from simulator.branching.imports import draw_imports
from tests.benchmarks.measuring import Row, peak_megabytes, seconds
from tests.support.individual import simulate_individuals

UNCONTROLLED_YEAR = Scenario(days=365, timeline=[{"level": 1}])


def drawing_imports_afresh():
    """The timings repeat seeds, whose imports the engine would otherwise recall."""
    return mock.patch("simulator.branching.engine.recall_or_draw_imports", draw_imports)


def engine_seconds(scenario, repeats=21):
    with drawing_imports_afresh():
        return seconds(lambda seed: simulate(scenario.replace(seed=seed)), repeats)


class Recorder:
    """A random generator that keeps every call made of it."""

    def __init__(self, rng, calls):
        self._rng, self._calls = rng, calls

    def __getattr__(self, name):
        def draw(*arguments):
            self._calls.append((name, copy.deepcopy(arguments)))
            return getattr(self._rng, name)(*arguments)

        return draw


def against_the_floor(scenario):
    """The floor is NumPy making the very same draws, with nothing else to do."""
    calls, rng, plain = [], np.random.default_rng(0), np.random.default_rng
    with mock.patch("numpy.random.default_rng", lambda seed: Recorder(plain(seed), calls)):
        simulate(scenario)

    def replay(_):
        for name, arguments in calls:
            getattr(rng, name)(*arguments)

    pairs = [(seconds(lambda _: simulate(scenario)), seconds(replay)) for _ in range(41)]
    engine, floor = np.median(pairs, axis=0)
    yield Row(
        "The same, against the floor",
        engine / floor,
        "times as long",
        1.5,
        baseline=f"drawing its random numbers: {1000 * floor:.1f} ms",
    )


def at_ten_times(real):
    """A steady trickle at Level 3 keeps every day busy, so that days are alike."""
    steady = Scenario(
        days=109, timeline=[{"level": 3}], transmission={3: 0.3}, seeding={"arrivals_per_day": 30}
    )
    larger = {
        "runs (`nz-2020`)": (real, {"runs": 500}),
        "days (a steady epidemic)": (steady, {"days": 1090}),
        "population (the uncontrolled year)": (UNCONTROLLED_YEAR, {"population": 50_000_000}),
    }
    for what, (scenario, change) in larger.items():
        before, after = (engine_seconds(each, 7) for each in (scenario, scenario.replace(**change)))
        yield Row(
            f"Ten times the {what}",
            after / before,
            "times as long",
            baseline=f"{1000 * before:.0f} ms",
        )


def exact(real):
    """Each repeat has another isolation delay, so that nothing about the imports is cached."""
    counted = seconds(lambda _: summarise(real.replace(runs=10_000)))
    baseline = f"counting 10,000 runs: {counted:.1f} s"
    scenarios = [real.replace(isolation_delay=2 + n / 100) for n in range(42)]
    one = seconds(lambda n: exact_chance(scenarios[n]), 21)
    yield Row("The exact chance of elimination", 1000 * one, "ms", 10, baseline=baseline)
    every = seconds(lambda n: exact_chances_by_length(scenarios[21 + n], range(91)), 21)
    yield Row(
        "The same, for every lockdown from 0 to 90 days",
        1000 * every,
        "ms",
        100,
        baseline=f"one at a time: {91_000 * one:.0f} ms",
    )


def with_immunity():
    """The one-group scenario is as long, and its trickle keeps every day as busy."""
    auckland = preset("auckland-2021")
    plain = Scenario(
        days=auckland.days,
        timeline=[{"level": 3}],
        transmission={3: 0.3},
        seeding={"arrivals_per_day": 60},
    )
    quiet = preset("nz-2020").replace(days=auckland.days)
    times = [[engine_seconds(each, 3) for each in (auckland, plain, quiet)] for _ in range(9)]
    ours, theirs, lighter = np.median(times, axis=0)
    baseline = f"one group, as many days, no immunity: {1000 * theirs:.0f} ms"
    yield Row("`auckland-2021`, 50 runs", ours / theirs, "times as long", 2, baseline=baseline)
    baseline = f"{1000 * lighter:.0f} ms; most of its futures end early"
    yield Row("The same, against `nz-2020`", ours / lighter, "times as long", 2, baseline=baseline)
    yield Row(
        "`measles-school`, with 1,000 runs for its chance",
        1000 * engine_seconds(preset("measles-school"), 5),
        "ms",
    )


def measure():
    real = preset("nz-2020")
    # The futures that run away after that would take the individual-based version many minutes.
    individual = seconds(lambda _: simulate_individuals(real.replace(days=106), 50))
    baseline = f"individual-based, to 8 June only: {individual:.1f} s"
    yield Row("`nz-2020`, 50 runs", 1000 * engine_seconds(real), "ms", 40, baseline=baseline)

    with drawing_imports_afresh():
        rows = list(against_the_floor(real))
    yield from rows
    yield from exact(real)
    yield from with_immunity()
    yield from at_ten_times(real)

    year = engine_seconds(UNCONTROLLED_YEAR)
    individual = 50 * seconds(lambda _: simulate_individuals(UNCONTROLLED_YEAR, 1))
    baseline = f"individual-based: {individual:,.0f} s (one run, times 50)"
    yield Row(
        "Uncontrolled year, 5 million people, 50 runs", 1000 * year, "ms", 120, baseline=baseline
    )
    yield Row(
        "The same, against individual-based", individual / year, "times faster", at_least=3000
    )

    start = "from simulator import preset, simulate"
    baseline = f"imports alone: {peak_megabytes(start):.0f} MB"
    for days in (real.days, 1095):
        peak = peak_megabytes(f"{start}\nsimulate(preset().replace(runs=1000, days={days}))")
        yield Row(
            f"Peak memory, `nz-2020`, 1,000 runs of {days:,} days",
            peak,
            "MB",
            300,
            baseline=baseline,
        )
