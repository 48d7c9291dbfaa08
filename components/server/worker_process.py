"""A process beside a worker, at low priority, that does slow work and can be stopped at once."""

import logging
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from multiprocessing.util import Finalize
from typing import Any, TypeVar, cast

from loky.backend import get_context
from threadpoolctl import threadpool_limits

from components.server.limits import HelperLostError
from components.server.queues import HEARTBEAT_SECONDS, Heartbeat
from components.server.release import release
from simulator.parallel.pools import follow_parent

T = TypeVar("T")

_log = logging.getLogger(__name__)


class WorkerProcess:
    """A low-priority child process for slow tasks, started when it is first needed.

    It uses Loky, whose processes do not run the main script again.
    """

    def __init__(self, niceness: int, idle_seconds: float | None = None) -> None:
        self._niceness, self._idle_seconds = niceness, idle_seconds
        self._running: tuple[BaseProcess, Connection] | None = None
        self._end: Callable[[], object] = lambda: None
        self._outdated = False
        self._lock = threading.RLock()
        self._idle: threading.Timer | None = None

    def run(self, task: Callable[[], T], heartbeat: Heartbeat) -> T:
        """Run the task in the process and return its result.

        If `heartbeat` raises, the process is killed. If something else kills it, the task is tried
        once more.
        """
        with suppress(HelperLostError):
            return self._attempt(task, heartbeat)
        return self._attempt(task, heartbeat)

    def _attempt(self, task: Callable[[], T], heartbeat: Heartbeat) -> T:
        with self._lock:
            if self._idle:
                self._idle.cancel()
            try:
                if not (connection := self._connection(heartbeat)):
                    return task()
                connection.send(task)
                worked, outcome = _received(connection, heartbeat)
            except (EOFError, ConnectionError):
                _log.error("A helper process ended in mid-task. Is the machine short of memory?")
                self.stop()
                # The task may be what killed it, so the page must not keep asking.
                raise HelperLostError(
                    "the work was interrupted; reload the page to try again"
                ) from None
            except BaseException:
                self.stop()
                raise
            if self._idle_seconds:
                self._idle = threading.Timer(self._idle_seconds, self.stop)
                self._idle.daemon = True
                self._idle.start()
        if not worked:
            raise outcome
        return cast(T, outcome)

    def stop(self) -> None:
        with self._lock:
            if self._running:
                (process, connection), self._running = self._running, None
                self._end()
                process.join()
                connection.close()

    def _connection(self, heartbeat: Heartbeat) -> Connection | None:
        """Return the pipe, or None if the source has changed since start-up.

        A process that ran other code would give other answers.
        """
        if self._running and not self._running[0].is_alive():
            self.stop()
        if not self._running and not self._outdated:
            context = get_context("loky")
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs, os.getpid()), daemon=True)
            process.start()
            theirs.close()
            self._running = process, ours
            # At exit, multiprocessing would send SIGTERM and then wait for ever.
            self._end = Finalize(None, _kill, (process,), exitpriority=0)
            with suppress(AttributeError, OSError):  # Windows has no such call.
                os.setpriority(os.PRIO_PROCESS, process.pid, os.nice(0) + self._niceness)
            if _received(ours, heartbeat) != release():
                _log.warning("The code has changed: slow work stays in the worker until a restart")
                self._outdated = True
                self.stop()
        return self._running[1] if self._running else None


def _kill(process: BaseProcess) -> None:
    if process.is_alive() and process.pid:
        os.kill(process.pid, getattr(signal, "SIGKILL", signal.SIGTERM))


def _received(connection: Connection, heartbeat: Heartbeat) -> Any:
    while not connection.poll(HEARTBEAT_SECONDS):
        heartbeat()
    return connection.recv()


def _serve(connection: Connection, parent: int) -> None:
    follow_parent(parent)
    # A supervisor may signal the whole group, while the worker still has requests to finish.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threadpool_limits(1)
    with suppress(EOFError, ConnectionError):
        connection.send(release())
        while True:
            connection.send(_outcome(connection.recv()))


def _outcome(task: Callable[[], object]) -> tuple[bool, object]:
    try:
        return True, task()
    except Exception as error:
        return False, error
