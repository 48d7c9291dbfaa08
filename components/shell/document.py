"""The HTML that a browser gets first: a preview for other sites, and the answer already drawn."""

from urllib.parse import urlencode

from flask import render_template, request

from components.pages.simulator import controls, results, server_state, toolbar
from components.pages.simulator.page import SIMULATOR_PAGE, TIMEOUT_SECONDS
from components.routes.oembed import discovery_address
from components.routes.responses import prefix, query, site
from components.server import assets, static
from components.server.waiting import timeout
from components.shell import frame
from components.view import View, parameters
from simulator import PRESETS, InputError
from simulator.figures import image
from simulator.presets.scenarios import DOORS

DESCRIPTION = (
    "What if lockdown had been shorter, longer, earlier or later? Try it on the model that guided "
    "New Zealand's 2020 COVID-19 response."
)


def render(**dash_parts: str) -> str:
    """The HTML page around the parts that start Dash.

    Dash then replaces the first paint with live controls.
    """
    page = frame.page_at(request.path)
    preview = {"title": "Take Control", "description": DESCRIPTION, "query": ""}
    first_paint = None
    if page is SIMULATOR_PAGE:
        try:
            view = View.from_query(query())
            with timeout(TIMEOUT_SECONDS):
                result = results.of_result(view, for_plotly=False)
        except InputError:
            pass  # The live page explains.
        else:
            first_paint = server_state.of_controls(view) | result | {"view": view}
            about = " · ".join(filter(None, [result["context"], result["name"]]))
            description = f"{about}. {result['change']} {result['outlook']}".replace("  ", " ")
            preview = {"title": result["headline"], "description": description}
            preview["query"] = view.to_query()
    elif page and (charts := page.charts):
        given = parameters(query())
        chart = given["show"] if given.get("show") in charts else charts[0]
        preview["title"] = f"{page.label} · Take Control"
        preview["query"] = "?" + urlencode(given | {"chart": chart})
    return render_template(
        "shell/document.html",
        dash=dash_parts,
        preview=preview | {"image": f"{site()}chart.png{preview['query']}"},
        discovery=discovery_address(f"{page.path}?{query()}".removesuffix("?"))
        if page and preview["query"]
        else "",
        card=image,
        paint=first_paint,
        pages=frame.installed_pages(),
        links_on_a_phone=frame.LINKS_ON_A_PHONE,
        prefix=prefix(),
        assets=assets,
        plotly=prefix() + static.PLOTLY,
        controls=controls,
        tabs=toolbar.CHARTS,
        doors={name: (label, PRESETS[name].scenario.title) for name, label in DOORS.items()},
    )
