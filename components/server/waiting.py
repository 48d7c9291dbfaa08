"""Who a request is from, and how long it will wait for slow work."""

import select
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from flask import has_request_context, request

from components.server.limits import BusyError

_deadline: ContextVar[float] = ContextVar("deadline", default=float("inf"))


class StillWorkingError(BusyError):
    """The request has stopped waiting. The work goes on while someone keeps asking for it."""

    def __init__(self) -> None:
        super().__init__("it is still being worked out", retry_after=1)


@contextmanager
def timeout(seconds: float) -> Iterator[None]:
    """Limit the wait for slow work, for a caller that can ask again.

    Other callers wait for as long as their client does.
    """
    before = _deadline.set(min(time.monotonic() + seconds, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(before)


def client() -> str:
    return (request.remote_addr or "") if has_request_context() else ""


def check_still_waiting() -> None:
    if time.monotonic() > _deadline.get() or (has_request_context() and _hung_up()):
        raise StillWorkingError


def _hung_up() -> bool:
    if ask_waitress := request.environ.get("waitress.client_disconnected"):
        return bool(ask_waitress())
    if (connection := request.environ.get("gunicorn.socket")) is None:
        return False
    watcher = select.poll()
    watcher.register(connection, select.POLLIN)
    try:
        return bool(watcher.poll(0)) and not connection.recv(1, socket.MSG_PEEK)
    except ValueError:  # A socket with TLS cannot peek.
        return False
    except OSError:
        return True
