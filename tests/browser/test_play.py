import base64
import io

import pytest
from pypdf import PdfReader
from selenium.webdriver import Keys

from simulator import Game, preset
from tests.support.accessibility import assert_accessible
from tests.support.layout import layout_faults
from tests.support.servers import wait_until


def game_of(page):
    return Game.from_token(page.query("g"))


@pytest.mark.goes_back
def test_a_whole_game_on_a_phone_by_keyboard(page):
    assert_accessible(page.open("/play", ready="#story-nz-2020"))
    page.find("#story-nz-2020").send_keys(Keys.ENTER)
    page.wait_for_text("h1", "19 March 2020")
    assert_accessible(page)
    page.resize(360, 740)
    assert layout_faults(page) == []
    assert page.script("return window.finish.getBoundingClientRect().bottom") <= 740
    assert [each.accessible_name[:7] for each in page.all(".levels button")] == [
        f"Level {n}" for n in (1, 2, 3, 4)
    ]
    page.find("#level-4").send_keys(Keys.ENTER)
    page.wait_for_text("h1", "26 March 2020")
    page.find("#hold input").send_keys(Keys.RIGHT, Keys.RIGHT)
    page.find("#level-4").send_keys(Keys.ENTER)
    page.wait_for_text("h1", "23 April 2020")
    page.find("#level-1").send_keys(Keys.ENTER)
    page.wait_for_text("h1", "21 May 2020")
    assert "infectio" not in page.text("#game svg").lower()
    page.find("#finish").send_keys(Keys.ENTER)
    page.wait_for_text("#lessons", "When you eased to Level 1 on 23 April")
    assert page.driver.switch_to.active_element.get_attribute("id") == "verdict"
    page.find(".js-plotly-plot")
    assert layout_faults(page) == []
    assert_accessible(page)

    finished = game_of(page)
    page.click("#open-game")
    wait_until(lambda: page.all(".handle"))
    assert page.linked.timeline == finished.outbreak.following(finished.levels).timeline
    page.driver.back()
    page.click("#lessons li:nth-child(2) a")
    page.wait_for_text("h1", "23 April 2020")
    assert game_of(page) == finished.rewind(5)


def test_a_large_outbreaks_numbers_stand_apart_on_a_phone(page):
    game = Game(story="unknown", seed=708, levels=(1, 1, 2, 4, 4, 4, 4, 4, 1, 1, 1, 4))
    page.open(f"/play?g={game.to_token()}", ready="#level-1")
    gaps = """const boxes = [...document.querySelectorAll("#numbers strong")].map((number) => {
            const range = new Range();
            range.selectNodeContents(number);
            return range.getBoundingClientRect();
        });
        return boxes.slice(1).map((box, at) => box.left - boxes[at].right)"""
    for width in (360, 390):
        page.resize(width, 844)
        assert layout_faults(page) == []
        assert min(page.script(gaps)) >= 8


@pytest.mark.goes_back
def test_back_undoes_a_week_and_reloading_loses_nothing(page):
    page.open(f"/play?g={Game(seed=4).to_token()}", ready="#level-3")
    for level, date in ((3, "26 March"), (4, "2 April")):
        page.click(f"#level-{level}")
        page.wait_for_text("h1", date)
    numbers = page.text("#numbers")
    page.driver.refresh()
    page.wait_for_text("#numbers", numbers)
    page.driver.back()
    page.wait_for_text("h1", "26 March")
    page.click("#level-2")
    wait_until(lambda: game_of(page).levels == (3, 2))


def test_a_damaged_or_old_link_says_so(page):
    page.open(f"/play?g={Game().to_token()[:-12]}", ready="#story-unknown")
    assert "This game could not be opened" in page.text(".notice")
    page.open(f"/play?g={Game(model_version=1).to_token()}", ready="#level-1")
    assert "began under model version 1" in page.text(".notice")


def test_a_scenario_is_brought_from_the_simulator(page):
    page.open("/?preset=your-town").click("nav a[href*='/play']")
    page.click("#story-own")
    page.find("#level-1")
    assert game_of(page).scenario == preset("your-town")


def test_a_rooms_results_print_on_one_page(page):
    games = [Game(seed=4).play(3 + n % 2, 2 + n // 2).play(1).finish() for n in range(30)]
    lines = [f"<b>Table {n} {page.url}/play?g={each.to_token()}" for n, each in enumerate(games)]
    page.open("/play?room=1", ready="#room-links").click("#room-links")
    page.driver.execute_cdp_cmd("Input.insertText", {"text": "\n".join(lines)})
    page.click("#show-room")
    page.wait_for_text("#room-result", "30 players faced one outbreak")
    page.find(".js-plotly-plot")
    assert "b>Table 29" in page.text(".players")
    assert_accessible(page)
    printed = page.driver.execute_cdp_cmd("Page.printToPDF", {})
    [sheet] = PdfReader(io.BytesIO(base64.b64decode(printed["data"]))).pages
    assert "Table 29" in " ".join(sheet.extract_text().split())
