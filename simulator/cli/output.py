"""Results go to standard output, as tables or as JSON. All else goes to standard error."""

import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table

from simulator.errors import InputError

AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON.")]


def print_json(result: object) -> None:
    print(json.dumps(result, allow_nan=False))


def print_chunks(chunks: Iterable[str]) -> None:
    sys.stdout.writelines(chunks)
    print()


def print_text(*lines: str) -> None:
    _console().print(*filter(None, lines), sep="\n")


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False)
    for row in rows:
        table.add_row(*map(str, row))
    _console().print(table)


def print_note(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def write_file(path: Path, content: str | bytes) -> None:
    try:
        path.write_bytes(f"{content}\n".encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _console() -> Console:
    """A console that prints text literally, so that users' text is never read as markup."""
    width = None if sys.stdout.isatty() else 200
    return Console(width=width, markup=False, highlight=False, emoji=False)
