"""Whole responses, kept as they were sent, for requests that many readers make alike.

Building and compressing a page takes far longer than fetching its result from the cache. Code
whose response depends on nothing but the request calls `mark`, and the same request then gets the
same bytes.
"""

import hashlib

import brotli
from flask import Flask, Response, current_app, g, has_request_context, request

from components.server import cache, privacy, static

_PATHS = ("/", "/_dash-update-component")


def mark() -> None:
    if has_request_context():
        g.is_repeatable = True


def install(server: Flask) -> None:
    """Call this before compression is installed, since Flask runs the last such hook first."""
    server.after_request(_keep)


def kept_response() -> Response | None:
    """The response to an earlier request that was the same as this one."""
    if request.path not in _PATHS or not (found := cache.store().get(_key())):
        return None
    body, headers = found[0]
    return Response(body, headers=headers)


def _keep(response: Response) -> Response:
    is_public = g.get("is_repeatable") and not privacy.is_marked()
    if is_public and request.path in _PATHS and response.status_code == 200:
        if request.path == "/" and not request.args and response.content_encoding == "br":
            _compress_tightly(response)
        cache.store().set(_key(), (response.get_data(), dict(response.headers)))
    return response


def _compress_tightly(response: Response) -> None:
    """Save a slow phone about 20 ms. It takes 90 ms, so only the landing page repays it."""
    response.set_data(brotli.compress(brotli.decompress(response.get_data()), quality=10))


def _key() -> str:
    body = hashlib.sha256(request.get_data()).hexdigest()
    encodings = [name for name in static.COMPRESSORS if request.accept_encodings[name]]
    settings = [current_app.config[name] for name in ("FRAMES", "URL_PREFIX")]
    return cache.storage_key(f"sent {request.url} {body} {encodings} {settings}")
