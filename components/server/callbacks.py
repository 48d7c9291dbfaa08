"""Checks on what a browser sends to a callback, so that a malformed request gets a 400.

Dash trusts a callback's body. Left alone, it would inflate one to 64 MB, or fail with a 500.
"""

import inspect
import json
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, NoReturn

from dash import Dash
from flask import abort, request
from werkzeug.exceptions import BadRequestKeyError

from simulator.documents import read_json
from simulator.scenario.files import MAX_SAVED_FILE_BYTES

Json = Annotated[dict[str, Any], "a JSON object"]
"""A callback's argument with this annotation is refused unless it is an object."""

MAX_CALLBACK_BYTES = 2 * MAX_SAVED_FILE_BYTES
"""Enough for a file of scenarios in base64, beside the page's own state."""

_WRONG_TYPE = "the callback has a value of the wrong type"
_ADDRESS_PARTS = ("origin", "path", "query", "last_good")


class _SentObject(dict[str, Any]):
    """An object from the browser. As in Flask's forms, a missing key is the request's fault."""

    def __missing__(self, key: str) -> NoReturn:
        raise BadRequestKeyError(key)

    def pop(self, key: str, *default: Any) -> Any:
        return super().pop(key, *default) if key in self or default else self[key]


def checking_objects(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, with a check on each argument that is annotated `Json`."""
    signature = inspect.signature(function)
    objects = [each for each in signature.parameters.values() if each.annotation == Json]
    if not objects:
        return function

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        for each in objects:
            given = bound.arguments[each.name]
            if each.kind is each.VAR_POSITIONAL:
                bound.arguments[each.name] = tuple(map(_as_object, given))
            else:
                bound.arguments[each.name] = _as_object(given)
        return function(*bound.args, **bound.kwargs)

    return call


def _as_object(given: object) -> _SentObject:
    if not isinstance(given, dict):
        abort(400, _WRONG_TYPE)
    return _SentObject(given)


def check_request(app: Dash) -> None:
    """Refuse a request unless it names a callback, with the inputs and outputs that it declared."""
    if request.content_encoding:
        abort(415, "callbacks are not compressed")
    read_json(request.get_data(), "callback", MAX_CALLBACK_BYTES)
    body = request.get_json()
    try:
        json.dumps(body, ensure_ascii=False).encode()
    except UnicodeEncodeError:
        abort(400, "the callback has text that is not valid Unicode")

    name = str(body.get("output")) if isinstance(body, dict) else ""
    declared = app.callback_map.get(name, {})
    if "callback" not in declared:  # Callbacks that run in the browser are listed too.
        abort(400, "there is no such callback; reload the page")
    inputs, state = body.get("inputs", []), body.get("state", [])
    as_declared = _all_match(inputs, declared["inputs"]) and _all_match(state, declared["state"])
    if not as_declared or not (declared["no_output"] or _outputs_match(body.get("outputs"), name)):
        abort(400, "the callback is not as declared; reload the page")

    changed = body.get("changedPropIds", [])
    if not isinstance(changed, list) or not all(isinstance(each, str) for each in changed):
        abort(400, _WRONG_TYPE)
    if not all(_address_is_text(each) for each in inputs + state if isinstance(each, dict)):
        abort(400, _WRONG_TYPE)


def _outputs_match(given: object, name: str) -> bool:
    """Whether the request's outputs are the ones in the callback's name.

    A callback's name is its output, or several as `..id.property...id.property..`.
    """
    outputs = [each.rpartition(".") for each in name.strip(".").split("...")]
    declared = [{"id": id_, "property": property_} for id_, _, property_ in outputs]
    return _all_match(given if name.startswith("..") else [given], declared)


def _all_match(given: object, declared: list[dict[str, str]]) -> bool:
    return (
        isinstance(given, list)
        and len(given) == len(declared)
        and all(map(_matches, given, declared))
    )


def _matches(given: object, declared: dict[str, str]) -> bool:
    """Whether a sent input, state or output has the declared id and property.

    A pattern-matching id is an object, and may stand for a list of components.
    """
    is_pattern = declared["id"].startswith("{")
    if is_pattern and isinstance(given, list):
        return all(isinstance(each, dict) and _matches(each, declared) for each in given)
    if not isinstance(given, dict) or given.get("property") != declared["property"]:
        return False
    if not is_pattern:
        return given.get("id") == declared["id"]
    keys = json.loads(declared["id"].replace("\\.", ".")).keys()
    return isinstance(given.get("id"), dict) and bool(given["id"].keys() == keys)


def _address_is_text(sent: dict[str, Any]) -> bool:
    """False if a property that carries the address is not text. It is used without parsing."""
    value = sent.get("value")
    if sent["property"] == "query":
        return isinstance(value, str)
    if sent["property"] == "visited":
        return isinstance(value, dict) and all(
            isinstance(value.get(part, ""), str) for part in _ADDRESS_PARTS
        )
    return True
