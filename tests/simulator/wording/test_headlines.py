"""Headlines name their cause, and nothing on the page contradicts them."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import (
    GROUP_SETS,
    PRESETS,
    RULE_SETS,
    Behaviour,
    preset,
    simulate,
    with_disease,
    with_r,
)
from simulator.branching.ensemble import simulate_locking_down_again
from simulator.branching.resurgence import resurgence_of
from simulator.figures.display import Display
from simulator.figures.report import Report
from simulator.figures.result import Result
from simulator.strategy.timely import with_a_timely_lockdown
from simulator.wording.chances import chance_cell
from simulator.wording.questions.base import Assessment
from simulator.wording.results import finding

REAL = preset("nz-2020")
SUMMARY = simulate(REAL).summary


def test_presets_never_share_a_headline_even_when_their_results_are_the_same():
    headlines = [finding(Assessment(each.scenario, SUMMARY)).headline for each in PRESETS.values()]
    assert len(set(headlines)) == len(PRESETS)
    assert max(map(len, headlines)) < 170


def stage_longer(index, days):
    def change(scenario):
        stages = scenario.to_dict()["timeline"]
        stages[index]["days"] += days
        return scenario.replace(timeline=stages)

    return change


CHANGES = {
    "slow isolation": lambda each: each.replace(isolation_delay=6),
    "40% of the sick found": lambda each: each.replace(detection=0.4),
    "stops 90% of spread": lambda each: each.replace(isolated_infectiousness=0.1),
    "unequal access to care": lambda each: each.replace(groups=GROUP_SETS["unequal-access"]),
    "30% vaccinated": lambda each: each.replace(immunity={"vaccinated": 0.3}),
    "keep cases low": lambda each: each.replace(rules=RULE_SETS["containment"]),
    "at Level 1": lambda each: with_r(each, 1, 1.5),
    "Superspreading": lambda each: each.replace(dispersion=2),
}


@given(
    st.sampled_from(["elimination", "totals", "beds"]),
    st.sets(st.sampled_from(list(CHANGES)), min_size=1),
    st.booleans(),
)
def test_every_changed_policy_is_named(focus, changes, has_baseline):
    start = scenario = REAL.replace(focus=focus)
    for words in sorted(changes):
        scenario = CHANGES[words](scenario)
    before = Assessment(start, SUMMARY) if has_baseline else None
    headline = finding(Assessment(scenario, SUMMARY), before).headline
    # A scenario with no preset like it has nothing to say that its disease is unusual.
    unknowable = {"Superspreading"} if focus != "elimination" and not has_baseline else set()
    assert [words for words in changes - unknowable if words not in headline] == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (stage_longer(1, -7), "With lockdown lifted a week early, the chance"),
        (stage_longer(2, 10), "With 10 days longer at Level 3, the chance"),
        (stage_longer(1, -33), "With no lockdown, the chance"),
        (lambda _: preset("lockdown-earlier"), "With lockdown starting a week earlier, the"),
    ],
)
def test_a_moved_handle_is_named(change, words):
    found = finding(Assessment(change(REAL), SUMMARY), Assessment(REAL, SUMMARY))
    assert found.headline.startswith(words)
    assert found.change.startswith("Compared with the real lockdown")


def test_habits_are_named_in_place_of_their_r():
    habits = {1: Behaviour(masks=1)}
    now = Assessment(with_r(REAL, 1, 1.92), SUMMARY, habits=habits)
    assert finding(now, Assessment(REAL, SUMMARY)).headline.startswith(
        "With mask wearing at Level 1,"
    )


def report(scenario, *, again):
    ensemble = simulate_locking_down_again(scenario) if again else simulate(scenario)
    assessed = Result.of(ensemble, scenario), resurgence_of(scenario) if again else None
    return Report([scenario], Display(), lambda _: assessed), ensemble


@settings(max_examples=25)
@given(st.integers(26, 33), st.integers(0, 1000), st.booleans())
def test_the_median_the_dots_and_the_sentence_agree_with_the_chance(days, seed, again):
    shown, ensemble = report(REAL.with_lockdown(days).replace(seed=seed), again=again)
    chance, [found] = ensemble.summary.chance, shown.findings
    assert found.headline.endswith(f" {chance_cell(chance)}.")
    assert found.odds.dots == round(100 * chance.share)
    assert not re.search(r"\b50\b(?!%)", found.headline + shown.outlook)
    median = shown.results[0].fans["infections"].statistics["median"]
    if chance.share > 0.5:
        assert not median[-30:].any()
    elif not again:
        assert median[-7:].all()


def test_the_numbers_and_the_charts_rest_on_one_assumption():
    for again in (True, False):
        shown, ensemble = report(REAL.with_lockdown(19), again=again)
        drawn = ensemble.series["deaths"].sum(axis=1).mean()
        assert shown.plans[0].losses[1] == pytest.approx(drawn, rel=0.25)
        assert ("second lockdown" if again else "If no restrictions return") in shown.outlook
        assert (np.ptp(ensemble.levels, axis=0).max() > 0) == again


@pytest.mark.parametrize(("days", "name"), [(0, "Lockdown comes anyway"), (7, "Second lockdown")])
def test_a_plan_that_fails_is_not_credited_with_what_a_later_lockdown_does(days, name):
    shown, _ = report(REAL.with_lockdown(days), again=True)
    chart = shown.chart("reported")
    shaded = sum(stop - start for level, start, stop in chart.spans if level == 4)
    assert shaded > days + 28
    assert name in chart.figure()["data"][-1]["text"]
    assert ("first time" if days else "comes anyway") in shown.headline
    assert ("within days" in shown.outlook) == (days > 0)


def test_a_town_names_its_immunity_and_a_lockdown_only_delays_its_epidemic():
    city = preset("your-town").replace(population=400_000, hospital_capacity=100)
    early, late, beyond = (report(city.with_lockdown(n), again=False)[0] for n in (0, 42, 250))
    assert "nobody immune" in early.headline
    assert "May" in early.headline
    assert late.plans[0].summary.overflow.share > 0.9
    assert "May" not in late.headline
    assert "running out of beds by 28 February 2028" in beyond.headline


def test_a_last_day_that_comes_too_soon_is_not_called_a_return():
    assert "too soon to show" in report(REAL.replace(days=60), again=True)[0].outlook


@pytest.mark.parametrize("disease", ["omicron", "covid-19", "measles"])
def test_a_towns_lockdown_is_offered_in_time_or_is_said_to_be_late(disease):
    town = with_disease(preset("your-town"), disease)
    late, timely = (
        report(each.with_lockdown(28), again=False)[0]
        for each in (town, with_a_timely_lockdown(town))
    )
    assert "starts after the beds fill" in late.outlook
    assert "starts after the beds fill" not in timely.outlook
