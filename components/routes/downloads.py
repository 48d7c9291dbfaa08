"""Tables and JSON of any size. A worker process writes a large one to disk, to be streamed."""

import gzip
import io
import shutil
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import BinaryIO

from flask import Response, request

from components.server.queues import QUICK
from components.server.work import compute_once
from simulator.branching.cost import Cost

_MAX_IN_MEMORY = 4 * 2**20
"""The largest download that is kept in memory, in bytes before compression."""

_CHUNK = 2**18

TextChunks = Callable[[], Iterable[str]]

_lock = threading.Lock()
_folders: "weakref.WeakValueDictionary[str, _Folder]" = weakref.WeakValueDictionary()
"""Temporary folders by cache key.

Each is deleted when the last request that wants its file has received the file or has gone.
"""


def download(
    cache_key: str,
    text: TextChunks,
    cost: Callable[[], Cost],
    size: int,
    mimetype: str,
    *,
    large: bool,
) -> Response:
    """A response with the output of `text`, computed once for identical requests.

    `size` is about the most bytes that `text` could give, and `cost` leaves out writing them.
    """
    writing = Cost(8e-8 * size, 0)
    folder = None
    if size <= _MAX_IN_MEMORY:
        packed = compute_once(
            cache_key, partial(_packed, text), lambda: cost().then(writing), large=large
        )
        file: BinaryIO = io.BytesIO(packed)
    else:
        with _lock:
            folder = _folders[cache_key] = _folders.get(cache_key) or _Folder()
        path = Path(folder.name, "answer.gz")
        if not path.exists():
            task = partial(_write, text, path)
            compute_once(
                str(path), task, lambda: cost().then(writing, QUICK), large=large, keep=False
            )
        file = path.open("rb")
    as_it_is = bool(request.accept_encodings["gzip"])
    chunks = _chunks(file, inflate=not as_it_is)
    response = Response(b"".join(chunks) if size <= _MAX_IN_MEMORY else chunks, mimetype=mimetype)
    if as_it_is:
        response.content_encoding = "gzip"
    response.vary.add("Accept-Encoding")
    # Until the response closes, identical requests can share its file.
    response.call_on_close(partial(_close, file, folder))
    return response


class _Folder:
    def __init__(self) -> None:
        self.name = tempfile.mkdtemp(prefix="take-control-")
        weakref.finalize(self, shutil.rmtree, self.name, ignore_errors=True)


def _close(file: BinaryIO, _folder: _Folder | None) -> None:
    file.close()


def _chunks(file: BinaryIO, *, inflate: bool) -> Iterator[bytes]:
    source = gzip.GzipFile(fileobj=file) if inflate else file
    return iter(partial(source.read, _CHUNK), b"")


def _packed(text: TextChunks) -> bytes:
    return gzip.compress("".join(text()).encode(), 1, mtime=0)


def _write(text: TextChunks, path: Path) -> None:
    with gzip.open(draft := path.with_suffix(".draft"), "wb", compresslevel=1) as file:
        for chunk in text():
            file.write(chunk.encode())
    draft.replace(path)
