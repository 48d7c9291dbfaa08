"""One chart with all that it needs to stand alone, in an embed or an image."""

from dataclasses import dataclass

from simulator.figures.style import Figure
from simulator.wording.formats import Table


@dataclass(frozen=True)
class Publication:
    context: str
    """The disease, the place and the year."""
    title: str
    headline: str
    figure: Figure
    key: str
    source: str
    table: Table
    file_name: str
    detail: str = ""
    """More words, which give way in a small frame."""
    timelines: Figure | None = None
    timelines_in_words: str = ""
    compares: bool = False
    page: str = ""
    """Where it came from, as a path and query within the app."""
    data: str = ""
    """The same for its numbers in full."""
