"""What surrounds every page, and the choice of page from the address."""

from collections.abc import Sequence

from dash import Dash, Input, Output, html
from flask import current_app

from components.view import parameters
from components.widgets.base import Component, Json, aria
from components.widgets.display import Connection, UrlReader
from components.widgets.page import Page, Visit
from simulator.scenario.links import PUNCTUATION
from simulator.wording.results import DISCLAIMER

LINKS_ON_A_PHONE = 2
"""The header's other links go under its menu there."""


def layout() -> list[Component]:
    return [
        UrlReader(id="address"),
        Connection(),
        html.Div(html.P("Loading…", className="loading"), id="page", className="page"),
    ]


def register(app: Dash, pages: Sequence[Page]) -> None:
    """Add the pages' callbacks, and the one that opens the page which an address names."""
    app.server.extensions["pages"] = {page.path: page for page in pages}
    for page in pages:
        if page.register:
            page.register(app)

    @app.callback(Output("page", "children"), Input("address", "visited"))
    def open_page(visited: Json) -> list[Component]:
        page = page_at(app.strip_relative_path(visited["path"]) or "")
        visit = Visit(visited["query"], visited["last_good"])
        content = page.layout(visit) if page else _not_found(app)
        return [_header(app, page, _without_game(visit.query)), html.Main(content), _footer()]


def installed_pages() -> dict[str, Page]:
    """The running app's pages, by path."""
    pages: dict[str, Page] = current_app.extensions["pages"]
    return pages


def page_at(path: str) -> Page | None:
    """The page at a path, which may have taken in the full stop of a sentence."""
    return installed_pages().get(path.rstrip(PUNCTUATION).strip("/"))


def _without_game(query: str) -> str:
    """A game and a room belong to Play alone, and its own link should offer a new one."""
    return "" if parameters(query).keys() & {"g", "room"} else query


def _header(app: Dash, current: Page | None, query: str) -> html.Header:
    """The site's header. Its links carry the query, so the scenario follows from page to page."""

    def link(page: Page) -> html.A:
        href = app.get_relative_path(f"/{page.path}") + query
        return html.A(page.label, href=href, **aria(current="page" if page is current else "false"))

    pages = list(installed_pages().values())
    others = html.Div([link(page) for page in pages[LINKS_ON_A_PHONE:]])
    menu = html.Details([html.Summary("Menu"), others], className="menu")
    links = html.Nav([*map(link, pages), menu], **aria(label="Pages"))
    return html.Header(
        [html.Span("Take Control", className="brand"), links], className="site-header"
    )


def _footer() -> html.Footer:
    theme = html.Button("Switch light and dark", id="switch-theme", className="quiet")
    return html.Footer([html.P(DISCLAIMER), theme], className="site-footer")


def _not_found(app: Dash) -> html.Article:
    link = html.A("Go to the simulator", href=app.get_relative_path("/"))
    return html.Article([html.H1("There is no page here"), html.P(link)], className="prose")
