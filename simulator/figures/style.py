"""The look that every figure shares. Colours are the CSS variables of `theme.py`.

Bands, rules and labels are traces. Plotly's shapes and annotations take far longer to redraw.
"""

import datetime as dt
import html
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN, Span
from simulator.wording.formats import MONTHS, short_date

Figure = dict[str, Any]

INK, MUTED, RULE, PAPER = "var(--ink)", "var(--muted)", "var(--rule)", "var(--paper)"

ZERO_ON_LOG_AXIS = 0.3
"""Where a log axis, which has no zero, draws any smaller count, beside a tick that reads 0."""

LETTERS = "ABCDE"
"""The letters of up to four pinned scenarios, and of the one in hand."""

DASHES = ("solid", "dash", "dashdot", "longdash", "dot")
"""A line style for each scenario, so that colour is not all that tells two lines apart."""

SHARE_AXIS = {"range": [0, 1.02], "tickformat": ".0%", "tickvals": [0, 0.25, 0.5, 0.75, 1]}

_MAX_TICKS = 7


class Calendar(NamedTuple):
    """The days along a chart."""

    start: dt.date
    days: int
    dated: bool = True
    """False if days are numbered and not dated, since an outbreak could start on any date."""

    @classmethod
    def covering(cls, scenarios: Sequence[Scenario]) -> "Calendar":
        if about_outbreaks(scenarios):
            return cls(scenarios[0].start, max(each.days for each in scenarios), dated=False)
        dates = [date for each in scenarios for date in (each.date(-lead_in(each)), each.end)]
        return cls(min(dates), (max(dates) - min(dates)).days + 1)

    def day(self, date: dt.date) -> int:
        return (date - self.start).days

    def date(self, day: int) -> dt.date:
        return self.start + dt.timedelta(day)

    def first_day(self, scenario: Scenario) -> int:
        return self.day(scenario.start) if self.dated else 0

    def name(self, day: int, *, year: bool = True) -> str:
        return short_date(self.date(day), year=year) if self.dated else f"Day {day}"


def about_outbreaks(scenarios: Sequence[Scenario]) -> bool:
    return all(each.focus == "outbreak" and not each.uncertainty for each in scenarios)


def lead_in(scenario: Scenario) -> int:
    """The days of real counts to draw before a scenario that carries on from them."""
    observed = scenario.observed
    if not (observed and scenario.uncertainty):
        return 0
    days = -scenario.day(observed.start)
    return days if days == observed.days_each * len(observed.counts) else 0


def lettered(scenarios: Sequence[Scenario]) -> list[str]:
    return [f"{letter} · {each.title}" for letter, each in zip(LETTERS, scenarios, strict=False)]


def scenario_colour(index: int) -> str:
    return f"var(--scenario-{index + 1})"


def on_level(level: int) -> str:
    """The colour for text on a level's colour."""
    return PAPER if level == LOCKDOWN else INK


def as_text(words: str) -> str:
    """Escape a user's words, since Plotly reads some HTML in any text."""
    return html.escape(words, quote=False)


def layout(**parts: object) -> Figure:
    """The shared layout, with `parts` added.

    The side margins are the gutters that line the timeline up with the charts.
    """
    axis = {"fixedrange": True, "zeroline": False, "gridcolor": RULE, "linecolor": MUTED}
    template = {
        "font": {"family": "var(--typeface)", "size": "var(--chart-type)", "color": MUTED},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": {
            "l": "var(--gutter-left)",
            "r": "var(--gutter-right)",
            "t": 8,
            "b": "var(--gutter-bottom)",
        },
        "showlegend": False,
        "dragmode": False,
        "hovermode": "x",
        "hoverlabel": {"bgcolor": PAPER, "bordercolor": MUTED, "font": {"color": INK}},
        "xaxis": axis | {"showgrid": False, "showline": True, "ticks": "outside", "ticklen": 4},
        "yaxis": axis | {"ticklabelstandoff": 4},
    }
    return {"template": {"layout": template}, **parts}


def rows_layout(rows: int, xaxis: Figure, **parts: object) -> Figure:
    """A layout for horizontal `bars`, each under a line of text that names it."""
    yaxis = {"range": [rows - 0.6, -0.7], "visible": False}
    return layout(
        height=48 * rows + 40,
        margin={"l": 12},
        hovermode="closest",
        xaxis=xaxis,
        yaxis=yaxis,
        **parts,
    )


def titled_axis(title: str, **parts: object) -> Figure:
    return {"title": {"text": title, "standoff": 6}, **parts}


def date_axis(calendar: Calendar, origin: int = 0) -> Figure:
    """An axis of days since day `origin`, labelled with dates here so no time zone shifts them."""
    first, last = calendar.start, calendar.date(calendar.days - 1)
    years = range(first.year, last.year + 1)
    firsts = [dt.date(year, month, 1) for year in years for month in range(1, 13)]
    firsts = [date for date in firsts if first <= date <= last]
    if not calendar.dated:
        days = map(int, round_values(0, max(calendar.days - 1, 5), 5))
        ticks = {calendar.date(day): calendar.name(day) for day in days}
    elif len(firsts) < 3:
        step = next(n for n in (1, 2, 7, 14, 21) if calendar.days / n < _MAX_TICKS - 1)
        ticks = {
            date: short_date(date) for date in map(calendar.date, range(0, calendar.days, step))
        }
    else:
        step = next(n for n in (1, 2, 3, 6, 12, 60, 600) if len(firsts) / n <= _MAX_TICKS)
        ticks = {
            date: _month_label(date, step)
            for date in firsts
            if (12 * date.year + date.month - 1) % step == 0
        }
    return {
        "range": [-0.5 - origin, calendar.days - 0.5 - origin],
        "tickvals": [calendar.day(date) - origin for date in ticks],
        "ticktext": list(ticks.values()),
        "tickangle": 0,
        "showspikes": True,
        "spikemode": "across",
        "spikethickness": -2,
        "spikedash": "solid",
        "spikecolor": MUTED,
    }


def _month_label(first: dt.date, months_apart: int) -> str:
    if first.month == 1:
        return str(first.year)
    return short_date(first) if months_apart == 1 else MONTHS[first.month - 1][:3]


def round_values(low: float, high: float, most: int) -> list[float]:
    """Where to put ticks: at multiples of 1, 2 or 5 times a power of ten."""
    least = (high - low) / most
    step = next(n for m in (1, 2, 5, 10) if (n := m * 10 ** math.floor(math.log10(least))) >= least)
    return [round(n * step, 9) for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _short(value: float, top: float) -> str:
    if top < 1e4 or not value:
        return f"{value:,g}"
    power = math.floor(math.log10(value) / 3)
    return f"{value / 1000**power:g}{['', 'k', 'M', 'B'][power]}"


def count_axis(top: float, *, log: bool, log_ticks: int = 5) -> Figure:
    if not log:
        values = round_values(0, top, 5)
        return {"range": [0, top], "tickvals": values, "ticktext": [_short(n, top) for n in values]}
    powers = range(math.floor(math.log10(top)) + 1)
    shown = powers[1 :: math.ceil(len(powers) / log_ticks)] or powers
    return {
        "type": "log",
        "range": [math.log10(ZERO_ON_LOG_AXIS), math.log10(top)],
        "tickvals": [ZERO_ON_LOG_AXIS, *(10**power for power in shown)],
        "ticktext": ["0", *(f"{10 ** (p % 3)}{['', 'k', 'M', 'B'][p // 3]}" for p in shown)],
    }


def heights(counts: ArrayLike, *, log: bool) -> list[float]:
    """Where to draw counts on a `count_axis`."""
    drawn = np.maximum(counts, ZERO_ON_LOG_AXIS) if log else np.asarray(counts)
    return list(drawn.round(2).tolist())


def level_bands(spans: Sequence[Span], top: float) -> Figure:
    """The alert levels, as bars behind the lines."""
    return {
        "name": "Alert levels",
        "type": "bar",
        "x": [(start + stop - 1) / 2 for _, start, stop in spans],
        "y": [top] * len(spans),
        "width": [stop - start for _, start, stop in spans],
        "marker": {"color": [f"var(--level-{span.level})" for span in spans], "line": {"width": 0}},
        "opacity": 0.2,
        "hoverinfo": "skip",
    }


def band(
    low: Sequence[float], high: Sequence[float], colour: str, opacity: float, start: int = 0
) -> Figure:
    """The area between two daily curves."""
    days = range(start, start + len(low))
    return {
        "x": [*days, *reversed(days)],
        "y": [*low, *reversed(high)],
        "mode": "none",
        "fill": "toself",
        "fillcolor": colour,
        "opacity": opacity,
        "hoverinfo": "skip",
    }


def line(y: Sequence[float | None], colour: str, width: float, dash: str = "solid") -> Figure:
    style = {"color": colour, "width": width, "dash": dash}
    return {"y": y, "mode": "lines", "line": style, "hoverinfo": "skip"}


def bars(
    name: str, x: Sequence[float], rows: Sequence[int], colour: str, tips: Sequence[str]
) -> Figure:
    shape = {
        "type": "bar",
        "orientation": "h",
        "width": 0.44,
        "marker": {"color": colour, "line": {"width": 0}},
    }
    return {"name": name, "x": x, "y": rows, **shape, "hovertext": tips, "hoverinfo": "text"}


def points(
    name: str,
    x: Sequence[float],
    y: Sequence[float],
    colour: str,
    tips: Sequence[str],
    links: Sequence[str] | None = None,
) -> Figure:
    """Dots with tooltips. A click on one opens its link."""
    dots = {"name": name, "x": x, "y": y, "mode": "markers", "marker": {"color": colour, "size": 9}}
    linked = {"customdata": links} if links else {}
    return dots | linked | {"hovertext": tips, "hoverinfo": "text", "cliponaxis": False}


class Label(NamedTuple):
    """A direct label, in place of a legend."""

    text: str
    x: float
    y: float
    colour: str
    position: str


def labels(each: Sequence[Label], gap: int = 8, *, halo: bool = True) -> Figure:
    texts, x, y, colours, positions = ([label[n] for label in each] for n in range(5))
    # Four sharp shadows make an outline, at a fraction of the cost of painting a blur.
    outline = ", ".join(f"{x}px {y}px 0 {PAPER}" for x in (-1, 1) for y in (-1, 1))
    shadow = outline if halo else "none"
    return {
        "name": "Labels",
        "mode": "markers+text",
        "marker": {"size": gap, "opacity": 0},  # Unseen, but it keeps the text off its point.
        "x": x,
        "y": y,
        "text": [as_text(str(text)) for text in texts],
        "textposition": positions,
        "textfont": {"color": colours, "weight": 600, "shadow": shadow},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
