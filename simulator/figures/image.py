"""A chart that stands alone as an image, with its title, timeline and source."""

import re
import textwrap

import font_source_sans_pro
import resvg_py
from markupsafe import Markup

from simulator.branching.engine import MODEL_VERSION
from simulator.figures.publication import Publication
from simulator.figures.style import INK, MUTED, PAPER, Figure
from simulator.figures.svg.cards import draw_cards
from simulator.figures.svg.markup import css, element
from simulator.figures.svg.plot import SvgPlot, margins
from simulator.figures.theme import fill_figure, fill_text

WIDTH, HEIGHT = 1200, 630
"""The size in pixels that social networks ask of a preview card."""

_SIDE = 20
_FONT = "Source Sans Pro"
_OUR_LETTERS, _ANY_LETTERS = 0.48, 0.62
"""A letter's mean width as a share of the font size, in our font and in any font.

A viewer may show an SVG in a much wider font.
"""


def as_svg(
    chart: Publication, scheme: str = "light", width: int = WIDTH, height: int = HEIGHT
) -> str:
    """The chart in the "light" or "dark" scheme. A larger image has larger type."""
    return _svg(chart, scheme, width, height, _ANY_LETTERS)


def as_png(
    chart: Publication, scheme: str = "light", width: int = WIDTH, height: int = HEIGHT
) -> bytes:
    """The chart as a PNG, in our own font alone, so that it is the same on every machine."""
    svg = _svg(chart, scheme, width, height, _OUR_LETTERS)
    weights = ("SourceSansPro", "SourceSansProSemibold", "SourceSansProBold")
    fonts = [font_source_sans_pro.font_files_otf[weight] for weight in weights]
    return resvg_py.svg_to_bytes(svg, skip_system_fonts=True, font_files=fonts)


def _svg(chart: Publication, scheme: str, width: int, height: int, letter: float) -> str:
    zoom = min(width / min(max(width, 420), 860), height / 450)
    across, down = width / zoom, height / zoom

    def block(top: float, *paragraphs: tuple[str, int, str, int]) -> tuple[list[Markup], float]:
        lines = []
        for text, size, colour, weight in paragraphs:
            room = int((across - 2 * _SIDE) / (size * letter))
            for line in textwrap.wrap(text, room, max_lines=4, placeholder="…"):
                top += 1.28 * size
                style = css(font_size=f"{size}px", fill=colour, font_weight=weight)
                lines.append(element("text", line, x=_SIDE, y=f"{top:.1f}", style=style))
            top += 0.2 * size
        return lines, top

    def plot(figure: Figure, top: float, tall: float) -> Markup:
        above, right, below, left = fill_figure(margins(figure))
        size = across - 2 * _SIDE - left - right, max(tall - above - below, 10)
        place = {"x": _SIDE + left, "y": top + above, "width": size[0], "height": size[1]}
        return SvgPlot(figure, size).svg(**{name: f"{value:.1f}" for name, value in place.items()})

    parts, top = block(
        _SIDE / 2,
        (f"{chart.title} · {chart.context}", 13, MUTED, 600),
        (chart.headline, 19, INK, 700),
        (chart.detail, 12, MUTED, 400),
    )
    notes = [
        (text, 10, MUTED, 400)
        for text in (chart.key, f"{chart.source} Model version {MODEL_VERSION}.")
    ]
    foot = down - _SIDE / 2 - block(0, *notes)[1]
    cards, height_taken = draw_cards(chart.cards, _SIDE, top, across - 2 * _SIDE, letter)
    parts += cards
    top += height_taken + 12
    if chart.timelines:
        parts.append(plot(chart.timelines, top, chart.timelines["layout"]["height"]))
        top += chart.timelines["layout"]["height"]
    svg = element(
        "svg",
        element("title", f"{chart.title}. {chart.headline}"),
        element("rect", width="100%", height="100%", style=css(fill=PAPER)),
        *parts,
        plot(chart.figure, top, foot - top),
        *block(foot, *notes)[0],
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {across:.2f} {down:.2f}",
        font_family=f"{_FONT}, Segoe UI, Roboto, Arial, sans-serif",
        role="img",
    )
    # Variables are filled in only within styles: "var(...)" in a title is a user's own text.
    return re.sub(
        r' style="[^"<>]*"(?=[^<>]*>)', lambda style: fill_text(style[0], scheme), str(svg)
    )
