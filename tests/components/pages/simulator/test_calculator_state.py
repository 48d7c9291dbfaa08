import pytest

from components.pages.simulator.calculator_state import CalculatorState
from components.view import View
from simulator import calculate_r, preset, with_r
from simulator.reproduction.theory import trend

REAL = preset("nz-2020")


def moved(state, scenario, **sliders):
    return state.after(state.form | sliders, scenario)


@pytest.mark.parametrize("level", [1, 2, 3, 4])
@pytest.mark.parametrize(
    "scenario",
    [
        REAL,
        preset("unequal-access"),
        REAL.replace(timeline=[{"level": n, "days": 9, "transmission": 2} for n in (1, 2, 3, 4)]),
    ],
)
def test_masks_take_their_share_off_the_chosen_levels_own_r(scenario, level):
    state, unchanged = moved(
        CalculatorState.opening(scenario), scenario, level=level, everywhere=False
    )
    assert unchanged == scenario
    _, masked = moved(state, scenario, masks=1)
    expected = [trend(scenario, n).r * (0.81 if n == level else 1) for n in (1, 2, 3, 4)]
    assert [trend(masked, n).r for n in (1, 2, 3, 4)] == pytest.approx(expected)


def test_habits_outlast_other_changes_but_not_a_new_r():
    state, scenario = moved(CalculatorState.opening(REAL), REAL, masks=0.5, tracing_share=0.4)
    slow = scenario.with_lockdown(9).replace(isolation_delay=6)
    for level in (3, 2):
        state, same = moved(state, slow, level=level)
        assert same == slow
        assert calculate_r(state.behaviour, slow).r == pytest.approx(trend(slow, level).r)
    assert (state.behaviour.masks, state.behaviour.isolation_delay) == (0.5, 6)
    state, _ = moved(state, with_r(slow, 2, 1.1))
    assert (state.behaviour.masks, calculate_r(state.behaviour, slow).r) == (0, pytest.approx(1.1))


def test_a_link_brings_the_sliders_back_so_that_masks_count_once():
    state, scenario = moved(CalculatorState.opening(REAL), REAL, masks=1)
    view = View.from_query(View(scenario, habits=state.to_save(scenario)).to_query())
    assert CalculatorState.opening(view.scenario, view.habits).form == state.form


def test_stages_with_their_own_r_change_in_proportion():
    stages = [{"level": 2, "days": 9, "transmission": 0.4}, {"level": 2, "days": 9}]
    scenario = REAL.replace(days=27, timeline=[*stages, {"level": 2, "transmission": 0.6}])
    _, masked = moved(CalculatorState.opening(scenario), scenario, masks=1)
    assert masked.daily_transmission[::9] == pytest.approx([0.81 * c for c in (0.4, 0.75, 0.6)])


def test_habits_apply_at_every_level_unless_asked_not_to():
    state, scenario = moved(CalculatorState.opening(REAL), REAL, masks=1, distancing=0.5)
    factor = 0.81 * 0.5 / 0.75  # Level 2 had 75% of the usual contacts, and now has half.
    assert scenario.daily_transmission == pytest.approx(
        [factor * c for c in REAL.daily_transmission]
    )
    _, undone = moved(state, scenario, masks=0, distancing=0.25)
    assert undone.daily_transmission == pytest.approx(REAL.daily_transmission)
