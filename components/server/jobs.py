"""Long work for a page, in short time slices, with progress and cancel but no server-side state.

The page asks again and again. Each time the work starts from the top, takes the tasks that are
already done from the cache, waits for a few more, and says how far it got. To cancel is to stop
asking, so nothing runs on for a closed tab, and any replica can answer the next request.
"""

import hashlib
import json
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from components.server import cache
from components.server.queues import QUICK
from components.server.waiting import StillWorkingError, timeout
from components.server.work import compute_once
from simulator import Scenario
from simulator.branching.cost import Cost, block_cost, exact_cost, resurgence_cost
from simulator.branching.exact.elimination import exact_chances_by_length
from simulator.branching.resurgence import at_every_length, at_one_length
from simulator.branching.summarising import exact_if_wanted
from simulator.parallel.tasks import Runner, T, fingerprint

_SLICE_SECONDS = 0.4
_TIMEOUT_SECONDS = 1


class UnfinishedError(Exception):
    """Carries the progress so far out of the work, however deep it is."""


class TimeSlicedRunner:
    """A runner that stops when its time is up."""

    def __init__(self, job: object) -> None:
        self._job = _named(job)
        self._deadline: float | None = None

    def __call__(self, tasks: Sequence[Callable[[], T]], doing: str) -> Iterator[T]:
        for done, task in enumerate(tasks):
            if found := cache.store().get(cache.storage_key(fingerprint(task))):
                yield found[0]
                continue
            unfinished = UnfinishedError({"doing": doing, "done": done, "total": len(tasks)})
            if self._deadline is not None and time.monotonic() > self._deadline:
                raise unfinished
            self._deadline = self._deadline or time.monotonic() + _SLICE_SECONDS
            try:
                with timeout(_TIMEOUT_SECONDS):
                    result = _do(task, self._job)
            except StillWorkingError:
                raise unfinished from None
            yield result


def within_a_request(job: object) -> Runner:
    """A runner that does every task in one request, as embeds and images cannot show progress."""

    def run(tasks: Sequence[Callable[[], T]], doing: str) -> Iterator[T]:
        return (_do(task, _named(job)) for task in tasks)

    return run


def _do(task: Callable[[], T], job: str) -> T:
    return compute_once(fingerprint(task), task, partial(_cost, task), job=job)


def _cost(task: Callable[[], object]) -> Cost:
    """A task's cost, which is never quick: a job's many tasks would add up in the web worker."""
    return QUICK.times(2).then(task_cost(task))


def task_cost(task: Callable[[], object]) -> Cost:
    """The cost of one of the tasks that the simulator gives to a runner."""
    assert isinstance(task, partial)
    scenario = next((each for each in task.args if isinstance(each, Scenario)), None)
    if scenario is None:
        return Cost(0, 0)
    if task.func is exact_chances_by_length:
        return exact_cost(scenario, len(task.args[1]))
    if task.func in (at_every_length, at_one_length):
        return resurgence_cost(scenario)
    return exact_cost(scenario) if task.func is exact_if_wanted else block_cost(scenario)


def _named(job: object) -> str:
    return hashlib.sha256(json.dumps(job, sort_keys=True).encode()).hexdigest()
