"""Scenarios' large numbers and their 100 dots, for an image."""

import textwrap
from collections.abc import Sequence

from markupsafe import Markup

from simulator.figures.publication import Card
from simulator.figures.style import MUTED, scenario_colour
from simulator.figures.svg.markup import css, element
from simulator.wording.questions.base import Odds


def draw_cards(
    cards: Sequence[Card], left: float, top: float, width: float, letter: float
) -> tuple[list[Markup], float]:
    """The elements, and the height that they take. `letter` is a letter's width in the font."""
    if len(cards) == 1:
        return _one_large(cards[0], left, top + 6, width, letter), 58
    parts = []
    for row, card in enumerate(cards):
        y, colour = top + 6 + 17 * row, scenario_colour(row)
        if card.odds:
            parts += _dots(card.odds, left, y, pitch=3.2, columns=25)
        start = left + (88 if card.odds else 0)
        name = card.name.partition(" · ")[0]  # A plan's letter is enough, beside its timeline.
        words = " · ".join([name, *(f"{n.value} {n.label}" for n in card.numbers)])
        size = min(11.5, (left + width - start) / (len(words) * letter))
        parts.append(_text(words, start, y + 10, size, colour, 600))
    return parts, 17 * len(cards) + 2 if cards else 0


def _one_large(card: Card, left: float, top: float, width: float, letter: float) -> list[Markup]:
    parts = _dots(card.odds, left, top, pitch=5, columns=10) if card.odds else []
    start = left + (64 if card.odds else 0)
    column = min((left + width - start) / len(card.numbers), 230)
    size = min(24, *((column - 8) / (len(n.value) * letter * 1.1) for n in card.numbers))
    for index, number in enumerate(card.numbers):
        x = start + index * column
        parts.append(_text(number.value, x, top + 22, size, f"var(--{number.colour})", 700))
        lines = textwrap.wrap(number.label, int((column - 8) / (11 * letter)), max_lines=2)
        parts += [_text(line, x, top + 37 + 12 * n, 11, MUTED, 400) for n, line in enumerate(lines)]
    return parts


def _dots(odds: Odds, left: float, top: float, pitch: float, columns: int) -> list[Markup]:
    return [
        element(
            "circle",
            cx=f"{left + pitch * (dot % columns + 0.5):.1f}",
            cy=f"{top + pitch * (dot // columns + 0.5):.1f}",
            r=f"{0.42 * pitch:.1f}",
            style=css(fill=f"var(--{odds.colour if dot < odds.dots else 'level-2'})"),
        )
        for dot in range(100)
    ]


def _text(words: str, x: float, y: float, size: float, colour: str, weight: int) -> Markup:
    style = css(font_size=f"{size:.1f}px", fill=colour, font_weight=weight)
    return element("text", words, x=f"{x:.1f}", y=f"{y:.1f}", style=style)
