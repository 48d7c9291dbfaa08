"""Pages and embeds catch up by themselves, after a gap in the connection or a busy server."""

import time

from selenium.webdriver import Keys

from components.view import View
from simulator import preset
from tests.support.servers import wait_until

LONGER_THAN_DASH_TRIES = 5


def go_offline_during(page, action):
    def set_offline(offline):
        conditions = {"latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}
        page.driver.execute_cdp_cmd(
            "Network.emulateNetworkConditions", conditions | {"offline": offline}
        )

    page.driver.execute_cdp_cmd("Network.enable", {})
    set_offline(True)
    action()
    time.sleep(LONGER_THAN_DASH_TRIES)
    set_offline(False)
    assert all("DISCONNECTED" in entry["message"] for entry in page.driver.get_log("browser"))


def test_a_job_carries_on(page):
    page.open(
        "/strategy" + View(preset().replace(seed=77)).to_query(), "#lockdown-progress progress"
    )
    go_offline_during(page, lambda: page.wait_for_text(".offline", "keep trying"))
    page.find("#chart-sweep")
    wait_until(lambda: not page.all(".offline"))


def test_an_embeds_slider_catches_up(page):
    page.open("/embed?slider=1", "#lockdown")
    go_offline_during(page, lambda: page.find("#lockdown").send_keys(Keys.LEFT))
    page.wait_for_text("#headline", "lifted 1 day early")


def test_a_slow_scenario_says_so_and_then_appears(page):
    members = [{"name": str(n), "share": 1 / 9} for n in range(9)]
    slow = preset().replace(
        days=500, groups={"members": members}, isolation_delay=9, seeding={"arrivals_per_day": 900}
    )
    page.open("/" + View(slow).to_query(), "#scenario")
    page.wait_for_text(".headline", "With 33 days")
    assert page.text("#notice") == ""
