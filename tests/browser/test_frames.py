"""Drags that follow frames, on a server that offers them."""

import numpy as np
import pytest
from selenium.webdriver import ActionChains

from simulator import preset
from tests.support.servers import app_server, wait_until

FRAMES_FETCHED = """return performance.getEntriesByType("resource")
    .filter((each) => each.name.includes("/frames?")).length"""
# Where a path passes, in the page's pixels, at even shares of its way across.
HEIGHTS = """
const path = document.querySelector(arguments[0]), length = path.getTotalLength(), points = [];
for (let step = 0; step <= 4000; step++) {
    const {x, y} = path.getPointAtLength(length * step / 4000).matrixTransform(path.getScreenCTM());
    points.push([x, y]);
}
return points;
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory, shared_cache):
    folder = tmp_path_factory.mktemp("frames")
    with app_server(folder, workers=1, frames=True, cache_dir=shared_cache) as server:
        yield server


def test_a_held_handle_asks_nothing_and_the_full_result_lands_on_its_frame(page):
    page.open()
    wait_until(lambda: page.script(FRAMES_FETCHED) == 7)
    day = page.find("#timeline > div").size["width"] / preset().days
    requests = page.requests_after(0.2)
    ActionChains(page.driver, duration=0).click_and_hold(page.find(".ends-level-4")).perform()
    for _ in range(5):
        ActionChains(page.driver, duration=0).move_by_offset(round(-3 * day), 0).perform()
        page.find(".chosen .stand-in")
    assert page.requests_after(0.3) == requests
    words = page.text("h1"), page.text("#numbers")
    frame = np.array(page.script(HEIGHTS, ".chosen .stand-in [data-name=Median]"))

    ActionChains(page.driver).release().perform()
    wait_until(lambda: page.linked != preset() and not page.all(".stand-in"))
    assert page.shows(page.linked)
    assert page.linked.lockdown_length < 21
    assert (page.text("h1"), page.text("#numbers")) == words
    uid = page.script("return window['chart-reported']._fullData.find(t => t.name == 'Median').uid")
    full = np.array(page.script(HEIGHTS, f"#chart-reported .trace{uid} .js-line"))
    assert np.linalg.norm(frame[::10, None] - full, axis=2).min(axis=1).max() <= 1


def test_an_embeds_slider_uses_the_same_frames_even_in_a_sandbox(page, publish):
    publish(f'<iframe sandbox="allow-scripts" src="{page.url}/embed?slider=1" height=480></iframe>')
    wait_until(lambda: page.script(FRAMES_FETCHED))
    requests = page.requests_after(0.3)
    ActionChains(page.driver).click_and_hold(page.find("#lockdown")).perform()
    days = int(page.find("#lockdown").get_attribute("value"))
    page.wait_for_text("h1", f"lifted {days - 33} days later")
    assert page.requests_after(0.2) == requests
    assert f"lockdown={days}" in page.find("#source a").get_attribute("href")
    numbers = page.text(".cards")
    ActionChains(page.driver).release().perform()
    page.find("#chart [data-name=Futures]")
    assert page.text(".cards") == numbers
