"""Short tokens: a scenario as its changes from a base that is frozen for ever.

A token packs `[base, changes to where the user started, changes since]`. Changes map dotted paths
to values. `bases.json` has the defaults and each preset as they were at some release, every one as
changes from an earlier entry. Add to it when a preset changes, and never edit it.
"""

import json
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from simulator.documents import MAX_DOCUMENT_BYTES
from simulator.errors import InputError
from simulator.scenario.economy import usual_economy
from simulator.scenario.links import pack, unpack
from simulator.scenario.scenario import Scenario


def to_short_token(scenario: Scenario, start: Scenario) -> str:
    """The `t` of a link such as `/?t=TOKEN`."""
    return pack(_compact([*_nearest_base(start), changes(_fields(start), _fields(scenario))]))


def from_short_token(token: str) -> tuple[Scenario, Scenario]:
    """The scenario, and the one that its author started from."""
    match unpack(token, 2 * MAX_DOCUMENT_BYTES):
        case [str(name), dict(to_start), dict(since)]:
            if name not in bases():
                raise InputError("the link was made by a newer version of Take Control")
            start = _parse(_changed(_fields(bases()[name]), to_start))
            return _parse(_changed(_fields(start), since)), start
    raise InputError("the link does not hold a scenario")


@cache
def bases() -> dict[str, Scenario]:
    frozen = json.loads(Path(__file__).with_name("bases.json").read_text(encoding="utf-8"))
    written: dict[str, Any] = {"": {}}
    for name, (earlier, differences) in frozen.items():
        written[name] = _changed(json.loads(json.dumps(written[earlier])), differences)
    return {name: Scenario.parse(written[name]) for name in frozen}


def changes(old: dict[str, Any], new: dict[str, Any]) -> dict[str, object]:
    return {
        path: value for name in new for path, value in _differences(name, old.get(name), new[name])
    }


def _fields(scenario: Scenario) -> dict[str, Any]:
    """The scenario's fields, with null for an economy that is the usual one for its place.

    Tokens from before there were costs change the place alone, and the economy must follow it.
    """
    fields = scenario.to_dict()
    if scenario.economy == usual_economy(dict(scenario)):
        fields["economy"] = None
    return fields


def _parse(fields: dict[str, Any]) -> Scenario:
    return Scenario.parse({k: v for k, v in fields.items() if k != "economy" or v is not None})


def _differences(path: str, old: Any, new: Any) -> Iterator[tuple[str, object]]:
    if old == new:
        return
    parts: dict[str, object] = {}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        parts = changes(*({str(n): part for n, part in enumerate(each)} for each in (old, new)))
    elif isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys():
        parts = changes(old, new)
    parts = {f"{path}.{name}": value for name, value in parts.items()}
    whole = {path: new}
    yield from min(parts or whole, whole, key=lambda each: len(_compact(each))).items()


def _changed(fields: dict[str, Any], differences: dict[str, object]) -> dict[str, Any]:
    for path, value in differences.items():
        *parents, last = path.split(".")
        try:
            part: Any = fields
            for step in parents:
                part = part[int(step) if isinstance(part, list) else step]
            part[int(last) if isinstance(part, list) else last] = value
        except (LookupError, TypeError, ValueError):
            raise InputError("the link changes a setting that its scenario lacks") from None
    return fields


@lru_cache(maxsize=64)
def _nearest_base(start: Scenario) -> tuple[str, dict[str, object]]:
    fields = _fields(start)
    found = ((name, changes(_fields(base), fields)) for name, base in bases().items())
    return min(found, key=lambda each: len(_compact(each)))


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)
