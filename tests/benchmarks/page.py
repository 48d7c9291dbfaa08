"""The page in Chromium, beside the previous release as served in the same run."""

import statistics
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.request import urlopen

from selenium.webdriver import ActionChains, Chrome, Keys

from tests.benchmarks.measuring import Row
from tests.benchmarks.previous import previous_release
from tests.support.chromium import chromium_options
from tests.support.page import Page
from tests.support.servers import app_server, wait_until

PHONE = {
    "offline": False,
    "latency": 150,
    "downloadThroughput": 200_000,
    "uploadThroughput": 90_000,
}
TRIES, WARMING_SECONDS = 11, 20
RELEASED_PRESETS = ["auckland-2021", "measles-school", "rules-containment", "unequal-access"]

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
# Moves the held handle a day with each of the screen's frames, and counts what follows.
SWEEP = """
const handle = document.querySelector(".ends-level-4");
const {x, y, width} = handle.getBoundingClientRect();
const day = handle.parentNode.offsetWidth / 159, plainFetch = fetch;
let [redraws, requests, changed] = [0, 0, false];
window.fetch = (...request) => (requests++, plainFetch(...request));
new MutationObserver(() => changed = true).observe(
    document.querySelector("#charts"), {subtree: true, childList: true});
const start = performance.now();
for (let step = 1; step <= 120; step++) {
    const days = Math.abs((step + 20) % 80 - 40) - 20;
    handle.dispatchEvent(new PointerEvent("pointermove",
        {bubbles: true, clientX: x + width / 2 + days * day, clientY: y}));
    await new Promise(requestAnimationFrame);
    [redraws, changed] = [redraws + changed, false];
}
return [1000 * redraws / (performance.now() - start), requests];
"""
ON_THE_WIRE = "return performance.getEntries().map((each) => each.transferSize ?? 0)"


@contextmanager
def browser(url):
    with Chrome(chromium_options()) as driver:
        yield Page(driver, url)


def until_quiet(page):
    """Wait until the page has made no request for three seconds, or a minute has passed."""
    count, deadline = page.requests_after(0), time.monotonic() + 60
    while time.monotonic() < deadline:
        before, count = count, page.requests_after(3)
        if count == before:
            break
    return page


def first_visits(url):
    """The slowest built-in preset's seconds to its first chart, on a server that is in service."""
    times = []
    for name in RELEASED_PRESETS:
        start = time.perf_counter()
        with urlopen(f"{url}/?preset={name}") as answer:
            assert b'class="plot"' in answer.read()
        times.append(time.perf_counter() - start)
    return max(times)


def on_a_phone(url, path):
    """With an empty cache: seconds to each milestone, all the bytes, and then a drag."""
    with browser(url) as page:
        page.resize(390, 844)
        command = page.driver.execute_cdp_cmd
        command("Network.enable", {})
        command("Network.emulateNetworkConditions", PHONE)
        command("Page.addScriptToEvaluateOnNewDocument", {"source": MILESTONES})
        page.open(path, ready="#chart svg" if "embed" in path else ".js-plotly-plot")
        wait_until(lambda: page.script("return seen.chart"))
        found = {name: ms / 1000 for name, ms in page.script("return seen").items()}
        time.sleep(3)
        found["bytes"] = sum(page.script(ON_THE_WIRE))
        if "embed" not in path:
            ActionChains(page.driver).click_and_hold(page.find(".ends-level-4")).perform()
            found["rate"], found["requests"] = page.script(f"return (async () => {{{SWEEP}}})()")
        return found


def presses(url, path, press):
    """The median milliseconds until the charts change, and until Plotly has caught up."""
    with browser(url) as page:
        page.open(path)
        time.sleep(3)
        times = []
        for index in range(TRIES):
            page.script(STOPWATCH)
            press(page, index)
            times.append(page.script("return window.timings"))
            time.sleep(0.5)
        return [statistics.median(each) for each in zip(*times, strict=True)]


def measured(folder, **options):
    def key(handle):
        return lambda page, _: page.all(".handle")[handle].send_keys(Keys.RIGHT)

    with app_server(folder, **options) as server:
        # Nothing is cached yet, and no frames have been fetched for the second handle.
        found = {"other": presses(server.url, "/?preset=lockdown-earlier", key(2))[0]}
        for path in ("/embed?slider=1", "/"):  # The server's caches are now warm, as in service.
            with browser(server.url) as page:
                until_quiet(page.open(path, ready=".chart svg"))
        found["key"], found["plotly"] = presses(server.url, "/", key(1))
        embed = on_a_phone(server.url, "/embed?slider=1")
        found |= on_a_phone(server.url, "/") | {"embed": embed["bytes"], "embed s": embed["chart"]}
    with app_server(folder / "plain", **options | {"frames": False}) as server:
        found["uncached"] = presses(server.url, "/", key(1))[0]
    with app_server(folder / "warm", **options | {"warm": True, "frames": False}) as server:
        time.sleep(WARMING_SECONDS)
        return found | {"preset": first_visits(server.url)}


def measure():
    with tempfile.TemporaryDirectory() as name:
        then = measured(Path(name, "then"), command=previous_release(Path(name, "previous")))
        now = measured(Path(name, "now"), frames=True)

    def row(what, key, unit, scale=1, **target):
        baseline = f"previous release: {float(f'{then[key] * scale:.3g}'):,g} {unit}"
        return Row(what, now[key] * scale, unit, baseline=baseline, **target)

    def sooner(key):
        return round(0.6 * then[key])

    yield row("Cold, at 1.6 Mbit/s and 150 ms: a chart", "chart", "s", at_most=1.5)
    yield row("The same: controls working", "controls", "s", at_most=4)
    yield row("The same: everything loaded, Plotly included", "bytes", "MB", 1e-6, at_most=1.8)
    yield row("The same: redraws during a drag of lockdown", "rate", "a second", at_least=30)
    yield row("The same: requests while it is held", "requests", "", at_most=0)
    yield row("The same: an embed's chart", "embed s", "s")
    yield row("An embed with its slider, and all that it loads", "embed", "KB", 1e-3, at_most=60)
    yield row(
        "On loopback, a key on lockdown's end to the charts", "key", "ms", at_most=sooner("key")
    )
    yield row("The same, to Plotly's full result", "plotly", "ms")
    yield row("The same, with no frames or cache", "uncached", "ms", at_most=sooner("uncached"))
    yield row("A key on another handle, uncached", "other", "ms", at_most=sooner("other"))
    what = f"The slowest first visit to a preset, {WARMING_SECONDS} s after start-up"
    yield row(what, "preset", "ms", 1000)
