from selenium.webdriver import Keys

from components.view import Pins, View
from simulator import preset
from simulator.figures.display import Display
from tests.support.accessibility import assert_accessible
from tests.support.servers import wait_until

COMPARISON = View(preset(), pins=Pins(pinned=[preset("plank-c"), preset("lockdown-later")]))


def test_the_simulator_and_its_dialogs_are_accessible(page):
    page.open("/?s=damaged")
    page.open_all_drawers()
    assert_accessible(page)
    page.open()
    dialogs = {
        "compare": "#pin",
        "share": "#link",
        "embed": "#snippet",
        "download": "dialog a",
        "table": "dialog table",
    }
    for button, ready in dialogs.items():
        page.click(f"#{button}")
        page.find(ready)
        assert_accessible(page)
        page.press(Keys.ESCAPE)
        wait_until(lambda: not page.all("dialog"))
        assert page.driver.switch_to.active_element.get_attribute("id") == button


def test_the_other_views_are_accessible(page):
    presenting = View(preset(), Display(present=True), COMPARISON.pins)
    for path in ("/" + COMPARISON.to_query(), "/" + presenting.to_query()):
        assert_accessible(page.open(path))
    for path in ("/about", "/nowhere", "/embed?slider=1", "/embed?chart=cases"):
        assert_accessible(page.open(path, ready="h1"))
    [not_found] = page.driver.get_log("browser")
    assert "/nowhere" in not_found["message"]


def test_lockdown_can_be_changed_and_read_by_keyboard_alone(page):
    page.open()

    def tab_to(name):
        for _ in range(30):
            page.press(Keys.TAB)
            if page.driver.switch_to.active_element.accessible_name == name:
                return page.driver.switch_to.active_element
        raise AssertionError(f"Tab never reached {name}")

    handle = tab_to("End of stage 2, Level 4")
    page.press(Keys.PAGE_UP)
    page.wait_for_text("[aria-live=polite] h1", "lifted a week later")
    assert handle.get_attribute("aria-valuetext") == "40 days, 26 Mar to 4 May"
    tab_to("More")
    page.press(Keys.ENTER)
    tab_to("Table")
    page.press(Keys.ENTER)
    page.wait_for_text("dialog table", f"31 Jul 2020\t{page.plotted('reported')[-1]:.0f}")


def test_dates_are_the_same_in_auckland_and_los_angeles(page):
    seen = []
    for zone in ("Pacific/Auckland", "America/Los_Angeles"):
        page.driver.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": zone})
        assert page.open().settings("#stages-drawer").shows(preset())
        assert page.script("return Intl.DateTimeFormat().resolvedOptions().timeZone") == zone
        seen.append(
            [page.find(part).get_attribute("textContent") for part in ("#stages", "#charts")]
        )
    assert seen[0] == seen[1]
    assert "26 Mar – 27 Apr" in seen[0][0]


def test_charts_follow_the_theme(page):
    page.emulate("dark")
    page.open()
    colour = "return window['chart-reported'].data.find(t => t.name == 'Median').line.color"
    assert page.script(colour) == "#6db8f2"
    page.click("#switch-theme")
    wait_until(lambda: page.script(colour) == "#0b62a4")
