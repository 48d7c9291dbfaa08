"""Admission to uncached work: a queue for each size of it, in which clients take turns."""

import math
import threading
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cachelib import SimpleCache
from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import MovingWindowRateLimiter

from components.server.limits import BusyError
from simulator.branching.cost import Cost

THREADS = 128
"""Threads in each web worker. Waiting requests hold only some, so cached answers never wait."""

QUICK, SHORT = Cost(0.35, 100), Cost(5, 250)
"""The highest costs that run in the web worker itself, and in its process for short work."""

HEARTBEAT_SECONDS = 0.1

Heartbeat = Callable[[], None]
"""A function called every `HEARTBEAT_SECONDS` during a wait. It ends the wait by raising."""


def is_quick(cost: Cost) -> bool:
    return cost.seconds <= QUICK.seconds and cost.megabytes <= QUICK.megabytes


def is_short(cost: Cost) -> bool:
    return cost.seconds <= SHORT.seconds and cost.megabytes <= SHORT.megabytes


class Quota:
    """A quota, such as of places or bytes, with a total limit and a per-client limit."""

    def __init__(self, total: int, per_client: int) -> None:
        self._total, self._per_client = total, per_client
        self._taken: Counter[str] = Counter()
        self._lock = threading.Lock()

    @contextmanager
    def taken(self, client: str, amount: int = 1) -> Iterator[None]:
        with self._lock:
            full = self._taken.total() + amount > self._total
            if full or self._taken[client] + amount > self._per_client:
                raise BusyError("the server is busy with other requests", retry_after=2)
            self._taken[client] += amount
        try:
            yield
        finally:
            with self._lock:
                self._taken -= Counter({client: amount})


class FairQueue:
    """A queue that serves one request at a time.

    After a client's turn, the rest of that client's requests go to the back.
    """

    def __init__(self, places: int, per_client: int) -> None:
        self.places = Quota(places, per_client)
        self._line: OrderedDict[object, str] = OrderedDict()
        self._changed = threading.Condition()

    @contextmanager
    def turn(self, client: str, heartbeat: Heartbeat = lambda: None) -> Iterator[None]:
        ticket = object()
        with self._changed:
            self._line[ticket] = client
        try:
            while not self._comes_first(ticket):
                heartbeat()
            yield
        finally:
            self._leave(ticket)

    def _comes_first(self, ticket: object) -> bool:
        with self._changed:
            return self._changed.wait_for(
                lambda: next(iter(self._line)) is ticket, HEARTBEAT_SECONDS
            )

    def _leave(self, ticket: object) -> None:
        with self._changed:
            had_its_turn, client = next(iter(self._line)) is ticket, self._line.pop(ticket)
            for other in [each for each, whose in self._line.items() if whose == client]:
                if had_its_turn:
                    self._line.move_to_end(other)
            self._changed.notify_all()


class RateLimit:
    """A limit on each client's large requests in a minute."""

    def __init__(self, per_minute: int) -> None:
        self._most = RateLimitItemPerMinute(per_minute)
        self._limiter = MovingWindowRateLimiter(MemoryStorage())
        self._paid = SimpleCache(threshold=1000, default_timeout=600)

    def charge(self, client: str, rate_limit_key: str) -> None:
        """Count a request against the client's limit, or raise `BusyError`.

        All the tasks of a job share one `rate_limit_key` and count once, however long the job
        takes.
        """
        if not self._paid.has(rate_limit_key) and not self._limiter.hit(self._most, client):
            reset = self._limiter.get_window_stats(self._most, client).reset_time
            raise BusyError(
                f"the limit is {self._most.amount} large requests a minute",
                retry_after=max(math.ceil(reset - time.time()), 1),
            )
        self._paid.set(rate_limit_key, True)
