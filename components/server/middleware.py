"""What every request passes through: proxies, size limits, security headers and the log."""

import logging
import time
from collections.abc import Iterable
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from dash import Dash
from dash.exceptions import UnsupportedRelativePath
from flask import Flask, Response, g, request
from werkzeug.exceptions import BadRequest, ServiceUnavailable, TooManyRequests
from werkzeug.middleware.proxy_fix import ProxyFix

from components.server import assets, privacy, repeats
from components.server.callbacks import MAX_CALLBACK_BYTES, check_request
from components.server.limits import BusyError, HelperLostError
from components.server.settings import Settings
from simulator import InputError

WARMING = "warming"
"""The client address of the server's own requests, which are not logged."""

_log = logging.getLogger("take_control.requests")


def install(app: Dash, settings: Settings) -> None:
    """Install the middleware.

    Call this once the callbacks are registered, so that the content security policy covers their
    scripts.
    """
    server: Flask = app.server
    wsgi = _under_prefix(server.wsgi_app, settings.url_prefix)
    if proxies := settings.trusted_proxies:
        wsgi = ProxyFix(wsgi, x_for=proxies, x_proto=proxies)
    server.wsgi_app = wsgi  # type: ignore[method-assign, assignment]
    server.config["MAX_CONTENT_LENGTH"] = MAX_CALLBACK_BYTES
    policy = _content_security_policy([*app.csp_hashes(), *assets.inline_script_hashes()])
    for refusal in (InputError, UnsupportedRelativePath):
        server.register_error_handler(refusal, lambda error: BadRequest(str(error)))
    server.register_error_handler(HelperLostError, lambda error: ServiceUnavailable(str(error)))
    server.register_error_handler(
        BusyError, lambda busy: TooManyRequests(str(busy), retry_after=busy.retry_after)
    )

    @server.before_request
    def start() -> Response | None:
        g.started = time.perf_counter()
        if request.path == "/_dash-update-component":
            check_request(app)
        return repeats.kept_response()

    @server.after_request
    def finish(response: Response) -> Response:
        framing = "" if request.path == "/embed" else "; frame-ancestors 'none'"
        response.headers["Content-Security-Policy"] = policy + framing
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "no-referrer"
        response.headers["Permissions-Policy"] = "camera=(), geolocation=(), microphone=()"
        privacy.protect(response)
        if request.remote_addr == WARMING:
            return response
        # The query is left out of the log, because it holds the user's scenario.
        _log.info(
            "%s %s %s %d %.0f ms",
            quote(request.remote_addr or "-", safe=":"),
            request.method,
            quote(request.path[:200], safe="/@", errors="replace"),
            response.status_code,
            1000 * (time.perf_counter() - g.get("started", time.perf_counter())),
        )
        return response


def _content_security_policy(script_hashes: Iterable[str]) -> str:
    """The Content-Security-Policy header.

    It allows inline styles and data images: styles and the icon are in the page itself, and Plotly
    writes inline styles too.
    """
    return (
        f"default-src 'self'; script-src 'self' {' '.join(script_hashes)}; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "object-src 'none'; base-uri 'none'; form-action 'self'"
    )


def _under_prefix(wsgi: WSGIApplication, prefix: str) -> WSGIApplication:
    """Wrap the app so that it serves the same pages whether or not the proxy strips the prefix."""

    def stripped(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(prefix):
            environ["PATH_INFO"] = "/" + path[len(prefix) :]
        return wsgi(environ, start_response)

    return stripped
