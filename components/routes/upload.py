"""Reads a case file in memory and sends back its counts and first rows. The file is never kept."""

import uuid
from contextlib import suppress
from functools import partial
from urllib.parse import parse_qsl

from flask import Blueprint, request
from werkzeug.datastructures import MultiDict
from werkzeug.exceptions import RequestEntityTooLarge

from components.server import work
from components.server.limits import MAX_UPLOAD_BYTES, status_of
from components.server.waiting import client
from simulator import InputError
from simulator.branching.cost import Cost
from simulator.cases import CaseFile, NeedsAnswerError
from simulator.cases.options import ReadOptions
from simulator.errors import TooLargeError
from simulator.reproduction.review import recompute
from simulator.tables.xls import XLS_SIGNATURE

_MAX_UNPACKED = 250 * 2**20
_MAX_DATED_IMPORTS = 3000
"""The most imports whose own dates are kept.

The page sends the cases back with each question, so the cases must stay small.
"""
_TOO_MANY_DATES = (
    "The imported cases' own dates are too many to use here, so only their reports are."
)

upload = Blueprint("upload", __name__)


@upload.post("/upload")
def read() -> tuple[dict[str, object], int]:
    size = MAX_UPLOAD_BYTES if request.content_length is None else request.content_length
    if size > MAX_UPLOAD_BYTES:
        raise TooLargeError("file", MAX_UPLOAD_BYTES)
    request.max_content_length = MAX_UPLOAD_BYTES + 1
    # Quota is taken before the body is read, so that waiting files cannot fill the memory.
    with work.current().uploads.taken(client(), size):
        try:
            content = request.get_data(cache=False)
        except RequestEntityTooLarge:
            raise TooLargeError("file", MAX_UPLOAD_BYTES) from None
        if len(content) > MAX_UPLOAD_BYTES:
            raise TooLargeError("file", MAX_UPLOAD_BYTES)
        # The page sends the file's name and its answers in a header, which proxies do not log.
        given = MultiDict(parse_qsl(request.headers.get("X-Reading", ""))) or request.args
        task = partial(_reading, content, given.get("name", "")[:200], _options(given))
        is_workbook = content.startswith((b"PK", XLS_SIGNATURE))
        cost = _cost(len(content) / 1e6, is_workbook=is_workbook)
        return work.compute_once(uuid.uuid4().hex, task, cost, large=is_workbook, keep=False)


def _cost(megabytes: float, *, is_workbook: bool) -> Cost:
    """The cost of reading the slowest files of a size: tightly packed, or with very many places."""
    return (
        Cost(1 + 10 * megabytes, 100)
        if is_workbook
        else Cost(0.1 + 4.5 * megabytes, 20 * megabytes)
    )


def _reading(content: bytes, name: str, options: ReadOptions) -> tuple[dict[str, object], int]:
    file = CaseFile(content, name, _MAX_UNPACKED)
    answer: dict[str, object] = {"command": options.command(name or "FILE")}
    with suppress(InputError):  # `file.read` below reports the error.
        answer["preview"] = file.preview(options)._asdict()
    try:
        cases, notes, questions = file.read(options)
    except NeedsAnswerError as error:
        answer["cause"], questions = error.cause, error.questions
    except InputError as error:
        return answer | {"error": str(error)}, status_of(error)
    else:
        if len(cases.dated_imports) > _MAX_DATED_IMPORTS:
            cases, notes = cases.replace(dated_imports=()), (*notes, _TOO_MANY_DATES)
        answer |= {"cases": cases.to_dict(), "notes": notes}
    review = recompute(file, options)
    return answer | {"questions": [each._asdict() for each in questions], "review": review}, 200


def _options(answers: MultiDict[str, str]) -> ReadOptions:
    """The request's reading options. Answers about rows come as `where1`, `where2` and so on."""
    given: dict[str, object] = {
        name: values if len(values) > 1 else values[0]
        for name, values in answers.lists()
        if name in ReadOptions.model_fields
    }
    where = [each for name, each in answers.items(multi=True) if name.startswith("where")]
    return ReadOptions.parse(given | {"where": where})


@upload.errorhandler(InputError)
def refuse(error: InputError) -> tuple[dict[str, object], int]:
    return {"error": str(error)}, status_of(error)
