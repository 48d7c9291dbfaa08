import re
import struct
from xml.etree import ElementTree

import pandas as pd
import pytest
from selenium.webdriver import ActionChains, Keys

from components.view import Pins, View
from simulator import preset
from simulator.branching.ensemble import simulate_locking_down_again
from simulator.figures.result import Result
from tests.support.fonts import FONTS
from tests.support.servers import wait_until

REAL = preset("nz-2020")
TITLE = '</script><a href="x">$1 & %{y} var(--ink)</a>'


def test_from_the_dialog_to_another_sites_article(page, publish):
    page.open().click("#embed")
    page.click("#embed-form fieldset label:nth-child(3)")
    page.type("#embed-title", TITLE)
    page.click("#embed-slider")
    page.click("#embed-height")
    wait_until(lambda: "height=1" in page.script("return window.snippet?.value ?? ''"))
    publish(page.find("#snippet").get_attribute("value"))
    assert page.text("h1") == TITLE

    page.find("#lockdown").send_keys(Keys.LEFT)
    page.wait_for_text("#headline", "lifted 1 day early")
    assert "People in hospital" in page.text("#context")
    shorter = REAL.with_lockdown(32)
    ActionChains(page.driver).move_to_element(page.find("#chart")).perform()
    day, median = re.match(r"(.+)\nMedian ([\d.]+)", wait_until(lambda: page.text(".tip"))).groups()
    fan = Result.of(simulate_locking_down_again(shorter), shorter).fans["hospital"]
    drawn = fan.statistics["median"][(pd.Timestamp(day).date() - REAL.start).days]
    assert float(median) == pytest.approx(drawn, abs=0.5)
    full = View.from_query(page.find("#source a").get_attribute("search"))
    assert full.scenario.timeline == shorter.timeline

    needed = page.find("main").size["height"]
    wait_until(lambda: 0 <= page.script("return innerHeight") - needed <= 2)
    assert needed != 560
    assert page.driver.get_cookies() == []


@pytest.mark.parametrize("font", FONTS)
def test_an_embed_is_readable_at_320_by_300(page, publish):
    most = Pins(pinned=[preset(name) for name in ("plank-a", "plank-b", "plank-c", "no-lockdown")])
    long_title = "&title=" + "Long+words+" * 10
    named = View(REAL.with_lockdown(19).replace(title="Long words " * 10)).to_query(slider=1)
    for query in ("?slider=1" + long_title, View(REAL, pins=most).to_query() + long_title, named):
        publish(
            f'<iframe src="{page.url}/embed{query}" width=320 height=300 style="border:0"></iframe>'
        )
        size = "const d = document.documentElement; return [d.scrollWidth, d.scrollHeight]"
        assert page.script(size) == [320, 300]
        assert page.find("#chart").size["height"] >= 80
        assert all(page.find(part).is_displayed() for part in ("#key", "#context"))
        assert "COVID-19" in page.text("#context")
        assert "Source: Take Control" in page.text("#source")


def test_downloads(page, tmp_path):
    page.open().click("#download")
    page.type("#image-title", TITLE)
    svg = ElementTree.parse(page.download("a[href*='chart.svg']", tmp_path / "svg")).getroot()
    words = " ".join(svg.itertext())
    assert all(
        part in words
        for part in (TITLE, "real 33 days", "NZ$14", "Level 4", "Source: Take Control")
    )

    png = page.download("a[href*='chart.png']", tmp_path / "png").read_bytes()
    assert (png[1:4], struct.unpack(">II", png[16:24])) == (b"PNG", (1920, 1200))

    runs = pd.read_csv(page.download("a[href*=realisations]", tmp_path / "csv"))
    assert (
        runs["reported"].tolist()
        == simulate_locking_down_again(REAL).series["reported"].ravel().tolist()
    )


def test_an_embed_has_its_chart_and_notes_with_scripts_off(page):
    page.driver.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    page.resize(320, 300)
    page.open("/embed?slider=1&again=0", ready="#chart [data-name=Median]")
    assert "off the top" in page.find("#key").text
    assert page.find("#key").rect["y"] + page.find("#key").rect["height"] <= 300
    assert not page.find("#lockdown").is_displayed()


def test_the_slider_keeps_the_scenarios_name_true(page):
    page.open("/embed" + View(REAL.replace(isolation_delay=6)).to_query(slider=1), "#lockdown")
    page.find("#lockdown").send_keys(Keys.LEFT)
    page.wait_for_text("#headline", "Given slow isolation, and with lockdown lifted 1 day early")


def test_a_saved_embed_works_from_a_file_and_asks_nothing_of_us(page, tmp_path):
    page.open().click("#embed")
    page.click("#embed-slider")
    saved = page.download("a[href*='slider=1'][download]", tmp_path / "html")
    page.driver.get(saved.as_uri())
    before = page.find("#chart [data-name=Median]").get_attribute("d")
    page.find("#lockdown").send_keys(Keys.LEFT)
    page.wait_for_text(
        "#headline", "1 day early, the chance of eliminating the virus falls from 73% to"
    )
    assert page.find("#chart [data-name=Median]").get_attribute("d") != before
    assert page.requests_after(0.2) == 0
    assert page.find("#source a").get_attribute("href").startswith(page.url)


WORDPRESS = """<script>
addEventListener("message", ({data, source}) => {
  const frame = document.querySelector("iframe");
  if (data.secret !== "abc123" || source !== frame.contentWindow) return;
  if (data.message === "height") frame.height = data.value;
  if (data.message === "link" && document.activeElement === frame) location.href = data.value;
});
</script>"""


def test_a_pasted_link_works_in_a_frame_sandboxed_as_wordpress_does_it(page, publish):
    page.open("/?preset=lockdown-later")
    found = page.script(
        "return fetch(document.querySelector('[type$=oembed]').href).then((each) => each.json())"
    )
    frame = re.sub(
        'src="([^"]+)"', r'sandbox="allow-scripts" src="\1#?secret=abc123"', found["html"]
    )
    publish(WORDPRESS + frame)
    assert page.text("h1") == found["title"]
    needed = page.find("main").size["height"]
    wait_until(lambda: 0 <= page.script("return innerHeight") - needed <= 2)
    assert needed != 560
    page.click("#source a")
    page.driver.switch_to.default_content()
    assert page.shows(preset("lockdown-later"))


def test_share_waits_for_the_result_that_is_on_its_way(page):
    page.open()
    page.script("""const plain = fetch, gate = new Promise((open) => window.openGate = open);
        window.fetch = (...request) => gate.then(() => plain(...request))""")
    page.click("#isolation [value=Slow]")
    page.click("#share")
    page.wait_for_text("dialog", "Waiting for the new result")
    assert not page.all("#link")
    page.script("openGate()")
    link = page.find("#link").get_attribute("value")
    assert View.from_query(link.partition("?")[2]).scenario.isolation_delay == 6
