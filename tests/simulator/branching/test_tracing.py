"""Tracing and spread timed from onset, together with the engine's other features."""

import numpy as np
import pytest

from simulator import (
    GROUP_SETS,
    LOCK_DOWN_AGAIN,
    Behaviour,
    Game,
    InputError,
    Scenario,
    calculate_r,
    debrief,
    preset,
    r_eff,
    simulate,
    sweep,
    with_disease,
    with_r,
)
from simulator.branching.engine import run_block
from simulator.branching.exact.elimination import exact_chance
from simulator.reproduction.theory import trend
from tests.support.scenarios import SEEDINGS, SMALL, without_patients
from tests.support.statistics import assert_same_mean, assert_share

TRACED = SMALL.replace(tracing={"delay": 2}, isolated_infectiousness=0.2, r_clinical=4.2, runs=1000)
UNEQUAL = {
    "members": [
        {"name": "Found", "share": 0.7, "detection": 1, "isolation_delay": 1},
        {"name": "Missed", "share": 0.3, "detection": 0.1},
    ]
}
WITH = {
    **{name: {"seeding": each} for name, each in SEEDINGS.items()},
    "linked imports": {
        "seeding": SEEDINGS["imports with onsets"],
        "onset_to_spread": {"earliest": -4, "mean": 0.5, "sd": 2},
    },
    "groups": {"groups": UNEQUAL},
    "immunity": {"immunity": {"vaccinated": 0.4, "kind": "leaky"}, "r_clinical": 6},
}


@pytest.mark.parametrize("changes", WITH.values(), ids=WITH)
def test_the_exact_chance_agrees_with_the_runs(changes):
    scenario = TRACED.replace(**changes)
    chance = exact_chance(scenario).share
    assert 0.02 < chance < 0.98
    assert_share(simulate(without_patients(scenario)).totals.eliminated, chance)


@pytest.mark.parametrize("groups", [None, UNEQUAL, GROUP_SETS["unequal-access"]])
def test_the_engine_realises_the_r_and_the_growth_that_are_quoted(groups):
    large = TRACED.replace(
        groups=groups, population=None, seeding={"infections": 20_000}, runs=4, days=90
    )
    for r in (1, 1.25):
        scenario = with_r(large.replace(timeline=[{"level": 2}]), 2, r)
        infections = simulate(scenario).series["infections"].sum(axis=0)
        growth = np.polyfit(range(40), np.log(infections[50:]), 1)[0]
        assert trend(scenario, 2).r == pytest.approx(r)
        assert growth == pytest.approx(trend(scenario, 2).growth_rate, abs=0.0015)


def test_tracing_nobody_is_the_papers_model():
    ours, theirs = (run_block(SMALL.replace(tracing=each), 0) for each in ({"share": 0}, None))
    assert np.array_equal(ours.reported, theirs.reported)


def test_timed_imports_spread_as_timed_seeds_do():
    """A case whose onset is known infects as many, on average, as a clinical seed."""
    sars = with_disease(Scenario(detection=1, isolated_infectiousness=0, days=60), "sars")
    dated = [{"report": 25, "onset": 20, "isolation": 23, "count": 1000}]
    imported = sars.replace(seeding={"imports": {"start": sars.start, "dated": dated}})
    once = imported.replace(subclinical_share=0, timeline=[{"level": 1}], r_clinical=0.05, runs=200)
    fixed = once.replace(isolation_delay=3, isolation_shape=100)
    assert run_block(once, 0).caught_locally.sum(axis=0).mean() == pytest.approx(
        1000 * r_eff(fixed) / (1 - r_eff(once)), rel=0.06
    )


def test_a_capacity_lies_between_no_tracing_and_no_limit():
    base = TRACED.replace(timeline=[{"level": 2}], days=40, seeding={"infections": 100}, runs=300)

    def infections(tracing):
        return run_block(base.replace(tracing=tracing), 0).infections.sum(axis=0)

    none, some, plenty = (infections({"capacity": each}) for each in (0, 15, 10**6))
    assert_same_mean(none, infections(None))
    assert_same_mean(plenty, infections({}))
    assert none.mean() > 1.05 * some.mean() > 1.1 * plenty.mean()
    assert exact_chance(base.replace(tracing={"capacity": 15})) is None


def test_the_calculator_uses_the_same_arithmetic():
    scenario = Scenario(isolated_infectiousness=0, tracing={"share": 0.8, "delay": 1})
    habits = Behaviour.at_level(scenario, 1)
    assert habits.all_else == pytest.approx(1)
    assert calculate_r(habits, scenario).r == pytest.approx(r_eff(scenario))
    alone = Behaviour(isolation_effect=1, tracing_share=0.8, tracing_delay=1)
    isolating = scenario.replace(tracing=scenario.tracing.replace(quarantined_infectiousness=0))
    assert calculate_r(alone).r == pytest.approx(r_eff(isolating))


def test_rules_sweeps_and_play_all_feel_it():
    plain, traced = (preset().replace(tracing=each) for each in (None, {"delay": 1}))
    chances = [sweep(each, [26]).frame().elimination_chance[0] for each in (plain, traced)]
    assert chances[1] > chances[0] + 0.2
    again = [each.with_lockdown(26).replace(rules=LOCK_DOWN_AGAIN) for each in (plain, traced)]
    assert simulate(again[1]).summary.extra_lockdown.share < 0.7 * (1 - chances[0])
    games = [Game(story="own", scenario=each).play(4, 3).play(1) for each in (plain, traced)]
    assert debrief(games[1]).infections.sum() < debrief(games[0]).infections.sum()


def test_isolation_stops_sars_and_measles():
    """The first figures are from a separate trial in continuous time."""
    sars = with_disease(Scenario(detection=1, isolated_infectiousness=0), "sars")
    ours = [r_eff(sars.replace(isolation_delay=days)) for days in (0, 1, 2.18, 4.85)]
    assert ours == pytest.approx([0.29, 0.58, 1.03, 1.68], abs=0.01)
    assert (
        simulate(preset("measles-school").replace(isolation_delay=0)).summary.outbreak.share < 0.01
    )


def test_a_new_generation_time_takes_over_from_spread_timed_from_onset():
    school = preset("measles-school")
    assert school.replace(generation_time={"mean": 15, "sd": 5}).onset_to_spread is None
    assert school.replace(generation_time=school.generation_time) == school


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"onset_to_spread": {"earliest": 4, "mean": 3}}, "later than the earliest"),
        ({"onset_to_spread": {"earliest": -20, "mean": -8}}, "after infection"),
        ({"tracing": {}, "generation_time": {"mean": 25, "sd": 20}}, "within 60 days"),
        ({"onset_to_spread": {"mean": 30, "sd": 15}, "incubation": {"mean": 60, "sd": 9}}, "120"),
    ],
)
def test_what_cannot_be_followed_is_refused(fields, why):
    with pytest.raises(InputError, match=why):
        Scenario.parse(fields)
