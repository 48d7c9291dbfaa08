"""The HTML that a browser gets first: a preview for other sites, and the answer already drawn."""

from contextlib import suppress
from urllib.parse import urlencode

from flask import render_template, request

from components.pages.play.games import game_in
from components.pages.simulator import controls, results, server_state, toolbar
from components.pages.simulator.page import SIMULATOR_PAGE, TIMEOUT_SECONDS
from components.routes.oembed import discovery_address
from components.routes.publishing import SIMULATOR_PARAMETERS
from components.routes.responses import prefix, query, site
from components.server import assets, privacy, repeats, static
from components.server.limits import BusyError
from components.server.waiting import timeout
from components.shell import frame
from components.view import View, parameters
from components.widgets.page import Page
from simulator import InputError
from simulator.figures import image
from simulator.presets.scenarios import DOORS

DESCRIPTION = (
    "What if lockdown had been shorter, longer, earlier or later? Try it on the model that guided "
    "New Zealand's 2020 COVID-19 response."
)


def render(**dash_parts: str) -> str:
    """The HTML page around the parts that start Dash.

    Dash then replaces the first paint with live controls. If there is no result to paint, the live
    page says why and asks again, and so does this one for a browser without scripts.
    """
    page = frame.page_at(request.path)
    preview = {"title": "Take Control", "description": DESCRIPTION, "query": ""}
    first_paint, problem, reload_after = None, None, None
    if privacy.OWN in parameters(query()):
        pass  # Only the browser knows what this address stands for.
    elif page is SIMULATOR_PAGE:
        try:
            view = View.from_query(query())
            with timeout(TIMEOUT_SECONDS):
                result = results.of_result(view)
        except BusyError as busy:
            problem, reload_after = busy.reason, busy.retry_after
        except InputError as error:
            problem = str(error)
        else:
            first_paint = server_state.of_controls(view) | result | {"view": view}
            about = " · ".join(filter(None, [result["context"], result["name"]]))
            description = f"{about}. {result['change']} {result['outlook']}".replace("  ", " ")
            preview = {"title": result["headline"], "description": description}
            preview["query"] = view.to_query()
            repeats.mark()
    elif page and page.charts:
        preview["title"] = f"{page.label} · Take Control"
        preview["query"] = _preview_query(page)
    if privacy.is_marked():  # Other sites keep a preview for good.
        preview = {"title": "Take Control", "description": DESCRIPTION, "query": ""}
    return render_template(
        "shell/document.html",
        dash=dash_parts,
        preview=preview | {"image": f"{site()}chart.png{preview['query']}"},
        discovery=discovery_address(page.path + _own_query(page))
        if page and preview["query"]
        else "",
        card=image,
        paint=first_paint,
        problem=problem,
        reload_after=reload_after,
        pages=frame.installed_pages(),
        links_on_a_phone=frame.LINKS_ON_A_PHONE,
        prefix=prefix(),
        assets=assets,
        plotly=prefix() + static.PLOTLY,
        controls=controls,
        tabs=toolbar.CHARTS,
        doors=DOORS,
    )


def _own_query(page: Page) -> str:
    """The address's query without other pages' parameters, which may hold a user's file."""
    if page is SIMULATOR_PAGE:
        needed = SIMULATOR_PARAMETERS
    else:
        needed = {"show", *(name for each in page.questions for name in each.parameters)}
    given = {name: text for name, text in parameters(query()).items() if name in needed}
    return f"?{urlencode(given)}" if given else ""


def _preview_query(page: Page) -> str:
    """The query of the chart that the address names. Reading it marks the request if private."""
    given = parameters(query())
    chart = given["show"] if given.get("show") in page.charts else page.charts[0]
    question = next(each for each in page.questions if chart in each.charts)
    link = urlencode({name: text for name, text in given.items() if name in question.parameters})
    with suppress(InputError):  # The live page explains.
        View.from_query(link)
        game_in(link)
        if question.choices:
            question.choices.from_query(link)
    return "?" + "&".join(filter(None, [link, urlencode({"chart": chart})]))
