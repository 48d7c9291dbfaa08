"""Large numbers and odds as the data that `assets/scripts/cards.js` draws."""

from collections.abc import Sequence

from components.widgets.base import Json, Widget
from simulator.wording.questions.base import LargeNumber, Odds


def card_json(name: str, numbers: Sequence[LargeNumber], odds: Odds | None) -> Json:
    return {
        "name": name,
        "numbers": [{"parts": n.parts, "label": n.label, "colour": n.colour} for n in numbers],
        "odds": odds._asdict() if odds else None,
    }


class Cards(Widget):
    """Large numbers, and any odds as 100 dots. Each of `cards` is from `card_json`."""

    props = ("cards",)
