"""The cache of results. It only ever saves time: if it fails, the answer is worked out again."""

import contextlib
import hashlib
import logging
import os
import pickle
import threading
import time
import uuid
import zlib
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar, cast

from cachelib import BaseCache, NullCache
from cachetools import LRUCache, TTLCache
from flask import Flask, current_app
from flask_caching import Cache
from flask_caching.backends import FileSystemCache
from pydantic import RedisDsn

from components.server import privacy
from components.server.release import release
from components.server.settings import Settings
from simulator import MODEL_VERSION, InputError

T = TypeVar("T")

_log = logging.getLogger(__name__)
_LARGEST_ENTRY = 4 * 2**20
_KEPT_HERE = 32 * 2**20
_REST_SECONDS = 2
_PRIVATE_SECONDS = 600
"""How long a result from a user's file stays in memory. It is never written to the store."""


class BoundedFolder(FileSystemCache):
    """A cache folder with a limit in bytes, from which the oldest entries go first.

    The library's own limit counts entries, whose sizes vary a thousandfold here, and its count
    drifts when several workers write at once.
    """

    def __init__(self, cache_dir: str, max_bytes: int, **options: Any) -> None:
        super().__init__(cache_dir, **options)
        self._folder = Path(cache_dir)
        self._max_bytes = max_bytes
        self._written = max_bytes

    def set(self, key: str, value: bytes | str, *args: Any, **kwargs: Any) -> bool:
        self._folder.mkdir(parents=True, exist_ok=True)  # The folder may have been deleted.
        self._written += len(value)
        if self._written > self._max_bytes / 20:
            self._written = 0
            self._trim()
        return super().set(key, value, *args, **kwargs)

    def _run_safely(self, fn: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        """The library would wait 16 s for each file that it has no permission to use."""
        return fn(*args, **kwargs)

    def _trim(self) -> None:
        entries = []
        for file in self._folder.iterdir():
            with contextlib.suppress(FileNotFoundError):  # Another worker got there first.
                entries.append((file.stat(), file))
        room = self._max_bytes * 0.8
        for status, file in sorted(entries, key=lambda entry: -entry[0].st_mtime):
            room -= status.st_size
            if room < 0:
                file.unlink(missing_ok=True)


class Store:
    """The cache behind a guard: a failure is a miss, and a store that is down is left a while."""

    def __init__(self, outages: tuple[type[Exception], ...]) -> None:
        self.cache: BaseCache = NullCache()
        self._outages, self._resting_until = outages, 0.0
        self._here: LRUCache[str, bytes] = LRUCache(_KEPT_HERE, len)
        self._private = TTLCache[str, bytes](_KEPT_HERE, _PRIVATE_SECONDS, getsizeof=len)
        self._lock = threading.Lock()

    @property
    def is_working(self) -> bool:
        """Whether the store takes a write and gives it back."""
        with self._lock:
            self._private.expire()  # An idle server is still asked about its health.
        probe = f"health {uuid.uuid4().hex}"
        self.set_signal(probe, "ok", _PRIVATE_SECONDS)
        is_working = self.signal(probe) == "ok"
        self.clear_signals(probe)
        return is_working

    def get(self, key: str) -> list[Any]:
        """The cached answer in a list, or an empty list. The next `set` replaces a bad entry."""
        with self._lock:
            if entry := self._private.get(key):
                privacy.mark()
            entry = entry or self._here.get(key)
        # zlib's checksum catches a damaged entry, and the key inside catches a misplaced one.
        with contextlib.suppress(Exception):
            stored_key, answer = pickle.loads(zlib.decompress(entry or self._read(key)))
            return [answer] if stored_key == key else []
        return []

    def set(
        self, key: str, answer: object, *, also_here: bool = False, private: bool = False
    ) -> None:
        """Store an answer.

        With `also_here`, for slow work, this worker keeps a copy, so that a job ends even if the
        store is down.
        """
        entry = zlib.compress(pickle.dumps((key, answer)), 1)
        if len(entry) > _LARGEST_ENTRY:
            return
        if private:
            with self._lock:
                self._private[key] = entry
            return
        self._write(lambda: self.cache.set(key, entry))
        if also_here:
            with self._lock:
                self._here[key] = entry

    def signal(self, name: str) -> str:
        """Read a short-lived message from another worker, or "" if there is none."""
        word = self._read(name)
        return word if isinstance(word, str) else ""

    def set_signal(self, name: str, word: str, seconds: int) -> None:
        self._write(lambda: self.cache.set(name, word, seconds))

    def clear_signals(self, *names: str) -> None:
        self._write(lambda: [self.cache.delete(name) for name in names])

    def _read(self, key: str) -> Any:
        with contextlib.suppress(Exception):  # Only that entry is at fault.
            return self._attempt(lambda: self.cache.get(key), self._outages)

    def _write(self, action: Callable[[], object]) -> None:
        self._attempt(action, (Exception,))

    def _attempt(self, action: Callable[[], Any], outages: tuple[type[Exception], ...]) -> Any:
        if time.monotonic() < self._resting_until:
            return None
        try:
            return action()
        except outages as error:
            _log.warning("Working without the cache for %d s: %r", _REST_SECONDS, error)
            self._resting_until = time.monotonic() + _REST_SECONDS
            return None


def install(server: Flask, settings: Settings) -> None:
    config = _redis(settings.redis_url) if settings.redis_url else _folder(settings)
    guarded = server.extensions["store"] = Store(_outages(settings))
    try:
        # The backend itself, since slow work uses it from threads that have no request.
        with server.app_context():
            guarded.cache = Cache(server, with_jinja2_ext=False, config=config).cache
    except OSError as error:
        _log.warning("Running without a cache: %s", error)
        return
    if not settings.redis_url and not guarded.is_working:
        _log.warning("Running without a cache: %s cannot be written to", settings.cache_dir)
        guarded.cache = NullCache()


def store() -> Store:
    installed: Store = current_app.extensions["store"]
    return installed


def storage_key(cache_key: str) -> str:
    """The hash under which an answer is stored, specific to this model version and release."""
    text = f"{MODEL_VERSION} {release()} {cache_key}"
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def cached(cache_key: str, compute: Callable[[], T]) -> T:
    """Return the cached answer, or compute and store it without queueing.

    This suits an answer that is put together from `compute_once` results, which are queued already.
    """
    if not (found := store().get(key := storage_key(cache_key))):
        found = [compute()]
        store().set(key, found[0], private=privacy.is_marked())
    return cast(T, found[0])


def _outages(settings: Settings) -> tuple[type[Exception], ...]:
    if not settings.redis_url:
        return (OSError,)
    import redis

    return OSError, redis.ConnectionError, redis.TimeoutError


def _folder(settings: Settings) -> dict[str, Any]:
    return {
        "CACHE_TYPE": f"{__name__}.BoundedFolder",
        "CACHE_DIR": os.fspath(settings.cache_dir / "results"),
        "CACHE_THRESHOLD": 0,
        "CACHE_DEFAULT_TIMEOUT": 0,
        "CACHE_OPTIONS": {"max_bytes": settings.cache_megabytes * 2**20},
    }


def _redis(url: RedisDsn) -> dict[str, Any]:
    if not find_spec("redis"):
        raise InputError("TAKE_CONTROL_REDIS_URL needs the redis extra: pip install '.[redis]'")
    return {
        "CACHE_TYPE": "RedisCache",
        "CACHE_REDIS_URL": str(url),
        "CACHE_KEY_PREFIX": "take-control:",
        "CACHE_DEFAULT_TIMEOUT": 7 * 24 * 60 * 60,
        # Waiting longer for Redis would be slower than simulating.
        "CACHE_OPTIONS": {"socket_timeout": 0.5, "socket_connect_timeout": 0.5},
    }
