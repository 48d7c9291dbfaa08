"""Progress bars on standard error, and the flags that choose where long work runs."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

import typer
from rich.console import Console
from rich.progress import track

from simulator.parallel.pools import workers
from simulator.parallel.tasks import Runner, T, in_process

Workers = Annotated[int | None, typer.Option(metavar="N", help="Processes; one a core by default.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on a Dask scheduler.")]


@contextmanager
def running(count: int | None, scheduler: str | None) -> Iterator[Runner]:
    """Yield a runner with a progress bar, on local workers or a Dask scheduler."""
    with workers(count, scheduler) as run:
        yield with_progress(run)


def with_progress(run: Runner = in_process) -> Runner:
    """Wrap a runner so that it shows progress on standard error."""

    def tracked(tasks: Sequence[Callable[[], T]], doing: str) -> Iterator[T]:
        console = Console(stderr=True)
        if not console.is_terminal:
            console.print(f"{doing}...")
        quiet = not console.is_terminal
        yield from track(
            run(tasks, doing), doing, len(tasks), console=console, transient=True, disable=quiet
        )

    return tracked
