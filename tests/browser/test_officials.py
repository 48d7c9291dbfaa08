import base64
import io

import pytest
from pypdf import PdfReader
from selenium.webdriver import Keys

from components.view import Pins, View
from simulator import GROUP_SETS, ScenarioSet, preset, simulate
from simulator.branching.ensemble import simulate_locking_down_again
from simulator.figures.display import Display
from simulator.figures.result import Result
from tests.support.fonts import FONTS
from tests.support.servers import app_server, wait_until

REAL = preset("nz-2020")
MARKUP = "=<b>x</b><img src=x onerror=a()>"
PINNED = (REAL.replace(title="Real"), REAL.with_lockdown(34).replace(title=MARKUP))


def median(scenario, *, again=True):
    ensemble = simulate_locking_down_again(scenario) if again else simulate(scenario)
    return Result.of(ensemble, scenario).fans["reported"].statistics["median"].tolist()


def test_pin_compare_save_and_open_again(page, tmp_path):
    page.open().pin("Real")
    page.find(".ends-level-4").send_keys(Keys.RIGHT)
    page.wait_for_text("#comparison", "77% (4 points higher)")
    page.pin(MARKUP)
    wait_until(lambda: page.linked == PINNED[1])

    page.driver.refresh()
    assert wait_until(lambda: page.plotted("reported", "B")) == median(PINNED[1])
    assert page.plotted("reported", "A") == median(REAL)
    assert "Level 4 for 34 days" in page.text("#comparison")
    assert MARKUP in page.text("#comparison")
    assert MARKUP in page.find("#timelines").get_attribute("textContent")

    page.click("#download")
    saved = page.download("a[href*='scenario.json']", tmp_path / "saved")
    assert ScenarioSet.load(saved).pinned == PINNED

    page.open("/?preset=plank-a").settings()
    (tmp_path / "bad.json").write_text('{"days": -1}')
    page.find("#open-file").send_keys(str(tmp_path / "bad.json"))
    page.wait_for_text("#open-problem", "days must be")
    page.find("#open-file").send_keys(str(saved))
    assert wait_until(lambda: page.plotted("reported", "B")) == median(PINNED[1])
    page.click(".unpin")
    assert page.shows(PINNED[1])


def test_a_fifth_pin_is_refused_with_its_name_kept(page):
    four = Pins(pinned=[REAL.replace(title=name, days=40) for name in "wxyz"])
    page.open("/" + View(REAL, pins=four).to_query()).click("#compare")
    wait_until(lambda: page.find("#pin-name").get_attribute("value"))
    page.type("#pin-name", "Fifth")
    page.wait_for_text("dialog", "one more than the 4")
    assert page.find("#pin-name").get_attribute("value") == "Fifth"


def test_presenting_steps_through_pins_with_a_live_timeline(page):
    page.open("/" + View(PINNED[1], pins=Pins(pinned=PINNED)).to_query()).click("#present button")
    page.find(".presenting")
    assert not page.find(".sidebar").is_displayed()
    page.press(Keys.RIGHT)
    page.wait_for_text(".context .name", "Real")
    assert wait_until(lambda: page.plotted("reported")) == median(REAL, again=False)
    page.drag(".ends-level-4", -3 * page.find("#timeline").size["width"] / REAL.days)
    page.wait_for_text("h1", "lifted 3 days early")
    page.press(Keys.RIGHT)
    page.wait_for_text(".context .name", MARKUP)
    page.press(Keys.RIGHT)
    page.wait_for_text("h1", "73% with “Real” and 77% with “" + MARKUP)
    page.press(Keys.ESCAPE)
    wait_until(page.find(".sidebar").is_displayed)


@pytest.mark.parametrize(
    "view",
    [
        View(REAL, Display(deaths=True)),
        View(
            REAL, pins=Pins(pinned=[preset(name) for name in ("plank-b", "plank-c", "no-lockdown")])
        ),
        View(
            preset("lock-down-again").replace(groups=GROUP_SETS["schools-open"]),
            Display(deaths=True),
        ),
    ],
    ids=["one", "four", "rules and groups"],
)
@pytest.mark.parametrize("font", FONTS)
def test_the_printed_brief_is_one_page(page, view):
    page.emulate("dark")
    page.open("/" + view.to_query())
    for width, height in [(8.27, 11.69), (8.5, 11)]:
        printed = page.driver.execute_cdp_cmd(
            "Page.printToPDF", {"paperWidth": width, "paperHeight": height}
        )
        [sheet] = PdfReader(io.BytesIO(base64.b64decode(printed["data"]))).pages
        text = " ".join(sheet.extract_text().split())
        assert all(words in text for words in ("chance", "Population: 5,000,000", "Not a forecast"))
        assert "Roll the dice" not in text


def test_under_a_prefix_and_when_the_server_goes_away(page, tmp_path, shared_cache):
    with app_server(tmp_path, url_prefix="news/covid", workers=1, cache_dir=shared_cache) as server:
        page.url = f"{server.url}/news/covid"
        assert page.open().shows(REAL)
        page.click("#embed")
        page.driver.switch_to.frame(page.find("#embed-preview"))
        page.find("#chart svg")
        page.driver.switch_to.default_content()
        assert f'src="{page.url}/embed?' in page.find("#snippet").get_attribute("value")
        requested = page.script("return performance.getEntriesByType('resource').map(e => e.name)")
        assert all(url.startswith(page.url) for url in requested)
        assert page.driver.get_log("browser") == []
        page.press(Keys.ESCAPE)
    page.find(".ends-level-4").send_keys(Keys.RIGHT)
    page.wait_for_text(".offline", "keep trying")
    assert "34 days" in page.text("#timeline")
    assert page.driver.get_log("browser")
