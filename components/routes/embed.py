"""One chart for another site's iframe: a single request, with no Dash and no Plotly."""

import math
from collections.abc import Callable, Sequence

from flask import Blueprint, Response, render_template

from components.routes import publishing
from components.routes.publishing import ChartOptions
from components.routes.responses import file_stem, prefix, query, saved_as, site
from components.server import assets
from components.server.limits import BusyError
from components.server.waiting import timeout
from components.view import View, fields_in, parameters
from simulator import InputError
from simulator.figures.svg.plot import SvgPlot, framed

embed = Blueprint("embed", __name__, template_folder=".")

_LONGEST_ON_SLIDER = 90
_TIMEOUT_SECONDS = 20
"""The wait before the frame says that its chart is on its way, and reloads.

The wait must end before any proxy gives up.
"""
_MAX_ROWS = 60
_DAYS_BETWEEN_FRAMES = 7


class EmbedOptions(ChartOptions):
    """The query parameters of an embedded chart."""

    slider: bool = False
    """Offer readers a slider for the length of lockdown."""
    height: bool = False
    """Tell the host page how tall the frame should be."""


@embed.get("/embed")
def chart() -> Response:
    options = EmbedOptions.parse(fields_in(EmbedOptions, parameters(query())))
    with timeout(_TIMEOUT_SECONDS):
        return publishing.cacheable(options, lambda: _page(options))


@embed.errorhandler(InputError)
def explain(error: InputError) -> Response:
    title, problem = "This chart cannot be shown", f"The reason: {error}."
    if isinstance(error, BusyError):
        title, problem = "This chart is on its way", f"Just now {error.reason}."
    html = _render(EmbedOptions(), title=title, problem=problem)
    return publishing.refusal(error, html, "text/html")


def _page(options: EmbedOptions) -> Callable[[], Response]:
    days = None
    if options.slider and not publishing.of_another_page():
        days = publishing.adjustable_days(View.from_query(query()))
    longest = max(_LONGEST_ON_SLIDER, days or 0)
    if days is not None and options.lockdown is not None:
        days = options.lockdown
    shown = publishing.publication(options)
    frames = {}
    if options.download and days is not None:
        # With no server to ask, the file holds a drawing for each week along its slider.
        step = _DAYS_BETWEEN_FRAMES * math.ceil(longest / _LONGEST_ON_SLIDER)
        lengths = range(days % step, longest + 1, step)
        frames = {n: publishing.publication(options.replace(lockdown=n)) for n in lengths}
    headers = saved_as(f"{file_stem(shown.file_name)}.html") if options.download else {}
    return lambda: Response(
        _render(options, chart=shown, lockdown=days, longest=longest, frames=frames),
        headers=headers,
    )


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
