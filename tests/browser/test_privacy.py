"""A file with a marked name and a marked date stays in its tab until the user agrees to share."""

import re
import zlib
from contextlib import suppress
from urllib.request import urlopen

import pytest

from components.shell.registry import PAGES
from components.view import View
from simulator import InputError, Scenario
from simulator.scenario.links import unpack
from tests.support.page import Page
from tests.support.servers import app_server, wait_until

NAME, ARRIVAL, FIRST_REPORT = "Zebrafinch", "2031-02-17", "2031-03-01"
MARKS = (NAME, ARRIVAL, "2031-")
PUBLIC = View(Scenario(days=20, place="Anywhere at all"))
ADDRESSES = """return [
    location.href,
    ...performance.getEntriesByType("resource").map((each) => each.name),
    ...[...document.querySelectorAll("a[href]:not([href^='data:']), iframe, link, meta")].map(
        (each) => each.href ?? each.src ?? each.content),
    ...[...document.querySelectorAll("dialog textarea, dialog input")].map((each) => each.value),
].join(" ")"""


def unpacked(text):
    """The text, and whatever the tokens in it hold."""
    found = [text]
    for token in re.findall(r"[\w-]{30,}", text):
        with suppress(InputError):
            found.append(str(unpack(token, 2**22)))
    return " ".join(found)


def marks_in(text):
    return {mark for mark in MARKS if mark in unpacked(text)}


def cache_entries(files):
    for file in files:
        try:
            content = file.read_bytes()
        except (FileNotFoundError, IsADirectoryError):  # Other tests' servers share the folder.
            continue
        for start in re.finditer(b"x\x01", content[:64]):
            with suppress(zlib.error):
                yield zlib.decompressobj().decompress(content[start.start() :]).decode("latin-1")


@pytest.mark.goes_back
def test_a_file_goes_nowhere_until_the_user_agrees(page, tmp_path, shared_cache):
    rows = [f"{FIRST_REPORT},Yes,{ARRIVAL}"] * 9
    rows += [f"2031-03-{day:02},No," for day in range(2, 31) for _ in range(10 + day % 3)]
    file = tmp_path / f"{NAME}.csv"
    file.write_text("\n".join(["Report date,Overseas travel,Arrival date", *rows]))
    earlier = set(shared_cache.rglob("*"))
    with app_server(tmp_path / "site", workers=1, frames=True, cache_dir=shared_cache) as server:
        page = Page(page.driver, server.url)
        page.open("/data").find("#upload").send_keys(str(file))
        page.wait_for_text("#reading", NAME)
        page.reach("#fit")
        page.find("#replay")
        seen = [page.script(ADDRESSES)]

        page.click(".site-header nav > a[href*='/outbreak']")
        page.click("#embed-days_to_detection")
        assert "/embed?n=" in page.find("#snippet").get_attribute("value")
        seen.append(page.script(ADDRESSES))
        page.driver.back()
        page.wait_for_text("#reading", NAME)

        page.reach("#forecast")
        page.click("#continue")
        page.wait_for_text(".simulator", "2031")
        page.click("#share")
        page.wait_for_text("#consent", "The file's counts for 4 weeks")
        seen.append(page.script(ADDRESSES))
        own = page.script("return location.search")
        for each in PAGES:
            page.open(f"/{each.path}{own}", ready="main")
            page.requests_after(0.7)
            seen.append(page.script(ADDRESSES))

        page.open("/data").wait_for_text("#reading", NAME)
        page.click("#share-cases")
        page.wait_for_text("#consent", "from 1 March 2031 to 30 March 2031")
        seen += [page.script(ADDRESSES), server.log.read_text()]
        urlopen(f"{server.url}/embed{PUBLIC.to_query()}").close()  # So that something is stored.
        stored = list(cache_entries(set(shared_cache.rglob("*")) - earlier))
        assert any(PUBLIC.scenario.place in each for each in stored)
        assert marks_in(" ".join(seen + stored)) == set()

        page.click("#agree")
        link = page.find("#link").get_attribute("value")
        assert marks_in(link) == {"2031-"}
        page.driver.refresh()
        page.click("#share-cases")
        for control in ("#share-name", "#share-dates", "#agree"):
            page.click(control)
        assert marks_in(page.find("#link").get_attribute("value")) == set(MARKS)

        page.driver.switch_to.new_window("tab")
        page.open(f"/about{own}", ready="main").wait_for_text(
            "main", "stays in the tab that loaded it"
        )
        page.driver.get(link)
        page.wait_for_text("#reading", "“Shared counts” has 328 cases")
        wait_until(lambda: page.query("d") is None)
        page.driver.get("about:blank")
