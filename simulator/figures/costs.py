"""Charts of what plans cost: by the length of lockdown, and against their deaths."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulator.branching.resurgence import Prospect, cheapest_of
from simulator.figures import style
from simulator.figures.style import INK, MUTED, Figure, Label
from simulator.scenario.scenario import Scenario
from simulator.wording.costs import axis_unit, deaths_words, has_money, lost_words
from simulator.wording.formats import percent

_LABEL_ROWS = 11
"""About how many lines of text fit one above another in a chart."""


class Plan(NamedTuple):
    """One dot on the chart of deaths against cost."""

    name: str
    output_lost_percent: float
    deaths: float
    colour: str = MUTED


def cost_by_length(scenario: Scenario, curve: Sequence[Prospect]) -> Figure:
    """The expected loss for each length of lockdown, with the cheapest marked."""
    costs = [round(each.output_lost_percent, 3) for each in curve]
    cheapest = cheapest_of(curve)
    tips = [
        f"<b>{each.lockdown_days} days</b>"
        f"<br>{style.as_text(lost_words(scenario, each.output_lost_percent))}"
        f"<br>{deaths_words(each.deaths)}<br>Chance it is enough: {percent(each.chance)}"
        for each in curve
    ]
    top = top_of(curve)
    x, y = cheapest.lockdown_days, cheapest.output_lost_percent
    side = "bottom right" if x < 0.6 * len(curve) else "bottom left"
    traces = [
        {"name": "Expected loss", **style.line(costs, INK, 2.5), "text": tips, "hoverinfo": "text"},
        style.points("Cheapest", [x], [y], INK, [tips[x]]),
        style.labels([Label(f"Cheapest: {x} days", x, y, INK, side)]),
    ]
    layout = style.layout(
        xaxis=style.titled_axis("Days of lockdown", range=[-1, len(curve)], dtick=14),
        yaxis=_cost_axis(scenario, 0, top),
        margin={"b": 44},
    )
    return {"data": traces, "layout": layout}


def top_of(curve: Sequence[Prospect]) -> float:
    """The top of `cost_by_length`'s axis."""
    return 1.15 * max(0.1, *(each.output_lost_percent for each in curve))


def deaths_against_cost(scenario: Scenario, plans: Sequence[Plan]) -> Figure:
    """Lower and further left is better. Deaths are on a log axis, since plans differ so much."""
    right = 1.15 * max(0.1, *(each.output_lost_percent for each in plans))
    top = 6 * max(10, *(each.deaths for each in plans))
    heights = style.heights([each.deaths for each in plans], log=True)
    traces = [
        style.points(
            plan.name,
            [round(plan.output_lost_percent, 3)],
            [height],
            plan.colour,
            [
                f"<b>{style.as_text(plan.name)}</b><br>{deaths_words(plan.deaths)}"
                f"<br>{style.as_text(lost_words(scenario, plan.output_lost_percent))}"
            ],
        )
        for plan, height in zip(plans, heights, strict=True)
    ]
    leaders, labels = _spread_labels(plans, heights, right, top)
    labels.append(Label("↑ Deaths, each line ten times the last", 0, top, MUTED, "middle right"))
    layout = style.layout(
        height=340,
        xaxis=style.titled_axis(
            style.as_text(cost_title(scenario, right)), **_cost_axis(scenario, -right / 40, right)
        ),
        yaxis=style.count_axis(top, log=True, log_ticks=9),
        margin={"b": 44},
        hovermode="closest",
    )
    return {"data": [leaders, *traces, style.labels(labels, gap=10)], "layout": layout}


def _spread_labels(
    plans: Sequence[Plan], heights: Sequence[float], right: float, top: float
) -> tuple[Figure, list[Label]]:
    """Names beside their dots. One that would overlap moves up or down, on a thin line."""
    foot = np.log(style.ZERO_ON_LOG_AXIS)
    row_height = (np.log(top) - foot) / _LABEL_ROWS / 1.6
    shifts = sorted(range(-2 * _LABEL_ROWS, 2 * _LABEL_ROWS), key=abs)
    taken = [
        (
            plan.output_lost_percent / right - 0.01,
            plan.output_lost_percent / right + 0.01,
            np.log(y),
        )
        for plan, y in zip(plans, heights, strict=True)
    ]
    labels: list[Label] = []
    line_x: list[float | None] = []
    line_y: list[float | None] = []
    for plan, height in zip(plans, heights, strict=True):
        x, width = plan.output_lost_percent, 0.024 * len(plan.name)
        rightwards = x / right + width < 1 or x / right < 0.5
        start = x / right + 0.015 if rightwards else x / right - 0.015 - width
        for shift in shifts:
            y = np.log(height) + shift * row_height
            is_clear = not any(
                a < start + width and start < b and abs(y - other) < 0.99 * row_height
                for a, b, other in taken
            )
            if is_clear and foot <= y <= np.log(top) - row_height:
                taken.append((start, start + width, y))
                at = round(float(np.exp(y)), 3)
                side = "middle right" if rightwards else "middle left"
                labels.append(Label(plan.name, x, at, plan.colour, side))
                line_x += [x, x, None]
                line_y += [height, at, None]
                break
    return {"name": "Leaders", "x": line_x, **style.line(line_y, MUTED, 0.5)}, labels


def cost_title(scenario: Scenario, highest: float) -> str:
    """The name and unit of an axis of costs that reaches this percentage of a year's output."""
    if not has_money(scenario):
        return "Share of a year's output lost"
    return f"Output lost, {axis_unit(scenario, highest)[1]}"


def _cost_axis(scenario: Scenario, low: float, high: float) -> Figure:
    """An axis in the same terms as the sentences: money, where the economy's size is known."""
    unit, suffix = (axis_unit(scenario, high)[0], "") if has_money(scenario) else (1, "%")
    amounts = style.round_values(0, high / unit, 5)
    return {
        "range": [low, high],
        "tickvals": [n * unit for n in amounts],
        "ticktext": [f"{n:,.7g}{suffix}" for n in amounts],
    }
