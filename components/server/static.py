"""Scripts: compressed once, and kept by browsers for as long as they are unchanged."""

import gzip
import threading
from collections.abc import Callable
from functools import cache, lru_cache, partial
from importlib import resources

import brotli
import plotly
from dash import Dash
from dash.exceptions import DependencyException
from flask import Response, request

from components.server import assets
from components.server.dash_app import generator_runtime
from components.server.release import release

A_YEAR = 365 * 24 * 60 * 60
PLOTLY = f"plotly-{plotly.__version__}.min.js"
COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    "br": partial(brotli.compress, quality=9),
    "gzip": gzip.compress,
}

_compressing = threading.Lock()
"""A lock, so that simultaneous requests to a fresh worker compress each file only once."""


def install(app: Dash) -> None:
    """Add the routes for the app's scripts and for Plotly.

    Plotly is not among the page's scripts: the first chart fetches it, after the rest.
    """
    ours = f"/scripts-{release()}.js"
    app.config.external_scripts.append(app.get_relative_path(ours))
    app.server.add_url_rule(
        ours, "scripts", lambda: _script(generator_runtime() + assets.page_script())
    )
    app.server.add_url_rule(f"/{PLOTLY}", "plotly", lambda: _script(_plotly_script()))
    app.server.after_request(_keep_and_compress)
    # Dash treats a request for a script that it lacks as its own fault.
    app.server.register_error_handler(DependencyException, lambda _: ("No such script", 404))


def _script(content: str | bytes) -> Response:
    response = Response(content, mimetype="text/javascript")
    response.cache_control.max_age = A_YEAR
    return response


@cache
def _plotly_script() -> bytes:
    return (resources.files("plotly") / "package_data" / "plotly.min.js").read_bytes()


def _keep_and_compress(response: Response) -> Response:
    """Mark a long-lived file as immutable, and send a cached compressed copy.

    Flask-Compress would squeeze five megabytes again, and less tightly, for every visitor.
    """
    if response.status_code != 200:
        return response
    if response.cache_control.max_age == A_YEAR:
        response.cache_control.public = response.cache_control.immutable = True
        if encoding := request.accept_encodings.best_match(COMPRESSORS):
            with _compressing:
                response.set_data(_compressed(response.get_data(), encoding))
            response.content_encoding = encoding
    return response


@lru_cache(maxsize=128)
def _compressed(content: bytes, encoding: str) -> bytes:
    return COMPRESSORS[encoding](content)
