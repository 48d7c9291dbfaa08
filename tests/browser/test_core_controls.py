"""The three controls that define the product, driven through Dash's own `dash_duo`."""

import pytest
from selenium.webdriver import Keys

from components.application import create_app
from components.server.settings import Settings


@pytest.fixture
def duo(dash_duo, shared_cache):
    # Frames would still be in the making when the next test begins.
    dash_duo.start_server(create_app(Settings(cache_dir=shared_cache, frames=False)))
    dash_duo.wait_for_element("#chart-reported.js-plotly-plot")
    return dash_duo


def test_the_timeline_moves_the_chance(duo):
    duo.find_element(".ends-level-4").send_keys(Keys.PAGE_DOWN)
    duo.wait_for_contains_text("h1", "30%")


def test_the_isolation_toggle_moves_the_chance(duo):
    duo.find_element("#isolation [value=Slow]").click()
    duo.wait_for_contains_text("h1", "66%")


def test_the_r_calculator_moves_r(duo):
    duo.find_element("#calculator summary").click()
    duo.wait_for_contains_text("#r-reading", "R = 1.78")
    duo.find_element("#habit-masks").send_keys(Keys.END)
    duo.wait_for_contains_text("#r-reading", "R = 1.44")  # Masks take 19% off.
