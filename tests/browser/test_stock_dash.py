"""Dash's own components and callbacks work on a page of this app."""

from dash import ALL, MATCH, Input, Output, html
from selenium.webdriver import Keys

from components.application import create_app
from components.server.settings import Settings
from components.shell.registry import PAGES
from components.widgets.page import Page
from tests.support.docs import ROOT, examples
from tests.support.servers import wait_until


def serve(dash_duo, folder, page):
    dash_duo.start_server(create_app(Settings(cache_dir=folder), [*PAGES, page]))
    dash_duo.wait_for_element(".site-header")
    dash_duo.driver.get(f"{dash_duo.server_url}/{page.path}")


def test_the_recipe_for_a_page(dash_duo, tmp_path):
    [recipe] = [text for _, name, text in examples(ROOT / "docs/contributing.md") if name]
    module = {}
    exec(recipe, module)
    serve(dash_duo, tmp_path, module["LOCKDOWN_PAGE"])
    dash_duo.wait_for_contains_text("[aria-current=page]", "Lockdown")

    def title():
        return dash_duo.wait_for_element("#length-chart .gtitle").text

    assert "33 days" in title()
    dash_duo.find_element("#length [role=slider]").send_keys(Keys.ARROW_RIGHT)
    wait_until(lambda: "34 days" in dash_duo.find_element("#length-chart").text)


def test_pattern_matching_callbacks(dash_duo, tmp_path):
    def layout(_visit):
        rows = [
            html.P([html.Button("Add", id={"button": n}), html.Span(id={"count": 0, "button": n})])
            for n in ("a.b", "c")
        ]
        return html.Div([*rows, html.P(id="total")])

    def register(app):
        @app.callback(Output("total", "children"), Input({"button": ALL}, "n_clicks"))
        def total(clicks):
            return f"{sum(filter(None, clicks))} in all"

        @app.callback(
            Output({"count": 0, "button": MATCH}, "children"), Input({"button": MATCH}, "n_clicks")
        )
        def count(clicks):
            return f"{clicks} here"

    serve(dash_duo, tmp_path, Page("buttons", "Buttons", layout, register))
    dash_duo.wait_for_element("main button").click()
    dash_duo.wait_for_text_to_equal("#total", "1 in all")
    dash_duo.wait_for_text_to_equal("main span", "1 here")
