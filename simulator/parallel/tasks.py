"""Long work as a list of independent tasks, so that the caller chooses where they run.

A task is a `partial` of a module's function. Its random numbers are fixed by its arguments, so
every runner gives the same results.
"""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Protocol, TypeVar

from pydantic import BaseModel

T = TypeVar("T")


class Runner(Protocol):
    """A function that runs independent tasks, in this process or elsewhere."""

    def __call__(self, tasks: Sequence[Callable[[], T]], doing: str) -> Iterator[T]:
        """Yield the tasks' results in order. `doing` names the work, for a progress bar."""


def in_process(tasks: Sequence[Callable[[], T]], doing: str) -> Iterator[T]:
    return (task() for task in tasks)


def fingerprint(task: Callable[[], object]) -> str:
    """A hash of a task's function and arguments, which is stable across processes."""
    assert isinstance(task, partial)
    call = [task.func.__module__, task.func.__qualname__, task.args, task.keywords]
    return hashlib.sha256(json.dumps(call, default=_as_json).encode()).hexdigest()


def _as_json(value: Any) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump_json(exclude={"title"})
    return value.tolist()
