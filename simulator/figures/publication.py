"""One chart with all that it needs to stand alone, in an embed or an image."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from simulator.figures.style import Figure
from simulator.wording.formats import Table
from simulator.wording.questions.base import LargeNumber, Odds


class Card(NamedTuple):
    """A scenario's large numbers and its picture of the odds. In a comparison it has a name."""

    name: str
    numbers: Sequence[LargeNumber]
    odds: Odds | None


@dataclass(frozen=True)
class Publication:
    """A chart with the words, source and table that it needs in an embed or an image."""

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
    cards: Sequence[Card] = ()
    timelines: Figure | None = None
    timelines_in_words: str = ""
    compares: bool = False
    page: str = ""
    """The page that the chart came from, as a path and query within the app."""
    data: str = ""
    """The path and query of the chart's numbers in full."""
