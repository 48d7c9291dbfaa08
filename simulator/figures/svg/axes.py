"""A figure's axes: where a value falls, and the grid and labels that say so."""

import html
from collections.abc import Iterator, Sequence

import numpy as np
from markupsafe import Markup

from simulator.figures.style import MUTED, RULE, Figure, round_values
from simulator.figures.svg.markup import css, element, percent
from simulator.values import Floats


class Axis:
    """One axis of a figure, which places values and draws its ticks, labels and grid."""

    def __init__(self, settings: Figure, *, vertical: bool) -> None:
        self._settings, self._vertical = settings, vertical

    def place(self, values: Sequence[float | None] | Floats) -> Floats:
        """The values' positions as shares of the plot, from its left or its top. A gap is NaN."""
        numbers = np.array(values, float)
        if self._settings.get("type") == "log":
            numbers = np.log10(np.maximum(numbers, 1e-9))
        low, high = self._settings["range"]
        along: Floats = (numbers - low) / (high - low)
        return 1 - along if self._vertical else along

    def draw(self) -> Iterator[Markup]:
        if self._settings.get("visible", True):
            yield from self._upright() if self._vertical else self._level()

    def _upright(self) -> Iterator[Markup]:
        for y, text in self._ticks():
            if self._settings.get("showgrid", True):
                yield element("line", x2="100%", y1=y, y2=y, style=css(stroke=RULE))
            yield element("text", text, x=-5, y=y, dy="0.35em", text_anchor="end")

    def _level(self) -> Iterator[Markup]:
        ink = css(stroke=MUTED)
        yield element("line", x2="100%", y1="100%", y2="100%", style=ink)
        below = []
        for x, text in self._ticks():
            below.append(element("line", x1=x, x2=x, y2=4, style=ink))
            below.append(element("text", text, x=x, y=5, dy="1em", text_anchor="middle"))
        if title := self._settings.get("title"):
            below.append(element("text", title["text"], x="50%", y=39, text_anchor="middle"))
        yield element("svg", *below, y="100%", overflow="visible")

    def _ticks(self) -> Iterator[tuple[str, str]]:
        settings = self._settings
        low, high = sorted(settings["range"])
        values = settings.get("tickvals") or round_values(low, high, 7)
        if step := settings.get("dtick"):
            values = np.arange(np.ceil(low / step) * step, high, step).tolist()
        spec = settings.get("tickformat", ",g")
        texts = settings.get("ticktext") or [format(value, spec) for value in values]
        for at, text in zip(self.place(values).tolist(), texts, strict=True):
            if -1e-6 <= at <= 1 + 1e-6:
                yield percent(at), html.unescape(text)
