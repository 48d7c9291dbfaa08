"""Tracing and spread timed from onset, against individuals in continuous time."""

import numpy as np
import pytest

from simulator import Scenario, r_eff, simulate, with_disease
from simulator.branching.exact.elimination import exact_chance
from tests.support import traced
from tests.support.scenarios import without_patients
from tests.support.statistics import assert_mean, assert_share

COVID = Scenario(isolated_infectiousness=0, population=None, timeline=[{"level": 1}])
SETTINGS = {
    "70% traced": COVID.replace(tracing={}),
    "90% traced in a day": COVID.replace(tracing={"share": 0.9, "delay": 1}),
    "leaky isolation, slow tracing": COVID.replace(
        isolated_infectiousness=0.4, isolation_delay=6, dispersion=None, tracing={"delay": 8}
    ),
    "Omicron": with_disease(COVID, "omicron").replace(tracing={}),
    "influenza, traced at once": with_disease(COVID, "flu-2009").replace(
        r_clinical=3.5, tracing={"share": 0.5, "delay": 0, "quarantined_infectiousness": 0}
    ),
    "SARS": with_disease(COVID, "sars").replace(isolation_delay=4.85, onset_to_spread={}),
    "SARS, traced": with_disease(COVID, "sars").replace(
        isolation_delay=8, onset_to_spread={}, tracing={"share": 0.3}
    ),
    "measles, home at the rash": with_disease(COVID, "measles").replace(
        r_clinical=3,
        isolation_delay=3,
        isolation_shape=100,
        onset_to_spread={"earliest": -1, "mean": 3, "sd": 2.3},
    ),
    "spread mostly before onset": COVID.replace(
        onset_to_spread={"earliest": -9, "mean": -1, "sd": 2.5}, tracing={"delay": 2}
    ),
}
each_setting = pytest.mark.parametrize("scenario", SETTINGS.values(), ids=SETTINGS)


@each_setting
def test_r_is_within_two_percent(scenario):
    r, _ = traced.r_and_found(scenario, np.random.default_rng(1))
    assert r_eff(scenario) == pytest.approx(r, rel=0.02)


@each_setting
def test_the_chance_of_an_outbreak(scenario):
    one_case = scenario.replace(seeding={"infections": 1}, days=300)
    grew = traced.outbreaks(scenario, np.random.default_rng(2), 8000, large=150)
    assert_share(grew, 1 - exact_chance(one_case).share)


@each_setting
def test_the_chance_of_elimination_by_individuals_by_runs_and_exactly(scenario):
    lockdown = scenario.replace(
        seeding={"infections": 8},
        timeline=[{"level": 2, "days": 15}, {"level": 4, "days": 16}, {"level": 2}],
        transmission={"4": 0.25},
        days=55 + scenario.quiet_days,
        runs=1500,
    )
    chance = exact_chance(lockdown).share
    assert 0.01 < chance < 0.97
    assert_share(traced.eliminated(lockdown, np.random.default_rng(3), 6000), chance)
    assert_share(simulate(without_patients(lockdown)).totals.eliminated, chance)


def test_tracing_finds_more_of_the_infections():
    """At R of 1 the epidemic's mix of types is that of the generations."""
    delta = COVID.replace(detection=0.45, isolation_delay=4, reporting_delay=0, tracing={})
    _, found = traced.r_and_found(delta, np.random.default_rng(4))
    steady = delta.replace(
        transmission={"1": 1 / r_eff(delta)}, seeding={"infections": 20_000}, days=140
    )
    series = simulate(steady).series
    late = {name: series[name][:, 70:].sum(axis=1) for name in ("reported", "infections")}
    assert found == pytest.approx(0.565, abs=0.005)
    assert np.mean(late["reported"] / late["infections"]) == pytest.approx(found, rel=0.02)
    weeks = series["infections"][:, 70:].reshape(50, 2, -1).sum(axis=2)
    assert_mean(weeks[:, 1] - weeks[:, 0], 0)
