import hashlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import LOCK_DOWN_AGAIN, MODEL_VERSION, Scenario, preset, r_eff, simulate
from simulator.branching.engine import run_block
from simulator.branching.ensemble import series_of
from tests.support.scenarios import levels, scenarios, with_rough_chances
from tests.support.statistics import assert_mean

NO_SPREAD = Scenario(r_clinical=0, days=150, runs=200, seeding={"infections": 100_000})


def assert_same_days(first, second, days):
    ours, theirs = run_block(first, 0), run_block(second, 0)
    for name in series_of(first):
        np.testing.assert_array_equal(getattr(ours, name)[:days], getattr(theirs, name)[:days])


@with_rough_chances
@given(scenarios, st.integers(1, 40))
def test_a_longer_horizon_only_adds_days(scenario, more):
    assert_same_days(scenario, scenario.replace(days=scenario.days + more), scenario.days)


@given(scenarios, st.integers(1, 50), levels)
def test_changing_the_future_leaves_the_past(scenario, day, level):
    past = [{"level": each, "days": 1} for each in scenario.daily_levels[: min(day, 49)]]
    assert_same_days(scenario, scenario.replace(timeline=[*past, {"level": level}]), len(past))


def test_a_shorter_lockdown_changes_nothing_until_it_ends():
    real = preset("nz-2020")
    shorter = real.replace(timeline=[real.timeline[0], {"level": 4, "days": 14}, {"level": 1}])
    assert_same_days(real, shorter, 45)
    before, after = (simulate(each).series["infections"][:, 45].sum() for each in (real, shorter))
    assert after > 2 * before


@with_rough_chances
@given(scenarios)
def test_counts_are_possible(scenario):
    series = simulate(scenario).series
    infected = series["infections"].astype(np.int64).cumsum(axis=1)
    assert all(counts.min() >= 0 for counts in series.values())
    assert infected.max() <= scenario.population or scenario.immunity.waning
    assert (series.get("intensive_care", 0) <= series["hospital"]).all()
    if not scenario.seeding.imports:
        assert (series["reported"].cumsum(axis=1) <= infected).all()
        assert (series["hospital"] + series["deaths"].cumsum(axis=1) <= infected).all()


def test_a_huge_and_fierce_epidemic_stops_at_the_population():
    fierce = Scenario(
        population=2 * 10**9, r_clinical=20, timeline=[{"level": 1}], transmission={1: 10}
    )
    assert simulate(fierce).summary.infections == (2e9, 2e9, 2e9)


def test_seeds_count_on_the_first_day():
    assert (simulate(Scenario()).series["infections"][:, 0] == 20).all()


def test_one_cohort_matches_the_closed_forms():
    series = {name: counts / 100_000 for name, counts in simulate(NO_SPREAD).series.items()}
    assert_mean(series["reported"].sum(axis=1), 0.67 * 0.75)
    assert_mean(series["hospital"].sum(axis=1), 0.67 * 0.078 * 10)
    for name, mean_delay in {"reported": 5.51 + 2.18 + 3.48, "deaths": 5.51 + 10}.items():
        counts = simulate(NO_SPREAD.replace(hospital_capacity=10**6)).series[name]
        assert_mean(counts @ np.arange(150) / counts.sum(axis=1), mean_delay, name)


@pytest.mark.parametrize(("beds", "fatality"), [(10**6, 0.0088), (0, 0.0165)])
def test_fatality_rises_without_beds(beds, fatality):
    deaths = simulate(NO_SPREAD.replace(hospital_capacity=beds)).series["deaths"]
    assert_mean(deaths.sum(axis=1) / 100_000, fatality)


def test_with_beds_for_half_the_patients_fatality_is_halfway():
    patients = round(20_000 * 0.67 * 0.078 * 10)
    steady = NO_SPREAD.replace(
        seeding={"arrivals_per_day": 20_000}, hospital_capacity=patients // 2
    )
    deaths = simulate(steady).series["deaths"][:, 100:]
    assert_mean(deaths.mean(axis=1) / 20_000, (0.0088 + 0.0165) / 2)


@pytest.mark.parametrize("isolation_delay", [0, 2.18, 6])
def test_the_engine_realises_equation_a4(isolation_delay):
    """Below R = 1, each seed leads to 1 / (1 - R) infections in all."""
    scenario = Scenario(
        isolation_delay=isolation_delay,
        isolated_infectiousness=0.1,
        timeline=[{"level": 4}],
        population=2 * 10**9,
        seeding={"infections": 10_000},
        runs=400,
    )
    totals = simulate(scenario).series["infections"].sum(axis=1)
    assert_mean(1 - 10_000 / totals, r_eff(scenario, 0.15))


def test_imports_are_reported_on_their_real_dates_and_quarantine_stops_their_spread():
    imports = {"start": "2020-02-28", "daily": [9, 9, 4, 0, 30], "quarantine_from": "2020-01-01"}
    ensemble = simulate(Scenario(timeline=[{"level": 1}], days=20, seeding={"imports": imports}))
    assert (ensemble.series["reported"] == [4, 0, 30] + [0] * 17).all()
    assert_mean(ensemble.series["infections"].sum(axis=1), 34 / 0.67)
    assert ensemble.summary.elimination_probability == 1


def test_hospital_settings_change_no_infection_or_report():
    usual, other = (simulate(Scenario(hospital_share=share)).series for share in (0.078, 0.2))
    assert np.array_equal(usual["infections"], other["infections"])
    assert np.array_equal(usual["reported"], other["reported"])
    assert other["hospital"].sum() > 2 * usual["hospital"].sum()


def test_seeds_and_blocks_give_different_futures():
    first, second = (
        simulate(Scenario(runs=1000, days=25, seed=n)).series["infections"] for n in (1, 2)
    )
    assert len(np.unique(np.vstack([first, second]), axis=0)) == 2000


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "a789a4ab477b67bb"),
        ({"isolation_delay": 6, "rules": LOCK_DOWN_AGAIN}, "c8c37f92ae6eec23"),
    ],
)
def test_results_change_only_with_the_model_version(changes, expected):
    """If this fails on purpose, raise MODEL_VERSION and record the new fingerprint."""
    scenario = preset("nz-2020").replace(hospital_share=0.078, hospital_stay=10, **changes)
    series = simulate(scenario).series.values()
    fingerprint = hashlib.sha256(np.array(list(series), "<i4").tobytes()).hexdigest()[:16]
    assert (MODEL_VERSION, fingerprint) == (3, expected)


@pytest.mark.parametrize(
    ("dates", "spread"),
    [
        ({"arrival": -40, "onset": 0, "isolation": 40}, 3),
        ({"arrival": -40, "onset": 0, "isolation": -40}, 3 * 0.65),
        ({"onset": 0, "isolation": 40}, 3),
        ({"arrival": 40, "onset": 0}, 0),
    ],
    ids=["never isolated", "isolated throughout", "no arrival date", "arrives recovered"],
)
def test_an_imported_cases_real_dates_decide_its_spread(dates, spread):
    imports = {"start": "2020-04-10", "dated": [{"report": 41, "count": 500, **dates}]}
    scenario = Scenario(
        timeline=[{"level": 4}],
        transmission={4: 0.01},
        subclinical_share=0,
        seeding={"imports": imports},
        runs=300,
    )
    local = simulate(scenario).series["infections"].sum(axis=1) - 500
    assert_mean(local, 500 * spread * 0.01 / (1 - r_eff(scenario, 0.01)))


@pytest.mark.parametrize("policy", [{"isolation_delay": 6}, {"reporting_delay": 9}])
def test_a_policy_does_not_move_when_imports_were_infected(policy):
    """With no spread, all that is left is the imports' own history."""
    real = preset("nz-2020").replace(r_clinical=0)
    assert_same_days(real, real.replace(**policy), real.days)


@pytest.mark.parametrize("delay", ["isolation_delay", "reporting_delay"])
def test_the_imports_own_delays_date_them(delay):
    def mean_day(days):
        imports = {"start": "2020-06-01", "dated": [{"report": 0, "count": 200}], delay: days}
        counts = simulate(NO_SPREAD.replace(seeding={"imports": imports})).series["infections"]
        return counts @ np.arange(150) / counts.sum(axis=1)

    assert_mean(mean_day(2) - mean_day(6), 4)
