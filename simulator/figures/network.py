"""Charts of the network model: distributions beside the baseline, and a transmission tree."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from simulator.figures import style
from simulator.figures.style import INK, MUTED, Figure, Label
from simulator.network.population.graph import Context
from simulator.network.settings import RESPONSE_DELAY
from simulator.network.tree import Branch
from simulator.wording.formats import Table

_YOURS = "var(--reported)"
_BINS = 16
_PLACES: dict[Context | None, tuple[str, str]] = {
    None: ("First case", INK),
    Context.DWELLING: ("Home", "var(--infections)"),
    Context.SCHOOL: ("School", "var(--deaths)"),
    Context.WORKPLACE: ("Work", "var(--reported)"),
    Context.COMMUNITY: ("Community", "var(--hospital)"),
}


def distribution(ours: "pd.Series[float]", baseline: "pd.Series[float]", unit: str) -> Figure:
    """Bars for the chosen settings and an outline for the baseline. The last bar is open-ended."""
    reach = max(each.quantile(0.95) for each in (ours, baseline) if len(each))
    width = next(
        w
        for scale in (1, 10, 100, 1000)
        for w in (scale, 2 * scale, 5 * scale)
        if w * _BINS > reach
    )
    bins = int(reach // width) + 2
    edges = [width * n for n in range(bins + 1)]
    shares, usual = (
        (
            np.bincount(np.minimum(each // width, bins - 1).astype(int), minlength=bins)
            / max(len(each), 1)
        )
        .round(4)
        .tolist()
        for each in (ours, baseline)
    )
    names = [*(f"{a} to under {a + width}" for a in edges[:-2]), f"{edges[-2]} or more"]
    tips = [
        f"<b>{name} {unit}</b><br>Your settings {a:.0%}<br>Baseline {b:.0%}"
        for name, a, b in zip(names, shares, usual, strict=True)
    ]
    top = max(*shares, *usual) * 1.3
    outline = style.line([*usual, usual[-1]], INK, 1.5)
    outline["line"]["shape"] = "hv"
    traces = [
        {
            "name": "Your settings",
            "type": "bar",
            "x": [edge + width / 2 for edge in edges[:-1]],
            "y": shares,
            "marker": {"color": _YOURS, "opacity": 0.55, "line": {"width": 0}},
            "hovertext": tips,
            "hoverinfo": "text",
        },
        {"name": "Baseline", "x": edges, **outline},
        style.labels(
            [
                Label("Bars: your settings", edges[-1], 0.94 * top, _YOURS, "middle left"),
                Label("Line: baseline", edges[-1], 0.85 * top, INK, "middle left"),
            ]
        ),
    ]
    # The last bar has a tick of its own, and the others keep clear of it.
    ticks: dict[float, str] = {
        edge: f"{edge:,}" for edge in edges[: -2 - bins // 8 : 2 if bins < 14 else 5]
    }
    ticks[edges[-2] + width / 2] = f"{edges[-2]:,}+"
    layout = style.layout(
        xaxis=style.titled_axis(
            unit.capitalize(),
            range=[0, edges[-1]],
            tickvals=list(ticks),
            ticktext=list(ticks.values()),
            tickangle=0,
        ),
        yaxis={"range": [0, top], "tickformat": ".0%", "tickvals": style.round_values(0, top, 4)},
        margin={"b": 44},
        bargap=0.06,
    )
    return {"data": traces, "layout": layout}


def tree(branches: Sequence[Branch], detected: float) -> Figure:
    """The transmission tree, with a row for each infection under the row of its infector.

    A row fades once the person isolates.
    """
    rows = _rows(branches)
    joins = [
        ((b.exposed, rows[b.infector]), (b.exposed, rows[n]))
        for n, b in enumerate(branches)
        if b.infector is not None
    ]
    traces = [_segments("Who infected whom", joins, "var(--edge)", 0.7)]
    labels, last = [], max(max(b.ends, b.confirmed or 0) for b in branches) * 1.02
    for place, (context, (name, colour)) in enumerate(_PLACES.items()):
        here = [
            (b, rows[n], min(b.ends, b.isolated or b.ends))
            for n, b in enumerate(branches)
            if b.context == context
        ]
        traces += [
            _segments(name, [((b.exposed, row), (free, row)) for b, row, free in here], colour, 3),
            _segments(
                f"{name}, isolated",
                [((free, row), (b.ends, row)) for b, row, free in here],
                colour,
                3,
            )
            | {"opacity": 0.25},
        ]
        if context is not None:
            labels.append(
                Label(name, last * (place - 0.5) / 4, -0.1 * len(rows) - 1, colour, "middle center")
            )
    known = [(b.confirmed, rows[n]) for n, b in enumerate(branches) if b.confirmed is not None]
    marker = {"symbol": "diamond", "size": 6, "color": INK}
    tips = [
        f"<b>Case {case}</b>, {course}<br>Infected on day {day} ({str(place).lower()})"
        "<br>Isolated: "
        f"{isolated}<br>Confirmed: {confirmed}"
        for case, _, place, day, isolated, confirmed, course, _ in tree_table(branches).rows
    ]
    starts = style.points(
        "Infected", [b.exposed for b in branches], [rows[n] for n in range(len(rows))], MUTED, tips
    )
    starts["marker"] |= {"size": 5, "color": [_PLACES[b.context][1] for b in branches]}
    response = detected + RESPONSE_DELAY
    traces += [
        {
            "name": "Response",
            "x": [response] * 2,
            **style.line([-0.05 * len(rows) - 1, len(rows)], INK, 1, "dot"),
        },
        starts,
        {
            "name": "Confirmed",
            "x": [t for t, _ in known],
            "y": [r for _, r in known],
            "mode": "markers",
            "marker": marker,
            "hoverinfo": "skip",
        },
        style.labels(
            [
                *labels,
                Label(
                    "Response starts",
                    response,
                    -0.03 * len(rows) - 0.6,
                    INK,
                    "middle right" if response < last / 2 else "middle left",
                ),
            ]
        ),
    ]
    layout = style.layout(
        height=min(max(9 * len(rows), 280), 680),
        xaxis=style.titled_axis("Days since the first infection", range=[-0.02 * last, last]),
        yaxis={"range": [len(rows), -0.14 * len(rows) - 1.5], "visible": False},
        margin={"l": 8, "b": 44},
        hovermode="closest",
    )
    return {"data": traces, "layout": layout}


def tree_table(branches: Sequence[Branch]) -> Table:
    def day(time: float | None) -> str:
        return "never" if time is None else f"day {time:.0f}"

    rows = [
        [
            str(n + 1),
            "" if b.infector is None else str(b.infector + 1),
            _PLACES[b.context][0],
            f"{b.exposed:.0f}",
            day(b.isolated),
            day(b.confirmed),
            b.course,
            b.outcome,
        ]
        for n, b in enumerate(branches)
    ]
    return Table(
        ["Case", "Infected by", "Where", "On day", "Isolated", "Confirmed", "Illness", "Outcome"],
        rows,
    )


def _rows(branches: Sequence[Branch]) -> dict[int, int]:
    """Each infection's row number.

    The order is depth first, with the latest offspring nearest their infector, so that no lines
    cross.
    """
    offspring = defaultdict(list)
    for n, branch in enumerate(branches):
        offspring[branch.infector].append(n)
    rows: dict[int, int] = {}
    waiting = [0]
    while waiting:
        rows[n := waiting.pop()] = len(rows)
        waiting += offspring[n]
    return rows


def _segments(
    name: str,
    ends: Sequence[tuple[tuple[float, int], tuple[float, int]]],
    colour: str,
    width: float,
) -> Figure:
    x = [each for (a, _), (b, _) in ends for each in (round(a, 2), round(b, 2), None)]
    y = [each for (_, a), (_, b) in ends for each in (a, b, None)]
    return {"name": name, "x": x, **style.line(y, colour, width)}
