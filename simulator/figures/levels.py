"""Charts of alert levels under rules."""

from collections.abc import Mapping

import numpy as np

from simulator.branching.summary import Summary
from simulator.figures import style
from simulator.figures.style import INK, Calendar, Figure, Label
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS
from simulator.wording.formats import Table, count, short_date

TITLE = "Share of futures at each level"


def shares_by_day(scenario: Scenario, summary: Summary) -> Figure:
    """A chart of the share of futures at each level by day, stacked with Level 4 at the foot.

    Each level is named where it is most common for longest.
    """
    shares = dict(zip(LEVELS, summary.level_shares, strict=True))
    stretch = np.hanning(max(scenario.days // 8, 3))
    traces, labels, below = [], [], np.zeros(scenario.days)
    for level in reversed(LEVELS):
        above = below + shares[level]
        low, high = (style.heights(each, log=False) for each in (below, above))
        traces.append(
            {"name": f"Level {level}", **style.band(low, high, f"var(--level-{level})", 1)}
        )
        usual = np.convolve(shares[level], stretch / stretch.sum(), "same")[: scenario.days]
        if usual[day := int(usual.argmax())] > 0.3 and shares[level][day] > 0.3:
            middle = float(below[day] + above[day]) / 2
            # A short stage has room for its number alone.
            name = f"L{level}" if (shares[level] > 0.3).mean() > 0.06 else str(level)
            labels.append(Label(name, day, middle, style.on_level(level), "middle center"))
        below = above
    tips = [
        f"<b>{date}</b>"
        + "".join(f"<br>Level {n}: {cell}" for n, cell in zip(LEVELS, cells, strict=True))
        for date, *cells in shares_table(scenario, summary).rows
    ]
    traces.append({"y": [0.5] * scenario.days, "mode": "none", "text": tips, "hoverinfo": "text"})
    layout = style.layout(
        xaxis=style.date_axis(Calendar.covering([scenario]), style.lead_in(scenario)),
        yaxis=style.SHARE_AXIS | {"range": [0, 1]},
    )
    return {"data": [*traces, style.labels(labels, halo=False)], "layout": layout}


def strip(scenario: Scenario, summary: Summary) -> Figure:
    """The `shares_by_day` chart, short enough to sit between the timeline and the charts."""
    figure = shares_by_day(scenario, summary)
    figure["layout"] |= {"height": 76, "yaxis": figure["layout"]["yaxis"] | {"tickvals": [0, 1]}}
    return figure


def shares_table(scenario: Scenario, summary: Summary) -> Table:
    rows = [
        [short_date(date, year=True), *(f"{share:.0%}" for share in shares)]
        for date, shares in zip(scenario.dates, summary.level_shares.T.tolist(), strict=True)
    ]
    return Table(["Date", *(f"Level {level}" for level in LEVELS)], rows)


def days_against_deaths(summaries: Mapping[str, Summary]) -> Figure:
    """A bar of days for each strategy, under a line with its name and its deaths."""
    rows = list(range(len(summaries)))
    horizon = sum(next(iter(summaries.values())).days_at_level.values())
    traces, labels, start = [], [], np.zeros(len(rows))
    for level in reversed(LEVELS):
        days = np.array([summary.days_at_level[level] for summary in summaries.values()])
        tips = [f"{each:.0f} days at Level {level}" for each in days]
        traces.append(
            style.bars(
                f"Level {level}", days.round(1).tolist(), rows, f"var(--level-{level})", tips
            )
        )
        labels += [
            Label(
                f"L{level}",
                float(start[row] + days[row] / 2),
                row,
                style.on_level(level),
                "middle center",
            )
            for row in np.flatnonzero(days > 0.06 * horizon).tolist()
        ]
        start += days
    for row, (name, summary) in enumerate(summaries.items()):
        labels.append(Label(name, 0, row - 0.45, INK, "middle right"))
        labels.append(
            Label(
                f"{count(summary.mean_deaths)} deaths",
                horizon,
                row - 0.45,
                "var(--deaths)",
                "middle left",
            )
        )
    layout = style.rows_layout(len(rows), {"range": [0, horizon]}, barmode="stack")
    return {"data": [*traces, style.labels(labels, gap=0, halo=False)], "layout": layout}
