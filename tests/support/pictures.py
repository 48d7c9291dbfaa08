"""`make pictures` draws the manual's pictures again: the README's, and the tutorial's."""

import contextlib
import tempfile
from pathlib import Path

from selenium.webdriver import Chrome

from tests.support.chromium import chromium_options
from tests.support.docs import ROOT, examples
from tests.support.page import Page
from tests.support.servers import app_server

PICTURES = ROOT / "docs/pictures"


def tutorial_charts():
    """Each figure that the tutorial names `something_chart`."""
    variables = {}
    for language, name, text in examples(ROOT / "docs/tutorial.md"):
        if name:
            Path(name).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, variables)
    return {name: each for name, each in variables.items() if name.endswith("_chart")}


with (
    tempfile.TemporaryDirectory() as folder,
    contextlib.chdir(folder),
    app_server(Path(folder)) as server,
    Chrome(chromium_options()) as driver,
):
    page = Page(driver, server.url).open()
    page.requests_after(1)
    driver.save_screenshot(PICTURES / "simulator.png")
    page.resize(840, 440)
    for name, figure in tutorial_charts().items():
        figure.write_html("chart.html", config={"displayModeBar": False}, default_height=400)
        driver.get(Path("chart.html").resolve().as_uri())
        page.find(".main-svg")
        driver.save_screenshot(PICTURES / f"{name}.png")
