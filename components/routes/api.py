"""The JSON and CSV API. These routes, and no others, are open to other origins."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Literal

import pandas as pd
from flask import Blueprint, Response, current_app, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from components.routes.downloads import download
from components.routes.openapi import document
from components.routes.responses import (
    attachment,
    byte_order_mark,
    file_stem,
    query,
    saved_as,
    spreadsheet_text,
)
from components.server.limits import BusyError, is_large, status_of, web_scenario
from components.view import View, fields_in, parameters
from simulator import LOCK_DOWN_AGAIN, MODEL_VERSION, InputError, Scenario, simulate
from simulator.branching.cost import Cost, resurgence_cost, simulation_cost
from simulator.branching.ensemble import series_of, simulate_series
from simulator.branching.fingerprint import rng_fingerprint
from simulator.branching.resurgence import can_lock_down_again
from simulator.documents import MAX_DOCUMENT_BYTES, read_json
from simulator.errors import TooLargeError
from simulator.values import FrozenModel

API_PREFIX = "/api/v1"

_ROW_BYTES = 50
_ROWS_AT_ONCE = 10_000

api = Blueprint("api", __name__, url_prefix=API_PREFIX)


class _CsvOptions(FrozenModel):
    table: Literal["quantiles", "realisations"] = "quantiles"


@api.post("/simulate")
def simulate_json() -> Response:
    # One byte over, because a body of unstated length is cut at the limit without complaint.
    request.max_content_length = MAX_DOCUMENT_BYTES + 1
    try:
        body = request.get_data()
    except RequestEntityTooLarge:
        raise TooLargeError("scenario", MAX_DOCUMENT_BYTES) from None
    scenario = web_scenario(read_json(body, "scenario"))
    return download(
        f"json {scenario.to_json()}",
        partial(_json, scenario),
        lambda: simulation_cost(scenario).then(resurgence_cost(scenario)),
        _ROW_BYTES * scenario.runs * scenario.days,
        "application/json",
        large=is_large(scenario),
    )


@api.get("/simulate.csv")
def simulate_csv() -> Response:
    view = _view()
    table = _CsvOptions.parse(fields_in(_CsvOptions, parameters(query()))).table
    drawn, every_run = view.drawn, table == "realisations"
    if "again" in parameters(query()) and view.display.again:  # The runs behind the page's charts.
        drawn = [
            each.replace(rules=LOCK_DOWN_AGAIN) if can_lock_down_again(each) else each
            for each in drawn
        ]
    if every_run:
        frames = [partial(_realisations, each) for each in drawn]
    else:
        frames = [partial(_quantiles, each) for each in drawn]
    titles = [spreadsheet_text(each.title) for each in drawn] if len(drawn) > 1 else []
    series = list(dict.fromkeys(name for each in drawn for name in series_of(each)))
    rows = sum(each.days * (each.runs if every_run else len(series)) for each in drawn)
    response = download(
        f"csv {table} {[each.to_json() for each in drawn]}",
        partial(_csv, frames, titles, series if every_run else []),
        lambda: Cost(2e-6 * rows, 0).then(*map(simulation_cost, drawn)),
        rows * (_ROW_BYTES + max((len(title.encode()) for title in titles), default=0)),
        "text/csv",
        large=any(map(is_large, drawn)),
    )
    response.headers.update(saved_as(f"{file_stem(view.file_name)}-{table}.csv"))
    return response


@api.get("/scenario.json")
def scenario_json() -> Response:
    view = _view()
    saved = view.saved if view.pins.pinned else view.saved.scenario
    return attachment(
        saved.to_json(indent=2) + "\n", "application/json", f"{file_stem(view.file_name)}.json"
    )


@api.get("/openapi.json")
def openapi() -> Response:
    return Response(json.dumps(document()), mimetype="application/json")


@api.route("/<path:route>", methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
def unknown(route: str) -> Response:
    rules = {each.rule: each.methods or () for each in current_app.url_map.iter_rules()}
    if not (methods := {"GET", "POST"} & set(rules.get(f"{API_PREFIX}/{route}", ()))):
        return _error(404, "there is nothing here; see openapi.json for the routes")
    response = _error(405, f"there is nothing to {request.method} here; use {min(methods)}")
    response.allow.update(methods)
    return response


@api.errorhandler(InputError)
def refuse(error: InputError) -> Response:
    if isinstance(error, BusyError):
        response = _error(429, str(error))
        response.headers["Retry-After"] = str(error.retry_after)
        return response
    status = 422 if error.fields else status_of(error)
    return _error(status, str(error), error.fields)


@api.errorhandler(HTTPException)
def fail(error: HTTPException) -> Response:
    return _error(error.code or 500, error.description or error.name)


@api.after_request
def open_to_other_origins(response: Response) -> Response:
    response.headers["Access-Control-Allow-Origin"] = "*"
    response.headers["Access-Control-Allow-Headers"] = "Content-Type"
    response.headers["Access-Control-Allow-Methods"] = "GET, POST"
    response.headers["Access-Control-Expose-Headers"] = "Retry-After, X-Model-Version, X-Draws"
    response.headers["X-Draws"] = rng_fingerprint()
    response.headers["X-Model-Version"] = str(MODEL_VERSION)
    return response


def _view() -> View:
    return View.from_query(query())


def _json(scenario: Scenario) -> Iterator[str]:
    return simulate(scenario).json_chunks()


def _realisations(scenario: Scenario) -> pd.DataFrame:
    return simulate_series(scenario).realisations()


def _quantiles(scenario: Scenario) -> pd.DataFrame:
    return simulate_series(scenario).quantiles()


def _csv(
    frames: Sequence[Callable[[], pd.DataFrame]], titles: Sequence[str], series: Sequence[str]
) -> Iterator[str]:
    """Yield the frames as one CSV file, in chunks.

    Where `series` are columns, a scenario that lacks a series leaves its column empty.
    """
    yield byte_order_mark("".join(titles))
    for index, make in enumerate(frames):
        frame = make()
        for first in range(0, len(frame), _ROWS_AT_ONCE):
            rows = frame[first : first + _ROWS_AT_ONCE]
            rows = rows.assign(**{name: "" for name in series if name not in rows})
            if titles:
                rows.insert(0, "scenario", titles[index])
            header = not (index or first)
            yield rows.to_csv(index=False, header=header, float_format="%.10g", lineterminator="\n")
        del frame, rows  # Free the memory before the next scenario is simulated.


def _error(status: int, reason: str, fields: dict[str, str] | None = None) -> Response:
    body = json.dumps({"error": reason, "fields": fields or {}})
    return Response(body, status, mimetype="application/json")
