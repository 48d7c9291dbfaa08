"""The landing page's questions, used as a newcomer would use them."""

import re

from selenium.webdriver import Keys

from components.view import View
from simulator import forecast, preset
from simulator.branching.exact.elimination import exact_chance
from simulator.presets.new_zealand import CASES
from simulator.reproduction.theory import trend
from tests.support.servers import wait_until

REAL = preset()


def test_each_handles_safer_direction_never_looks_worse(page):
    page.open()
    for index, safer in enumerate([Keys.PAGE_DOWN, Keys.PAGE_UP, Keys.PAGE_UP, Keys.PAGE_UP]):
        page.all(".handle")[index].send_keys(safer)
        wait_until(lambda: page.linked != REAL)
        assert exact_chance(page.linked).share >= exact_chance(REAL).share - 0.005
        assert "falls" not in page.text("h1")
        if index == 0:
            assert page.linked.timeline == preset("lockdown-earlier").timeline
            page.wait_for_text("h1", "starting a week earlier")
            assert "rises from 73% to 88%" in page.text("h1")
        page.click("#door-elimination")
        wait_until(lambda: page.linked == REAL)


def test_the_cost_follows_the_handle_before_the_server_answers(page):
    page.open()
    page.script("window.fetch = () => new Promise(() => {})")
    page.find(".ends-level-4").send_keys(Keys.PAGE_UP * 3)
    assert re.search(r"99%.*NZ\$1[56]\.\d billion", page.text("#numbers"), re.DOTALL)
    assert "costs an extra" in page.text(".outlook")


def test_habits_apply_at_every_level_and_are_answered_in_r_infections_and_beds(page):
    page.open().click("#calculator > summary")
    page.click(".masks [value=Usually]")
    page.wait_for_text("h1", "With mask wearing, the chance")
    for level in (1, 2, 3, 4):
        wait_until(lambda n=level: abs(trend(page.linked, n).r - 0.81 * trend(REAL, n).r) < 1e-6)

    page.click("#door-habits")
    page.wait_for_text("h1", "With life as usual, each case infects 2.38 others")
    page.click(".everyday-questions .distancing [value='Very few']")
    page.wait_for_text(
        "h1", "With 85% fewer contacts, each case infects 0.36 others and the virus dies"
    )
    assert all(words in page.text("#numbers") for words in ("infected", "2,100 beds"))
    page.click("#card")
    source = page.find("#card-preview").get_attribute("src")
    card = page.script("return fetch(arguments[0]).then((each) => each.text())", source)
    assert "With 85% fewer contacts" in card


def test_a_school_of_another_size_is_compared_with_itself(page):
    page.open("/?preset=measles-school").reach("#size").send_keys(Keys.LEFT * 4)
    wait_until(lambda: page.linked.population == 300)
    assert page.view.baseline is None
    page.click("#stay-home [value=Never]")
    page.wait_for_text(".outlook", "points higher")
    assert page.view.baseline.population == 300
    assert "nobody staying home" in page.text("h1")


def test_the_table_of_losses_can_be_chosen_or_typed(page):
    page.open().settings("#costs")
    page.choose("#loss-table", "New Zealand's Reserve Bank")
    wait_until(lambda: page.linked.economy.losses.level_4 == 0.37)
    for level in (1, 2, 3, 4):
        page.type(f"#loss-{level}", "0")
    page.wait_for_text("#numbers", "NZ$0")
    assert "With the real 33 days" in page.text("h1")


def test_scrolling_never_moves_a_slider(page):
    page.resize(390, 844)
    command = page.driver.execute_cdp_cmd
    command("Emulation.setTouchEmulationEnabled", {"enabled": True})
    page.open("/?preset=measles-school")

    def swipe(across, down):
        box = page.script("return arguments[0].getBoundingClientRect()", page.reach("#coverage"))
        x, y = box["left"] + 0.3 * box["width"], box["top"] + box["height"] / 2
        for step in range(9):
            point = {"x": x + across * step / 8, "y": y + down * step / 8}
            kind = "touchMove" if step else "touchStart"
            command("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        command("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        page.requests_after(0.3)
        return float(page.find("#coverage").get_attribute("value"))

    assert swipe(4, -90) == 85
    assert 40 < swipe(40, 3) < 70


def test_a_school_is_shown_with_and_without_its_response(page):
    page.open("/?preset=measles-school").click("#exclusion [value='In 2 days']")
    page.wait_for_text("h1", "the unvaccinated excluded after 2 days")
    assert re.search(
        r"prevents about \d+ cases, and costs [\d,]+ school days", page.text(".outlook")
    )
    assert re.search(r"With the response.*missed.*Without it.*missed", page.text("#numbers"), re.S)
    page.wait_for_text("#charts", "Outbreak, no response (")
    page.click("#exclusion [value=No]")
    page.reach("#coverage").send_keys(Keys.RIGHT * 5)
    wait_until(lambda: page.linked.immunity.vaccinated == 0.9)
    page.settings("#immunity").click("#rollout")
    page.wait_for_text("h1", "vaccination rising from 90% to 100%")


def test_tracing_in_2020_is_said_to_be_on_top_of_the_real_tracing(page):
    page.open().settings("#responding").click("#tracing")
    page.wait_for_text("h1", "With a further 70% of contacts traced in 3 days, the chance")
    assert "rises" in page.text("h1")
    assert "on top of that" in page.text("#responding")


def test_both_ends_of_a_short_lockdown_can_be_dragged_on_a_phone(page):
    page.resize(360, 740)
    page.open("/?preset=your-town").wait_for_text(".ends-level-4", "Lock down from 12 Apr")
    page.drag(".ends-level-4", 12)
    wait_until(lambda: page.linked.lockdown_length > 7)
    end = page.linked.lockdown_start + page.linked.lockdown_length
    page.drag(".ends-level-1", -12)
    wait_until(lambda: page.linked.lockdown_start < 35)
    assert page.linked.lockdown_start + page.linked.lockdown_length == end


def test_a_forecast_is_carried_into_your_town(page):
    ahead = forecast(CASES, last="2020-03-29", population=5_000_000).scenario
    page.open("/" + View(ahead).to_query()).click("#door-beds")
    page.wait_for_text("h1", "beds at the peak")
    page.type("#town-beds", "10")
    page.wait_for_text("h1", "chance of running out of beds")
    assert page.linked.uncertainty == ahead.uncertainty
