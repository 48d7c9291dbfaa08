"""Charts of a game: what has been reported so far, and at the end what really happened."""

from collections.abc import Sequence

import numpy as np

from simulator.figures import style
from simulator.figures.costs import Plan, deaths_against_cost
from simulator.figures.style import INK, MUTED, PAPER, Calendar, Figure, Label
from simulator.play.debrief import Debrief, Toll
from simulator.play.situation import Situation
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import Span, spans_of
from simulator.values import WEEK, Counts
from simulator.wording.play.lessons import lessons

_REPORTED, _INFECTIONS = "var(--reported)", "var(--infections)"
_MIN_DAYS_SHOWN = 56
_MAX_NAME = 14
_LABEL_SHARE = 0.33
"""The share of a phone's chart that a line's label takes."""


def reports_so_far(scenario: Scenario, seen: Situation) -> Figure:
    """The reported cases, with an empty week ahead for the decision in hand."""
    days = len(seen.reported)
    calendar = Calendar(scenario.start, max(days + WEEK, _MIN_DAYS_SHOWN))
    top = 1.25 * max(*seen.reported, 8)
    spans = spans_of(seen.levels)
    traces = [
        style.level_bands(spans, top),
        _reports(seen.reported),
        {"name": "Today", "x": [days - 0.5] * 2, **style.line([0, top], INK, 1, "dot")},
        style.labels(_level_labels(spans, calendar, top), gap=2),
    ]
    return _figure(traces, calendar, top)


def the_truth(found: Debrief) -> Figure:
    """The infections behind the reports, for as long as the game or the virus lasted."""
    played = found.game.outbreak.day(len(found.game.levels))
    last_case = int(np.flatnonzero(found.reported + found.infections).max(initial=0))
    days = min(max(played, last_case + WEEK, _MIN_DAYS_SHOWN), found.scenario.days)
    calendar, infections = Calendar(found.scenario.start, days), found.infections[:days].tolist()
    reported, spans = found.reported[:days].tolist(), spans_of(found.levels[:days].tolist())
    top = 1.4 * max(*infections, *reported, 8)
    tips = [
        f"<b>{calendar.name(day)}</b><br>Infected {infected:,}<br>Reported {cases:,}"
        for day, (infected, cases) in enumerate(zip(infections, reported, strict=True))
    ]
    labels = _labels_beside(np.maximum(infections, reported), played - 0.5, top)
    frame = top
    if not labels:
        labels, frame = _labels_above(days, top), 1.13 * top
    labels += _level_labels(spans, calendar, frame)
    if played < 0.7 * days:
        labels.append(Label("You finished", played + 1, 0.85 * top, MUTED, "middle right"))
    else:
        labels.append(Label("You finished", played - 2, 0.85 * top, MUTED, "middle left"))
    line = style.line(infections, _INFECTIONS, 2.5)
    traces = [
        style.level_bands(spans, frame),
        _reports(reported),
        {"name": "True infections", **line, "text": tips, "hoverinfo": "text"},
        {"name": "Finish", "x": [played - 0.5] * 2, **style.line([0, 0.86 * top], INK, 1, "dot")},
        *_decisions(found, top, days),
        style.labels(labels, gap=2),
    ]
    return _figure(traces, calendar, frame)


def players_and_yardsticks(
    scenario: Scenario, players: Sequence[Toll], yardsticks: Sequence[Toll]
) -> Figure:
    """Players who came to the same end share one dot."""
    alike: dict[tuple[float, float], list[str]] = {}
    for name, lost, deaths in players:
        alike.setdefault((lost, deaths), []).append(name)
    plans = []
    for (lost, deaths), (first, *others) in alike.items():
        name = first if len(first) <= _MAX_NAME else first[: _MAX_NAME - 1] + "…"
        plans.append(Plan(f"{name} +{len(others)}" if others else name, lost, deaths, _REPORTED))
    return deaths_against_cost(scenario, [*plans, *(Plan(*each) for each in yardsticks)])


def _labels_beside(counts: Counts, finish: float, top: float) -> list[Label]:
    """The series' labels, in the clear space nearest the peak. There may be no such space."""
    days, peak = len(counts), int(counts.argmax())
    width, gap = _LABEL_SHARE * days, 0.02 * days
    taken = np.append(np.flatnonzero(counts > 0.35 * top), finish)
    middles = [
        middle
        for middle in np.linspace(width / 2, days - 1 - width / 2, 50).tolist()
        if np.abs(taken - middle).min() > width / 2 + gap
    ]
    if not middles:
        return []
    middle = min(middles, key=lambda each: abs(each - peak))
    x, side = (middle + width / 2, "left") if middle < peak else (middle - width / 2, "right")
    return [
        Label("True infections", x, 0.52 * top, _INFECTIONS, f"middle {side}"),
        Label("Reported cases", x, 0.43 * top, _REPORTED, f"middle {side}"),
    ]


def _labels_above(days: int, top: float) -> list[Label]:
    """The series' labels in a row of their own, for a chart with no room beside its curve."""
    return [
        Label("True infections", 0.48 * days, 0.96 * top, _INFECTIONS, "middle left"),
        Label("Reported cases", 0.52 * days, 0.96 * top, _REPORTED, "middle right"),
    ]


def _decisions(found: Debrief, top: float, days: int) -> list[Figure]:
    """Numbers that tie the list of decisions to their days. Close ones take two rows."""
    marks: list[Label] = []
    for number, lesson in enumerate(lessons(found), 1):
        day = found.game.outbreak.day(lesson.week) - 0.5
        for height in (0.76 * top, 0.65 * top):
            if day < days and all(day - each.x > days / 18 for each in marks if each.y == height):
                marks.append(Label(str(number), day, height, PAPER, "middle center"))
                break
    x, y = [mark.x for mark in marks], [mark.y for mark in marks]
    discs = {"x": x, "y": y, "mode": "markers", "marker": {"color": INK, "size": 16}}
    return [
        {"name": "Decisions", **discs, "hoverinfo": "skip"},
        style.labels(marks, gap=0, halo=False) | {"name": "Their numbers"},
    ]


def _reports(counts: Sequence[int]) -> Figure:
    marker = {"color": _REPORTED, "line": {"width": 0}}
    return {"name": "Reported", "type": "bar", "y": counts, "marker": marker, "hoverinfo": "skip"}


def _level_labels(spans: Sequence[Span], calendar: Calendar, top: float) -> list[Label]:
    return [
        Label(f"L{level}", (start + stop - 1) / 2, top, MUTED, "bottom center")
        for level, start, stop in spans
        if stop - start > 0.06 * calendar.days
    ]


def _figure(traces: list[Figure], calendar: Calendar, top: float) -> Figure:
    axes = {"xaxis": style.date_axis(calendar), "yaxis": style.count_axis(top, log=False)}
    return {"data": traces, "layout": style.layout(**axes, barmode="overlay", bargap=0.15)}
