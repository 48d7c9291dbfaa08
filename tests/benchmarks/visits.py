"""Whole visits: open the page, drag lockdown, flip the toggle.

Chromium makes a few visits, and their requests are then replayed as fast as the server can answer.
"""

import itertools
import re
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

from selenium.webdriver import ActionChains

from tests.benchmarks.browsing import browser, until_quiet
from tests.benchmarks.measuring import Row
from tests.benchmarks.previous import previous_release
from tests.support.servers import app_server

MOVES, AT_ONCE, SECONDS = 8, 6, 10
HEADERS = {"Accept-Encoding": "br", "Content-Type": "application/json"}
RECORDER = """
window.recorded = [["/", null]];
const unrecorded = fetch;
window.fetch = (url, options) => (recorded.push([url, options?.body]), unrecorded(url, options));
"""


def recorded_visit(server, days_a_move):
    """Each request's path and body, but for the scripts, which browsers keep for a year."""
    with browser(server.url) as page:
        page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": RECORDER})
        until_quiet(page.open())
        pixels = round(days_a_move * page.find("#timeline > div").size["width"] / 159)
        drag = ActionChains(page.driver, duration=0).click_and_hold(page.find(".ends-level-4"))
        for _ in range(MOVES):
            drag.move_by_offset(pixels, 0).pause(0.3)
        drag.release().perform()
        until_quiet(page).click("#isolation [value=Slow]")
        return until_quiet(page).script("return recorded")


def replay(server, visit, seed=1):
    """The bytes that the server sent."""
    connection, sent = HTTPConnection("127.0.0.1", server.port, timeout=120), 0
    for path, body in visit:
        if body:
            body = re.sub(r'"seed":1\b', f'"seed":{seed}', body).encode()
        connection.request("POST" if body else "GET", path, body, HEADERS)
        answer = connection.getresponse()
        sent += len(answer.read())
        assert answer.status == 200, (path, answer.status)
    connection.close()
    return sent


def rate(server, visit, seeds):
    """Visits a second, and the kilobytes of each."""
    start = time.monotonic()

    def keep_visiting(_):
        sizes = []
        while time.monotonic() < start + SECONDS:
            sizes.append(replay(server, visit, next(seeds)))
        return sizes

    with ThreadPoolExecutor(AT_ONCE) as pool:
        sizes = [each for some in pool.map(keep_visiting, range(AT_ONCE)) for each in some]
    return len(sizes) / (time.monotonic() - start), statistics.mean(sizes) / 1000


def measured(folder, **options):
    with app_server(folder, frames=True, **options) as server:
        recorded_visit(server, -2)  # This fills the caches, as other readers would have.
        usual = recorded_visit(server, -2)
        found = {"usual": rate(server, usual, itertools.repeat(1))}
        past_a_cdn = [each for each in usual if not each[0].startswith("/frames")]
        if past_a_cdn != usual:
            found["cdn"] = rate(server, past_a_cdn, itertools.repeat(1))
    with app_server(folder / "plain", **options) as server:
        found["new"] = rate(server, recorded_visit(server, -2), itertools.count(2))
    return found


def measure():
    with tempfile.TemporaryDirectory() as name:
        then = measured(Path(name, "then"), command=previous_release(Path(name, "previous")))
        now = measured(Path(name, "now"))

    def row(what, key, **target):
        visits, size = now[key]
        before = then.get(key, then["usual"])[0]
        baseline = f"previous release: {before:.3g} a second. Each now sends {size:.0f} KB"
        return Row(what, visits, "a second", baseline=baseline, **target)

    yield row(
        "Whole visits to the usual scenario", "usual", at_least=round(3 * then["usual"][0], 1)
    )
    yield row("The same, with a CDN serving the frames", "cdn")
    yield row("Whole visits to scenarios that are all new, with no frames", "new")
