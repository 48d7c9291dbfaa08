"""Where two features meet, what is said must still be true."""

import datetime as dt
import re

import numpy as np
import pytest

from simulator import (
    GROUP_SETS,
    LOCK_DOWN_AGAIN,
    RULE_SETS,
    Behaviour,
    Cases,
    FitOptions,
    InputError,
    Scenario,
    by_group,
    calculate_r,
    case_free_curve,
    compare_rules,
    fit,
    forecast,
    preset,
    summarise,
    with_disease,
)
from simulator.branching.chance import Chance
from simulator.presets.rules import under_rules
from simulator.reproduction.theory import trend
from simulator.strategy.assumptions import low_and_high
from simulator.wording.comparison import chances_row
from simulator.wording.context import really_reported
from simulator.wording.questions import question_of
from simulator.wording.questions.base import Assessment
from simulator.wording.results import headline
from simulator.wording.settings import differences
from simulator.wording.strategy import case_free_sentence
from tests.support.command import as_json, refusal, take_control
from tests.support.words import finding_against, outlook

REAL, AUCKLAND = preset(), preset("auckland-2021")


def growing(rate):
    local = np.rint(200 * np.exp(rate * np.arange(70))).astype(int).tolist()
    return Cases(start=dt.date(2022, 1, 3), local=tuple(local), imported=(0,) * 70)


def said(words, scenario):
    return words(scenario, summarise(scenario))


def test_figures_per_head_need_a_population():
    unbounded = REAL.replace(population=None, groups=GROUP_SETS["unequal-access"], days=40)
    assert summarise(unbounded).groups == {}
    with pytest.raises(InputError, match="need a population"):
        by_group(unbounded)
    assert "million" not in said(outlook, preset("measles-school").replace(population=None, days=9))


def test_r_says_when_it_leaves_out_the_infected():
    cases = growing(0.02)
    assert "leaves out the immunity" in said(outlook, forecast(cases, population=200_000).scenario)
    assert "immunity" not in said(outlook, forecast(cases, population=10**8).scenario)
    notes = fit(cases, FitOptions(population=400_000, replicates=0)).notes
    assert any("no immunity" in note for note in notes)


def test_a_growing_epidemic_is_no_lockdown_and_a_lockdown_slows_it():
    measles = with_disease(Scenario(), "measles")
    fitted = fit(growing(0.03), FitOptions(replicates=0), measles).scenario
    assert 4 not in fitted.daily_levels
    assert trend(fitted, 4).r < trend(fitted, fitted.daily_levels[-1]).r


def test_strategy_warns_that_counts_cannot_judge_elimination(tmp_path):
    (file := tmp_path / "next.json").write_text(forecast(growing(-0.06)).scenario.to_json())
    assert "rough guide" in take_control("shortest", file, "--runs", "200", "--workers", "1").out


def test_rules_are_set_beside_dates_that_end_lockdown():
    summaries = compare_rules(preset("rules-containment").replace(runs=5, days=60), {})
    assert summaries["fixed dates"].days_at_level[4] == 28


def test_rules_do_not_start_a_lockdown_of_no_days():
    assert 4 not in under_rules(REAL.with_lockdown(0), RULE_SETS["hospitals"]).daily_levels


def test_real_figures_are_for_the_scenarios_own_days():
    cut = AUCKLAND.replace(days=21)
    assert "In fact" not in said(outlook, cut)
    assert really_reported(cut) == "622"
    assert "In fact there were 11,335" in said(outlook, AUCKLAND)


def test_a_changed_roll_out_is_not_called_the_real_one():
    immunity = AUCKLAND.immunity.replace(rollout=AUCKLAND.immunity.rollout.replace(ceiling=0.1))
    assert "vaccination rising to 10%" in said(
        headline, AUCKLAND.replace(immunity=immunity, days=30)
    )


def test_level_1_needs_no_lifting():
    curve = case_free_curve(REAL.replace(immunity={"vaccinated": 0.9}))
    assert "nothing to lift" in case_free_sentence(curve)


def test_a_slow_disease_is_followed_until_it_can_be_gone():
    slow = Scenario(r_clinical=0, timeline=[{"level": 4}], generation_time={"mean": 25, "sd": 20})
    assert case_free_curve(slow).days_to_95 == 0


@pytest.mark.parametrize("focus", ["elimination", "totals"])
def test_a_comparison_names_last_days_that_differ(focus):
    pair = [Scenario(days=days, focus=focus, r_clinical=0) for days in (40, 405)]
    words = question_of(*pair).comparison([Assessment(each, summarise(each)) for each in pair])
    assert "(to 9 April 2020)" in words
    assert "(to 9 April 2021)" in words


def test_a_change_is_about_the_headlines_chance():
    short, long = (REAL.replace(rules=LOCK_DOWN_AGAIN).with_lockdown(days) for days in (19, 33))
    before, after = (round(100 - 100 * summarise(x).extra_lockdown.share) for x in (short, long))
    moved = f"avoiding a second lockdown rises from about {before}% to about {after}%"
    assert moved in finding_against(short, long).headline


def test_an_unchanged_chance_does_not_hide_a_far_larger_epidemic():
    hopeless = preset("no-lockdown")
    found = finding_against(hopeless, hopeless.replace(timeline=[{"level": 1}]))
    assert found.headline.endswith("is still under 1%.")
    after, before = re.search(r"with ([\d,]+) deaths against ([\d,]+)", found.change).groups()
    assert int(after.replace(",", "")) > 1.2 * int(before.replace(",", ""))


def test_one_of_anything_is_singular():
    one, two = (Scenario(seeding={"infections": n}, isolation_delay=n) for n in (1, 2))
    assert sorted(differences([one, two]).values()) == [
        ["1 day", "2 days"],
        ["1 person", "2 people"],
    ]


def test_luck_is_no_difference():
    row = chances_row("", [Chance(100, 200), Chance(104, 200), Chance(160, 200)])
    assert row[2:] == ["about 52% (about the same)", "about 80% (30 points higher)"]


@pytest.mark.parametrize(
    "changes",
    [
        {"generation_time": {"longest": 60}},
        {"immunity": {"waning": {"vaccine": None}}},
        {"seeding": {"imports": {"start": "2020-03-01", "daily": [2, 1]}}},
    ],
)
def test_scenarios_that_differ_have_a_difference(changes):
    usual = Scenario(seeding={"imports": {"start": "2020-03-01", "daily": [1, 2]}})
    assert differences([usual, usual.replace(**changes)])


def test_ready_made_ages_take_the_diseases_severity(tmp_path):
    def deaths_per_infection(disease):
        scenario = with_disease(Scenario(days=150, timeline=[{"level": 1}]), disease)
        (file := tmp_path / "a.json").write_text(scenario.replace(hospital_capacity=None).to_json())
        flags = ["--groups", "schools-open", "--runs", "20", "--workers", "1"]
        oldest = as_json("groups", file, *flags)["groups"][-1]["per_100k"]
        return oldest["deaths"] / oldest["infections"]

    assert deaths_per_infection("flu-2009") < 0.0015
    assert deaths_per_infection("delta") == pytest.approx(0.0371 * 0.0131 / 0.0088, rel=0.02)


def test_a_lever_that_every_group_overrules_is_left_out():
    members = [{"name": name, "share": 0.5, "detection": 0.5} for name in "ab"]
    assert "Cases found" not in low_and_high(REAL.replace(groups={"members": members}))


def test_a_full_hospital_never_saves_lives():
    harmless = Scenario(fatality=0, fatality_without_bed=0, groups=GROUP_SETS["schools-open"])
    assert all(each.fatality_without_bed >= each.fatality for each in harmless.group_parameters)


def test_no_input_is_dropped():
    given = Scenario(generation_time={"mean": 5, "sd": 2, "longest": 60})
    assert given.quiet_days == 60
    assert "--save" in refusal("fit", "--sensitivity", "--save", "a.json")
    with pytest.raises(InputError, match="level must be"):
        calculate_r(Behaviour(), AUCKLAND, 5)


def test_an_unlucky_draw_of_a_safer_scenario_does_not_reach_the_sentence():
    assert "about 1 time in 8" in said(outlook, preset("lockdown-earlier"))
