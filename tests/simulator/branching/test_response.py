import numpy as np
import pytest

from simulator import Scenario, preset, simulate, with_disease
from simulator.branching.engine import run_block
from simulator.validation.immunity import UNCONTROLLED
from simulator.wording.results import headline
from tests.support.statistics import assert_mean

SCHOOL = preset("measles-school")


@pytest.mark.parametrize("measure", ["exclusion", "clinic"])
def test_nothing_changes_until_the_measure_starts(measure):
    for seed in range(10):
        school = SCHOOL.replace(runs=1, seed=seed)
        without = run_block(school, 0)
        responding = run_block(school.replace(response={measure: {"after": 9}}), 0)
        days = np.flatnonzero(without.reported)[0] + 10
        assert np.array_equal(without.infections[:days], responding.infections[:days])


def test_with_a_perfect_vaccine_nobody_is_infected_while_the_unvaccinated_are_away():
    school = SCHOOL.replace(
        immunity=SCHOOL.immunity.replace(against_infection=1), response={"exclusion": {}}, runs=300
    )
    block = run_block(school, 0)
    days, first = np.arange(school.days)[:, None], (block.reported > 0).argmax(axis=0)
    assert not block.infections[days > first + 2].any()
    # All 75 who were not infected stay away from then until 21 days after the last report.
    last = (days * (block.reported > 0)).max(axis=0)
    away = (75 - block.infections.sum(axis=0)) * (last + 21 - first - 2)
    assert np.mean(block.days_excluded == away) > 0.99


def test_a_clinic_protects_its_share_of_those_who_are_left():
    """With R far above 1, everyone who is not protected is infected in the end."""
    school = SCHOOL.replace(
        immunity=SCHOOL.immunity.replace(vaccinated=0),
        onset_to_spread={"earliest": 5, "mean": 7, "sd": 1},
        isolated_infectiousness=1,
        r_clinical=40,
        dispersion=None,
        response={"clinic": {"after": 0, "uptake": 0.6}},
        runs=300,
    )
    assert_mean(run_block(school, 0).caught_locally.sum(axis=0), 499 * (1 - 0.6 * 0.97))


def test_second_doses_without_first_doses_protect_nobody():
    for doses in ([], [0, 0]):
        rollout = {"start": "2020-03-01", "doses": doses, "second_doses": [2_000_000] * 2}
        scenario = Scenario(immunity={"rollout": rollout})
        assert simulate(scenario).summary.r_eff == pytest.approx(simulate(Scenario()).summary.r_eff)


@pytest.mark.parametrize("disease", ["delta", "omicron"])
def test_a_question_about_beds_has_the_peak_of_continuous_time(disease):
    scenario = with_disease(UNCONTROLLED.replace(days=120, focus="beds"), disease)
    steps, time = 24, scenario.generation_time
    edges = (np.arange(30 * steps) + 0.5) / steps
    weights = scenario.r0 * np.diff(-np.expm1(-((edges / time.scale) ** time.shape)))
    force, infections, left = np.zeros(150 * steps), [], 1.0
    for step in range(120 * steps):
        infections.append(left * force[step] + 5e-6 * (step == 0))
        left -= infections[-1]
        force[step + 1 : step + 1 + len(weights)] += infections[-1] * weights
    peak = np.convolve(infections, np.ones(steps)).max() * scenario.population
    assert simulate(scenario).series["infections"].max() == pytest.approx(peak, rel=0.03)
    assert simulate(scenario.replace(focus="totals")).series["infections"].max() > 1.09 * peak


def test_either_side_of_an_r_of_one_the_headline_leads_with_the_size():
    town = Scenario(
        population=50_000, seeding={"infections": 1000}, timeline=[{"level": 1}], days=700
    )
    for transmission in (0.4, 0.43):
        scenario = town.replace(transmission={1: transmission})
        assert "the virus infects about" in headline(scenario, simulate(scenario).summary)


def test_people_who_are_excluded_while_incubating_infect_nobody():
    """One pupil in a hundred has a useless vaccine, so nearly all cases are sent home."""
    school = SCHOOL.replace(
        population=100_000,
        immunity=SCHOOL.immunity.replace(vaccinated=0.01, against_infection=0),
        response={"exclusion": {"after": 0}},
        days=40,
        runs=300,
    )
    block = run_block(school, 0)
    days, first = np.arange(school.days)[:, None], (block.reported > 0).argmax(axis=0)
    before, after = (block.caught_locally[when].sum() for when in (days <= first, days > first))
    # Had they stayed, each would have infected R0 times the 1% who are still there.
    assert after < before * school.r0 * 0.01 / 10
