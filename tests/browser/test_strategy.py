import pytest

from components.view import Pins, View
from simulator import RULE_SETS, Scenario, simulate, sweep
from tests.support.accessibility import assert_accessible
from tests.support.servers import wait_until

SMALL = Scenario(
    title="Small",
    days=90,
    timeline=[{"level": 2, "days": 10}, {"level": 4, "days": 21}, {"level": 3}],
)


@pytest.mark.goes_back
def test_every_question_is_answered_and_a_point_opens_in_the_simulator(page):
    pins = Pins(pinned=(SMALL,), overlay=False)
    page.open("/" + View(SMALL, pins=pins).to_query()).click("nav a[href*=strategy]")
    page.wait_for_text("#lockdown-result", "of lockdown for a 90% chance")
    points = sweep(SMALL.replace(runs=500), [7, 14]).points
    assert page.plotted("sweep", "Chance of elimination")[:2] == [
        p.summary.chance.share for p in points
    ]

    page.click("#levers-drawer > summary")
    answers = {
        "levers": "matters most",
        "case-free": "never lifts Level 3",
        "rules": "Your dates cost",
        "groups": "Illustrative",
    }
    for name, words in answers.items():
        page.reach(f"#{name}-result")
        page.wait_for_text(f"#{name}-result", words)
    assert_accessible(page)

    page.click_point("sweep", "Chance of elimination", 1)
    page.find("#timeline")
    assert page.shows(SMALL.with_lockdown(14))
    assert page.view.pins == pins

    page.driver.back()
    page.reach("#coverage-form-result")
    page.click("#open-coverage")
    page.wait_for_text("#pins", "Small")


def test_rules_work_in_the_simulator_its_link_and_an_embed(page):
    page.open("/" + View(SMALL).to_query()).settings("#rules-drawer")
    page.choose("#rule-set", "Keep cases low")
    page.click("#rule-details > summary")
    page.type("[name='rules.up.threshold']", "5")
    rules = RULE_SETS["containment"]
    ruled = SMALL.replace(rules=rules.replace(up=rules.up.replace(threshold=5)))
    assert page.shows(ruled)
    at_level_4 = (simulate(ruled).levels == 4).mean(axis=0).round(2).tolist()
    wait_until(lambda: page.plotted("levels", "Level 4")[90:] == at_level_4[::-1])

    page.open("/embed" + page.script("return location.search"), ready="#chart svg")
    assert "With your own rules" in page.text("#headline")


@pytest.mark.parametrize("name", ["no-lockdown", "rules-containment"])
def test_a_scenario_with_no_lockdown_to_vary_gets_the_nearest_question(page, name):
    page.open(f"/strategy?preset={name}", ready="#chart-sweep.js-plotly-plot")
    assert "To answer this for your scenario" in page.text("#lockdown-result")
    assert page.all(".notice") == []
