"""Links, embeds and downloads from the pages that are runs of questions."""

import base64
import io

import pandas as pd
import pytest
from pypdf import PdfReader
from selenium.webdriver import Keys

from components.view import View
from tests.support.accessibility import assert_accessible
from tests.support.scenarios import SMALL
from tests.support.servers import wait_until


def shared(page, chart):
    page.click(f"#share-{chart}")
    return page.find("#link").get_attribute("value").removeprefix(page.url)


def test_a_strategy_link_and_its_embed_hold_the_choices(page):
    page.open("/strategy" + View(SMALL).to_query(), ready="#chart-sweep.js-plotly-plot")
    before = page.query("q")
    page.reach("#target").send_keys(Keys.LEFT * 10)
    wait_until(lambda: page.query("q") != before)
    finding = wait_until(lambda: "90%" not in (text := page.text("#lockdown-result p")) and text)

    page.open(shared(page, "sweep")).wait_for_text("#lockdown-result", finding)
    page.click("#embed-sweep")
    assert_accessible(page)
    assert page.find("#embed-preview").size["height"] > 300
    page.driver.switch_to.frame(page.find("#embed-preview"))
    page.wait_for_text("#headline", finding)


def test_uploaded_counts_are_in_the_link_and_the_download(page, tmp_path):
    counts = [day % 7 + day for day in range(1, 31)]
    rows = (f"2021-03-{day:02},{count}" for day, count in enumerate(counts, 1))
    (tmp_path / "town.csv").write_text("\n".join(["date,cases", *rows]))
    page.open("/data")
    before = page.query("d")
    page.find("#upload").send_keys(str(tmp_path / "town.csv"))
    page.wait_for_text("#reading", f"{sum(counts)} cases")
    wait_until(lambda: page.query("d") != before)

    page.click("#share-cases")
    page.wait_for_text("#consent", "cases each day")
    page.click("#agree")
    link = page.find("#link").get_attribute("value").removeprefix(page.url)
    page.press(Keys.ESCAPE)
    page.open(link).wait_for_text("#reading", f"{sum(counts)} cases")
    page.click("#download-cases")
    page.click("#agree")
    table = pd.read_csv(page.download("a[href*='chart.csv']", tmp_path / "csv"))
    assert table.iloc[:, 1].tolist() == counts


@pytest.mark.parametrize(
    ("address", "last"),
    [("/strategy" + View(SMALL).to_query(), "found"), ("/data", "fit"), ("/outbreak", "tree")],
    ids=["strategy", "data", "outbreak"],
)
def test_a_page_prints_every_answer_without_being_scrolled(page, address, last):
    page.open(address, ready=f"#chart-{last}.js-plotly-plot")
    findings = page.script(
        "return [...document.querySelectorAll('.finding')].map(e => e.innerText)"
    )
    printed = page.driver.execute_cdp_cmd("Page.printToPDF", {})
    sheets = [
        each.extract_text()
        for each in PdfReader(io.BytesIO(base64.b64decode(printed["data"]))).pages
    ]
    text = "".join("".join(sheets).split()).replace("ﬁ", "fi")
    assert findings
    assert all("".join(each.split())[:30] in text for each in findings)
    assert all(sheet.strip() for sheet in sheets)
    assert "Download" not in text
    assert "forecast" in text
