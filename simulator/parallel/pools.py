"""Runners that spread tasks over this machine's processes, or over a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager
from typing import Any

import loky
from threadpoolctl import threadpool_limits

from simulator.errors import InputError
from simulator.parallel.tasks import Runner, T, in_process

MAX_WORKERS = 256
_CONNECT_SECONDS = 10
_NO_WORKERS_SECONDS = 60


@contextmanager
def workers(count: int | None = None, scheduler: str | None = None) -> Iterator[Runner]:
    """A runner on `count` local processes, one for each core by default, or on a Dask scheduler."""
    if count is not None and not 1 <= count <= MAX_WORKERS:
        raise InputError(f"workers must be from 1 to {MAX_WORKERS}, not {count}")
    if scheduler:
        with _dask(scheduler) as run:
            yield run
    elif (count := count or loky.cpu_count()) == 1:
        yield in_process
    else:
        with _local(count) as run:
            yield run


@contextmanager
def _local(count: int) -> Iterator[Runner]:
    # Forking saves each worker a second of imports, but is safe only with no other threads.
    if sys.platform == "linux" and threading.active_count() == 1:
        pool = ProcessPoolExecutor(
            count, multiprocessing.get_context("fork"), _start_worker, (os.getpid(),)
        )
        pool.submit(os.getpid)  # Fork all workers now, before a progress bar starts a thread.
    else:
        # Unlike the standard library's processes, loky's do not run the caller's script again.
        pool = loky.ProcessPoolExecutor(count, initializer=_start_worker, initargs=(os.getpid(),))
    try:
        with pool:
            yield _runner(pool, 2 * count, Future.result, inline_single_task=True)
    except BrokenExecutor as error:
        raise InputError("a worker was killed, perhaps for memory; try fewer workers") from error


def _start_worker(parent: int) -> None:
    threadpool_limits(1)
    follow_parent(parent)


def follow_parent(parent: int) -> None:
    """Make this worker ignore Ctrl+C, and exit when its parent does.

    A pool's workers would otherwise outlive a parent that is killed.
    """

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # Windows gives an orphan no new parent.
        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _dask(scheduler: str) -> Iterator[Runner]:
    try:
        from distributed import Client, KilledWorker
        from distributed.client import ClosedClientError
    except ImportError:
        raise InputError("a scheduler needs the dask extra: pip install '.[dask]'") from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None

    def wait_for_a_worker() -> None:
        try:
            client.wait_for_workers(1, timeout=_NO_WORKERS_SECONDS)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {scheduler} has no workers") from None
        except OSError as error:  # The scheduler itself has gone.
            raise CancelledError from error

    def collect(future: Future[T]) -> T:
        # A task may never be settled if the scheduler dies, or if every worker does.
        while not wait([future], timeout=0.5).done:
            if client.status != "running":
                raise CancelledError
            wait_for_a_worker()
        return future.result()

    with client:
        try:
            wait_for_a_worker()
            threads = sum(client.nthreads().values())
            yield _runner(
                client.get_executor(pure=False), 2 * threads, collect, inline_single_task=False
            )
        except (CancelledError, ClosedClientError) as error:
            raise InputError(f"lost the Dask scheduler at {scheduler}") from error
        except KilledWorker as error:
            raise InputError("a task killed several Dask workers, perhaps for memory") from error


def _runner(
    executor: Executor,
    max_pending: int,
    collect: Callable[[Future[Any]], Any],
    *,
    inline_single_task: bool,
) -> Runner:
    """A runner on `executor`, with at most `max_pending` tasks out so results never pile up."""

    def run(tasks: Sequence[Callable[[], T]], doing: str) -> Iterator[T]:
        if inline_single_task and len(tasks) == 1:
            yield tasks[0]()
            return
        pending: deque[Future[T]] = deque()
        try:
            for task in tasks:
                pending.append(executor.submit(task))
                if len(pending) >= max_pending:
                    yield collect(pending.popleft())
            while pending:
                yield collect(pending.popleft())
        finally:
            for future in pending:
                future.cancel()

    return run
