import pytest

from simulator import (
    DISEASES,
    GROUP_SETS,
    PRESETS,
    InputError,
    Scenario,
    coverage_needed,
    preset,
    simulate,
    with_disease,
)
from simulator.presets.new_zealand import comparable_observed
from simulator.reproduction.theory import trend
from simulator.strategy.coverage import with_coverage
from simulator.wording.immunity import coverage_sentence
from tests.support.calibration import AUCKLAND, calibrated
from tests.support.command import as_json, take_control


@pytest.mark.parametrize("name", DISEASES)
def test_a_disease_gives_any_preset_its_own_figures(name):
    disease = DISEASES[name]
    for each in PRESETS.values():
        scenario = with_disease(each.scenario, name)
        assert scenario.r0 == pytest.approx(disease.r0.value, rel=1e-4)
        assert scenario.admitted_share == pytest.approx(disease.admitted.value, rel=1e-4)


def test_the_original_virus_is_the_default():
    assert with_disease(with_disease(Scenario(), "SARS"), "covid-19") == Scenario()


def test_another_disease_keeps_ones_own_vaccine_but_not_the_last_ones_severity_or_cases():
    vaccinated = preset().replace(
        immunity={"vaccinated": 0.5, "against_spread": 0.1}, groups=GROUP_SETS["schools-open"]
    )
    measles = with_disease(vaccinated, "measles")
    assert measles.immunity == vaccinated.immunity
    assert {each.fatality for each in measles.group_parameters} == {0.0025}
    assert comparable_observed(measles) is None
    assert with_disease(preset("auckland-2021"), "measles").immunity.against_infection == 0.97


@pytest.mark.parametrize("delay", ["generation_time", "incubation"])
def test_a_delay_may_be_given_by_its_moments(delay):
    given = getattr(Scenario.parse({delay: {"mean": 14.2, "sd": 9.6}}), delay)
    assert (given.mean, given.sd) == pytest.approx((14.2, 9.6), rel=1e-3)
    longer = getattr(Scenario.parse({delay: given.to_dict() | {"mean": 20}}), delay)
    assert (longer.mean, longer.sd) == pytest.approx((20, 9.6), rel=1e-3)
    with pytest.raises(InputError, match=f"{delay}.sd must be from"):
        Scenario.parse({delay: {"mean": 2, "sd": 9}})
    with pytest.raises(InputError, match=f"{delay}.mean must be a number"):
        Scenario.parse({delay: {"mean": "soon"}})


def test_a_slow_disease_needs_more_quiet_days():
    slow = Scenario(r_clinical=0, days=50, generation_time={"shape": 1.51, "scale": 15.74})
    assert slow.quiet_days == 57
    chances = [simulate(slow.replace(days=days)).summary.chance.share for days in (57, 58)]
    assert chances == [0, 1]
    assert Scenario(generation_time={"shape": 1, "scale": 12}).quiet_days == 30


def test_aucklands_calibrated_values_are_the_least_squares_fit():
    seeds, *transmissions = calibrated()
    assert AUCKLAND.seeding.infections == round(seeds)
    stored = [stage.transmission for stage in AUCKLAND.timeline[1:]]
    assert stored == pytest.approx(transmissions, abs=0.0006)


@pytest.mark.parametrize(
    "changes", [{}, {"immunity": {"immune": 0.2}, "groups": GROUP_SETS["schools-open"]}]
)
def test_the_coverage_needed_brings_r_to_1(changes):
    scenario = Scenario(**changes)
    first, *_, lockdown = coverage_needed(scenario)
    assert trend(with_coverage(scenario, first.needed), 1).r == pytest.approx(1)
    assert lockdown.needed == 0


def test_a_weak_vaccine_is_never_enough():
    found = coverage_needed(with_disease(Scenario(), "omicron"))
    assert coverage_sentence(found).startswith("No coverage is enough at Levels 1 and 2.")


def test_the_commands_take_a_disease():
    assert as_json("diseases")["measles"]["sources"]["Hospital stay"] == "Assumption"
    assert "Lipsitch 2003" in take_control("diseases").out
    assert as_json("run", "--disease", "delta", "--summary")["scenario"]["hospital_stay"] == 8
    assert as_json("coverage", "--preset", "measles-school")["rows"][0]["needed"] > 0.85
    usual, flu = (
        as_json("estimate", "--method", "renewal", *x) for x in ([], ["--disease", "flu-2009"])
    )
    assert usual["windows"] != flu["windows"]
