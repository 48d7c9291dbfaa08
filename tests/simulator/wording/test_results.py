import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import LOCK_DOWN_AGAIN, RULE_SETS, Scenario, preset, simulate
from simulator.branching.chance import Chance
from simulator.branching.engine import run_block
from simulator.branching.totals import RunTotals
from simulator.reproduction.theory import Trend
from simulator.wording.chances import complement
from simulator.wording.formats import count, pace
from simulator.wording.questions.base import Assessment
from simulator.wording.results import chance_note, headline, outlook
from tests.support.scenarios import scenarios, with_rough_chances


@pytest.mark.parametrize(
    ("rate", "words"),
    [
        (0.183, "doubling every 4 days"),
        (-math.log(2) / 9, "halving every 9 days"),
        (0.0, "roughly steady"),
        (-0.0007, "roughly steady"),
        (0.7, "doubling every day"),
        (-10, "halving in under a day"),
    ],
)
def test_pace(rate, words):
    assert pace(Trend(1, rate)) == words


@pytest.mark.parametrize(
    ("number", "words"),
    [(0, "0"), (71.5, "72"), (1504, "1,500"), (999_700, "1 million"), (4_441_626, "4.44 million")],
)
def test_count(number, words):
    assert count(number) == words


REAL = preset("nz-2020")
GROWING = Scenario(days=40, timeline=[{"level": 2}], seeding={"infections": 3})


def said(scenario):
    summary = simulate(scenario).summary
    first, note = headline(scenario, summary), chance_note(scenario, summary)
    return f"{first} {outlook(Assessment(scenario, summary))} {note}"


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (REAL, "With the real 33 days of lockdown, the chance of eliminating the virus is 73%."),
        (REAL, "With twice as many infections brought in: 54%"),
        (REAL, "If no restrictions return: about 1 time in 4, it "),
        (preset("unequal-access"), "With 33 days of lockdown and unequal access to care, the"),
        (preset("no-lockdown"), "If Level 2 is never tightened: nearly every time, it runs away"),
        (preset("no-restrictions"), "runs away and burns out"),
        (preset("plank-c"), "new infections roughly steady"),
        (preset("rules-containment"), "it is still around, with 85 "),
        (preset("rules-containment"), "an estimate from 1,000 futures"),
        (preset("lock-down-again"), "the chance of avoiding a second lockdown is"),
        (
            preset("lock-down-again").replace(detection=0),
            "Even with a rule to lock down again, it ",
        ),
        (Scenario(timeline=[{"level": 1}], detection=0, days=70), "it runs away, infecting"),
        (REAL.replace(population=1500), "the virus infects about 98% of people"),
        (REAL.replace(days=45), "new infections halving every"),
        (REAL.replace(start="2026-11-01"), "Nobody is infected in this scenario"),
        (
            Scenario(runs=1, days=400, timeline=[{"level": 4}]),
            "Less than 1 time in 200, it is still around",
        ),
    ],
)
def test_sentences(scenario, words):
    assert words in said(scenario)


@pytest.mark.parametrize(
    "rules", [{}, {"from_day": 99}, RULE_SETS["hospitals"].replace(from_day=40)]
)
def test_rules_that_cannot_act_change_no_word(rules):
    assert said(GROWING.replace(rules=rules)) == said(GROWING)


def test_rules_that_never_fired_do_not_make_an_outbreak_contained():
    blind = GROWING.replace(rules={"up": {"signal": "hospital", "threshold": 1e6}})
    assert simulate(blind).summary.outcome == simulate(GROWING).summary.outcome == "outbreak"


def test_a_town_that_lockdown_clears_has_not_run_away():
    timeline = [{"level": 1, "days": 12}, {"level": 4, "days": 60}, {"level": 1}]
    town = Scenario(population=1000, timeline=timeline)
    summary = simulate(town).summary
    assert summary.infections.low > 50
    assert (summary.runaway.hits, summary.outcome) == (0, "eliminated")
    assert "runs away" not in said(town)


def test_twice_the_seeding_gives_the_chance_that_the_note_says():
    doubled = REAL.seeding.imports.replace(daily=[2 * n for n in REAL.seeding.imports.daily])
    chance = simulate(REAL.replace(seeding={"imports": doubled})).summary.chance.share
    assert f"brought in: {chance:.0%}" in said(REAL)


def number(text):
    return float(text.replace(",", "").replace(" million", "e6").replace(" billion", "e9"))


def assert_percent(text, share):
    if text in ("under 1%", "less than a 1%", "over 99%", "more than a 99%"):
        assert share < 0.005 if "1%" in text else share >= 0.995
    else:
        assert number(re.search(r"\d+", text)[0]) == pytest.approx(100 * share, abs=0.501)


@with_rough_chances
@settings(max_examples=120)
@given(scenarios, st.integers(0, 60), st.sampled_from([None, None, LOCK_DOWN_AGAIN]))
def test_each_number_and_verb_agrees_with_the_ensemble(scenario, more_days, rules):
    scenario = scenario.replace(
        days=scenario.days + more_days, runs=5 * scenario.runs, rules=rules or scenario.rules
    )
    ensemble = simulate(scenario)
    summary, infections = ensemble.summary, ensemble.series["infections"].astype(np.int64)
    first, second = headline(scenario, summary), outlook(Assessment(scenario, summary))
    if "Nobody" in first:
        assert not infections.any()
        return
    if scenario.uncertainty:
        cases = re.search(r"has about (.+?) reported", first)[1]
        assert number(cases) == pytest.approx(summary.final_week.median, abs=0.5, rel=0.05)
        return
    if scenario.focus == "outbreak":
        assert_percent(re.search(r"there is (.*%) chance", first)[1], summary.outbreak.share)
        return
    if scenario.focus == "totals":
        cases = np.median(ensemble.series["reported"].sum(axis=1))
        assert number(re.search(r", about (.+?) cases are", first)[1]) == pytest.approx(
            cases, abs=0.5, rel=0.05
        )
        return
    left = ~RunTotals.of(run_block(scenario, 0), scenario).eliminated
    share = infections.sum(axis=1) / scenario.population

    if "the virus infects" in first:
        if size := re.search(r"infects about (.+?%) of people", first):
            assert_percent(size[1], np.median(share))
        assert np.quantile(share, 0.05) > 0.02
        return

    chance = complement(summary.extra_lockdown) if "avoiding" in first else summary.chance
    assert_percent(re.search(r" is (?:about )?([^,]*%)\.$", first)[1], chance.share)
    assert ("estimate" in chance_note(scenario, summary)) == isinstance(chance, Chance)
    if planned := re.match(r"With (\d+) days? of lockdown", first):
        assert int(planned[1]) == scenario.daily_levels.count(4)
    if often := re.search(r"bout 1 time in (\d+)", second):
        assert 1 / int(often[1]) == pytest.approx(1 - chance.share, rel=0.35)
    if reached := re.search(r"infecting (.+?)(?: to (.+?))? of people", second):
        ends = [0.05, 0.95] if reached[2] else [0.5]
        for text, value in zip(reached.groups(), np.quantile(share[left], ends), strict=False):
            assert_percent(text, value)
        assert np.quantile(share[left], 0.75) > 0.05 or scenario.immunity.matters
    daily = ensemble.series["reported"][left, -7:].mean(axis=1)
    if "burns out" in second:
        assert np.median(infections[left, -7:].mean(axis=1)) < 1
    if "under one reported case" in second:
        assert np.median(daily) < 1
    elif cases := re.search(r"with ([\d,.]+(?: \w+llion)?)(?: to (.+?))? reported case", second):
        ends = [0.05, 0.95] if cases[2] else [0.5]
        for text, value in zip(cases.groups(), np.quantile(daily, ends), strict=False):
            assert number(text) == pytest.approx(value, abs=0.5, rel=0.06)
    if verb := re.search(r"new infections (doubling|halving|roughly)", second):
        weeks = np.maximum(infections[left, -14:].reshape(-1, 2, 7).sum(axis=2), 0.5)
        ratio = np.median((weeks[:, 1] / weeks[:, 0])[weeks.max(axis=1) >= 10])
        assert {"doubling": ratio > 1, "halving": ratio < 1, "roughly": 0.85 < ratio < 1.15}[
            verb[1]
        ]
    if "If no restrictions" in second:
        assert (ensemble.levels == scenario.daily_levels).all()
    if toll := re.search(r"first infects about (\d+%)", second):
        assert_percent(toll[1], np.median(share[~left]))
