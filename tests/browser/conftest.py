import itertools
import os
import shutil
import sys
from contextlib import ExitStack
from functools import cache
from unittest import mock

import pytest
from dash.testing.composite import DashComposite

from tests.support.browser import Browser
from tests.support.chromium import options_for_short_visits
from tests.support.fonts import FONTS, font_files, fontconfig_with
from tests.support.page import Page
from tests.support.servers import app_server, free_port, running

REMEDY = "run .ci/system-packages as root"


@pytest.fixture(scope="session")
def site(tmp_path_factory, shared_cache):
    if not shutil.which("chromedriver"):
        pytest.skip(f"Chromium and chromedriver ({REMEDY})")
    with app_server(tmp_path_factory.mktemp("site"), workers=1, cache_dir=shared_cache) as server:
        yield server


@pytest.fixture
def dash_duo(dash_thread_server, tmp_path):
    """Dash's own fixture, with our Chromium options. Any error in the console fails the test."""
    if not shutil.which("chromedriver"):
        pytest.skip(f"Chromium and chromedriver ({REMEDY})")
    with DashComposite(
        server=dash_thread_server,
        browser="chrome",
        options=[options_for_short_visits()],
        download_path=str(tmp_path),
        percy_run=False,
        percy_finalize=False,
        wait_timeout=60,
    ) as duo:
        duo.driver.set_window_size(1440, 1000)
        yield duo
        assert duo.get_logs() == []


@pytest.fixture
def font():
    """A test of layout overrides this, by being parametrised over `FONTS`."""
    return "wide"


@pytest.fixture(scope="session")
def browser_with(tmp_path_factory):
    """One browser of each kind and font. Starting one for each test would take minutes in all."""
    with ExitStack() as stack:

        @cache
        def started(font, *, shell):
            if not (files := font_files(FONTS[font])):
                pytest.skip(f"the font {FONTS[font]} ({REMEDY})")
            config = fontconfig_with(files, tmp_path_factory.mktemp("fonts"))
            with mock.patch.dict(os.environ, FONTCONFIG_FILE=str(config)):
                driver = stack.enter_context(Browser(shell=shell))
            driver.implicitly_wait(0.5)
            return driver

        yield started


@pytest.fixture
def page(request, site, font, browser_with):
    """A tab with nothing stored and no history. Any error in its console fails the test."""
    browser = browser_with(font, shell=not request.node.get_closest_marker("goes_back"))
    browser.start_afresh(site.url)
    yield Page(browser, site.url)
    errors = browser.get_log("browser")
    browser.leave(site.url)
    assert errors == []


@pytest.fixture
def publish(page, tmp_path):
    """Put some HTML in an article on a second origin, and go into its frame."""
    port, numbers = free_port(), itertools.count()
    command = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", str(port)]

    def publish(snippet):
        # Each article has its own name, or the browser might show the last one from its cache.
        article = tmp_path / f"{next(numbers)}.html"
        article.write_text(f'<!DOCTYPE html><link rel="icon" href="data:,">{snippet}')
        page.driver.get(f"http://127.0.0.1:{port}/{article.name}")
        page.driver.switch_to.frame(page.find("iframe"))
        page.find("#chart svg")

    with running(command, port, tmp_path):
        yield publish
