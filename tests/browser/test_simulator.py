import pytest
from selenium.webdriver import ActionChains, Keys

from components.view import View
from simulator import (
    CONTROL_TABLES,
    Behaviour,
    calculate_r,
    preset,
    to_token,
    with_r,
)
from simulator.figures.style import ZERO_ON_LOG_AXIS
from simulator.reproduction.theory import trend
from tests.support.servers import wait_until

REAL = preset("nz-2020")


def with_lockdown(days, scenario=REAL):
    before, _, *after = scenario.timeline
    return scenario.replace(timeline=[before, {"level": 4, "days": days}, *after])


@pytest.mark.goes_back
def test_drag_toggle_calculate_reload_and_go_back(page):
    assert page.open().shows(REAL)
    assert page.text("h1").endswith("the chance of eliminating the virus is 73%.")
    page.settings("#stages-drawer")

    page.drag(".ends-level-4", -12 * page.find("#timeline").size["width"] / REAL.days)
    shorter = with_lockdown(21)
    assert page.shows(shorter)
    assert "26 Mar – 15 Apr" in page.text("#stages")

    page.click("#isolation label:last-child")
    slow = shorter.replace(isolation_delay=6)
    assert page.shows(slow)

    page.click("#calculator > summary")
    page.click("#everywhere")
    page.click(".distancing [value=Half]")
    r = calculate_r(Behaviour(distancing=0.5, isolation_delay=6)).r
    page.wait_for_text("#r-reading", f"R = {r:.2f}")
    applied = with_r(slow, 2, r)
    assert page.shows(applied)
    page.wait_for_text("#stages li", f"{r:.2f}")

    page.driver.refresh()
    assert page.shows(applied)
    for earlier in (slow, shorter, REAL):
        page.driver.back()
        assert page.shows(earlier)
    assert page.find("#isolation input").is_selected()
    page.driver.forward()
    assert page.shows(shorter)


def test_stages_can_be_added_removed_moved_and_given_any_level(page):
    page.open("/?preset=no-lockdown").settings("#stages-drawer")
    page.click("#stages > button")
    scenario = preset("no-lockdown").replace(timeline=[{"level": 2, "days": 79}, {"level": 4}])
    assert page.shows(scenario)

    page.choose("#stages select", "Level 3")
    page.find("#stage-1-days").send_keys(Keys.LEFT, Keys.LEFT)
    assert page.shows(scenario.replace(timeline=[{"level": 3, "days": 77}, {"level": 4}]))
    assert page.driver.switch_to.active_element.get_attribute("id") == "stage-1-days"

    page.drag("#stage-1-days", -160)
    assert page.shows(scenario.replace(timeline=[{"level": 3, "days": 0}, {"level": 4}]))
    page.click("[aria-label='Remove stage 2']")
    assert page.shows(scenario.replace(timeline=[{"level": 3}]))


def test_presets_tables_switches_reroll_and_reset(page):
    page.open()
    page.choose("#preset", preset("plank-g").title)
    page.settings("#levels", "#stages-drawer")
    page.choose("#control-table", "Realistic")
    scenario = preset("plank-g").replace(transmission=CONTROL_TABLES["realistic"])
    assert page.shows(scenario)

    page.find("#r-4").send_keys(Keys.HOME, Keys.RIGHT * 50)
    page.wait_for_text("#stages", "R\u00a00.50")
    page.click("#reroll")
    wait_until(lambda: page.linked.seed != 1)
    assert page.shows(page.linked)

    for switch in ("#log", "#mean", "#deaths"):
        page.click(switch)
    wait_until(lambda: page.query("log") == page.query("mean") == page.query("deaths") == "1")
    page.driver.refresh()
    assert wait_until(lambda: page.plotted("deaths", "Mean"))[0] == ZERO_ON_LOG_AXIS

    page.settings().click("#reset")
    assert page.shows(REAL)
    assert (page.query("log"), page.all("#chart-deaths")) == (None, [])


def test_a_bad_value_is_explained_beside_its_box_and_loses_nothing(page):
    page.open()
    page.settings("#assumptions")
    for typed, words in [("lots", 'not "lots"'), ("5", "from 10 to 2,000,000,000 or empty, not 5")]:
        page.type("[name=population]", typed)
        page.wait_for_text("[name=population] + .problem", words)
        assert page.find("[name=population]").get_attribute("value") == typed
    page.find(".ends-level-4").send_keys(Keys.RIGHT)
    assert "“Population” must be" in page.text("#notice")
    assert page.shows(REAL)

    page.type("[name=population]", "1,000,000")
    page.type("[name=reporting_delay]", "2,5")
    assert page.shows(
        with_lockdown(34).replace(population=10**6, hospital_capacity=420, reporting_delay=2.5)
    )
    assert page.all(".problem, .notice") == []


def test_a_damaged_link_says_so_and_keeps_the_last_good_scenario(page):
    damaged = to_token(REAL)[:-20]
    page.open(f"/?s={damaged}")
    assert "damaged or cut short" in page.text("#notice")
    assert "“New Zealand, 2020” is shown instead" in page.text("#notice")

    assert page.open("/?preset=plank-f").shows(preset("plank-f"))
    good = page.plotted("reported")
    page.open(f"/?s={damaged}")
    assert "Your last scenario is shown instead" in page.text("#notice")
    assert wait_until(lambda: page.plotted("reported")) == good
    assert page.query("s") == damaged


@pytest.mark.parametrize(("width", "height"), [(1440, 900), (360, 740)])
def test_the_chart_stays_in_view_and_lines_up_with_the_timeline(page, width, height):
    page.resize(width, height)
    page.open()
    page.settings("#assumptions")
    page.reach("[name=population]")
    box = "return document.querySelector(arguments[0]).getBoundingClientRect().toJSON()"
    plot, strip = page.script(box, "#chart-reported .nsewdrag"), page.script(box, "#timeline")
    assert 0 <= strip["top"] < plot["bottom"] <= height
    assert [plot["left"], plot["right"]] == pytest.approx([strip["left"], strip["right"]], abs=1)
    assert page.script("return document.documentElement.scrollWidth") <= width


def test_about_lists_the_defaults_and_the_scenario_follows_there_and_back(page):
    page.open("/?preset=plank-c")
    page.find(".ends-level-4").send_keys(Keys.RIGHT)
    scenario = with_lockdown(29, preset("plank-c"))
    assert page.shows(scenario)
    page.click("nav a[href*='about']")
    page.click(".contents button:nth-child(4)")
    assert page.driver.switch_to.active_element.text == "Assumptions"
    page.open_all_drawers()
    assert "Mean time from symptoms to isolation\t2.18 days\tHendy 2021" in page.text("main")
    assert "Hospital capacity\t2,100 beds\tAssumption" in page.text("main")
    page.click("nav a")
    assert page.shows(scenario)
    requested = page.script(
        "return performance.getEntriesByType('resource').map(each => each.name)"
    )
    assert [url for url in requested if not url.startswith(page.url)] == []
    assert page.driver.get_cookies() == []


def test_the_charts_follow_a_calculator_slider_before_it_is_let_go(page):
    page.open("/?preset=unequal-access").settings("#stages-drawer").click("#calculator > summary")
    page.click("#calculator-level label:nth-child(3)")
    r = trend(preset("unequal-access"), 3).r
    page.wait_for_text("#r-reading", f"R = {r:.2f}")
    assert f"R\u00a0{r:.2f}" in page.text("#stages")
    before, steps = page.plotted("reported"), page.script("return history.length")

    masks = page.reach("#habit-masks")
    actions = ActionChains(page.driver, duration=20).click_and_hold(masks)
    actions.pause(0.5).move_by_offset(masks.size["width"] // 2, 0).perform()
    page.wait_for_text("#r-reading", f"R = {0.81 * r:.2f}")
    page.find(".stand-in [data-name=Median]")
    ActionChains(page.driver).release().perform()
    wait_until(lambda: sum(page.plotted("reported")) < sum(before))
    wait_until(lambda: trend(page.linked, 3).r == pytest.approx(0.81 * r))
    assert page.script("return history.length") == steps + 1


def test_no_restrictions_returning_is_one_tap_away(page):
    page.open().find(".ends-level-4").send_keys(Keys.PAGE_DOWN)
    page.wait_for_text("#numbers", "NZ$18.")
    assert page.shows(with_lockdown(26))
    assert max(page.plotted("reported")) < 100
    page.click("#again [value='Do nothing']")
    page.wait_for_text(".outlook", "If no restrictions return")
    assert "NZ$9.2 billion" in page.text("#numbers")
    assert "from 73% to 30%" in page.text("h1")
    wait_until(lambda: max(page.plotted("reported")) > 1000)


def test_new_zealands_beds_dots_and_imports_do_not_pass_for_another_places(page):
    page.open().settings("#assumptions")
    page.type("[name=population]", "50,000,000")
    elsewhere = REAL.replace(population=50_000_000, hospital_capacity=21_000)
    assert page.shows(elsewhere)
    assert page.plotted("reported", "Really reported") is None

    page.script("document.querySelector('[name=start]').focus()")
    page.press("11012026")
    page.wait_for_text("h1", "Nobody is infected")
    page.click("#seed-it button")
    assert page.shows(elsewhere.replace(start="2026-11-01", seeding={"infections": 20}))


def test_a_levels_slider_reaches_stages_with_their_own_r(page):
    own = REAL.replace(timeline=[{"level": 2, "days": 31}, {"level": 4, "transmission": 0.5}])
    page.open("/" + View(own).to_query()).settings("#levels")
    assert page.find("#r-4").get_attribute("aria-valuetext") == f"{trend(own, 4).r:.2f}"
    page.find("#r-4").send_keys(Keys.HOME)
    assert page.shows(own.with_level_scaled(4, 0))
