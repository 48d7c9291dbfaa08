"""Alert-level timelines as stacked strips, to sit above a chart on the same calendar."""

from collections.abc import Iterator, Sequence

from simulator.figures import style
from simulator.figures.style import Calendar, Figure, Label
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import Span

_STRIP, _NAME = 16, 15
"""The heights of a strip and of its name in pixels, which are also the vertical axis's units."""

_LONGEST_NAME = 44


def figure(scenarios: Sequence[Scenario], levels: Sequence[list[Span]]) -> Figure:
    """A strip of alert levels for each scenario.

    With several scenarios, each strip is named, and the names are the key to the chart.
    Scenarios about outbreaks have no levels to show, and so only their names.
    """
    calendar = Calendar.covering(scenarios)
    named = len(scenarios) > 1
    pitch = (_STRIP if calendar.dated else 0) + (_NAME if named else 0)
    strips = []
    labels: list[Label] = []
    for row, (scenario, name) in enumerate(zip(scenarios, style.lettered(scenarios), strict=True)):
        offset = calendar.day(scenario.start)
        middle = (row + 1) * pitch - _STRIP / 2
        if calendar.dated:
            strips.append(_strip(levels[row], offset, middle))
            labels += _level_names(levels[row], offset, calendar, middle)
        if named:
            colour = style.scenario_colour(row)
            labels.append(Label(_cut(name), -0.5, row * pitch + _NAME / 2, colour, "middle right"))
    text = style.labels(labels, gap=0, halo=False)
    text["textfont"] |= {"size": 11}
    height = pitch * len(scenarios)
    layout = style.layout(
        height=height,
        margin={"t": 0, "b": 0},
        xaxis={"range": [-0.5, calendar.days - 0.5], "visible": False},
        yaxis={"range": [height, 0], "visible": False},
        barmode="overlay",
    )
    return {"data": [*strips, text], "layout": layout}


def _strip(spans: list[Span], offset: int, middle: float) -> Figure:
    return {
        "type": "bar",
        "orientation": "h",
        "base": [offset + span.start - 0.5 for span in spans],
        "x": [span.stop - span.start for span in spans],
        "y": [middle] * len(spans),
        "width": _STRIP,
        "marker": {"color": [f"var(--level-{span.level})" for span in spans], "line": {"width": 0}},
        "hoverinfo": "skip",
    }


def _level_names(
    spans: list[Span], offset: int, calendar: Calendar, middle: float
) -> Iterator[Label]:
    """As much of each name as fits its stage on the narrowest screen."""
    for level, start, stop in spans:
        room = (stop - start) / calendar.days
        name = f"Level {level}" if room > 0.17 else f"L{level}" if room > 0.06 else str(level)
        if room <= 0.025:
            name = ""
        day = offset + (start + stop - 1) / 2
        yield Label(name, day, middle, style.on_level(level), "middle center")


def _cut(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
