"""A view's frames as JSON, by a GET that browsers and CDNs can keep."""

import json
from collections.abc import Callable

from flask import Blueprint, Response
from pydantic import Field

from components.frames import for_an_embed, frames_of, offer
from components.routes import publishing
from components.routes.responses import query
from components.server.waiting import timeout
from components.view import View, fields_in, parameters
from simulator import InputError
from simulator.values import FrozenModel

frames = Blueprint("frames", __name__)

_TIMEOUT_SECONDS = 20


class FrameOptions(FrozenModel):
    """The values of the main control to send frames for."""

    first: int = Field(0, ge=0, le=100)
    last: int = Field(100, ge=0, le=200)
    embed: bool = False


@frames.get("/frames")
def some_frames() -> Response:
    options = FrameOptions.parse(fields_in(FrameOptions, parameters(query())))

    def prepare() -> Callable[[], Response]:
        view = View.from_query(query())
        if not (offered := offer(view)):
            raise InputError("this scenario has no frames")
        found = frames_of(view, range(options.first, min(options.last, offered["last"]) + 1))
        if options.embed:
            found = {value: for_an_embed(frame) for value, frame in found.items()}
        else:
            found = {value: frame | {"timelines": None} for value, frame in found.items()}
        text = json.dumps(found, separators=(",", ":"))
        return lambda: Response(text, mimetype="application/json")

    with timeout(_TIMEOUT_SECONDS):
        return publishing.cacheable(options, prepare)


@frames.errorhandler(InputError)
def explain(error: InputError) -> Response:
    return publishing.refusal(error, json.dumps({"error": str(error)}), "application/json")
