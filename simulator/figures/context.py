"""What is drawn over a series' chart: what really happened, and capacity."""

import numpy as np

from simulator.figures import style
from simulator.figures.style import INK, MUTED, Calendar, Figure, Label
from simulator.presets.new_zealand import comparable_observed, wholly_observed
from simulator.scenario.protection import protection
from simulator.scenario.scenario import Scenario
from simulator.values import NO_LIMIT
from simulator.wording.context import really_reported


def observed_rates(scenario: Scenario, series: str) -> list[tuple[int, int, float]]:
    """Reported cases a day in each observed period: its first day, the day after it, the rate."""
    observed = comparable_observed(scenario)
    if series != "reported" or observed is None or style.about_outbreaks([scenario]):
        return []
    first, length = scenario.day(observed.start), observed.days_each
    starts = range(first, first + length * len(observed.counts), length)
    earliest = -style.lead_in(scenario)
    return [
        (max(start, earliest), min(start + length, scenario.days), count / length)
        for start, count in zip(starts, observed.counts, strict=True)
        if earliest - length < start < scenario.days
    ]


def highest_observed(scenario: Scenario, series: str) -> float:
    if series == "hospital":
        return _real_peak(scenario) or 0
    return max((rate for _, _, rate in observed_rates(scenario, series)), default=0)


def context(
    scenario: Scenario, series: str, top: float, calendar: Calendar, *, log: bool
) -> tuple[list[Figure], list[Label]]:
    """The traces to add to a series' chart, and their labels."""
    if series == "hospital":
        rules, labels = _capacity(scenario.hospital_capacity, top, calendar, log=log)
        if (peak := _real_peak(scenario)) and (log or peak > top / 12):
            [height] = style.heights([peak], log=log)
            rules.append(
                {
                    "name": "Real peak",
                    "x": [-1, calendar.days],
                    **style.line([height] * 2, INK, 1, "dot"),
                }
            )
            labels.append(Label(f"Real peak: {peak:,}", calendar.days - 1, height, INK, "top left"))
        return rules, labels
    if series == "deaths" and (real := wholly_observed(scenario)) and real.deaths is not None:
        return [], [Label(f"Real deaths: {real.deaths:,} in all", 0, top, INK, "bottom right")]
    if series == "intensive_care" and scenario.intensive_care:
        return _capacity(scenario.intensive_care.capacity, top, calendar, log=log)
    periods = observed_rates(scenario, series)
    if not periods:
        return [], []
    days = [calendar.day(scenario.start) + (start + stop - 1) / 2 for start, stop, _ in periods]
    rates = style.heights([rate for _, _, rate in periods], log=log)
    rim = {"color": style.PAPER, "width": 1}
    dots = {
        "name": "Really reported",
        "x": days,
        "y": rates,
        "mode": "markers",
        "marker": {"color": INK, "size": 7 if len(days) < 40 else 5, "line": rim},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    if style.lead_in(scenario):
        return [dots], [Label("Real", days[0], rates[0], INK, "top right")]
    # Right of the falling side, since the median's label is left of the rising one.
    peak = rates.index(max(rates))
    at = next((n for n in range(peak, len(rates)) if rates[n] <= 0.6 * rates[peak]), peak)
    text = f"\u2003Real cases: {really_reported(scenario)} in all"
    # Late dots, or ones that lie flat along the axis, leave no room. The key names them too.
    fits = days[at] < 0.6 * calendar.days and (log or max(rates) > top / 8)
    if not fits:
        return [dots], []
    return [dots], [Label(text, days[at], rates[at], INK, "top right")]


def vaccination(scenario: Scenario, top: float) -> tuple[list[Figure], list[Label]]:
    """A roll-out as a line whose full height is everyone, with its own labels for an axis."""
    if not scenario.immunity.rollout:
        return [], []
    shares = np.average(protection(scenario).coverage, axis=1, weights=scenario.group_sizes)
    if shares[-1] - shares[0] < 0.01:
        return [], []
    heights, last = (0.9 * top * shares).round(3).tolist(), scenario.days - 1
    labels = [
        Label(f"{shares[0]:.0%}", 0, heights[0], MUTED, "top right"),
        Label(f"{shares[-1]:.0%} vaccinated", last, heights[-1], MUTED, "top left"),
    ]
    return [{"name": "Vaccinated", **style.line(heights, MUTED, 1.5, "dot")}], labels


def _real_peak(scenario: Scenario) -> int | None:
    observed = wholly_observed(scenario)
    return observed.hospital_peak if observed else None


def _capacity(
    capacity: int, top: float, calendar: Calendar, *, log: bool
) -> tuple[list[Figure], list[Label]]:
    if capacity == NO_LIMIT:
        return [], []
    text = f"Capacity, {capacity:,} beds"
    [beds] = style.heights([capacity], log=log)
    if beds > top:
        return [], [Label(f"↑ {text}", calendar.days - 1, top, MUTED, "bottom left")]
    rule = {"name": "Capacity", "x": [-1, calendar.days], **style.line([beds] * 2, MUTED, 1, "dot")}
    side = "top left" if beds < 0.8 * top else "bottom left"
    return [rule], [Label(text, calendar.days - 1, beds, MUTED, side)]
