"""Frames: a view's words and outline charts for each value of its main control, sent ahead.

They are worked out a few at a time, behind all other work. The page and embeds swap them in during
a drag, and ask for the full result once it ends.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial

from flask import current_app

from components.report import report_of, simulated_result
from components.server.queues import QUICK
from components.server.release import release
from components.server.work import compute_once
from components.view import View
from components.widgets.base import Json
from components.widgets.cards import card_json
from simulator import Scenario, preset
from simulator.branching.cost import simulation_cost
from simulator.branching.resurgence import Resurgence, can_lock_down_again, resurgence_of
from simulator.figures.fan import FanChart
from simulator.figures.result import Result
from simulator.figures.svg.plot import framed
from simulator.presets.scenarios import DOORS
from simulator.scenario.parameters import SLOW_ISOLATION

BATCH = 7
"""The frames that are worked out and cached together."""

_MAX_SECONDS = 2.0
"""The highest estimate for one frame. A costlier scenario follows a drag through the server."""
_USUAL_REACH = 3 * BATCH


def offer(view: View) -> Json | None:
    """Where a view's frames are, and how far either side of its value to fetch them."""
    if view.is_private:  # The frames' address would hold the scenario.
        return None
    if not (view.control and current_app.config["FRAMES"] and is_affordable(view.unmoved.scenario)):
        return None
    is_ready = view.unmoved.scenario in [each.scenario for each in ready_views()]
    return {
        "address": address_of(view),
        "batch": 2 * BATCH,
        "last": view.control.last,
        "reach": view.control.last if is_ready else _USUAL_REACH,
        "ready": is_ready,
    }


@lru_cache(maxsize=32)
def is_affordable(scenario: Scenario) -> bool:
    return simulation_cost(scenario).seconds <= _MAX_SECONDS


def address_of(view: View) -> str:
    """Within the app. It is the same wherever the control is, so browsers and CDNs can keep it."""
    return f"frames{_family(view).to_query(release=release())}"


@lru_cache(maxsize=1)
def ready_views() -> list[View]:
    """Each door that has a main control, and the lockdown with slow isolation."""
    doors = [View.from_query(f"preset={name}") for name in DOORS]
    slow = preset().replace(isolation_delay=SLOW_ISOLATION)
    return [
        doors[0],
        replace(doors[0], scenario=slow, start=preset()),
        *(x for x in doors[1:] if x.control),
    ]


def frames_of(view: View, values: Sequence[int]) -> dict[int, Json]:
    """The frames for some values. Neighbouring values of an affordable scenario share a batch."""
    family, found = _family(view), dict[int, Json]()
    cost, size = simulation_cost(family.scenario), BATCH if is_affordable(family.scenario) else 1
    for first in sorted({value - value % size for value in values}):
        found |= compute_once(
            f"frames {family.to_query()} {first} {size}",
            partial(_batch, family, range(first, first + size)),
            QUICK.then(cost.times(size)),
            large=size == 1,
            job=f"frames {family.to_query()}",
            in_background=True,
        )
    return {value: found[value] for value in values if value in found}


def for_an_embed(frame: Json) -> Json:
    """The frame with only the chart that an embed shows."""
    return frame | {"charts": {frame["chosen"]: frame["charts"][frame["chosen"]]}}


def _family(view: View) -> View:
    return replace(view.unmoved, display=view.display.replace(present=False))


def _batch(view: View, values: range) -> dict[int, Json]:
    """This runs in a helper process, which has no cache but its own."""
    if view.control and not view.control.is_lockdown:
        values = range(values.start, min(values.stop, view.control.last + 1))
    return {value: _frame(view.moved_to(value)) for value in values}


def _frame(view: View) -> Json:
    report = report_of(view, _assess_here)
    timelines, charts = report.timelines(), {name: report.chart(name) for name in report.shown}
    return {
        "context": report.context,
        "headline": report.headline,
        "change": report.findings[0].change,
        "outlook": report.outlook,
        "cards": [card_json(*each) for each in report.cards],
        "chosen": report.chosen,
        "timelines": str(framed(timelines, coarse=True)) if timelines else None,
        "charts": {
            name: {"svg": _outline(each), "note": each.note}
            for name, each in charts.items()
            if isinstance(each, FanChart)
        },
    }


def _outline(chart: FanChart) -> str:
    return str(framed(chart.figure(tooltips=False, faint_lines=False), coarse=True))


@lru_cache(maxsize=6)
def _assess_here(scenario: Scenario, again: bool) -> tuple[Result, Resurgence | None]:
    resurgence = resurgence_of(scenario) if again else None
    return simulated_result(scenario, again=again and can_lock_down_again(scenario)), resurgence
