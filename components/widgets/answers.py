"""The answer to one question of a page, as data, so that any of its charts can be published."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from simulator.figures.style import Figure
from simulator.parallel.tasks import Runner
from simulator.wording.formats import Table


class Plot(NamedTuple):
    name: str
    """The `chart` of its embed and images."""
    title: str
    figure: Figure
    table: str
    """The name of the answer's table that holds its numbers."""
    note: str = ""
    detail: str = ""
    """What an embed or an image must add, having none of the page's notes around it."""


class Link(NamedTuple):
    id: str
    label: str
    href: str
    download: str | None = None
    """The name of the file that it saves, if it is not a page."""


@dataclass(frozen=True)
class Answer:
    finding: str
    plots: Sequence[Plot] = ()
    notes: Sequence[str] = ()
    tables: Mapping[str, Table] = field(default_factory=dict)
    """They are folded away, but for the one named by `open_table`."""
    open_table: str = ""
    caveat: str = ""
    """What must be read with the finding."""
    side_by_side: bool = False
    links: Sequence[Link] = ()


class PublishedQuestion(NamedTuple):
    """How to get an answer from its page's address alone."""

    charts: Sequence[str]
    source: str
    ask: Callable[[Runner, str], tuple[str, Answer]]
    """From a runner and a query: the disease, place and year, and the answer."""
