"""Charts for the strategy page."""

import datetime as dt
import math
from collections.abc import Mapping, Sequence
from itertools import zip_longest

import numpy as np

from simulator.branching.chance import AnyChance
from simulator.figures import style
from simulator.figures.style import INK, MUTED, Figure, Label
from simulator.strategy.case_free import MAX_QUIET_DAYS, CaseFreeCurve
from simulator.strategy.coverage import Coverage
from simulator.strategy.levers import Lever
from simulator.strategy.lockdown import Point
from simulator.wording.chances import chance_cell
from simulator.wording.formats import count, short_date
from simulator.wording.kinds import by_elimination, total_cell

_COLOUR, _OTHER = "var(--reported)", "var(--infections)"

MEASURES = {
    "elimination": "Chance of elimination",
    "reported": "Reported cases",
    "deaths": "Deaths",
    "hospital_peak": "Hospital peak",
}


def sweep(
    points: Sequence[Point],
    x: Sequence[int],
    measure: str,
    axis: Figure,
    links: Sequence[str] = (),
    target: float | None = None,
) -> Figure:
    """One measure with its interval, against the length or the start of lockdown."""
    summaries = [point.summary for point in points]
    if measure == "elimination":
        chances = [(each.chance.share, *each.chance.interval) for each in summaries]
        lines: dict[str, list[tuple[float, ...] | None]] = {MEASURES[measure]: [*chances]}
    else:
        lines = {
            alike[0].name: [
                kind.futures and tuple(style.heights(getattr(kind.futures, measure), log=True))
                for kind in alike
            ]
            for alike in zip(*map(by_elimination, summaries), strict=True)
        }
    traces, labels, top = [], [], 5.0
    for (name, rows), colour in zip(lines.items(), (_COLOUR, _OTHER), strict=False):
        drawn = [
            (at, *row, _lockdown_tip(point), link)
            for at, row, point, link in zip_longest(x, rows, points, links)
            if row
        ]
        if drawn:
            at, y, low, high, tips, their_links = map(list, zip(*drawn, strict=True))
            dots = style.points(name, at, y, colour, tips, their_links if links else None)
            traces += [
                {"name": "Interval", **style.band(low, high, colour, 0.15), "x": at + at[::-1]},
                dots | {"mode": "lines+markers", "line": {"color": colour, "width": 2.5}},
            ]
            labels.append(Label(name, at[0], y[0], colour, "top right"))
            top = max(top, *high)
    if measure == "elimination":
        marks, y_axis = _goal(target, x[0], x[-1]) if target else [], style.SHARE_AXIS
    else:
        marks, y_axis = [style.labels(labels)], style.count_axis(4 * top, log=True)
    margin = max(0.03 * (x[-1] - x[0]), 0.5)
    x_axis = axis | {"range": [x[0] - margin, x[-1] + margin]}
    layout = style.layout(xaxis=x_axis, yaxis=y_axis, margin={"b": 44})
    return {"data": [*traces, *marks], "layout": layout}


def start_axis(start: dt.date, shifts: Sequence[int]) -> Figure:
    """The axis of a sweep of start dates, which are given in days from `start`."""
    ticks = shifts[:: math.ceil(len(shifts) / 5)]
    dates = [short_date(start + dt.timedelta(days)) for days in ticks]
    return style.titled_axis("First day at Level 4", tickvals=ticks, ticktext=dates)


def _lockdown_tip(point: Point) -> str:
    kinds = "".join(
        f"<br>{name}: {total_cell(futures, 'reported')} cases"
        for name, _, futures in by_elimination(point.summary)
        if futures
    )
    return (
        f"<b>{point.lockdown_days} days from {short_date(point.start)}</b>"
        f"<br>Chance of elimination: {chance_cell(point.summary.chance)}{kinds}"
    )


def levers(base: AnyChance, found: Sequence[Lever]) -> Figure:
    """A bar from the chance as it is to the chance at each end of an assumption's range."""
    rows = list(range(len(found)))
    traces = [
        {"name": "As it is", "x": [base.share] * 2, **style.line([-1, len(rows)], MUTED, 1, "dot")}
    ]
    side = "middle left" if base.share > 0.5 else "middle right"
    labels = [
        Label(f"\u2002{lever.label}\u2002", base.share, row - 0.45, INK, side)
        for row, lever in enumerate(found)
    ]
    for end, (name, colour) in enumerate({"Low": _COLOUR, "High": _OTHER}.items()):
        moves = [lever.chances[end].share - base.share for lever in found]
        tips = [
            f"{lever.label} {lever.values[end]}: {chance_cell(lever.chances[end])}"
            for lever in found
        ]
        traces.append(style.bars(name, moves, rows, colour, tips) | {"base": base.share})
        for row, lever in enumerate(found):
            low, high = (chance.share for chance in lever.chances)
            on_right = (high >= low) == bool(end)
            x = (max if on_right else min)(low, high, base.share)
            labels.append(
                Label(
                    f"\u2002{lever.values[end]}\u2002",
                    x,
                    row,
                    colour,
                    "middle right" if on_right else "middle left",
                )
            )
    axis = style.titled_axis("Chance of elimination", **style.SHARE_AXIS)
    layout = style.rows_layout(len(rows), axis | {"range": [-0.12, 1.12]}, barmode="overlay")
    layout["margin"]["b"] = 44
    return {"data": [*traces, style.labels(labels, gap=0)], "layout": layout}


def case_free(curves: Mapping[str, CaseFreeCurve]) -> Figure:
    traces, labels = _goal(0.95, 0, MAX_QUIET_DAYS), []
    for index, (name, curve) in enumerate(curves.items()):
        colour, chances = style.scenario_colour(index), curve.chances
        shares = [round(chance.share, 4) for chance in chances]
        low, high = zip(*(chance.interval for chance in chances), strict=True)
        tips = [
            f"{name}, {n} days: {c.share:.0%} of {c.runs:,} futures" for n, c in enumerate(chances)
        ]
        traces += [
            {"name": f"{name}, interval", **style.band(low, high, colour, 0.15)},
            {
                "name": name,
                **style.line(shares, colour, 2.5, style.DASHES[index]),
                "text": tips,
                "hoverinfo": "text",
            },
        ]
        reaches = "95% not seen" if curve.days_to_95 is None else f"{curve.days_to_95} days"
        labels.append(
            Label(f"{name}: {reaches}", MAX_QUIET_DAYS, 0.32 - 0.11 * index, colour, "middle left")
        )
    axis = style.titled_axis("Days in a row with no reported case", range=[0, MAX_QUIET_DAYS])
    layout = style.layout(xaxis=axis, yaxis=style.SHARE_AXIS, margin={"b": 44})
    return {"data": [*traces, style.labels(labels)], "layout": layout}


def coverage(found: Sequence[Coverage]) -> Figure:
    top = 1.12 * max(1.2, *(each.r_with_none for each in found))
    traces = [{"name": "R = 1", "x": [0, 1], **style.line([1, 1], MUTED, 1, "dot")}]
    labels = [Label("R = 1", 1, 1, MUTED, "top left")]
    for index, each in enumerate(found):
        name, colour = (
            f"Level {each.level}" if len(found) > 1 else "R",
            style.scenario_colour(index),
        )
        shares = np.linspace(0, each.most, 21)
        rs = np.linspace(each.r_with_none, each.r_with_most, len(shares)).round(3).tolist()
        tips = [f"{name}: {r:.2f} with {x:.0%} vaccinated" for x, r in zip(shares, rs, strict=True)]
        line = style.line(rs, colour, 2.5, style.DASHES[index])
        traces.append(
            {"name": name, "x": shares.round(4).tolist(), **line, "text": tips, "hoverinfo": "text"}
        )
        if len(found) > 1:
            close = sum(abs(x.r_with_none - each.r_with_none) < top / 10 for x in found[:index])
            along = 5 * close  # So that the labels of lines that start together stay apart.
            labels.append(Label(name, float(shares[along]), rs[along], colour, "top right"))
        if each.needed:
            tip = f"{name}: 1 with {each.needed:.1%} vaccinated"
            traces.append(style.points(f"{name}, needed", [each.needed], [1], colour, [tip]))
    axis = style.titled_axis("People vaccinated", **style.SHARE_AXIS)
    layout = style.layout(xaxis=axis, yaxis=style.count_axis(top, log=False), margin={"b": 44})
    return {"data": [*traces, style.labels(labels)], "layout": layout}


def by_group(values: Mapping[str, float], colour: str) -> Figure:
    rows, numbers = list(range(len(values))), [round(value, 2) for value in values.values()]
    written = [
        count(number) if number >= 100 else f"{number:.2g}" if number < 10 else f"{number:.0f}"
        for number in numbers
    ]
    tips = [f"{style.as_text(name)}: {text}" for name, text in zip(values, written, strict=True)]
    labels = [
        *(Label(name[:40], 0, row - 0.45, INK, "middle right") for row, name in enumerate(values)),
        *(
            Label(f"\u2002{text}", numbers[row], row, colour, "middle right")
            for row, text in enumerate(written)
        ),
    ]
    longest = max(numbers) or 1
    layout = style.rows_layout(len(rows), {"range": [0, 1.25 * longest]})
    return {
        "data": [style.bars("Groups", numbers, rows, colour, tips), style.labels(labels, gap=0)],
        "layout": layout,
    }


def _goal(target: float, first: float, last: float) -> list[Figure]:
    rule = {"name": "Goal", "x": [first, last], **style.line([target] * 2, MUTED, 1, "dot")}
    return [rule, style.labels([Label(f"Aim: {target:.0%}", last, target, MUTED, "bottom left")])]
