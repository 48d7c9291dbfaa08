import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import (
    GROUP_SETS,
    Behaviour,
    InputError,
    Scenario,
    calculate_r,
    preset,
    simulate,
    with_r,
)
from simulator.branching.engine import run_block
from simulator.branching.ensemble import series_of
from simulator.branching.exact.elimination import exact_chance
from simulator.branching.summarising import summarise
from simulator.reproduction.theory import trend, trend_on
from simulator.scenario.protection import protection
from tests.support.scenarios import SEEDINGS, scenarios, with_rough_chances, without_patients
from tests.support.statistics import LIMIT, assert_mean, assert_same_mean

AGES = GROUP_SETS["schools-closed"]
VACCINATED = {"immune": 0.1, "vaccinated": 0.5}
CAMPAIGN = {"rollout": {"start": "2020-03-08", "weekly_share": 0.1, "delay": 7}}
COHORT = Scenario(r_clinical=0, days=150, runs=200, seeding={"infections": 100_000})


@given(scenarios, st.integers(1, 60), st.sampled_from(["leaky", "all-or-nothing"]))
def test_days_before_a_campaign_stay_identical(scenario, day, kind):
    without = scenario.replace(immunity=None, response=None, focus="elimination")
    rollout = {"start": scenario.date(day), "delay": 0, "weekly_share": 1}
    campaign = without.replace(immunity={"kind": kind, "rollout": rollout})
    before, after = run_block(without, 0), run_block(campaign, 0)
    for name in series_of(without):
        np.testing.assert_array_equal(getattr(before, name)[:day], getattr(after, name)[:day])


@pytest.mark.parametrize("kind", ["all-or-nothing", "leaky"])
def test_the_engine_realises_the_r_that_is_shown(kind):
    """Under R = 1, each seed's total is a geometric series in its own and later cases' spread."""
    scenario = Scenario(
        timeline=[{"level": 3}],
        population=2 * 10**9,
        seeding={"infections": 10_000},
        runs=400,
        immunity=VACCINATED | {"kind": kind},
    )
    r = trend(scenario, 3).r
    assert r == pytest.approx(trend(Scenario(), 3).r * (0.4 + 0.5 * 0.3 * 0.5))
    assert_mean(simulate(scenario).series["infections"].sum(axis=1), 10_000 / (1 - r))


def test_a_vaccine_keeps_the_infected_out_of_hospital():
    series = simulate(COHORT.replace(immunity=VACCINATED, hospital_capacity=None)).series
    at_usual_risk = (0.4 + 0.15 * 0.2) / 0.55
    assert_mean(series["hospital"].sum(axis=1) / 100_000, 0.67 * 0.078 * 10 * at_usual_risk)
    assert_mean(series["deaths"].sum(axis=1) / 100_000, 0.0088 * at_usual_risk)


def test_a_roll_out_starts_after_its_delay_and_stops_at_its_ceiling():
    coverage = protection(Scenario(immunity=CAMPAIGN | {"vaccinated": 0.2})).coverage[:, 0]
    assert coverage[[0, 13, 20, 27, -1]] == pytest.approx([0.2, 0.2, 0.3, 0.4, 0.9])


def test_groups_are_vaccinated_in_their_order():
    rollout = CAMPAIGN["rollout"] | {"order": ["60 and over"]}
    scenario = Scenario(groups=AGES, immunity={"rollout": rollout})
    coverage = protection(scenario).coverage
    young, middle, old = coverage.T
    assert np.array_equal(young, middle)
    assert not young[old < 0.9].any()
    assert coverage[41] @ scenario.group_sizes / scenario.population == pytest.approx(0.4)
    deaths = [summarise(each).mean_deaths for each in (scenario, scenario.replace(immunity=None))]
    assert deaths[0] <= deaths[1]


def test_an_order_must_name_real_groups_and_follows_a_change_of_them():
    immunity = {"rollout": CAMPAIGN["rollout"] | {"order": ["60 and over"]}}
    with pytest.raises(InputError, match="order names “60 and over”"):
        Scenario.parse({"immunity": immunity})
    scenario = Scenario(groups=AGES, immunity=immunity)
    assert scenario.with_groups(GROUP_SETS["schools-open"]).immunity == scenario.immunity
    assert scenario.with_groups(GROUP_SETS["unequal-access"]).immunity.rollout.order == ()


def test_aucklands_doses_add_up_to_the_ministrys_totals():
    scenario = preset("auckland-2021")
    expected = (0.65 * 3_975_153 + 0.35 * 3_855_399) / 5_112_280
    assert protection(scenario).coverage[-1, 0] == pytest.approx(expected)


def test_those_who_are_dosed_while_immune_keep_the_vaccine():
    rollout = {"start": "2020-03-01", "weekly_share": 1, "ceiling": 0.8, "delay": 0}
    immunity = {"immune": 0.6, "rollout": rollout, "waning": {"vaccine": None, "infection": 30}}
    susceptible = protection(Scenario(days=500, immunity=immunity)).susceptible
    assert susceptible[-1, 0] == pytest.approx(1 - 0.8 * 0.7, abs=1e-6)


def test_an_infection_is_no_booster():
    """Protecting 30% for good is the same as having 30% fewer people, each met 30% less."""

    def third_year(immunity, **fields):
        scenario = Scenario(
            days=1095,
            runs=20,
            timeline=[{"level": 1}],
            seeding={"arrivals_per_day": 1},
            immunity=immunity | {"waning": {"vaccine": None, "infection": 90}},
            **fields,
        )
        return run_block(scenario, 0).infections[730:].sum(axis=0)

    vaccine = {"vaccinated": 1, "against_infection": 0.3, "against_spread": 0}
    assert_same_mean(
        third_year(vaccine, population=50_000, r_clinical=6),
        third_year({}, population=35_000, r_clinical=4.2),
    )


def test_doses_need_a_population():
    with pytest.raises(InputError, match="doses need a population"):
        preset("auckland-2021").replace(population=None)


@with_rough_chances
def test_waning_restores_r_and_brings_reinfection():
    waning = Scenario(timeline=[{"level": 1}], days=1000, immunity={"vaccinated": 1, "waning": {}})
    left = trend_on(waning, 270).r / trend(Scenario(), 1).r
    assert left == pytest.approx(1 - 0.85 / np.e, abs=0.002)
    assert (
        simulate(waning.replace(runs=5, seeding={"arrivals_per_day": 1})).summary.infections.low
        > waning.population
    )


@pytest.mark.parametrize("seeding", ["first day", "earlier", "trickle", "daily imports"])
@pytest.mark.parametrize(
    "changes",
    [
        {
            "immunity": {
                "vaccinated": 0.3,
                "kind": "leaky",
                "against_infection": 0.2,
                "against_spread": 0.9,
            }
        },
        {"immunity": CAMPAIGN | {"immune": 0.2, "waning": {"vaccine": 60}}, "groups": AGES},
    ],
    ids=["leaky", "a campaign"],
)
def test_the_exact_chance_takes_immunity_into_account(seeding, changes):
    timeline = [{"level": 2, "days": 12}, {"level": 3}]
    scenario = Scenario(days=80, runs=3000, timeline=timeline, seeding=SEEDINGS[seeding], **changes)
    chance = exact_chance(scenario).share
    assert chance > exact_chance(scenario.replace(immunity=None)).share
    error = np.sqrt(chance * (1 - chance) / scenario.runs)
    counted = summarise(without_patients(scenario)).elimination.share
    assert counted == pytest.approx(chance, abs=LIMIT * error)


def test_burning_through_the_few_who_are_at_risk_is_not_elimination():
    fierce = Scenario(r_clinical=40, timeline=[{"level": 1}], transmission={1: 3}, days=300)
    summary = simulate(
        fierce.replace(immunity={"immune": 0.97}, seeding={"infections": 99})
    ).summary
    assert summary.infections.high < 0.05 * fierce.population
    assert (summary.outcome, summary.elimination.hits) == ("outbreak", 0)


@pytest.mark.parametrize("groups", [None, AGES])
def test_the_calculator_and_with_r_count_immunity_once(groups):
    scenario = Scenario(immunity=CAMPAIGN | VACCINATED, groups=groups)
    breakdown = calculate_r(Behaviour.at_level(scenario, 3), scenario, 3)
    assert breakdown.r == pytest.approx(trend(scenario, 3).r)
    assert breakdown.steps["Immunity"] < 0.4 * breakdown.r0
    assert trend(with_r(scenario, 3, 0.8), 3).r == pytest.approx(0.8)


def test_the_immune_and_the_vaccinated_are_different_people():
    with pytest.raises(InputError, match="vaccinated must be at most the 70% who are not"):
        Scenario.parse({"immunity": {"immune": 0.3, "vaccinated": 0.8}})


def test_intensive_care_is_its_share_of_patients_and_changes_nothing_else():
    usual, tracked = (
        simulate(COHORT.replace(intensive_care=x)).series for x in (None, {"share": 0.3})
    )
    assert all(np.array_equal(usual[name], tracked[name]) for name in usual)
    assert_mean(tracked["intensive_care"].sum(axis=1) / usual["hospital"].sum(axis=1), 0.3)


def test_a_rule_can_watch_intensive_care():
    rules = {
        "up": {"signal": "intensive_care", "threshold": 10, "steps": 3},
        "minimum_stay": 0,
        "decision_delay": 0,
    }
    with pytest.raises(InputError, match="needs intensive care"):
        Scenario.parse({"rules": rules})
    ensemble = simulate(Scenario(timeline=[{"level": 1}], days=90, rules=rules, intensive_care={}))
    full = (ensemble.series["intensive_care"] >= 10).argmax(axis=1)
    assert full.all()
    assert np.array_equal((ensemble.levels == 4).argmax(axis=1), full + 1)
