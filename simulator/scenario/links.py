"""Tokens that carry a whole scenario in a link, so that the server stores nothing.

A token is JSON, compressed with zlib, in URL-safe base64 without padding. The JSON holds the
format's version, and zlib's checksum shows up any damage.
"""

import base64
import math
import zlib

from simulator.documents import MAX_DOCUMENT_BYTES, read_json
from simulator.errors import InputError, TooLargeError
from simulator.scenario.scenario import Scenario

PUNCTUATION = ".,;:!?)]>'\""


def to_token(scenario: Scenario) -> str:
    """The `s` of a link such as `/?s=TOKEN`."""
    return pack(scenario.to_json())


def from_token(token: str) -> Scenario:
    return Scenario.parse(unpack(token))


def pack(document: str) -> str:
    return base64.urlsafe_b64encode(zlib.compress(document.encode(), 9)).decode().rstrip("=")


def unpack(token: str, max_bytes: int = MAX_DOCUMENT_BYTES) -> object:
    """The parsed JSON in a token. Decompression stops at `max_bytes`."""
    if len(token) > 2 * max_bytes:
        raise TooLargeError("link", max_bytes)
    # Mail and chat programs break long links over lines, and take in the sentence's punctuation.
    token = "".join(token.split()).rstrip(PUNCTUATION + "=")
    padded = token.ljust(4 * math.ceil(len(token) / 4), "=")
    inflater = zlib.decompressobj()
    try:
        compressed = base64.b64decode(padded, b"-_", validate=True)
        document = inflater.decompress(compressed, max_bytes + 1)
        whole = inflater.eof or len(document) > max_bytes
    except (ValueError, zlib.error):
        whole = False
    if not whole:
        raise InputError("the link is damaged or cut short; copy the whole of it and try again")
    return read_json(document, "scenario in the link", max_bytes)
