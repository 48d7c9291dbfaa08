"""The page in Chromium, beside the first release as served in the same run."""

import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from selenium.webdriver import ActionChains, Chrome, Keys

from simulator import preset
from tests.benchmarks.measuring import Row
from tests.support.chromium import chromium_options
from tests.support.page import Page
from tests.support.servers import app_server, wait_until

FIRST_RELEASE = "c6d545f"
PHONE = {
    "offline": False,
    "latency": 150,
    "downloadThroughput": 200_000,
    "uploadThroughput": 90_000,
}
DRAGS = 21

# When each first shows in a painted frame.
MILESTONES = """
window.seen = {};
const wanted = {chart: ".chosen .chart svg, #chart svg", controls: ".handle"};
(function look() {
    for (const [name, selector] of Object.entries(wanted))
        if (document.querySelector(selector)) setTimeout(() => seen[name] ??= performance.now());
    requestAnimationFrame(look);
})();
"""
# From the event that asks for a change to the frame after every chart is redrawn.
STOPWATCH = """
const charts = [...document.querySelectorAll(".js-plotly-plot")];
window.redrawn = new Promise((done) => addEventListener("keydown", async (press) => {
    const drawn = (chart) => new Promise((then) => chart.once("plotly_afterplot", then));
    await Promise.all(charts.map(drawn));
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - press.timeStamp)));
}, {once: true, capture: true}));
"""
# During a drag: the time from each new length of lockdown to the frame with its headline, and to
# the frame with its charts.
FOLLOWING = """
window.lags = [], window.waits = [];
const asked = new Map();
const handle = document.querySelector(".ends-level-4"), h1 = document.querySelector("h1");
const painted = (list, since) => since &&
    requestAnimationFrame(() => setTimeout(() => list.push(performance.now() - since)));
const changes = (element, react) => new MutationObserver(react).observe(
    element, {subtree: true, characterData: true, childList: true, attributes: element == handle});
let moved;
addEventListener("pointermove", (move) => moved = move.timeStamp, true);
changes(handle, () => asked.has(handle.ariaValueNow) || asked.set(handle.ariaValueNow, moved));
changes(h1, () => painted(lags, asked.get(handle.ariaValueNow)));
const plainFetch = fetch, answered = [];
window.fetch = (url, options) => {
    const sent = JSON.parse(options.body).inputs[0].value.timeline[1].days;
    answered.push(String(sent));
    return plainFetch(url, options);
};
changes(document.querySelector("#charts"), () => painted(waits, asked.get(answered.shift())));
"""
ON_THE_WIRE = """
return performance.getEntries().filter((e) => e.transferSize && e.name.includes(arguments[0]))
    .map((e) => e.transferSize);
"""


@contextmanager
def browser(url):
    with Chrome(chromium_options()) as driver:
        yield Page(driver, url)


def on_a_phone(url, path):
    """With an empty cache: seconds to each milestone, and all the bytes that it loads."""
    with browser(url) as page:
        page.resize(390, 844)
        command = page.driver.execute_cdp_cmd
        command("Network.enable", {})
        command("Network.emulateNetworkConditions", PHONE)
        command("Page.addScriptToEvaluateOnNewDocument", {"source": MILESTONES})
        page.open(path, ready="#chart svg" if "embed" in path else ".js-plotly-plot")
        wait_until(lambda: page.script("return seen.chart"))
        seen = {name: ms / 1000 for name, ms in page.script("return seen").items()}
        return seen | {"bytes": sum(page.script(ON_THE_WIRE, ""))}


def median_redraw(page, key):
    times = []
    for _ in range(DRAGS):
        page.script(STOPWATCH)
        page.press(key)
        times.append(page.script("return window.redrawn"))
        time.sleep(0.1)
    return statistics.median(times)


def on_loopback(url):
    with browser(url) as page:
        page.open()
        day = page.find("#timeline").size["width"] / preset().days
        page.drag(".ends-level-4", 22 * day)
        page.wait_for_text("h1", "lifted 22 days later")
        page.find(".ends-level-4").click()
        found = {"fresh": median_redraw(page, Keys.LEFT), "cached": median_redraw(page, Keys.RIGHT)}
        found["response"] = max(page.script(ON_THE_WIRE, "_dash-update"))

        for name, milliseconds in {"step": 300, "sweep": 40}.items():
            page.settings().click("#reroll")  # So that none of the drag is cached.
            time.sleep(1)
            page.driver.refresh()
            page.find(".js-plotly-plot")
            time.sleep(1)
            page.script(FOLLOWING)
            actions = ActionChains(page.driver, duration=0).click_and_hold(
                page.find(".ends-level-4")
            )
            for _ in range(DRAGS if name == "step" else 50):
                pixels = round(day) * (-1 if name == "step" else 1)
                actions.move_by_offset(pixels, 0).pause(milliseconds / 1000)
            start = page.script("return performance.now()")
            actions.perform()
            end, lags, waits = page.script("return [performance.now(), lags, waits]")
            ActionChains(page.driver).release().perform()
            if name == "step":
                found["move"] = statistics.median(waits or [0])
            else:
                found |= {
                    "lag": statistics.median(lags or [0]),
                    "rate": 1000 * len(waits) / (end - start),
                }
        return found


def measured(folder, **options):
    with app_server(folder, **options) as server:
        for path in ("/", "/embed?slider=1"):  # The server's own caches are warm, as in service.
            with browser(server.url) as page:
                page.open(path, ready=".chart svg").requests_after(3)
        first, embed = on_a_phone(server.url, "/"), on_a_phone(server.url, "/embed?slider=1")
        return (
            first | on_loopback(server.url) | {"embed": embed["bytes"], "embed s": embed["chart"]}
        )


def measure():
    with tempfile.TemporaryDirectory() as name:
        old = Path(name, "first-release")
        old.mkdir()
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE])
        subprocess.run(["tar", "-xC", old], input=archive, check=True)
        then = measured(old, command=(sys.executable, "app.py"))
        now = measured(Path(name, "now"))

    def row(what, key, unit, scale=1, **target):
        baseline = f"release 1: {float(f'{then[key] * scale:.3g}'):,g} {unit}"
        return Row(what, now[key] * scale, unit, baseline=baseline, **target)

    yield row("Cold, at 1.6 Mbit/s and 150 ms: a chart", "chart", "s", at_most=1.5)
    yield row("The same: controls working", "controls", "s", at_most=4)
    yield row("The same: everything loaded, Plotly included", "bytes", "MB", 1e-6, at_most=1.8)
    yield row("The same: an embed's chart", "embed s", "s")
    yield row("An embed, with all that it loads", "embed", "KB", 1e-3, at_most=60)
    yield row("Largest response to a move, on the wire", "response", "KB", 1e-3, at_most=60)
    yield Row("A drag to its headline", now["lag"], "ms", 50, baseline="release 1: only on release")
    released = f"release 1, once let go: {then['fresh']:.0f} ms"
    yield Row(
        "A drag's move to redrawn charts, uncached", now["move"], "ms", 120, baseline=released
    )
    yield row("A key or a tap to Plotly's charts, uncached", "fresh", "ms", at_most=120)
    yield row("The same, cached", "cached", "ms")
    yield row("Redraws during a drag", "rate", "a second", at_least=5)
