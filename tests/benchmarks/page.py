"""The page in Chromium, beside the previous release as served in the same run."""

import tempfile
import time
from pathlib import Path
from urllib.request import urlopen

from selenium.webdriver import ActionChains

from tests.benchmarks.browsing import browser, visit_once
from tests.benchmarks.measuring import Row
from tests.benchmarks.previous import previous_release
from tests.support.servers import app_server, wait_until

PHONE = {
    "offline": False,
    "latency": 150,
    "downloadThroughput": 200_000,
    "uploadThroughput": 90_000,
}
WARMING_SECONDS = 20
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


def measured(folder, **options):
    with app_server(folder, **options) as server:
        visit_once(server.url)
        embed = on_a_phone(server.url, "/embed?slider=1")
        found = on_a_phone(server.url, "/") | {"embed": embed["bytes"], "embed s": embed["chart"]}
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

    yield row("Cold, at 1.6 Mbit/s and 150 ms: a chart", "chart", "s", at_most=1.5)
    yield row("The same: controls working", "controls", "s", at_most=4)
    yield row("The same: everything loaded, Plotly included", "bytes", "MB", 1e-6, at_most=1.8)
    yield row("The same: redraws during a drag of lockdown", "rate", "a second", at_least=30)
    yield row("The same: requests while it is held", "requests", "", at_most=0)
    yield row("The same: an embed's chart", "embed s", "s")
    yield row("An embed with its slider, and all that it loads", "embed", "KB", 1e-3, at_most=60)
    what = f"The slowest first visit to a preset, {WARMING_SECONDS} s after start-up"
    yield row(what, "preset", "ms", 1000)
