"""Pages and embeds catch up by themselves, after a gap in the connection or a busy server."""

import threading
import time

from selenium.webdriver import Keys

from components import report
from components.application import create_app
from components.server.queues import HEARTBEAT_SECONDS
from components.server.settings import Settings
from components.server.worker_process import WorkerProcess
from components.view import View
from simulator import preset
from simulator.branching.cost import Cost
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


def test_a_slow_scenario_says_so_and_then_appears(page, dash_thread_server, tmp_path, monkeypatch):
    """The work lasts until the test lets it end, so the machine's speed does not matter."""
    may_finish = threading.Event()

    def run_slowly(process, task, heartbeat):
        while not may_finish.wait(HEARTBEAT_SECONDS):
            heartbeat()
        return task()

    monkeypatch.setattr(report, "simulation_cost", lambda scenario: Cost(60, 100))
    monkeypatch.setattr(WorkerProcess, "run", run_slowly)
    dash_thread_server(create_app(Settings(cache_dir=tmp_path, frames=False)))
    page.url = dash_thread_server.url

    page.open(ready="#scenario").wait_for_text("#notice", "Still working it out")
    may_finish.set()
    page.wait_for_text(".headline", "is 73%")
    assert page.text("#notice") == ""
