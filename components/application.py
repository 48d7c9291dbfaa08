"""Builds the Dash app from its settings."""

import re
from collections.abc import Sequence
from http import HTTPStatus

from dash import Dash
from flask import Flask
from flask_compress import Compress

from components.frames import address_of, ready_views
from components.routes import publishing
from components.routes.api import api
from components.routes.embed import embed
from components.routes.frames import frames
from components.routes.images import images
from components.routes.oembed import oembed
from components.routes.share import share
from components.routes.upload import upload
from components.server import assets, cache, metrics, middleware, repeats, static, work
from components.server.dash_app import TakeControlDash
from components.server.release import ASSETS, release
from components.server.settings import Settings
from components.shell import document, frame
from components.shell.publishers import publishers
from components.shell.registry import PAGES
from components.widgets.page import Page
from simulator import MODEL_VERSION, PRESETS
from simulator.branching.fingerprint import rng_fingerprint

_WARMING_TRIES = 5
"""Slow work outlasts one request's wait, and the next takes up where that left off."""


def create_app(settings: Settings, pages: Sequence[Page] = PAGES) -> Dash:
    server = Flask(__name__, static_folder=None, template_folder=".")
    server.config.update(
        CACHE_FOLDER=settings.cache_dir,
        FRAMES=settings.frames,
        URL_PREFIX=settings.url_prefix,
        COMPRESS_ALGORITHM=["br", "gzip"],
        COMPRESS_BR_LEVEL=5,
        COMPRESS_STREAMS=False,
        COMPRESS_MIMETYPES=[
            "application/json",
            "text/css",
            "text/csv",
            "text/html",
            "text/javascript",
        ],
    )
    server.jinja_env.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    repeats.install(server)
    Compress(server)
    if settings.metrics:
        metrics.install(server)
    cache.install(server, settings)
    work.install(server, settings)
    server.register_blueprint(api)
    server.register_blueprint(embed)
    server.register_blueprint(frames)
    server.register_blueprint(images)
    server.register_blueprint(oembed)
    server.register_blueprint(share)
    server.register_blueprint(upload)
    publishing.install(server, publishers(pages))
    server.add_url_rule("/healthz", view_func=_health)

    app = TakeControlDash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Take Control",
        update_title=None,
        assets_folder=str(ASSETS),
        assets_ignore=r"\.(css|js)$",
        routes_pathname_prefix="/",
        requests_pathname_prefix=settings.url_prefix,
        suppress_callback_exceptions=True,
        prevent_initial_callbacks=True,
    )
    static.install(app)
    app.document = document.render
    app.layout = frame.layout()
    frame.register(app, pages)
    middleware.install(app, settings)
    _read_files(server)
    return app


def _read_files(server: Flask) -> None:
    """Load the templates and assets at start-up.

    An upgrade on disk then cannot mix new files with the code that is running.
    """
    for name in server.jinja_env.list_templates(["html"]):
        server.jinja_env.get_template(name)
    assets.read_all()


def _health() -> tuple[dict[str, object], dict[str, str]]:
    """Report the server's status, which is still 200 without the cache: answers are still right."""
    has_cache = cache.store().is_working
    status: dict[str, object] = {
        "status": "ok" if has_cache else "degraded",
        "cache": "ok" if has_cache else "unavailable",
        "model_version": MODEL_VERSION,
        "release": release(),
        "draws": rng_fingerprint(),
    }
    return status, {"Cache-Control": "no-store"}


def warm(server: Flask) -> None:
    """Request the most popular scripts and charts, so that the first readers do not wait."""
    client = server.test_client()
    client.environ_base |= {"REMOTE_ADDR": middleware.WARMING, "HTTP_ACCEPT_ENCODING": "br"}
    scripts = re.findall(
        r'(?:src|content)="(/[^"]+\.js[^"]*)"',
        client.get("/", headers={"Accept-Encoding": "identity"}).text,
    )
    pages = [server.extensions["pages"][path] for path in ("strategy", "outbreak")]
    charts = [question.charts[0] for page in pages for question in page.questions]
    paths = [*scripts, "/embed", *(f"/?preset={name}" for name in PRESETS)]
    paths += [f"/{view.to_query()}" for view in ready_views()]
    paths += [f"/chart.csv?chart={chart}" for chart in charts]
    if server.config["FRAMES"]:
        paths += [f"/{address_of(view)}" for view in ready_views()]
    for path in paths:
        for _ in range(_WARMING_TRIES):
            if client.get(path).status_code != HTTPStatus.TOO_MANY_REQUESTS:
                break
