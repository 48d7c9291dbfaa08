"""Running the app: under gunicorn where that can run, and under waitress elsewhere."""

import gc
import logging
import select
import signal
import socket
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dash import Dash
from flask import Flask

from components.server.limits import MAX_UPLOAD_BYTES
from components.server.queues import THREADS
from components.server.release import ASSETS
from components.server.settings import Settings
from simulator import InputError
from simulator.branching.fingerprint import REFERENCE_FINGERPRINT, rng_fingerprint

_GRACE_SECONDS = 20
_LONGEST_ADDRESS = 2**20
_CAN_POLL = hasattr(select, "poll")
"""Without `poll`, as on Windows, a process can watch only 512 sockets."""


def serve(
    settings: Settings,
    build: Callable[[], Flask],
    warm: Callable[[Flask], None],
    announce: Callable[[str], None],
) -> None:
    """Serve until interrupted. The app is built only once its port is known to be free."""
    host = f"[{settings.host}]" if ":" in settings.host else settings.host
    address = f"{host}:{settings.port}"
    _check_free(settings, address)
    logging.basicConfig(format="%(asctime)s [%(process)d] %(message)s")
    logging.getLogger("take_control.requests").setLevel(
        "INFO" if settings.request_log else "WARNING"
    )
    server = build()
    gc.freeze()  # A full collection would otherwise go through every module, in mid-request.
    if rng_fingerprint() != REFERENCE_FINGERPRINT:
        announce("This NumPy draws other futures for a seed: install with constraints.txt")
    announce(f"Take Control is at http://{address}{settings.url_prefix} (press Ctrl+C to stop)")

    def start_warming() -> None:
        if settings.warm:
            threading.Thread(target=warm, args=(server,), daemon=True).start()

    try:
        from gunicorn.app.base import BaseApplication
        from gunicorn.http import message
    except ImportError:  # Gunicorn needs fcntl and fork, which Windows lacks.
        start_warming()
        _under_waitress(server, address)
        return

    # Links can be long, and gunicorn offers only a limit of up to 8 KB, or none at all.
    message.MAX_REQUEST_LINE = _LONGEST_ADDRESS

    class Gunicorn(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in _gunicorn_options(settings, address).items():
                self.cfg.set(name, value)
            self.cfg.set("post_worker_init", lambda _worker: start_warming())

        def load(self) -> Flask:
            return server

    Gunicorn().run()


def serve_for_development(settings: Settings, app: Dash) -> None:
    """Serve with Dash's debugging tools, and restart whenever a file of the app changes."""
    watched = [*ASSETS.rglob("*.*"), *Path(app.server.root_path).rglob("*.html")]
    app.run(
        settings.host,
        settings.port,
        debug=True,
        dev_tools_disable_version_check=True,  # It would call Plotly's server.
        extra_files=list(map(str, watched)),
        load_dotenv=False,
    )


def _under_waitress(server: Flask, address: str) -> None:
    """Serve with waitress, and finish the requests in flight on a signal.

    Waitress's own loop would end at the signal, and drop those requests.
    """
    from waitress import create_server, wasyncore
    from waitress.channel import HTTPChannel
    from waitress.server import BaseWSGIServer

    sockets: dict[int, Any] = {}
    create_server(
        server,
        sockets,
        listen=address,
        threads=THREADS,
        connection_limit=900 if _CAN_POLL else 500,
        channel_timeout=30,
        cleanup_interval=5,
        clear_untrusted_proxy_headers=False,
        # Waitress's default would write a large upload to a temporary file.
        inbuf_overflow=2 * MAX_UPLOAD_BYTES,
        max_request_body_size=2 * MAX_UPLOAD_BYTES,
        channel_request_lookahead=1,  # So that waitress notices a client that has gone.
    )
    stopping = threading.Event()
    for each in (signal.SIGTERM, signal.SIGINT):
        signal.signal(each, lambda *_: stopping.set())
    while not stopping.is_set():
        wasyncore.loop(0.5, use_poll=_CAN_POLL, map=sockets, count=1)

    def in_flight(each: object) -> bool:
        return isinstance(each, HTTPChannel) and bool(
            each.request or each.requests or each.total_outbufs_len
        )

    for listener in sockets.values():
        if isinstance(listener, BaseWSGIServer):
            listener.accepting = False
    deadline = time.monotonic() + _GRACE_SECONDS
    while any(map(in_flight, sockets.values())) and time.monotonic() < deadline:
        wasyncore.loop(0.1, use_poll=_CAN_POLL, map=sockets, count=1)


def _gunicorn_options(settings: Settings, address: str) -> dict[str, object]:
    return {
        "bind": address,
        "workers": settings.workers,
        "worker_class": "gthread",
        "threads": THREADS,
        "loglevel": "warning",
        "keepalive": 5,
        "graceful_timeout": _GRACE_SECONDS,
        "control_socket_disable": True,
        "limit_request_line": _LONGEST_ADDRESS,
        "forwarded_allow_ips": "",  # The middleware decides which proxies to trust.
    }


def _check_free(settings: Settings, address: str) -> None:
    """Raise `InputError` if the port is unavailable.

    Gunicorn would retry for five seconds and then explain little.
    """
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        socket.create_server((settings.host, settings.port), family=family).close()
    except OSError as error:
        reason = (error.strerror or str(error)).partition(" (")[0].lower()
        raise InputError(
            f"cannot listen on {address}: {reason}; try another --port or --host"
        ) from None
