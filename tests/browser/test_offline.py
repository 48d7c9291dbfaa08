"""Pages and embeds catch up by themselves, after a gap in the connection or a busy server."""

import threading
import time

import pytest
from selenium.webdriver import Keys

from components import report
from components.application import create_app
from components.pages.simulator import page as simulator_page
from components.server.queues import HEARTBEAT_SECONDS
from components.server.settings import Settings
from components.server.worker_process import WorkerProcess
from components.shell import document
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


@pytest.fixture
def slow_work(dash_thread_server, tmp_path, monkeypatch):
    """A server whose work lasts until this event is set, so the machine's speed does not matter.

    Ask for it before `page`, so that the page closes before the server does.
    """
    may_finish = threading.Event()

    def run_slowly(process, task, heartbeat):
        while not may_finish.wait(HEARTBEAT_SECONDS):
            heartbeat()
        return task()

    monkeypatch.setattr(report, "simulation_cost", lambda scenario: Cost(60, 100))
    monkeypatch.setattr(WorkerProcess, "run", run_slowly)
    for module in (document, simulator_page):
        monkeypatch.setattr(module, "TIMEOUT_SECONDS", 0.5)
    dash_thread_server(create_app(Settings(cache_dir=tmp_path, frames=False)))
    yield may_finish
    may_finish.set()


def test_a_slow_scenario_says_so_and_then_appears(slow_work, dash_thread_server, page):
    page.url = dash_thread_server.url
    page.open(ready="#scenario").wait_for_text("#notice", "Still working it out")
    slow_work.set()
    page.wait_for_text(".headline", "is 73%")
    assert page.text("#notice") == ""


def test_it_appears_without_scripts_too(slow_work, dash_thread_server, page):
    page.url = dash_thread_server.url
    page.driver.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    page.open(ready="body").wait_for_text("body", "it is still being worked out")
    assert "Loading" not in page.text("body")
    slow_work.set()
    page.find("#first-paint .chosen svg")
    assert "is 73%" in page.text(".headline")
    assert not page.all("meta[http-equiv=refresh]")
