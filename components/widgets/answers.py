"""The answer to one question of a page, as data, so that any of its charts can be published."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from components.widgets.choices import Choices
from simulator.figures.style import Figure
from simulator.parallel.tasks import Runner
from simulator.wording.formats import Table
from simulator.wording.questions.base import LargeNumber


class Plot(NamedTuple):
    """One chart of an answer, with its title and notes."""

    name: str
    """The `chart` parameter in the addresses of the plot's embed and images."""
    title: str
    figure: Figure
    table: str
    """The name of the answer's table that holds its numbers."""
    note: str = ""
    detail: str = ""
    """What an embed or an image must add, having none of the page's notes around it."""


class Link(NamedTuple):
    """A link that appears as a button under an answer."""

    id: str
    label: str
    href: str
    download: str | None = None
    """The name of the file that it saves, if it is not a page."""


@dataclass(frozen=True)
class Answer:
    """The answer to one question: a finding, with its charts, notes, tables and links."""

    finding: str
    plots: Sequence[Plot] = ()
    notes: Sequence[str] = ()
    tables: Mapping[str, Table] = field(default_factory=dict)
    """Tables by name. All are folded away except the one named by `open_table`."""
    open_table: str = ""
    caveat: str = ""
    """What must be read with the finding."""
    side_by_side: bool = False
    links: Sequence[Link] = ()
    numbers: Sequence[LargeNumber] = ()
    """At most three figures to show large, under the finding."""
    method: Sequence[str] = ()
    """Sentences that are folded away, unlike the `notes`."""


class PublishedQuestion(NamedTuple):
    """How to get an answer from its page's address alone."""

    charts: Sequence[str]
    source: str
    ask: Callable[[Runner, str], tuple[str, Answer]]
    """Takes a runner and a query. Returns the context (disease, place and year) and the answer."""
    parameters: Sequence[str] = ("s", "t", "preset")
    """The query parameters that the answer depends on. A published address has no others."""
    choices: type[Choices] | None = None
    """What reads the page's own parameter."""
