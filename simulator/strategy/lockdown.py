"""How long should lockdown be? Sweeps of its length and start."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

import pandas as pd

from simulator.branching.resurgence import Prospect, cheapest_of, resurgence_of
from simulator.branching.summarising import summarise_each
from simulator.branching.summary import Costs, Summary
from simulator.displayable import Plottable
from simulator.errors import InputError
from simulator.parallel.tasks import Runner, in_process
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN

MAX_POINTS = 1000


class Point(NamedTuple):
    """One length and start of lockdown in a sweep, and its result."""

    lockdown_days: int
    start: dt.date
    scenario: Scenario
    summary: Summary
    costs: Costs

    def to_dict(self) -> dict[str, object]:
        summary = self.summary
        low, high = summary.chance.interval
        kinds = {"if_eliminated": summary.eliminated, "if_not_eliminated": summary.not_eliminated}
        return {
            "lockdown_days": self.lockdown_days,
            "start": self.start.isoformat(),
            "elimination_chance": summary.chance.share,
            "elimination_probability": summary.chance.share,
            "elimination_low": low,
            "elimination_high": high,
            "method": summary.chance.to_dict()["method"],
            **self.costs.to_dict(),
            "reported": summary.reported.median,
            "deaths": summary.deaths.median,
            "hospital_peak": summary.hospital_peak.median,
        } | {
            f"{name}_{kind}": getattr(futures, name).median if futures else None
            for kind, futures in kinds.items()
            for name in ("reported", "deaths", "hospital_peak")
        }


@dataclass(frozen=True, repr=False)
class Sweep(Plottable):
    """The result of `sweep`: a point for each length and start of lockdown."""

    points: list[Point]

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame([point.to_dict() for point in self.points])


def sweep(
    scenario: Scenario,
    lengths: Iterable[int] | None = None,
    shifts: Iterable[int] = (0,),
    run: Runner = in_process,
) -> Sweep:
    """Try each length of the first lockdown, with its start moved by each number of days."""
    check_lockdown_matters(scenario)
    lengths = [_length(scenario)] if lengths is None else lengths
    # Reading one item past the limit is enough to know that there are too many.
    shifts, lengths = (list(islice(each, MAX_POINTS + 1)) for each in (shifts, lengths))
    if not 1 <= len(shifts) * len(lengths) <= MAX_POINTS:
        raise InputError(f"a sweep must have from 1 to {MAX_POINTS:,} points")
    pairs = list(product(shifts, lengths))
    scenarios = [shifted(scenario, shift).with_lockdown(days) for shift, days in pairs]
    summaries = summarise_each(scenarios, run, "Trying each lockdown")
    return Sweep(
        [
            Point(
                days,
                each.date(lockdown_day(each)),
                each,
                summary,
                summary.costs_with(resurgence_of(each, run)),
            )
            for (_, days), each, summary in zip(pairs, scenarios, summaries, strict=True)
        ]
    )


def cheapest_lockdown(scenario: Scenario, run: Runner = in_process) -> Prospect | None:
    """The length with the lowest expected loss of output, if every length has an exact chance."""
    resurgence = resurgence_of(scenario, run)
    curve = resurgence.curve(scenario) if resurgence else []
    return cheapest_of(curve) if curve else None


def check_lockdown_matters(scenario: Scenario) -> None:
    """Refuse a scenario in which the first Level 4 stage does not say how long lockdown is."""
    if scenario.reacts:
        raise InputError(
            "the scenario's rules decide how long lockdown is; turn them off to try lengths"
        )
    start = lockdown_day(scenario)
    if start >= scenario.days:
        raise InputError(
            f"lockdown starts on {scenario.date(start)}, after the last day, {scenario.end}; "
            "simulate more days"
        )
    later = scenario.timeline[_lockdown_index(scenario) + 1 :]
    if next(stage for stage in later if stage.days != 0).level == LOCKDOWN:
        needed = "must have a lower level straight after its first Level 4 stage"
        raise InputError.in_fields({"timeline": needed})


def lockdown_day(scenario: Scenario) -> int:
    """The day on which the first Level 4 stage starts."""
    return sum(stage.days or 0 for stage in scenario.timeline[: _lockdown_index(scenario)])


def days_before_lockdown(scenario: Scenario) -> int:
    """The length of the stage before lockdown, which is how much earlier lockdown can start."""
    index = _lockdown_index(scenario)
    return (scenario.timeline[index - 1].days or 0) if index else 0


def shifted(scenario: Scenario, days: int) -> Scenario:
    """A copy with lockdown and all later stages moved, by resizing the stage before lockdown."""
    if days == 0:
        return scenario
    index, timeline = _lockdown_index(scenario), scenario.to_dict()["timeline"]
    room = days_before_lockdown(scenario)
    if not index or room + days < 0:
        raise InputError(f"lockdown cannot move by {days:+} days: the stage before it has {room}")
    timeline[index - 1]["days"] += days
    return scenario.replace(timeline=timeline)


def _length(scenario: Scenario) -> int:
    return scenario.timeline[_lockdown_index(scenario)].days or 0


def _lockdown_index(scenario: Scenario) -> int:
    scenario.with_lockdown(0)  # Raises InputError if there is no lockdown to change.
    return [stage.level for stage in scenario.timeline].index(LOCKDOWN)
