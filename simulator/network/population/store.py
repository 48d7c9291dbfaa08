"""Populations on disk: built on first use, then memory-mapped so that processes share one copy."""

import hashlib
import mmap
import os
import struct
import sys
import time
import uuid
import zlib
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np
import platformdirs

from simulator.network.population.graph import Population
from simulator.network.population.margins import NATION, Margins
from simulator.network.population.reader import read_margins
from simulator.values import FrozenModel, Whole, quantity

__all__ = ["PopulationSpec", "open_population", "read_margins"]

BUILDER_VERSION = 1
"""The version of stored networks. Raise it if a spec's network or the file's layout changes."""
MAX_KEPT = 4
ABANDONED_AFTER_SECONDS = 3600

# Widest first, so that every array is aligned without padding.
_ARRAYS: dict[str, np.dtype[Any]] = {
    **dict.fromkeys(["group_starts", "groups", "member_starts", "members"], np.dtype(np.int32)),
    **dict.fromkeys(["age", "region", "context", "contact"], np.dtype(np.uint8)),
}
_LENGTHS = struct.Struct(f"={len(_ARRAYS)}Q")
_CHECKSUM_BYTES = 4


class PopulationSpec(FrozenModel):
    """Everything that decides a network."""

    people: Whole = quantity(NATION, 10_000, 10_000_000, "Population", "people")
    seed: Whole = quantity(1, 0, 2**32 - 1, "Seed of the population")
    margins: Margins = Margins()


_opened: OrderedDict[tuple[PopulationSpec, Path], Population] = OrderedDict()
_lock = Lock()


def open_population(
    spec: PopulationSpec,
    cache_dir: Path | None = None,
    progress: Callable[[str], None] = lambda stage: None,
) -> Population:
    """Open or build the read-only network. `progress` is called at each stage of a build."""
    default = os.environ.get("TAKE_CONTROL_CACHE_DIR")
    folder = Path(cache_dir or default or platformdirs.user_cache_path("take-control"))
    key = spec, folder
    with _lock:
        if key not in _opened:
            path = folder / "populations" / _file_name(spec)
            _opened[key] = _read(path) or _build(spec, path, progress)
            if len(_opened) > MAX_KEPT:
                _opened.popitem(last=False)
        _opened.move_to_end(key)
        return _opened[key]


def _file_name(spec: PopulationSpec) -> str:
    # NumPy does not promise the same random numbers from one release to the next.
    cache_key = f"{BUILDER_VERSION} {np.__version__} {sys.byteorder} {spec.to_json()}"
    return f"{spec.people}-{hashlib.sha256(cache_key.encode()).hexdigest()[:24]}.population"


def _build(spec: PopulationSpec, path: Path, progress: Callable[[str], None]) -> Population:
    # A worker that only reopens a network is spared the import of SciPy's solvers.
    from simulator.network.population.synthesis import synthesise

    population = synthesise(spec.people, spec.seed, spec.margins, progress)
    progress("Saving the population")
    try:
        _write(population, path)
    except OSError as error:
        progress(f"Keeping the population in memory, as it cannot be saved: {error.strerror}")
    _evict(path.parent)
    for name in _ARRAYS:
        getattr(population, name).flags.writeable = False
    return _read(path) or population


def _write(population: Population, path: Path) -> None:
    """Write the arrays' lengths, the arrays and a checksum, atomically.

    Processes that build one population at the same time write identical bytes.
    """
    arrays = [getattr(population, name) for name in _ARRAYS]
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{uuid.uuid4().hex}.draft")
    try:
        with draft.open("wb") as file:
            checksum = 0
            for part in (_LENGTHS.pack(*map(len, arrays)), *arrays):
                file.write(part)
                checksum = zlib.crc32(part, checksum)
            file.write(checksum.to_bytes(_CHECKSUM_BYTES))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _read(path: Path) -> Population | None:
    """The memory-mapped population, or None if the file is absent or damaged."""
    try:
        with path.open("rb") as file:
            content = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
    except (OSError, ValueError):
        return None
    body, checksum = content[:-_CHECKSUM_BYTES], content[-_CHECKSUM_BYTES:]
    if len(body) < _LENGTHS.size or zlib.crc32(body) != int.from_bytes(checksum):
        return None
    arrays, offset = {}, _LENGTHS.size
    for (name, dtype), length in zip(_ARRAYS.items(), _LENGTHS.unpack_from(body), strict=True):
        arrays[name] = np.frombuffer(body, dtype, length, offset)
        offset += arrays[name].nbytes
    with suppress(OSError):
        os.utime(path)
    return Population(**arrays)


def _evict(folder: Path) -> None:
    """Delete abandoned drafts, and all but the most recently opened populations.

    Errors are ignored, since another process may be deleting or using a file.
    """
    with suppress(OSError):
        files = sorted(folder.glob("*.population"), key=lambda each: each.stat().st_mtime_ns)
        cutoff = time.time() - ABANDONED_AFTER_SECONDS
        drafts = [each for each in folder.glob("*.draft") if each.stat().st_mtime < cutoff]
        for path in files[:-MAX_KEPT] + drafts:
            with suppress(OSError):
                path.unlink()
