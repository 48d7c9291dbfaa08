"""The API's OpenAPI document, with schemas from the models that the API itself uses."""

from functools import cache

from pydantic import TypeAdapter
from typing_extensions import TypedDict

from components.server.callbacks import Json
from components.server.limits import MAX_RUNS
from simulator import PRESETS, Scenario
from simulator.branching.ensemble import Run
from simulator.scenario.files import ScenarioSet

_REFUSALS = {
    "400": "The body is not a JSON object, the link is damaged, or there is no such preset",
    "413": "The scenario is larger than 64 KB",
    "422": "A field is unknown, or has a bad value",
    "429": "Too many large simulations; wait for the seconds in Retry-After",
}


# The body of an error response. A docstring here would be published in the OpenAPI document.
class Refusal(TypedDict):
    error: str
    fields: dict[str, str]


@cache
def document() -> Json:
    _, found = TypeAdapter.json_schemas(
        [
            (str(n), "validation", TypeAdapter(each))
            for n, each in enumerate([ScenarioSet, Run, Refusal])
        ],
        ref_template="#/components/schemas/{model}",
    )
    schemas = found["$defs"]
    schemas["Scenario"]["properties"]["runs"]["maximum"] = MAX_RUNS
    schemas["Run"]["properties"]["scenario"] = _named(Scenario)
    link = [
        _parameter("s", "A whole scenario, as a token"),
        _parameter("t", "The short token in the simulator's address"),
        _parameter("preset", "A preset, used when there is no token", enum=list(PRESETS)),
        _parameter("again", "With 1, lock down again if the virus returns", enum=["0", "1"]),
        _parameter("c", "The token of pinned scenarios"),
    ]
    table = _parameter(
        "table", "Quantiles by day, or every run", enum=["quantiles", "realisations"]
    )
    body = {"required": True, "content": {"application/json": {"schema": _named(Scenario)}}}
    saved = {"anyOf": [_named(Scenario), _named(ScenarioSet)]}
    return {
        "openapi": "3.1.0",
        "info": {"title": "Take Control", "version": "1"},
        "servers": [{"url": "../.."}],
        "paths": {
            "/api/v1/simulate": {
                "post": _operation("Simulate a scenario", _named(Run), requestBody=body)
            },
            "/api/v1/simulate.csv": {
                "get": _operation(
                    "Simulate a link's scenarios",
                    {"type": "string"},
                    "text/csv",
                    parameters=[*link, table],
                )
            },
            "/api/v1/scenario.json": {
                "get": _operation("A link's scenarios as a file", saved, parameters=link)
            },
        },
        "components": {"schemas": schemas},
    }


def _named(model: type) -> Json:
    return {"$ref": f"#/components/schemas/{model.__name__}"}


def _parameter(name: str, description: str, **schema: object) -> Json:
    return {
        "name": name,
        "in": "query",
        "description": description,
        "schema": {"type": "string", **schema},
    }


def _operation(
    summary: str, schema: Json, media: str = "application/json", **parts: object
) -> Json:
    refusal = {"application/json": {"schema": _named(Refusal)}}
    responses = {
        status: {"description": why, "content": refusal} for status, why in _REFUSALS.items()
    }
    success = {"description": "The result", "content": {media: {"schema": schema}}}
    return {"summary": summary, **parts, "responses": {"200": success, **responses}}
