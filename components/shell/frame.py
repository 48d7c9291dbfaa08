"""What surrounds every page, and the choice of page from the address."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from dash import Dash, Input, Output, html
from flask import Response, current_app, request

from components.server.privacy import OWN
from components.view import parameters
from components.widgets.base import Component, Json, aria
from components.widgets.display import Connection, UrlReader, notice
from components.widgets.page import Page, Visit
from simulator.scenario.links import PUNCTUATION
from simulator.wording.results import DISCLAIMER

_ANY_ADDRESS = "/<path:path>"
_IN_ANOTHER_TAB = (
    "This address stood for data from a file, which stays in the tab that loaded it. To pass it "
    "on, use Share in that tab. The usual figures are shown here."
)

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
    app.server.extensions["questions"] = {
        chart: question
        for page in pages
        for question in page.questions
        for chart in question.charts
    }
    for page in pages:
        if page.register:
            page.register(app)

    @app.callback(Output("page", "children"), Input("address", "visited"))
    def open_page(visited: Json) -> list[Component]:
        page = page_at(app.strip_relative_path(visited["path"]) or "")
        visit = Visit(visited["query"], visited["last_good"])
        content = page.layout(visit) if page else _not_found(app)
        lost = notice(_IN_ANOTHER_TAB) if OWN in parameters(visit.query) else None
        main = html.Main([lost, content] if lost else content)
        return [_header(app, page, _without_game(visit.query)), main, _footer()]

    app.server.before_request(_refuse_unknown_files)
    app.server.after_request(_mark_unknown_pages)


def _refuse_unknown_files() -> Response | None:
    """Dash answers every address with the app, which a CDN would keep as a lost script."""
    if _is_unknown() and PurePosixPath(request.path).suffix:
        return Response("There is no such file.\n", 404, mimetype="text/plain")
    return None


def _mark_unknown_pages(response: Response) -> Response:
    if _is_unknown():
        response.status_code = 404
        response.cache_control.no_store = True
    return response


def _is_unknown() -> bool:
    return request.endpoint == _ANY_ADDRESS and page_at(request.path) is None


def installed_pages() -> dict[str, Page]:
    """The running app's pages, by path."""
    pages: dict[str, Page] = current_app.extensions["pages"]
    return pages


def page_at(path: str) -> Page | None:
    """The page at a path, which may have taken in the full stop of a sentence."""
    return installed_pages().get(path.rstrip(PUNCTUATION).strip("/"))


def _without_game(query: str) -> str:
    """A game and a room belong to Play alone, and its own link should offer a new one."""
    return "" if parameters(query).keys() & {"g", "room", OWN} else query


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
