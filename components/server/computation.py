"""A piece of uncached work, and how workers that share a cache avoid doing it twice."""

import time
import uuid
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

from components.server import cache, privacy
from components.server.queues import HEARTBEAT_SECONDS
from simulator.branching.cost import Cost

_GRACE_SECONDS = 2
"""How long slow work outlasts its last request, so that a page can ask again."""

_SIGNAL_SECONDS, _LEASE_SECONDS = 0.4, 3


class AbandonedError(Exception):
    """Nobody is waiting for the answer any more."""


@dataclass
class Computation:
    """A piece of uncached work in progress, with its cost, its client and its future result."""

    key: str
    task: Callable[[], Any]
    cost: Cost
    client: str
    rate_limit_key: str
    """The key under which the work counts against the client's rate limit, or "" if it is free."""
    keep: bool
    in_background: bool = False
    is_job: bool = False
    is_private: bool = field(default_factory=privacy.is_marked)
    future: Future[Any] = field(default_factory=Future)
    wanted_at: float = field(default_factory=time.monotonic)

    @property
    def is_shared(self) -> bool:
        """Whether other workers will be able to read its result."""
        return self.keep and not self.is_private

    @property
    def unwanted_for(self) -> float:
        return time.monotonic() - self.wanted_at


class Lease:
    """Tells workers that share the cache who is computing an answer, and that it is still wanted.

    A lease only saves time. Two workers may hold one at once, and a dead worker's soon lapses.
    """

    def __init__(self, store: cache.Store, computation: Computation) -> None:
        self._store, self._computation = store, computation
        self._lease_key, self._wanted_key = (
            f"claimed {computation.key}",
            f"wanted {computation.key}",
        )
        self._signalled, self._last_wish = -float("inf"), ""

    def wait_for_other_workers(self) -> list[Any]:
        """Wait while another worker holds the lease. Return [answer], or [] if none was stored."""
        store, computation = self._store, self._computation
        while computation.is_shared and store.signal(self._lease_key):
            if computation.unwanted_for > _GRACE_SECONDS:
                raise AbandonedError
            if computation.unwanted_for < 2 * HEARTBEAT_SECONDS:
                store.set_signal(self._wanted_key, uuid.uuid4().hex, _LEASE_SECONDS)
            time.sleep(HEARTBEAT_SECONDS / 2)
        return store.get(computation.key) if computation.keep else []

    def renew(self) -> None:
        computation, now = self._computation, time.monotonic()
        if computation.is_shared and now > self._signalled + _SIGNAL_SECONDS:
            self._signalled = now
            self._store.set_signal(self._lease_key, "yes", _LEASE_SECONDS)
            if (wish := self._store.signal(self._wanted_key)) and wish != self._last_wish:
                self._last_wish, computation.wanted_at = wish, now
        if computation.unwanted_for > _GRACE_SECONDS:
            raise AbandonedError

    def release(self) -> None:
        if self._signalled > -float("inf"):
            self._store.clear_signals(self._lease_key, self._wanted_key)
