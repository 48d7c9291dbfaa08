"""From a key or a tap to the charts, on loopback, beside the previous release."""

import tempfile
import time
from pathlib import Path

import numpy as np
from selenium.webdriver import Keys

from tests.benchmarks.browsing import browser, visit_once
from tests.benchmarks.measuring import Row
from tests.benchmarks.previous import previous_release
from tests.support.servers import app_server

TRIES, SHARE_OF_BEFORE = 21, 0.6
LOCKDOWNS_END, ANOTHER_HANDLE = 1, 2

# From a press to the painted frame after the charts first change, and to Plotly's last redraw.
STOPWATCH = """
const charts = [...document.querySelectorAll(".js-plotly-plot")];
const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
const changed = new Promise((done) => new MutationObserver(done).observe(
    document.querySelector("#charts"), {subtree: true, childList: true, attributeFilter: ["d"]}));
const plotted = Promise.all(
    charts.map((chart) => new Promise((done) => chart.once("plotly_afterplot", done))));
const pressed = new Promise((done) => ["keydown", "click"].forEach((type) =>
    addEventListener(type, (event) => done(event.timeStamp), {once: true, capture: true})));
const since = (event) => event.then(painted).then(async () => performance.now() - await pressed);
window.timings = Promise.all([since(changed), since(plotted)]);
"""


def timed(page, press):
    """The milliseconds until the charts change, and until Plotly has caught up."""
    page.script(STOPWATCH)
    press()
    times = page.script("return window.timings")
    time.sleep(0.5)
    return times


def key(page, handle=LOCKDOWNS_END):
    return timed(page, lambda: page.all(".handle")[handle].send_keys(Keys.RIGHT))


def tap(page):
    """A key comes first, so that the toggle leads to a scenario that nobody has seen."""
    key(page)
    return timed(page, page.reach("#isolation label:not(:has(:checked))").click)


def in_turns(folder, previous, press):
    """Median times before and now, with no frames and nothing cached.

    The two releases take turns, so that a change in the machine's speed falls on both.
    """
    with (
        app_server(folder / "then", command=previous) as then,
        app_server(folder / "now") as now,
        browser(then.url) as old_page,
        browser(now.url) as new_page,
    ):
        pages = old_page.open(), new_page.open()
        time.sleep(3)
        return np.median([[press(page) for page in pages] for _ in range(TRIES)], axis=0)


def alone(url, path, handle):
    """Frames are worked out in the background, which would slow a release that took turns."""
    with browser(url) as page:
        page.open(path)
        time.sleep(3)
        return np.median([key(page, handle) for _ in range(TRIES)], axis=0)


def as_served(folder, **options):
    """Times for another handle with nothing cached, and for lockdown's end once warm."""
    with app_server(folder, frames=True, **options) as server:
        other = alone(server.url, "/?preset=lockdown-earlier", ANOTHER_HANDLE)
        visit_once(server.url)
        return other, alone(server.url, "/", LOCKDOWNS_END)


def rows(what, then, now):
    target, baseline = round(SHARE_OF_BEFORE * then[0]), f"previous release: {then[0]:.0f} ms"
    yield Row(f"{what}, to the charts", now[0], "ms", target, baseline=baseline)
    yield Row("The same, to Plotly's full result", now[1], "ms", baseline=baseline)


def measure():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        previous = previous_release(folder / "previous")
        other_then, usual_then = as_served(folder / "then", command=previous)
        other_now, usual_now = as_served(folder / "now")
        yield from rows("A key on lockdown's end", usual_then, usual_now)
        yield from rows("A key on another handle, uncached", other_then, other_now)
        for what, press in {"A key on lockdown's end": key, "A tap on isolation": tap}.items():
            then, now = in_turns(folder / press.__name__, previous, press)
            yield from rows(f"{what}, with no frames or cache", then, now)
