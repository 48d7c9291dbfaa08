"""Sentences that must be true to someone who reads nothing else."""

import numpy as np
import pytest

from simulator import Game, debrief, forecast, preset, simulate
from simulator.play.debrief import REAL_TIMELINE, Toll
from simulator.wording.context import IMMUNITY_ON_TOP, context
from simulator.wording.controls import idle_controls
from simulator.wording.forecasts import forecast_sentence
from simulator.wording.play.briefing import story_title, weekly_cost
from simulator.wording.play.debrief import against_the_yardsticks
from simulator.wording.play.lessons import lessons
from simulator.wording.questions.base import Assessment
from simulator.wording.results import finding, outlook
from tests.support.outbreaks import as_cases


def assessed(scenario):
    return Assessment(scenario, simulate(scenario).summary)


def town_from_a_file(disease):
    cases = as_cases(np.full(60, 80))
    return forecast(cases, population=500_000, disease=disease).scenario.replace(
        focus="beds", runs=20
    )


def test_a_files_beds_say_whose_severity_they_assume():
    flu = town_from_a_file("flu")
    assert finding(assessed(flu)).headline.startswith("If it were as severe as COVID-19")
    assert context([flu]).startswith("Seasonal influenza: cases from")
    for other in (flu.replace(hospital_share=0.03), town_from_a_file("measles")):
        words = finding(assessed(other)).headline + outlook(assessed(other)) + context([other])
        assert "COVID-19" not in words


def test_a_files_town_warns_against_counting_immunity_twice():
    town = town_from_a_file("measles")
    assert "already reflect" in idle_controls(town)["immunity.immune"]
    assert IMMUNITY_ON_TOP in outlook(assessed(town.replace(immunity={"immune": 0.9})))


@pytest.mark.parametrize(
    ("name", "words"),
    [("measles-school", "that one case starts"), ("auckland-2021", "in all New Zealand")],
)
def test_a_headline_says_what_it_counts(name, words):
    assert words in finding(assessed(preset(name))).headline


def test_slow_isolation_gets_no_credit_for_a_longer_lockdown():
    real, slow = assessed(preset()), preset().replace(isolation_delay=6)
    assert "despite slow isolation" in finding(assessed(slow.with_lockdown(60)), real).headline
    assert "despite" not in finding(assessed(slow.with_lockdown(26)), real).headline


def test_a_forecast_whose_ranges_keep_missing_says_so():
    result = forecast(as_cases(np.full(120, 80)))
    assert "missed" not in forecast_sentence(result)
    poor = result.record.overall._replace(within_90=2)
    result.__dict__["record"] = result.record._replace(overall=poor)
    assert "missed more often than not" in forecast_sentence(result)


@pytest.mark.parametrize(
    ("levels", "judgement"),
    [
        ((1, 1, 2, 2), "You never went above Level 2"),
        ((2, 4, 4), "You locked down on the same day as New Zealand"),
        ((2, 2, 4), "You waited 2 weeks to act"),
    ],
)
def test_the_first_response_is_judged_by_what_the_player_did(levels, judgement):
    found = debrief(Game(seed=1, levels=levels).finish())
    assert judgement in [each.judgement for each in lessons(found)]


def test_a_third_more_deaths_is_not_about_as_many():
    real = [Toll(REAL_TIMELINE, 4.6, 28)]
    assert "somewhat more deaths" in against_the_yardsticks(preset(), Toll("You", 4.6, 39), real)
    assert "about as many deaths" in against_the_yardsticks(preset(), Toll("You", 4.6, 30), real)


def test_a_game_names_its_tracing_and_prices_the_days_that_count():
    assert "traced" in story_title(Game(story="own", scenario=preset().replace(tracing={})))
    story = Game().outbreak
    prices = [weekly_cost(story.scenario, 2, story.day(week)) for week in (0, 1)]
    assert prices == ["NZ$215 million this week", "NZ$301 million a week"]
