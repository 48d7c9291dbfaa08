"""The app in a browser, in the terms that a user would use."""

import time

from selenium.common.exceptions import (
    ElementNotInteractableException,
    StaleElementReferenceException,
    WebDriverException,
)
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

from components.view import View
from simulator import simulate
from simulator.branching.ensemble import simulate_locking_down_again
from simulator.branching.resurgence import can_lock_down_again
from simulator.figures.result import Result
from tests.support.servers import wait_until


class Page:
    def __init__(self, driver, url):
        self.driver, self.url = driver, url
        self.resize(1440, 900)

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, path="/", ready=".js-plotly-plot"):
        self.driver.get(self.url + path)
        self.find(ready)
        return self

    def script(self, source, *arguments):
        return self.driver.execute_script(source, *arguments)

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def find(self, selector):
        return wait_until(lambda: self.all(selector))[0]

    def reach(self, selector):
        element = self.find(selector)
        if self.script("return arguments[0].matches('.menu:not([open]) > div *')", element):
            self.script("arguments[0].closest('.menu').querySelector('summary').click()", element)
        self.script("arguments[0].scrollIntoView({block: 'center'})", element)
        return element

    def click(self, selector):
        """Wait as a user would, if the control is hidden or replaced while an answer arrives."""

        def clicked():
            try:
                self.reach(selector).click()
            except (ElementNotInteractableException, StaleElementReferenceException):
                return False
            return True

        wait_until(clicked)

    def settings(self, *drawers):
        """Open "More settings", and then these drawers within it."""
        wait_until(lambda: not self.all(".busy, .completing"))  # A new answer can move the drawers.
        for drawer in ("#more-settings", *drawers):
            if self.find(drawer).get_attribute("open") is None:
                self.click(f"{drawer} > summary")
        return self

    def open_all_drawers(self):
        """A drawer's body, with any drawers inside it, is drawn only once it opens."""
        source = """const closed = document.querySelectorAll('details.drawer:not([open])');
            for (const each of closed) each.open = true;
            return new Promise((done) => setTimeout(done, closed.length && 150, closed.length))"""
        while self.script(source):
            pass

    def choose(self, selector, label):
        Select(self.reach(selector)).select_by_visible_text(label)

    def type(self, selector, text):
        self.reach(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)

    def drag(self, selector, pixels):
        actions = ActionChains(self.driver, duration=20).click_and_hold(self.reach(selector))
        actions.move_by_offset(round(pixels), 0).release().perform()

    def text(self, selector):
        return self.script("return document.querySelector(arguments[0])?.innerText ?? ''", selector)

    def wait_for_text(self, selector, words):
        try:
            wait_until(lambda: words in self.text(selector))
        except AssertionError:
            raise AssertionError(f"{words!r} is not in {self.text(selector)!r}") from None

    def query(self, name):
        return self.script("return new URLSearchParams(location.search).get(arguments[0])", name)

    @property
    def view(self):
        return View.from_query(self.full_query)

    @property
    def full_query(self):
        """The address's query, with anything that is kept in the tab."""
        return self.script(
            "return window.takeControl?.fullQuery?.(location.search) ?? location.search"
        )

    @property
    def linked(self):
        """The scenario in the address bar."""
        return self.view.scenario

    def plotted(self, chart, trace="Median"):
        source = (
            "return document.getElementById(arguments[0]).data.find(t => t.name == arguments[1]).y"
        )
        try:
            return self.script(source, f"chart-{chart}", trace)
        except WebDriverException:
            return None

    def pin(self, name):
        self.click("#compare")
        wait_until(lambda: self.find("#pin-name").get_attribute("value"))
        self.type("#pin-name", name)
        self.wait_for_text("#pins", name)
        wait_until(lambda: not self.all("dialog"))

    def click_point(self, chart, trace, index):
        source = """const chart = window[arguments[0]];
            const at = chart.data.findIndex((trace) => trace.name == arguments[1]);
            const points = chart.querySelectorAll(`.trace${chart._fullData[at].uid} .point`);
            return points[arguments[2]]"""
        self.reach(f"#chart-{chart}")
        point = self.script(source, f"chart-{chart}", trace, index)
        ActionChains(self.driver).move_to_element(point).pause(0.2).click().perform()

    def requests_after(self, seconds):
        time.sleep(seconds)
        return self.script("return performance.getEntriesByType('resource').length")

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def emulate(self, scheme):
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})

    def download(self, selector, folder):
        """Click, and return the file that arrives."""
        folder.mkdir()
        behaviour = {"behavior": "allow", "downloadPath": str(folder)}
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
        self.click(selector)
        return wait_until(
            lambda: [f for f in folder.glob("take-control*") if f.suffix != ".crdownload"]
        )[0]

    def shows(self, scenario):
        """Wait until the address holds this scenario and the charts hold the engine's medians."""
        wait_until(lambda: self.linked == scenario)
        again = self.view.display.again and can_lock_down_again(scenario)
        ensemble = simulate_locking_down_again(scenario) if again else simulate(scenario)
        fans = Result.of(ensemble, scenario).fans
        for name in ("infections", "reported", "hospital"):
            median = fans[name].statistics["median"].tolist()
            wait_until(lambda name=name, median=median: self.plotted(name) == median)
        return True
