"""One chart for another site's iframe: a single request, with no Dash and no Plotly."""

import math
from collections.abc import Callable, Sequence
from urllib.parse import urlencode

from flask import Blueprint, Response, render_template

from components import frames
from components.routes import publishing
from components.routes.oembed import discovery_address
from components.routes.publishing import ChartOptions
from components.routes.responses import file_stem, prefix, query, saved_as, site
from components.server import assets
from components.server.limits import BusyError
from components.server.waiting import timeout
from components.view import View, fields_in, parameters
from components.widgets.base import Json
from simulator import InputError
from simulator.figures.svg.plot import SvgPlot, framed
from simulator.values import WEEK

embed = Blueprint("embed", __name__, template_folder=".")

_TIMEOUT_SECONDS = 20
"""The wait before the frame says that its chart is on its way, and reloads.

The wait must end before any proxy gives up.
"""
_MAX_ROWS = 60


class EmbedOptions(ChartOptions):
    """The query parameters of an embedded chart."""

    slider: bool = False
    """Offer readers a slider for the length of lockdown."""
    height: bool = False
    """Tell the host page how tall the frame should be."""


@embed.get("/embed")
def chart() -> Response:
    options = EmbedOptions.parse(fields_in(EmbedOptions, parameters(query())))
    # A download cannot reload itself, so it waits for all its frames.
    with timeout(math.inf if options.download else _TIMEOUT_SECONDS):
        return publishing.cacheable(options, lambda: _page(options))


@embed.errorhandler(InputError)
def explain(error: InputError) -> Response:
    title, problem = "This chart cannot be shown", f"The reason: {error}."
    if isinstance(error, BusyError):
        title, problem = "This chart is on its way", f"Just now {error.reason}."
    html = _render(EmbedOptions(), title=title, problem=problem)
    return publishing.refusal(error, html, "text/html")


def _page(options: EmbedOptions) -> Callable[[], Response]:
    shown, slider = publishing.publication(options, query()), None
    if options.slider and not publishing.of_another_page(query()):
        slider = _slider(View.from_query(query()), stands_alone=options.download)
    headers = saved_as(f"{file_stem(shown.file_name)}.html") if options.download else {}
    discovery = discovery_address(f"embed?{urlencode(publishing.embed_parameters(query()))}")
    return lambda: Response(
        _render(options, chart=shown, slider=slider, discovery=discovery), headers=headers
    )


def _slider(view: View, *, stands_alone: bool) -> Json | None:
    """The slider's range, and its frames or their address."""
    if (days := view.adjustable_days) is None or view.control is None:
        return None
    slider: Json = {"value": days, "min": 0, "max": max(view.control.last, days), "step": 1}
    if not stands_alone:
        offered = frames.offer(view)
        return slider | {"address": offered and f"{prefix()}{offered['address']}&embed=1"}
    # With no server to ask, the file holds every frame. If they are costly or many, it has fewer.
    step = math.ceil(slider["max"] / view.control.last)
    if not frames.is_affordable(view.unmoved.scenario):
        step *= WEEK
    values = range(days % step, slider["max"] + 1, step)
    held = {n: frames.for_an_embed(each) for n, each in frames.frames_of(view, values).items()}
    return slider | {"min": values[0], "max": values[-1], "step": step, "frames": held}


def _some_rows(rows: Sequence[object]) -> Sequence[object]:
    """The rows to show: whole weeks apart, if there are many. The Data link has every row."""
    return rows[:: 7 * math.ceil(len(rows) / 7 / _MAX_ROWS)] if len(rows) > _MAX_ROWS else rows


def _render(options: EmbedOptions, **context: object) -> str:
    return render_template(
        "embed.html",
        options=options,
        home=site() if options.download else prefix(),
        styles=assets.styles(*assets.EMBED_STYLES),
        script=assets.embed_script(),
        framed=framed,
        tips=lambda figure: SvgPlot(figure).tips(),
        some_rows=_some_rows,
        **context,
    )
