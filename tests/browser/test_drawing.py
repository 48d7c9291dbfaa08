"""The server's SVG against Plotly's, and the page as one takes over from the other."""

import numpy as np
import pytest
from selenium.webdriver import ActionChains

from components.view import Pins, View
from simulator import preset
from simulator.figures.svg.plot import framed
from tests.support.fonts import FONTS
from tests.support.servers import wait_until

REAL = preset()
BOX = "return document.querySelector(arguments[0]).getBoundingClientRect().toJSON()"

# How far each named line of ours strays from Plotly's, both ways, in pixels on the screen.
STRAYING = """
const [chart, ours] = [window[arguments[0]], document.createElement("div")];
ours.innerHTML = arguments[1];
chart.append(ours);
const frame = chart.querySelector(".nsewdrag").getBoundingClientRect();
const along = (path, n, length = path.getTotalLength(), onScreen = path.getScreenCTM()) =>
    Array.from({length: n + 1}, (_, i) =>
        path.getPointAtLength(length * i / n).matrixTransform(onScreen));
const shown = ({x, y}) => x > frame.left && x < frame.right && y > frame.top;
const furthest = (from, to) => Math.max(...from.filter(shown).map((a) =>
    Math.min(...to.map((b) => Math.hypot(a.x - b.x, a.y - b.y)))));
const found = {};
for (const name of arguments[2]) {
    const {uid} = chart._fullData.find((trace) => trace.name == name);
    const a = chart.querySelector(`.trace${uid} :is(.js-line, .js-fill)`);
    const b = ours.querySelector(`[data-name="${name}"]`);
    const ways = [[a, b], [b, a]].map(([from, to]) => furthest(along(from, 90), along(to, 9000)));
    found[name] = Math.max(...ways);
}
return found;
"""


@pytest.mark.parametrize(
    ("address", "chart", "lines"),
    [
        ("/?mean=1", "reported", ["Median", "Mean", "50% of futures"]),
        ("/?log=1", "infections", ["Median", "90% of futures"]),
        ("/" + View(REAL.with_lockdown(30), start=REAL).to_query(), "hospital", ["Before"]),
        ("/" + View(REAL, pins=Pins(pinned=[preset("plank-c")])).to_query(), "reported", "AB"),
        ("/strategy", "sweep", ["Chance of elimination"]),
    ],
    ids=["linear", "log", "baseline", "comparison", "sweep"],
)
def test_the_svg_puts_every_value_where_plotly_does(page, address, chart, lines):
    page.open(address, ready=f"#chart-{chart}.js-plotly-plot")
    figure = page.script(
        "const {data, layout} = window[arguments[0]]; return {data, layout}", f"chart-{chart}"
    )
    straying = page.script(STRAYING, f"chart-{chart}", str(framed(figure)), list(lines))
    # Plotly drops points that are within about a pixel of its line.
    assert straying == pytest.approx(dict.fromkeys(lines, 0), abs=2)


@pytest.mark.parametrize("font", FONTS)
@pytest.mark.parametrize(("width", "height"), [(360, 740), (1440, 900)])
def test_nothing_jumps_when_the_scripts_arrive(page, width, height):
    page.resize(width, height)
    for address in ("/", "/?preset=lock-down-again"):
        places = []
        # Scripts go first, since only they keep asking while a busy server works out the answer.
        for scripts_off, plot in [(False, ".reported .nsewdrag"), (True, ".reported .plot")]:
            page.driver.execute_cdp_cmd(
                "Emulation.setScriptExecutionDisabled", {"value": scripts_off}
            )
            page.open(address, ready=plot)
            boxes = [page.script(BOX, part) for part in ("h1", plot, ".outlook")]
            places.append(
                [[box[side] for side in ("left", "top", "right", "bottom")] for box in boxes]
            )
        np.testing.assert_allclose(*places, atol=1.5)


@pytest.mark.goes_back
def test_a_drag_is_followed_while_it_lasts_and_is_one_step_of_back(page):
    page.resize(390, 800)
    before = page.open().plotted("reported")
    strip, steps = page.script(BOX, "#timeline"), page.script("return history.length")
    page.script("window.standing = document.querySelector('.ends-level-4')")
    day = strip["width"] / REAL.days

    ActionChains(page.driver, duration=20).click_and_hold(page.find(".ends-level-4")).perform()
    medians, drawn = set(), ".reported .stand-in [data-name=Median]"
    source = "return document.querySelector(arguments[0])?.getAttribute('d')"
    for _ in range(3):
        ActionChains(page.driver, duration=20).move_by_offset(round(-3 * day), 0).perform()
        days = page.find(".ends-level-4").get_attribute("aria-valuetext").split()[0]
        page.wait_for_text("h1", f"lifted {33 - int(days)} days early")
        medians.add(wait_until(lambda: {page.script(source, drawn)} - medians - {None}).pop())
    ActionChains(page.driver).release().perform()

    wait_until(lambda: page.linked == REAL.with_lockdown(int(days)))
    wait_until(lambda: not page.all(".reported .stand-in"))
    assert page.script(BOX, "#timeline") == strip
    assert page.script("return standing.isConnected && history.length") == steps + 1
    page.driver.back()
    wait_until(lambda: page.linked == REAL and page.plotted("reported") == before)


@pytest.mark.parametrize("font", FONTS)
def test_a_phones_first_screen_has_the_whole_decision(page):
    page.resize(390, 844)
    page.open()
    assert all(words in page.text(".prompt") for words in ("COVID-19", "New Zealand", "2020"))
    assert all(words in page.text("#numbers") for words in ("73%", "deaths", "NZ$"))
    for part in (".prompt", "#numbers", "#timeline", "#chart-reported", "#isolation"):
        box = page.script(BOX, part)
        assert 0 <= box["top"] < box["bottom"] <= 844, part
    assert "L3 most places shut" in page.text(".sidebar")
    page.click("#calculator > summary")
    page.reach("#habit-season")
    numbers, chart, r = (page.script(BOX, x) for x in ("#numbers", "#chart-reported", "#r-reading"))
    assert 0 <= numbers["top"] < chart["bottom"] <= r["top"] < r["bottom"] <= 845


@pytest.mark.parametrize("font", FONTS)
def test_a_desktop_shows_all_three_series_and_at_most_15_controls(page):
    page.open()
    for name in ("reported", "infections", "hospital"):
        assert page.script(BOX, f"#chart-{name}")["bottom"] <= 900
    controls = page.script(
        """return [...document.querySelectorAll(arguments[0])].filter((each) =>
            each.checkVisibility() && each.getBoundingClientRect().top < innerHeight).length""",
        "main :is(#doors, fieldset, select, summary, .handle, .actions button, .switch)",
    )
    assert controls <= 15


def test_a_covered_plot_follows_its_size_only_once_it_is_uncovered(page):
    page.open("/about", ready="h1")
    source = """
    const element = document.body.appendChild(document.createElement("div"));
    const plot = takeControl.plotter(element), widths = [];
    window.Plotly = {react: (_element, _data, layout) => widths.push(layout.width)};
    element.on = () => {};
    async function resize(width) {
        element.style = `width: ${width}px; height: 100px`;
        await new Promise((done) => takeControl.afterPaint(done, 0));
    }
    await resize(100);
    plot.draw({data: [], layout: {}});
    plot.setCovered(true);
    await resize(200);
    await resize(300);
    plot.setCovered(false);
    await resize(400);
    return widths;"""
    assert page.script(f"return (async () => {{{source}}})()") == [100, 300, 400]


def test_the_old_result_dims_only_while_the_new_one_is_late(page):
    page.open()
    page.script("""const plain = fetch, held = new Promise((done) => window.letThrough = done);
        window.fetch = (...request) => held.then(() => plain(...request))""")
    charts = page.find("#charts")
    page.click("#isolation label:last-child")
    wait_until(lambda: charts.value_of_css_property("opacity") == "0.5")
    page.script("letThrough()")
    wait_until(lambda: page.linked.isolation_delay == 6)
    wait_until(lambda: charts.value_of_css_property("opacity") == "1")
