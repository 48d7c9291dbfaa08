"""oEmbed, by which a pasted link becomes an embedded chart in WordPress and other editors."""

from typing import Literal
from urllib.parse import urlencode, urlsplit

from flask import Blueprint, Response, current_app, jsonify, request
from markupsafe import Markup
from pydantic import Field

from components.routes import publishing
from components.routes.publishing import ChartOptions
from components.routes.responses import prefix, site
from components.server.limits import BusyError
from components.server.waiting import timeout
from components.view import fields_in, parameters
from simulator import MODEL_VERSION, InputError
from simulator.figures import image
from simulator.values import FrozenModel

oembed = Blueprint("oembed", __name__)

_WIDTH, _HEIGHT = 720, 560
_TIMEOUT_SECONDS = 20
_FRAME = Markup(
    '<iframe src="{}" title="{}" width="{}" height="{}" style="border:0;max-width:100%" '
    'loading="lazy"></iframe>'
)


class OembedRequest(FrozenModel):
    """The parameters that the oEmbed specification gives."""

    url: str
    format: Literal["json"] = "json"
    maxwidth: int = Field(_WIDTH, ge=1)
    maxheight: int = Field(_HEIGHT, ge=1)


def discovery_address(page: str) -> str:
    """The address that a page's `<link>` gives, from its path and query within the app."""
    return f"{site()}oembed?{urlencode({'url': site() + page, 'format': 'json'})}"


@oembed.get("/oembed")
def describe() -> Response:
    given = {name: text for name, text in request.args.items() if text}
    if given.get("format", "json") != "json":
        return _refusal("only the format json is offered", 501)
    asked = OembedRequest.parse(fields_in(OembedRequest, given))
    if (link := _embed_parameters(asked.url)) is None:
        return _refusal("that address is not one of this site's charts", 404)
    with timeout(_TIMEOUT_SECONDS):
        chart = publishing.publication(
            ChartOptions.parse(fields_in(ChartOptions, link)), urlencode(link)
        )
    title, address = link.get("title") or chart.headline, urlencode({"m": MODEL_VERSION} | link)
    width, height = min(asked.maxwidth, _WIDTH), min(asked.maxheight, _HEIGHT)
    answer = {
        "version": "1.0",
        "type": "rich",
        "provider_name": "Take Control",
        "provider_url": site(),
        "title": title,
        "html": str(_FRAME.format(f"{site()}embed?{address}", title, width, height)),
        "width": width,
        "height": height,
    }
    if not given.keys() & {"maxwidth", "maxheight"}:  # A thumbnail must keep to those too.
        answer |= {
            "thumbnail_url": f"{site()}chart.png?{address}",
            "thumbnail_width": image.WIDTH,
            "thumbnail_height": image.HEIGHT,
        }
    return publishing.with_caching(jsonify(answer))


@oembed.errorhandler(InputError)
def explain(error: InputError) -> Response:
    if isinstance(error, BusyError):
        return publishing.refusal(
            error, jsonify(error=str(error)).get_data(True), "application/json"
        )
    return _refusal(str(error), 400)


def _embed_parameters(url: str) -> dict[str, str] | None:
    """None unless the address is of an embed, or of a page with a chart. It is never fetched."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return None
    if parts.netloc != urlsplit(site()).netloc or not f"{parts.path}/".startswith(prefix()):
        return None
    path, given = parts.path[len(prefix()) :].strip("/"), publishing.embed_parameters(parts.query)
    if path in ("", "embed"):
        return given
    page = current_app.extensions["pages"].get(path)
    if not (page and page.charts):
        return None
    shown = parameters(parts.query).get("show", "")
    return given | {"chart": shown if shown in page.charts else page.charts[0]}


def _refusal(reason: str, status: int) -> Response:
    response = jsonify(error=reason)
    response.status_code = status
    return response
