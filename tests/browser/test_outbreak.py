from selenium.webdriver import Keys

from components.pages.outbreak.page import OutbreakChoices
from simulator.network import PREPARE, STAMP
from tests.support.accessibility import assert_accessible
from tests.support.servers import wait_until


def test_settings_change_the_answer_and_are_in_the_link(page):
    page.open("/outbreak", ready="#chart-days_to_detection.js-plotly-plot")
    baseline = page.plotted("days_to_detection", "Your settings")
    assert page.plotted("days_to_detection", "Baseline")[:-1] == baseline

    page.choose("#prepare-scenario", "Many more tested, and faster")
    wait_until(lambda: page.plotted("days_to_detection", "Your settings")[0] > 2 * baseline[0])
    page.choose("#stamp select:not(#stamp-scenario)", "Stronger Level 3")
    page.wait_for_text("#stamp-result", "to isolate every case")
    page.reach("#example").send_keys(Keys.RIGHT)
    page.wait_for_text("#tree-result", "This one was noticed on day")
    assert wait_until(lambda: page.plotted("tree", "Confirmed"))
    assert_accessible(page)

    chosen = OutbreakChoices(
        before=PREPARE["high-faster-testing"], after=STAMP["stronger"], example={"number": 2}
    )
    assert OutbreakChoices.from_query(page.script("return location.search")) == chosen
    page.driver.refresh()
    page.reach("#prepare summary").click()
    assert page.find("#prepare-test_delay").get_attribute("value") == "2"
    page.open("/outbreak?n=abc", ready=".notice").wait_for_text(".notice", "damaged")
