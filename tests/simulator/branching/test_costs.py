import numpy as np
import pytest

from simulator import LOSS_TABLES, Scenario, preset, simulate, sweep
from simulator.branching.output import output_lost
from simulator.branching.resurgence import over_a_year, resurgence_of
from simulator.strategy.lockdown import cheapest_lockdown
from simulator.wording.costs import amount_lost
from tests.support.statistics import LIMIT

REAL = preset("nz-2020")


def test_the_real_plan_is_charged_from_the_day_that_levels_began():
    days_at_full_loss = 5 * 0.05 + 33 * 0.275 + 16 * 0.125 + 26 * 0.05
    lost = simulate(REAL).summary.costs.output_lost_percent
    assert lost == pytest.approx(100 * days_at_full_loss / 365)
    assert amount_lost(REAL, lost) == "NZ$10.9 billion"


def test_a_scenario_saved_before_there_were_costs_gets_its_own_economy():
    for name in ("nz-2020", "auckland-2021", "measles-school"):
        saved = preset(name).to_dict()
        del saved["economy"]
        assert Scenario.parse(saved) == preset(name)


def test_money_follows_the_people_and_the_part_of_the_economy():
    assert amount_lost(preset("auckland-2021"), 100) == "NZ$119 billion"  # 37.9% of 314.
    assert amount_lost(REAL.replace(population=500_000), 1) == "NZ$314 million"
    assert amount_lost(REAL.replace(population=None), 1) == amount_lost(Scenario(), 1) == "1.0%"


@pytest.mark.parametrize(
    "plan",
    [
        REAL.with_lockdown(10),
        REAL.with_lockdown(30).replace(economy={"losses": LOSS_TABLES["reserve-bank"]}),
        Scenario(population=20_000, timeline=[{"level": 4, "days": 14}, {"level": 1}], days=90),
    ],
    ids=["short", "another table", "no exact chance"],
)
def test_the_expected_cost_is_that_of_a_full_simulation(plan):
    year = over_a_year(plan).replace(runs=500, seed=7)
    losses = [output_lost(year, levels) for levels in simulate(year).levels]
    after_the_plan = output_lost(year, year.daily_levels) - output_lost(plan, plan.daily_levels)
    expected = simulate(plan).summary.costs.expected_output_lost_percent + after_the_plan
    error = np.std(losses) * np.sqrt(1 / 500 + 1 / 36)  # The shortcut has 36 runs a length.
    assert abs(expected - np.mean(losses)) < LIMIT * error


def test_too_short_and_too_long_both_cost_more():
    costs = sweep(REAL, [26, 39, 56]).frame()["expected_output_lost_percent"]
    assert costs[0] > costs[1] < costs[2]
    fast, slow = (cheapest_lockdown(REAL.replace(isolation_delay=d)) for d in (2.18, 6))
    assert 36 <= fast.lockdown_days < slow.lockdown_days <= 45


@pytest.mark.parametrize("name", ["plank-c", "no-lockdown", "lock-down-again", "measles-school"])
def test_there_is_no_expected_cost_without_a_lockdown_to_lift(name):
    assert resurgence_of(preset(name)) is None


def test_a_lockdown_that_is_sure_to_fail_is_never_called_the_cheapest():
    late = REAL.replace(timeline=[REAL.timeline[0].replace(days=53), *REAL.timeline[1:]])
    assert cheapest_lockdown(late).chance > 0.5
