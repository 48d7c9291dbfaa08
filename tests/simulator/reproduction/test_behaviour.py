import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import (
    Behaviour,
    InputError,
    Scenario,
    calculate_r,
    preset,
    simulate,
    with_r,
)
from simulator.reproduction.theory import trend
from tests.support.traced import r_and_found

MEASURES = [
    "distancing",
    "hygiene",
    "masks",
    "isolation_share",
    "isolation_effect",
    "tracing_share",
]


@pytest.mark.parametrize("name", ["nz-2020", "plank-e", "unequal-access"])
@pytest.mark.parametrize("level", [1, 2, 3, 4])
def test_presets_give_each_levels_r(name, level):
    scenario = preset(name)
    expected = trend(scenario, level).r
    assert calculate_r(Behaviour.at_level(scenario, level), scenario).r == pytest.approx(expected)


@pytest.mark.parametrize(
    ("fields", "factor"),
    [
        ({"hygiene": 1}, 0.84),
        ({"masks": 1}, 0.81),
        ({"distancing": 0.74}, 0.26),
        ({"season": 0.2}, 1.2),
    ],
)
def test_each_habit_has_its_published_effect(fields, factor):
    assert calculate_r(Behaviour(**fields)).r == pytest.approx(factor * calculate_r(Behaviour()).r)


@given(st.dictionaries(st.sampled_from(MEASURES), st.floats(0, 1)), st.sampled_from(MEASURES))
def test_doing_more_never_raises_r(fields, measure):
    before = calculate_r(Behaviour(**fields))
    assert calculate_r(Behaviour(**fields | {measure: 1})).r <= before.r + 1e-12
    assert list(before.steps.values())[-1] == before.r


def test_tracing_follows_contacts_of_contacts():
    tracing = {"share": 0.9, "delay": 1.5, "quarantined_infectiousness": 0.2}
    individuals = Scenario(isolated_infectiousness=0.2, tracing=tracing)
    r, _ = r_and_found(individuals, np.random.default_rng(1))
    behaviour = Behaviour(tracing_share=0.9, tracing_delay=1.5, isolation_effect=0.8)
    assert calculate_r(behaviour).r == pytest.approx(r, rel=0.02)


def test_an_r_that_the_groups_put_out_of_reach_is_refused():
    with pytest.raises(InputError, match=r"r must be from 0\.\d+ to"):
        with_r(preset("unequal-access"), 4, 0.1)


@pytest.mark.parametrize("name", ["nz-2020", "unequal-access"])
def test_an_r_that_is_applied_to_a_level_is_the_r_that_it_has(name):
    scenario = with_r(preset(name).replace(runs=1), level=2, r=1.1)
    assert simulate(scenario).summary.r_eff[2] == pytest.approx(1.1)
