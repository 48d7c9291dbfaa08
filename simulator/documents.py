"""Reading small JSON documents from people: files, request bodies and links."""

import json
from pathlib import Path

from simulator.errors import InputError, TooLargeError
from simulator.values import field_error

MAX_DOCUMENT_BYTES = 64 * 1024


def read_file(path: str | Path, max_bytes: int = MAX_DOCUMENT_BYTES) -> bytes:
    """The file's content, or just enough of it for `read_json` to see that it is too long."""
    try:
        with Path(path).open("rb") as file:
            return file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_json(document: str | bytes, what: str, max_bytes: int = MAX_DOCUMENT_BYTES) -> object:
    """Parse JSON as editors save it: UTF-8, -16 or -32, with or without a byte-order mark."""
    if isinstance(document, str):
        document = document.encode(errors="surrogatepass")
    if len(document) > max_bytes:
        raise TooLargeError(what, max_bytes)
    try:
        return json.loads(document, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        reason = f"{error.msg.lower()} at line {error.lineno}, column {error.colno}"
    except UnicodeDecodeError:
        reason = "it is not Unicode text; save it as UTF-8"
    except RecursionError:
        reason = "it is nested too deeply"
    except ValueError:
        reason = "it has a number with too many digits"
    raise InputError(f"the {what} is not valid JSON: {reason}")


def unless_newer(given: object, newest: int) -> object:
    """Refuse a document in a newer format.

    Run this validator first, because a newer format's other faults would only confuse.
    """
    version = given.get("version") if isinstance(given, dict) else None
    if isinstance(version, int) and newest < version < 1_000_000:
        raise field_error(
            "version",
            f"is {version}, so this was made by a newer version of Take Control; "
            f"this one reads up to version {newest}",
        )
    return given


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Build a dict, refusing repeated keys.

    JSON parsers keep the last of two equal keys, which would hide an editing slip.
    """
    fields: dict[str, object] = {}
    for name, value in pairs:
        if name in fields:
            raise InputError(f"the field {json.dumps(name[:40])} is given twice")
        fields[name] = value
    return fields
