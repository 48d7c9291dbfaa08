"""Frozen, validated values whose errors name the field and what it accepts."""

import datetime as dt
import difflib
import json
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    SerializerFunctionWrapHandler,
    Strict,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    field_validator,
    model_serializer,
)
from pydantic_core import ErrorDetails, PydanticCustomError

from simulator.errors import InputError

FIRST_DATE, LAST_DATE = dt.date(1700, 1, 1), dt.date(2200, 1, 1)
MAX_FAULTS_NAMED = 8
MAX_COUNT = 2_000_000_000
ASSUMPTION = "Assumption"


def _calendar_date(value: object) -> object:
    """Accept only a date or YYYY-MM-DD, since Pydantic would read a number as a timestamp."""
    if isinstance(value, dt.date):
        return value
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        return value
    raise ValueError("not a calendar date")


def _on_one_line(text: object) -> object:
    """Control characters become spaces, so that text is safe in a terminal, a header or XML."""
    if isinstance(text, str):
        return re.sub("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]+", " ", text).strip()
    return text


Floats = NDArray[np.float64]
Counts = NDArray[np.int64]

Whole = Annotated[int, Strict()]
Real = Annotated[float, Strict()]
Count = Annotated[int, Strict(), Field(ge=0, le=MAX_COUNT)]
Date = Annotated[dt.date, Field(ge=FIRST_DATE, le=LAST_DATE), BeforeValidator(_calendar_date)]
Text = Annotated[str, Strict(), Field(max_length=120), BeforeValidator(_on_one_line)]


def quantity(
    default: float | None, low: float, high: float, label: str, unit: str = "", source: str = ""
) -> Any:
    """A bounded number, with the label, unit and source that pages and the API show for it."""
    notes: dict[str, Any] = {"unit": unit, "source": source}
    return Field(default, ge=low, le=high, title=label, json_schema_extra=notes)


WEEK = 7

NO_LIMIT = 2_100_000_000
"""A population or capacity that nobody gave. It is a number for arithmetic, and null in JSON."""


def optional_limit(low: int) -> tuple[object, ...]:
    """The annotations for a whole number from `low`, which may be null for `NO_LIMIT`."""

    def read(given: object, validate: ValidatorFunctionWrapHandler) -> object:
        return NO_LIMIT if given is None or given == NO_LIMIT else validate(given)

    bounds = Field(ge=low, le=MAX_COUNT)
    return (
        bounds,
        WrapValidator(read, json_schema_input_type=Annotated[int, bounds] | None),
        PlainSerializer(lambda number: None if number == NO_LIMIT else number),
    )


def described(default: object, label: str, unit: str = "", source: str = "") -> Any:
    """The label, unit and source that pages and the API show for a field."""
    notes: dict[str, Any] = {"unit": unit, "source": source}
    return Field(default, title=label, json_schema_extra=notes)


def field_error(field: str, message: str) -> PydanticCustomError:
    """An error for a validator to raise when `field` conflicts with another."""
    return PydanticCustomError("conflict", "{message}", {"field": field, "message": message})


class FrozenModel(BaseModel):
    """An immutable model that is validated once, when it is created."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, serialize_by_alias=True
    )

    @field_validator("*", mode="before")
    @classmethod
    def _plain_number(cls, value: object) -> object:
        """Let NumPy's numbers and 21.0 pass for whole numbers, but not "21" or True."""
        if isinstance(value, np.generic):
            value = value.item()
        return int(value) if isinstance(value, float) and value.is_integer() else value

    @classmethod
    def parse(cls, fields: object) -> Self:
        """Validate a mapping such as parsed JSON, or raise `InputError`."""
        if not isinstance(fields, Mapping):
            name = cls.__name__.lower()
            raise InputError(f"expected a JSON object of {name} fields, not {_shown(fields)}")
        try:
            return cls.model_validate(fields)
        except ValidationError as error:
            causes = _causes(error.errors())[:MAX_FAULTS_NAMED]
            raise InputError.in_fields(dict(_explain(cls, each) for each in causes)) from None

    def replace(self, **changes: object) -> Self:
        """A validated copy with some fields changed."""
        # Parts that are models stay as they are, since they are frozen and slow to check again.
        fields = type(self).model_fields
        kept = {field.alias or name: getattr(self, name) for name, field in fields.items()}
        return self.parse(kept | changes)

    def to_dict(self) -> dict[str, Any]:
        """Every field written out as JSON types, defaults included."""
        return self.model_dump(mode="json")

    def to_json(self, indent: int | None = None) -> str:
        """The canonical form. It holds every value, so no later default can change its meaning."""
        separators = None if indent else (",", ":")
        return json.dumps(self.to_dict(), indent=indent, separators=separators, ensure_ascii=False)

    @classmethod
    def describe(cls, path: str) -> dict[str, Any]:
        """The JSON Schema of the field at a dotted path, with its label, unit and source."""
        return _schema_at(cls, path.split("."))


class SparseModel(FrozenModel):
    """A model that is written without its null fields, because it comes in long lists."""

    @model_serializer(mode="wrap")
    def _without_nulls(self, write: SerializerFunctionWrapHandler) -> dict[str, object]:
        return {name: each for name, each in write(self).items() if each is not None}


@cache
def _schema(model: type[FrozenModel]) -> dict[str, Any]:
    return model.model_json_schema()


def _schema_at(model: type[FrozenModel], path: Sequence[str | int]) -> dict[str, Any]:
    node = root = _schema(model)
    for step in path:
        if "prefixItems" in node:  # A tuple of a fixed length.
            node = node["prefixItems"][int(step)]
        else:
            node = node["items"] if node.get("type") == "array" else node["properties"][step]
        if "anyOf" in node:
            node = node["anyOf"][0] | node | {"nullable": True}
        if "$ref" in node:
            node = root["$defs"][node["$ref"].rpartition("/")[2]] | node
    return node


def _causes(errors: list[ErrorDetails]) -> list[ErrorDetails]:
    """Drop knock-on errors, from a list with bad entries or a default that needs a bad field."""
    parents = {error["loc"][:depth] for error in errors for depth in range(len(error["loc"]))}
    return [e for e in errors if e["loc"] not in parents and "default_factory" not in e["type"]]


def _explain(model: type[FrozenModel], error: ErrorDetails) -> tuple[str, str]:
    """The dotted path of a fault, and the words that follow it."""
    location = error["loc"]
    if error["type"] == "conflict":
        return ".".join(map(str, [*location, error["ctx"]["field"]])), error["msg"]
    if error["type"] in ("extra_forbidden", "invalid_key"):
        name = str(_on_one_line(str(location[-1])))[:40]
        known = list(_schema_at(model, location[:-1])["properties"])
        close = difflib.get_close_matches(name, known, n=1)
        hint = f"did you mean {close[0]}?" if close else f"the fields are {', '.join(known)}"
        return ".".join(map(str, [*location[:-1], name])), f"is not a known field ({hint})"
    if error["type"] == "string_unicode" and (not location or isinstance(error["input"], str)):
        return ".".join(map(str, location)) or "a field's name", "must be valid Unicode text"
    given = "" if error["type"] == "missing" else f", not {_shown(error['input'])}"
    return ".".join(map(str, location)), f"must be {_accepted(_schema_at(model, location))}{given}"


def _accepted(node: Mapping[str, Any]) -> str:
    match node:
        case {"minimum": low, "maximum": high} if low == high:
            words = str(low)
        case {"enum": choices}:
            words = "one of " + ", ".join(map(str, choices))
        case {"format": "date"}:
            words = f"a date written like 2020-03-26, from {FIRST_DATE.year} to {LAST_DATE.year}"
        case {"type": "integer" | "number" as kind}:
            words = "a whole number" if kind == "integer" else "a number"
            if {"minimum", "maximum"} <= node.keys():
                words += " from {minimum:,.12g} to {maximum:,.12g}".format(**node)
        case {"type": "string", "maxLength": most}:
            words = f"text of at most {most} characters"
        case {"type": "array", "maxItems": most}:
            words = f"a list of {node.get('minItems', 0)} to {most:,} entries"
        case {"type": "string"}:
            words = "text"
        case {"type": "boolean"}:
            words = "true or false"
        case _:
            words = "an object with the fields " + ", ".join(node["properties"])
    return f"{words} or null" if node.get("nullable") else words


def _shown(value: object) -> str:
    """A short, single-line picture of what was given."""
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple):
        return f"a list of {len(value):,}"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a number that large"
    text = json.dumps(value, default=str)
    return text if len(text) <= 40 else text[:37] + "..."
