"""A figure's plotting area, for the parts of Plotly's format that our figures use.

Text and dots are placed in percentages, and lines are in a box that stretches, so one drawing fits
any frame with no script. The axes' labels hang outside it, in the margins that its frame leaves.
"""

import html
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from markupsafe import Markup

from simulator.figures.style import MUTED, PAPER, Figure
from simulator.figures.svg.axes import Axis
from simulator.figures.svg.markup import css, element, percent
from simulator.figures.svg.support import check_supported
from simulator.values import Floats

_UNITS_A_PIXEL = 10
"""Path units to a pixel. Whole units are much quicker to write than decimals."""

_COARSE_HEIGHT = 500
"""Path units that keep a line within a pixel, in a chart of up to 1,000 pixels."""

_DASHES = {"dot": (3, 3), "dash": (9, 9), "dashdot": (9, 3, 3, 3), "longdash": (15, 15)}
_ANCHORS = {"left": ("end", -1), "center": ("middle", 0), "right": ("start", 1)}
_BASELINES = {"top": ("-0.25em", -1), "middle": ("0.35em", 0), "bottom": ("0.95em", 1)}


def margins(figure: Figure) -> list[Any]:
    """The top, right, bottom and left margins, each in pixels or as a CSS variable."""
    layout = figure["layout"]
    given = layout["template"]["layout"]["margin"] | layout.get("margin", {})
    return [given[side] for side in "trbl"]


class SvgPlot:
    """Draws a Plotly figure's plotting area and axes as SVG."""

    def __init__(
        self, figure: Figure, pixels: tuple[float, float] | None = None, *, coarse: bool = False
    ) -> None:
        """Give `pixels` for an image, whose renderer may not keep a stretched line's width.

        A `coarse` drawing of daily counts steps in whole units a day, so it compresses well.
        """
        check_supported(figure)
        self._traces, self._layout = figure["data"], figure["layout"]
        self._size = np.rint(np.multiply(pixels or (400, 200), _UNITS_A_PIXEL))
        if coarse:
            self._size = np.array([2 * np.ptp(self._layout["xaxis"]["range"]), _COARSE_HEIGHT])
        self._stretches = pixels is None
        self._x = Axis(self._layout["xaxis"], vertical=False)
        self._y = Axis(self._layout["yaxis"], vertical=True)

    def svg(self, **attributes: object) -> Markup:
        bars = list(self._bars())
        others = [trace for trace in self._traces if trace.get("type") != "bar"]
        stretched = element(
            "svg",
            *bars,
            *filter(None, map(self._line, others)),
            viewBox="0 0 {:g} {:g}".format(*self._size),
            preserveAspectRatio="none",
            width="100%",
            height="100%",
        )
        return element(
            "svg",
            *self._y.draw(),
            stretched,
            *self._x.draw(),
            *(mark for trace in others for mark in self._marks(trace)),
            overflow="visible",
            style=css(fill=MUTED, font_size="var(--chart-type)"),
            **attributes,
        )

    def tips(self) -> dict[str, object]:
        """For hovering: each point's place, and its lines of plain text."""
        points: list[tuple[float, float, str]] = []
        for trace in self._traces:
            if trace.get("hoverinfo") == "text":
                texts = trace.get("hovertext") or trace["text"]
                x, y = np.nan_to_num(self._places(trace)).clip(0, 1).round(4).tolist()
                points += zip(x, y, map(_plain, texts), strict=True)
        return {"closest": self._layout.get("hovermode") == "closest", "points": points}

    def _places(self, trace: Figure) -> tuple[Floats, Floats]:
        return self._x.place(_x_of(trace)), self._y.place(trace["y"])

    def _path(self, x: Floats, y: Floats) -> str:
        """SVG path data through the points, with a gap at each NaN.

        Steps are relative, because short numbers compress well.
        """
        points = np.rint(np.column_stack([x, y]).clip(-50, 50) * self._size)
        drawn = ~np.isnan(points).any(axis=1)
        fresh = ~np.concatenate([[False], drawn[:-1]])[drawn]
        steps = np.diff(points[drawn], axis=0, prepend=0).astype(int)
        # After a move, further pairs are lines, and the first move of all is from the origin.
        template = np.where(fresh, b"m%d %d", b" %d %d").tobytes().decode()
        return template % tuple(steps.ravel().tolist())

    def _line(self, trace: Figure) -> Markup | None:
        if trace.get("fill") != "toself" and "lines" not in trace["mode"]:
            return None
        x, y = self._places(trace)
        if trace.get("fill") == "toself":
            style = css(fill=trace["fillcolor"], opacity=trace["opacity"])
        else:
            line = trace["line"]
            if line.get("shape") == "hv":
                x, y = x.repeat(2)[1:], y.repeat(2)[:-1]
            unit = 1 if self._stretches else _UNITS_A_PIXEL
            dashes = " ".join(str(unit * each) for each in _DASHES.get(line.get("dash", ""), ()))
            style = css(
                fill="none",
                stroke=line["color"],
                stroke_width=unit * line["width"],
                stroke_dasharray=dashes or None,
                stroke_linejoin="round",
                vector_effect="non-scaling-stroke" if self._stretches else None,
                opacity=trace.get("opacity"),
            )
        return element("path", d=self._path(x, y), style=style, data_name=trace.get("name"))

    def _bars(self) -> Iterator[Markup]:
        stacked: Floats | float = 0
        for trace in (each for each in self._traces if each.get("type") == "bar"):
            lying = trace.get("orientation") == "h"
            at, length = np.array([_x_of(trace), trace["y"]], float)[:: -1 if lying else 1]
            spacing = np.diff(at).min() if len(at) > 1 else 1
            half = np.divide(trace.get("width", spacing * (1 - self._layout.get("bargap", 0.2))), 2)
            foot = np.zeros_like(length) + trace.get("base", stacked)
            if self._layout.get("barmode") == "stack":
                stacked = foot + length
            gap = np.full_like(at, np.nan)
            across = np.array([at - half, at - half, at + half, at + half, gap])
            along = np.array([foot, foot + length, foot + length, foot, gap])
            x, y = (along, across) if lying else (across, along)
            colours = np.broadcast_to(trace["marker"]["color"], len(at))
            opacity = trace.get("opacity", trace["marker"].get("opacity"))
            for colour in dict.fromkeys(colours.tolist()):
                corners = (each[:, colours == colour].T.ravel() for each in (x, y))
                path = self._path(*map(Axis.place, (self._x, self._y), corners))
                style = css(fill=colour, opacity=opacity)
                yield element("path", d=path, style=style, data_name=trace.get("name"))
            if error := trace.get("error_x"):
                ends = np.array([length - error["arrayminus"], length + error["array"], gap])
                line = {"color": error["color"], "width": error["thickness"]}
                whiskers = {"x": ends.T.ravel(), "y": at.repeat(3), "mode": "lines", "line": line}
                yield self._line(whiskers) or Markup()

    def _marks(self, trace: Figure) -> Iterator[Markup]:
        if "markers" not in trace["mode"]:
            return
        marker, font = trace["marker"], trace.get("textfont", {})
        for index, (x, y) in enumerate(np.transpose(self._places(trace)).tolist()):
            if not (-0.2 <= x <= 1.2 and -0.2 <= y <= 1.2):
                continue
            if marker.get("opacity") != 0:
                colour = _at(marker.get("color") or trace["line"]["color"], index)
                yield _dot(percent(x), percent(y), marker, colour)
            if "text" in trace["mode"]:
                upright, sideways = _at(trace.get("textposition", "middle center"), index).split()
                (anchor, right), (shift, down) = _ANCHORS[sideways], _BASELINES[upright]
                reach = marker["size"] / 2 + 1
                halo = font.get("shadow", "none") != "none"
                yield element(
                    "text",
                    html.unescape(trace["text"][index]),
                    x=percent(x),
                    y=percent(y),
                    dy=shift,
                    transform=f"translate({right * reach:g} {down * reach:g})",
                    text_anchor=anchor,
                    paint_order="stroke",
                    style=css(
                        fill=_at(font["color"], index),
                        font_weight=font.get("weight"),
                        font_size=font.get("size") and f"{font['size']}px",
                        **{"stroke": PAPER, "stroke_width": 3, "stroke_opacity": 0.7}
                        if halo
                        else {},
                    ),
                )


def _dot(x: str, y: str, marker: Figure, colour: str) -> Markup:
    radius, rim = marker["size"] / 2, marker.get("line", {})
    style = css(fill=colour, stroke=rim.get("color"), stroke_width=rim.get("width"))
    if marker.get("symbol") == "circle-open":
        style = css(fill="none", stroke=colour)
    if marker.get("symbol") != "diamond":
        return element("circle", cx=x, cy=y, r=f"{radius:g}", style=style)
    diamond = element(
        "path", d="M{0:g} 0 0 {0:g}-{0:g} 0 0-{0:g}".format(1.3 * radius), style=style
    )
    return element("svg", diamond, x=x, y=y, overflow="visible")


def _x_of(trace: Figure) -> Sequence[float | None]:
    first = trace.get("x0", 0)
    x: Sequence[float | None] = trace.get("x", range(first, first + len(trace["y"])))
    return x


def _at(setting: str | list[str], index: int) -> str:
    return setting if isinstance(setting, str) else setting[index]


def _plain(tip: str) -> str:
    return html.unescape(re.sub("</?b>", "", tip).replace("<br>", "\n"))


def framed(figure: Figure, *, coarse: bool = False) -> Markup:
    """For HTML: the plot inside its margins, filling the nearest positioned ancestor."""
    inset = " ".join(f"{side}px" if isinstance(side, int) else side for side in margins(figure))
    plot = SvgPlot(figure, coarse=coarse).svg(width="100%", height="100%", aria_hidden="true")
    return element("div", plot, class_="plot", style=css(position="absolute", inset=inset))
