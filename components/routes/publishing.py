"""Finding the chart that an embed or an image asks for, and answering from the cache."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from typing import Literal

from flask import Flask, Response, current_app, request
from pydantic import Field

from components.report import report_of
from components.routes.responses import query, site
from components.server import cache, static
from components.server.jobs import within_a_request
from components.server.limits import BusyError, status_of
from components.server.queues import QUICK
from components.server.release import release
from components.server.work import compute_once
from components.view import View, parameters
from simulator import MODEL_VERSION, InputError
from simulator.branching.fingerprint import REFERENCE_FINGERPRINT, rng_fingerprint
from simulator.figures.publication import Publication
from simulator.parallel.tasks import Runner
from simulator.values import FrozenModel, Text

Publisher = Callable[[Runner, str, str], Publication]
"""A function that makes a publication from a runner, a chart's name and a query."""

SIMULATOR_PARAMETERS = {
    "s",
    "t",
    "c",
    "preset",
    "overlay",
    "log",
    "mean",
    "chart",
    "deaths",
    "present",
    "again",
    "h",
    "lockdown",
}
_OTHER_PAGES = {"q", "d", "n", "g"}
_EMBED = {"chart", "title", "theme", "slider", "m"}


class ChartOptions(FrozenModel):
    """The parameters that any published chart takes, besides those of its page's own address."""

    title: Text = ""
    theme: Literal["auto", "light", "dark"] = "auto"
    m: int | None = Field(None, ge=0, le=1_000_000)
    """The model version under which the chart's link was made."""
    download: bool = False


def install(server: Flask, publishers: Mapping[str, Publisher]) -> None:
    """Register the publishers of charts on pages other than the simulator, by chart name."""
    server.extensions["publishers"] = publishers


def embed_parameters(link: str) -> dict[str, str]:
    """The parameters of a query that say what an embed shows."""
    given = parameters(link)
    question = current_app.extensions["questions"].get(given.get("chart"))
    needed = {*(question.parameters if question else SIMULATOR_PARAMETERS), *_EMBED}
    return {name: text for name, text in given.items() if name in needed}


def of_another_page(link: str) -> bool:
    return parameters(link).get("chart") in current_app.extensions["publishers"]


def publication(options: ChartOptions, link: str) -> Publication:
    """The chart that a query asks for."""
    if of_another_page(link):
        name = parameters(link)["chart"]
        chart: Publication = current_app.extensions["publishers"][name](
            within_a_request(link), name, link
        )
    else:
        view = View.from_query(link)
        view = replace(view, display=view.display.replace(present=False))
        link = view.to_query()
        chart = replace(report_of(view).publication(), page=link, data=f"api/v1/simulate.csv{link}")
    if options.m not in (None, MODEL_VERSION):
        recomputed = f"Made with model version {options.m}, and recomputed with model version"
        chart = replace(chart, source=f"{recomputed} {MODEL_VERSION}. {chart.source}")
    if rng_fingerprint() != REFERENCE_FINGERPRINT:
        differs = (
            f"This server's NumPy {version('numpy')} draws other futures than the standard one."
        )
        chart = replace(chart, source=f"{differs} {chart.source}")
    if options.title:
        chart = replace(chart, title=options.title, context=f"{chart.title} · {chart.context}")
    return chart


def cacheable(options: FrozenModel, prepare: Callable[[], Callable[[], Response]]) -> Response:
    """A response that is made at most once for identical requests, and kept by browsers a while.

    `prepare` waits for any slow work, and returns a function that makes the response quickly.
    """
    given = sorted(
        each
        for each in parameters(query()).items()
        if each[0] in SIMULATOR_PARAMETERS | _OTHER_PAGES
    )
    key = f"{request.path} {MODEL_VERSION} {release()} {site()} {given} {options.to_json()}"
    etag = hashlib.sha256(key.encode()).hexdigest()[:24]
    encoding = request.accept_encodings.best_match(static.COMPRESSORS)

    def encoded(make: Callable[[], Response]) -> tuple[bytes, dict[str, str]]:
        made = make()
        if encoding and made.mimetype != "image/png":
            made.set_data(static.COMPRESSORS[encoding](made.get_data()))
            made.content_encoding = encoding
        return made.get_data(), dict(made.headers)

    if request.if_none_match.contains_weak(etag):
        response = Response(status=304)
    else:
        cache_key = f"{key} {encoding}"
        found = cache.store().get(cache.storage_key(cache_key))
        body, headers = (
            found[0] if found else compute_once(cache_key, partial(encoded, prepare()), QUICK)
        )
        response = Response(body, headers=headers)
    response.set_etag(etag, weak=True)
    response.vary.add("Accept-Encoding")
    return with_caching(response)


def with_caching(response: Response) -> Response:
    """Let anyone keep the response a while, unless it is private, and let any frame read it."""
    response.cache_control.public = True
    response.cache_control.max_age = 600
    response.access_control_allow_origin = "*"
    return response


def refusal(error: InputError, body: str, mimetype: str) -> Response:
    anyone = {"Access-Control-Allow-Origin": "*"}
    if isinstance(error, BusyError):
        wait = str(error.retry_after)
        return Response(body, 429, {"Retry-After": wait, "Refresh": wait, **anyone}, mimetype)
    return Response(body, status_of(error), anyone, mimetype)
