"""The one entry to uncached work. Identical requests share one computation, queued by cost."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import wait
from contextlib import suppress
from typing import Any, TypeVar, cast

from flask import Flask, current_app
from threadpoolctl import threadpool_limits

from components.server import cache, waiting
from components.server.computation import AbandonedError, Computation, Lease
from components.server.limits import MAX_UPLOAD_BYTES, BusyError
from components.server.queues import (
    HEARTBEAT_SECONDS,
    FairQueue,
    Quota,
    RateLimit,
    is_quick,
    is_short,
)
from components.server.settings import Settings
from components.server.worker_process import WorkerProcess
from simulator import InputError
from simulator.branching.cost import Cost

T = TypeVar("T")

_OVERRUN_SECONDS = 15
"""How long work that was thought short may run before it is moved to the long queue."""

_SHORT_PROCESS, _LONG_PROCESS = (
    WorkerProcess(niceness=1),
    WorkerProcess(niceness=4, idle_seconds=30),
)
"""A drag comes a little before them. At any lower priority, other programs would starve them."""

_JOBS_FOR_A_LARGE_REQUEST = 10
"""A page's jobs are small and many, and a whole class may be behind one address."""
_SMALL_HOST_MEGABYTES = 130


class _OverrunError(Exception):
    pass


class Work:
    """A worker's queues, and the computations in them."""

    def __init__(self, store: cache.Store, settings: Settings) -> None:
        self._store, self._rate_limit = store, RateLimit(settings.costly_per_minute)
        self._job_limit = RateLimit(_JOBS_FOR_A_LARGE_REQUEST * settings.costly_per_minute)
        self._is_small = settings.small
        self._quick, self._short, self._long = FairQueue(50, 40), FairQueue(48, 32), FairQueue(8, 4)
        self._waiters = Quota(72, 56)
        self.uploads = Quota(3 * (MAX_UPLOAD_BYTES + 1), MAX_UPLOAD_BYTES + 2**20)
        self._under_way: dict[str, Computation] = {}
        self._lock = threading.Lock()

    def answer(self, key: str, plan: Callable[[], Computation]) -> Any:
        while True:
            if not (found := self._under_way.get(key)):
                planned = plan()
                with self._lock:
                    found = self._under_way.setdefault(key, planned)
                if found is planned and is_quick(found.cost):
                    self._settle(found, self._in_this_thread)
                elif found is planned:
                    arguments = found, self._in_a_process
                    threading.Thread(target=self._settle, args=arguments, daemon=True).start()
            try:
                return found.future.result() if is_quick(found.cost) else self._await(found)
            except AbandonedError:
                continue
            except BusyError as error:
                # Another client's refusal is not this one's.
                theirs = found.future.done() and found.future.exception() is error
                if not theirs or found.client == waiting.client():
                    raise

    def _await(self, computation: Computation) -> Any:
        with self._waiters.taken(waiting.client()):
            while True:
                computation.wanted_at = time.monotonic()
                if wait([computation.future], HEARTBEAT_SECONDS).done:
                    return computation.future.result()
                waiting.check_still_waiting()

    def _settle(self, computation: Computation, how: Callable[[Computation], Any]) -> None:
        answer, failure = None, None
        try:
            answer = how(computation)
        except BaseException as error:
            failure = error
        with self._lock:
            del self._under_way[computation.key]
        if failure:
            computation.future.set_exception(failure)
        else:
            computation.future.set_result(answer)

    def _in_this_thread(self, computation: Computation) -> Any:
        with self._quick.places.taken(computation.client):
            self._charge(computation)
            with self._quick.turn(computation.client):
                if found := self._stored(computation):  # Another worker has got there meanwhile.
                    return found[0]
                return self._kept(computation, computation.task())

    def _in_a_process(self, computation: Computation) -> Any:
        if self._is_small and computation.cost.megabytes > _SMALL_HOST_MEGABYTES:
            raise InputError("this server has too little memory for that; use the command line")
        lease = Lease(self._store, computation)
        if found := lease.wait_for_other_workers():
            return found[0]
        try:
            if self._is_small:
                return self._run(computation, lease, self._short, _LONG_PROCESS)
            if is_short(computation.cost) and not computation.in_background:
                with suppress(_OverrunError):
                    return self._run(computation, lease, self._short, _SHORT_PROCESS)
            return self._run(computation, lease, self._long, _LONG_PROCESS)
        finally:
            lease.release()

    def _run(
        self, computation: Computation, lease: Lease, queue: FairQueue, process: WorkerProcess
    ) -> Any:
        def heartbeat() -> None:
            lease.renew()
            if process is _SHORT_PROCESS and time.monotonic() > started + _OVERRUN_SECONDS:
                raise _OverrunError

        with queue.places.taken(computation.client):
            self._charge(computation)
            lease.renew()
            with queue.turn(computation.client, lease.renew):
                if found := self._stored(computation):
                    return found[0]
                started = time.monotonic()
                return self._kept(computation, process.run(computation.task, heartbeat))

    def _charge(self, computation: Computation) -> None:
        """Count the computation against its client's rate limit.

        Only a computation with a place in a queue is charged, so that trying again costs nothing.
        """
        if computation.rate_limit_key:
            is_small_job = computation.is_job and is_short(computation.cost)
            limit = self._job_limit if is_small_job else self._rate_limit
            limit.charge(computation.client, computation.rate_limit_key)

    def _stored(self, computation: Computation) -> list[Any]:
        return self._store.get(computation.key) if computation.keep else []

    def _kept(self, computation: Computation, answer: T) -> T:
        if computation.keep:
            self._store.set(
                computation.key,
                answer,
                also_here=not is_quick(computation.cost),
                private=computation.is_private,
            )
        return answer


def install(server: Flask, settings: Settings) -> None:
    """Give the server its work queues. Call this once the cache is installed."""
    # Workers already fill the cores, and NumPy's idle threads would spin on those cores.
    threadpool_limits(1)
    server.extensions["work"] = Work(server.extensions["store"], settings)


def current() -> Work:
    installed: Work = current_app.extensions["work"]
    return installed


def compute_once(
    cache_key: str,
    task: Callable[[], T],
    cost: Cost | Callable[[], Cost],
    *,
    large: bool = False,
    job: str = "",
    keep: bool = True,
    in_background: bool = False,
) -> T:
    """Return the cached answer, or else run `task`, which must pickle unless it is quick.

    Long work, `large` work and each `job` count against the client's rate limit. Work
    `in_background` is free, and waits with the long work so that it delays no short work.
    """
    key = cache.storage_key(cache_key)
    if keep and (found := cache.store().get(key)):
        return cast(T, found[0])

    def plan() -> Computation:
        known = cost if isinstance(cost, Cost) else cost()
        rate_limit_key = job or (key if large or not is_short(known) else "")
        if in_background and not large:
            rate_limit_key = ""
        return Computation(
            key, task, known, waiting.client(), rate_limit_key, keep, in_background, bool(job)
        )

    return cast(T, current().answer(key, plan))
