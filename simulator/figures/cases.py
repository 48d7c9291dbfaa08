"""Charts of a case file: its counts, R over time, and the fit."""

from collections.abc import Sequence

import numpy as np

from simulator.cases.data import Cases
from simulator.figures import style
from simulator.figures.style import INK, MUTED, Calendar, Figure, Label
from simulator.fitting.fit import Fit
from simulator.reporting.notes import NAMES
from simulator.reporting.reports import SHARED_OUT, Quirk
from simulator.reproduction.windows import Window
from simulator.wording.estimates import fitted_r, windows_table
from simulator.wording.formats import short_date

_REPORTED, _IMPORTED = "var(--reported)", "var(--infections)"
_HIGHEST_R_SHOWN = 6
_MAX_NAMED = 3


def counts(cases: Cases, quirks: Sequence[Quirk]) -> Figure:
    """Local cases with imported ones stacked on them, or deaths in a file that has only those."""
    stacks = {"Local": (cases.local, _REPORTED), "Imported": (cases.imported, _IMPORTED)}
    if cases.only_deaths:
        stacks = {"Deaths": (cases.deaths or (), "var(--deaths)")}
    stacks = {name: stack for name, stack in stacks.items() if any(stack[0])} or stacks
    frame = cases.frame()
    tips = [
        f"<b>{short_date(date, year=True)}</b>"
        + "".join(f"<br>{str(k).capitalize()} {n:,}" for k, n in row.items())
        for date, row in zip(frame.index.date, frame.to_dict("records"), strict=True)  # type: ignore[attr-defined]
    ]
    for kind, days in quirks:
        for day in days:
            tips[day] += f"<br>{NAMES[kind].capitalize()}"
    traces = [
        {
            "name": name,
            "type": "bar",
            "y": daily,
            "marker": {"color": colour, "line": {"width": 0}},
            "hoverinfo": "skip",
        }
        for name, (daily, colour) in stacks.items()
    ]
    traces[-1] |= {"hovertext": tips, "hoverinfo": "text"}
    heights = np.sum([daily for daily, _ in stacks.values()], axis=0)
    top = max(float(heights.max()) * 1.15, 4)
    if quirks:
        traces += _marks(quirks, cases.days, top)
    if len(stacks) > 1:
        named = min(len({each.kind for each in quirks}), _MAX_NAMED)
        labels = [
            Label(name, cases.days - 1, top * (0.95 - 0.09 * (row + named)), colour, "middle left")
            for row, (name, (_, colour)) in enumerate(reversed(stacks.items()))
        ]
        traces.append(style.labels(labels))
    layout = style.layout(
        xaxis=style.date_axis(Calendar(cases.start, cases.days)),
        yaxis=style.count_axis(top, log=False),
        barmode="stack",
        bargap=0.1 if cases.days < 200 else 0,
    )
    return {"data": traces, "layout": layout}


def _marks(quirks: Sequence[Quirk], days: int, top: float) -> list[Figure]:
    """Shading over each quirk's days, and the names of the latest, as far as there is room."""
    least = days / 400  # So that one day in a long file can still be seen.
    edges = [(at.start - 0.5 - least, at.stop - 0.5 + least) for _, at in quirks]
    x = [each for left, right in edges for each in (left, left, right, right, None)]
    y = [each for _ in edges for each in (0, top, top, 0, None)]
    labels: list[Label] = []
    for (kind, _), (left, right) in sorted(
        zip(quirks, edges, strict=True), key=lambda each: (each[0].kind in SHARED_OUT, -each[1][0])
    ):
        name, late = NAMES[kind].capitalize(), left > days / 2
        if name not in (label.text for label in labels) and len(labels) < _MAX_NAMED:
            height = top * (0.97 - 0.09 * len(labels))
            side = "middle left" if late else "middle right"
            labels.append(Label(name, left if late else right, height, MUTED, side))
    shading = {"name": "Quirks of reporting", **style.band([], [], MUTED, 0.12), "x": x, "y": y}
    return [shading, style.labels(labels)]


def r_over_time(calendar: Calendar, windows: Sequence[Window]) -> Figure:
    """A chart of R, with each estimate on its window's last day and gaps for withheld ones."""
    days = [calendar.day(window.end) for window in windows]
    x: list[float | None] = []
    y: list[float | None] = []
    known = np.flatnonzero([window.r is not None for window in windows])
    for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
        x += [*(days[i] for i in run), *(days[i] for i in run[::-1]), None]
        y += [*(windows[i].low for i in run), *(windows[i].high for i in run[::-1]), None]
    tips = [
        f"<b>{start} to {end}</b><br>R: {r}"
        + (f" ({interval})<br>{str(pace).capitalize()}" if interval else "")
        for start, end, r, interval, pace in windows_table(windows).rows
    ]
    top = min(max([2, *(window.high or 0 for window in windows)]), _HIGHEST_R_SHOWN) * 1.05
    estimate = style.line([window.r for window in windows], _REPORTED, 2.5)
    traces = [
        {"name": "90% interval", **style.band([], [], _REPORTED, 0.2), "x": x, "y": y},
        {"name": "R = 1", "x": [-1, calendar.days], **style.line([1, 1], INK, 1, "dot")},
        {"name": "R", "x": days, **estimate, "mode": "lines+markers", "marker": {"size": 3}},
        # Unseen, so that the days with too few cases have a tooltip too.
        {
            "x": days,
            "y": [w.r or 0 for w in windows],
            "mode": "none",
            "text": tips,
            "hoverinfo": "text",
        },
        style.labels([Label("R = 1: steady", calendar.days - 1, 1, MUTED, "top left")]),
    ]
    return {
        "data": traces,
        "layout": style.layout(xaxis=style.date_axis(calendar), yaxis={"range": [0, top]}),
    }


def fit_over_data(fit: Fit) -> Figure:
    calendar = Calendar(fit.periods[0].start, len(fit.curve))
    observed, fitted = (
        style.heights(fit.curve[name], log=False) for name in ("observed", "fitted")
    )
    top = max(*observed, *fitted, 4) * 1.35
    tips = [
        f"<b>{short_date(calendar.date(day), year=True)}</b><br>Reported {seen:,.0f}<br>Fitted "
        f"{expected:,.1f}"
        for day, (seen, expected) in enumerate(zip(observed, fitted, strict=True))
    ]
    starts = [calendar.day(period.start) - 0.5 for period in fit.periods]
    dividers = style.line([each for _ in starts[1:] for each in (0, top, None)], MUTED, 1, "dot")
    labels = [
        Label(f"R {fitted_r(period)}", start, top, INK, "bottom right")
        for start, period in zip(starts, fit.periods, strict=True)
        if (period.end - period.start).days > 0.09 * calendar.days
    ]
    peak = int(np.argmax(fitted))
    side = "top right" if peak < 0.8 * calendar.days else "top left"
    traces = [
        {
            "name": "Reported",
            "type": "bar",
            "y": observed,
            "marker": {"color": "var(--level-2)", "line": {"width": 0}},
            "hoverinfo": "skip",
        },
        {"name": "Changes", "x": [each for x in starts[1:] for each in (x, x, None)], **dividers},
        {"name": "Fitted", **style.line(fitted, _REPORTED, 2.5), "text": tips, "hoverinfo": "text"},
        style.labels([*labels, Label("Fitted", peak, fitted[peak], _REPORTED, side)]),
    ]
    layout = style.layout(
        xaxis=style.date_axis(calendar), yaxis=style.count_axis(top, log=False), bargap=0.1
    )
    return {"data": traces, "layout": layout}
