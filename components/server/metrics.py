"""Prometheus metrics at `/metrics`, added up over all of a server's workers."""

import atexit
import os
import shutil
import tempfile
import time

from flask import Flask, Response, g, request

_FOLDER = "PROMETHEUS_MULTIPROC_DIR"
_METHODS = ("GET", "HEAD", "POST", "OPTIONS")


def install(server: Flask) -> None:
    """Call this before the workers fork, since they share their counts through one folder."""
    if _FOLDER not in os.environ:
        folder = os.environ[_FOLDER] = tempfile.mkdtemp(prefix="take-control-metrics-")
        atexit.register(_remove, folder, os.getpid())
    # The library reads that variable as it is imported.
    import prometheus_client as prometheus
    from prometheus_client.multiprocess import MultiProcessCollector

    seconds = prometheus.Histogram(
        "take_control_request_seconds",
        "The time to answer a request.",
        ["route", "method", "status"],
        registry=None,
    )

    @server.after_request
    def count(response: Response) -> Response:
        # Labels come from fixed sets, so no visitor can add series or leave text in them.
        route = request.url_rule.rule if request.url_rule else "unknown"
        method = request.method if request.method in _METHODS else "other"
        taken = time.perf_counter() - g.get("started", time.perf_counter())
        seconds.labels(route, method, response.status_code).observe(taken)
        return response

    @server.get("/metrics")
    def metrics() -> Response:
        registry = prometheus.CollectorRegistry()
        MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
        text = prometheus.generate_latest(registry)
        return Response(text, content_type=prometheus.CONTENT_TYPE_LATEST)


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # A forked worker runs its parent's exit handlers too.
        shutil.rmtree(folder, ignore_errors=True)
