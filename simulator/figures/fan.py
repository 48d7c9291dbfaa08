"""The chart of one series: every future faintly, the median in bold, and two bands."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simulator.figures import style
from simulator.figures.context import context, highest_observed, observed_rates, vaccination
from simulator.figures.result import Fan
from simulator.figures.style import INK, MUTED, Calendar, Figure, Label
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN, Span
from simulator.values import Floats
from simulator.wording.formats import Table, count

TITLES = {
    "infections": "New infections a day",
    "reported": "Reported cases a day",
    "hospital": "People in hospital",
    "intensive_care": "People in intensive care",
    "deaths": "Deaths a day",
}
_SO_FAR = {"infections": "Infections so far", "reported": "Cases so far", "deaths": "Deaths so far"}

_MAX_POINTS_A_PATH = 200
_MAX_HEADROOM = 1.5
"""The axis follows the 90% band only up to this multiple of the median's peak.

Otherwise a few runaway futures would flatten the typical one.
"""
_DWARFED = 4
_LABEL_SHARE = 0.17
"""The share of a phone's chart that the median's label takes."""


class Baseline(NamedTuple):
    """The median where the user started, and the day on this chart that it begins."""

    median: Floats
    first_day: int
    name: str = "Before"


@dataclass(frozen=True)
class FanChart:
    """The fan chart of one series in one scenario, with its title, note and table."""

    scenario: Scenario
    series: str
    fan: Fan
    spans: list[Span]
    log: bool = False
    mean: bool = False
    first_wave: int | None = None
    """The first wave's length in days. The axis fits that wave when a far larger one follows."""
    baseline: Baseline | None = None
    second_wave: str = ""
    """What to call a rise of the 90% band after the first wave, if it needs a name."""
    fixed_top: float | None = None

    @cached_property
    def top(self) -> float:
        statistics = self.fan.statistics
        if self.fixed_top:
            return self.fixed_top
        if self.fan.so_far:
            highest = max(self.fan.paths.max(), statistics["q95"].max(), *self._baseline[1], 10)
            return float(highest * (2 if self.log else 1.1))
        observed = highest_observed(self.scenario, self.series)
        typical = max(statistics["median"].max(), observed, 2)
        first = max(statistics["median"][: self.first_wave].max(), observed, 2)
        if typical > _DWARFED * first and not self.log:
            typical = first
        if self.scenario.uncertainty:  # Its futures fan out widely, and that is the finding.
            typical = max(typical, min(statistics["q75"].max(), _DWARFED * typical))
        # The baseline gets room, unless that would flatten this scenario.
        typical = max(typical, *(y for y in self._baseline[1] if y < _DWARFED * typical), 0)
        highest = max(statistics["q95"].max(), typical)
        if self.log:
            if self.mean:
                highest = max(highest, statistics["mean"].max())
            return float(max(highest, 5) * 2)
        return float(max(min(highest, _MAX_HEADROOM * typical) * 1.15, 4))

    @property
    def title(self) -> str:
        return (_SO_FAR if self.fan.so_far else TITLES)[self.series]

    @cached_property
    def _calendar(self) -> Calendar:
        """The scenario's own days, without any lead-in."""
        return Calendar(
            self.scenario.start, self.scenario.days, not style.about_outbreaks([self.scenario])
        )

    @property
    def note(self) -> str:
        escaped = int((self.fan.peaks > self.top).sum())
        if not escaped:
            return ""
        verb = "rise" if escaped > 1 else "rises"
        peak = self.fan.statistics["median"].max()
        reach = f", typically to {count(peak)}" if peak > self.top else ""
        return f"{escaped:,} of {self.scenario.runs:,} futures {verb} off the top{reach}"

    @cached_property
    def _baseline(self) -> tuple[list[int], list[float]]:
        """The baseline's days and medians within this chart."""
        if self.baseline is None:
            return [], []
        days = np.arange(len(self.baseline.median)) + self.baseline.first_day
        within = (days >= 0) & (days < self.scenario.days)
        return days[within].tolist(), self.baseline.median[within].tolist()

    def figure(self, *, tooltips: bool = True, faint_lines: bool = True) -> Figure:
        """The tooltips and the faint lines are most of a figure's size."""
        colour = f"var(--{self.series})"
        drawn = {
            name: style.heights(values, log=self.log)
            for name, values in self.fan.statistics.items()
        }
        hover = {"text": self._tooltips(), "hoverinfo": "text"} if tooltips else {}
        traces = [style.level_bands(self.spans, self.top)] if self._calendar.dated else []
        traces += [
            {"name": "90% of futures", **style.band(drawn["q05"], drawn["q95"], colour, 0.1)},
            {"name": "50% of futures", **style.band(drawn["q25"], drawn["q75"], colour, 0.2)},
            *([{"name": "Futures", **self._paths(colour)}] if faint_lines else []),
            {"name": "Median", **style.line(drawn["median"], colour, 2.5), **hover},
        ]
        labels = [self._label_median(colour)]
        labels += self._label_second_lockdown() or self._label_second_wave()
        days, medians = self._baseline
        if self.baseline and days:
            ghost = style.line(style.heights(medians, log=self.log), MUTED, 2, "dash")
            traces.insert(-1, {"name": self.baseline.name, "x0": days[0], **ghost})
            for label in self._label_baseline(self.baseline.name):
                labels = [self._clear_of(label, labels[0]), *labels[1:], label]
        if self.mean:
            traces.append({"name": "Mean", **style.line(drawn["mean"], INK, 1.5, "dash")})
            labels.append(self._label_mean())
        extras, their_labels = context(
            self.scenario, self.series, self.top, self._calendar, log=self.log
        )
        if self.series == "reported" and not self.log:
            line, line_labels = vaccination(self.scenario, self.top)
            extras, their_labels = extras + line, their_labels + line_labels
        dates = style.date_axis(Calendar.covering([self.scenario]), style.lead_in(self.scenario))
        return {
            "data": [*traces, *extras, style.labels(labels + their_labels)],
            "layout": style.layout(xaxis=dates, yaxis=style.count_axis(self.top, log=self.log)),
        }

    def table(self) -> Table:
        names = {
            "median": "Median",
            "q05": "5%",
            "q25": "25%",
            "q75": "75%",
            "q95": "95%",
            "mean": "Mean",
        }
        rows = [
            [
                self._calendar.name(day),
                *(f"{self.fan.statistics[name][day]:,.0f}" for name in names),
            ]
            for day in range(self.scenario.days)
        ]
        periods = [each for each in observed_rates(self.scenario, self.series) if each[0] >= 0]
        columns = ["Date", *names.values()]
        if periods:
            columns.append("Really reported")
            rates = {day: rate for start, stop, rate in periods for day in range(start, stop)}
            for day, row in enumerate(rows):
                row.append(f"{rates[day]:,.0f}" if day in rates else "")
        return Table(columns, rows)

    def _paths(self, colour: str) -> Figure:
        """All the faint lines as one trace with gaps, which Plotly draws far faster than fifty."""
        last = self.scenario.days - 1
        days = np.append(
            np.arange(0, last, math.ceil(self.scenario.days / _MAX_POINTS_A_PATH)), last
        )
        paths = self.fan.paths[:, days]
        # The inside of a flat stretch, or of one above the frame, adds nothing to the line.
        seen = np.minimum(paths, np.floor(self.top) + 1)
        needed = np.ones(paths.shape, bool)
        needed[:, 1:-1] = (seen[:, 1:-1] != seen[:, :-2]) | (seen[:, 1:-1] != seen[:, 2:])
        x: list[float | None] = np.broadcast_to(days, paths.shape)[needed].tolist()
        y: list[float | None] = [*style.heights(paths[needed], log=self.log)]
        for end in needed.sum(axis=1).cumsum()[::-1]:
            x.insert(end, None)
            y.insert(end, None)
        return {"x": x, **style.line(y, colour, 0.6), "opacity": 0.5 if self.fan.so_far else 0.25}

    @property
    def _kind(self) -> str:
        return "outbreaks" if self.fan.of_outbreaks else "futures"

    def _tooltips(self) -> list[str]:
        """Each day's tooltip, from the true counts, so that a zero reads 0 on the log axis too."""
        statistics = self.fan.statistics
        rows = zip(
            *(statistics[name].tolist() for name in ("median", "q05", "q95", "mean")), strict=True
        )
        tips = [
            f"<b>{self._calendar.name(day)}</b><br>Median {median:,.0f}"
            f"<br>90% of {self._kind}: {low:,.0f} to {high:,.0f}"
            + (f"<br>Mean {mean:,.1f}" if self.mean else "")
            for day, (median, low, high, mean) in enumerate(rows)
        ]
        for start, stop, rate in observed_rates(self.scenario, self.series):
            per_day = " a day" if stop > start + 1 else ""
            for day in range(max(start, 0), stop):
                tips[day] += f"<br>Really reported {round(rate, 1):,g}{per_day}"
        return tips

    def _label_median(self, colour: str) -> Label:
        """The median's label: left of its first rise or, with no room there, right of its peak."""
        values = np.minimum(self.fan.statistics["median"], self.top)
        if self.fan.of_outbreaks and self.fan.so_far:
            return self._label(
                "Median of these outbreaks", len(values) - 1, values[-1], colour, "top left"
            )
        peak = int(values[: self.first_wave].argmax())
        day = int(np.argmax(values >= 0.7 * values[peak]))
        if day < _LABEL_SHARE * self.scenario.days or self._is_clearer_on_the_right(day, peak):
            return self._label("Median", peak, values[peak], colour, "top right")
        return self._label("Median", day, 0.7 * values[peak], colour, "top left")

    def _is_clearer_on_the_right(self, rise: int, peak: int) -> bool:
        """Whether a far higher baseline is left of the median's rise, and not right of its peak."""
        days, medians = map(np.array, self._baseline)
        width, height = _LABEL_SHARE * self.scenario.days, self.fan.statistics["median"][peak]
        left = medians[(rise - width <= days) & (days <= rise)]
        right = medians[(peak < days) & (days <= peak + width)]
        is_crossed = left.max(initial=0) > height + 0.25 * self.top
        has_room = peak + width < self.scenario.days and right.max(initial=0) <= height
        return bool(is_crossed and has_room)

    def _clear_of(self, other: Label, median: Label) -> Label:
        """Move the median's label from its peak to halfway down, if another would run into it."""
        if self.log or median.position != "top right":
            return median
        is_beside = abs(other.x - median.x) < _LABEL_SHARE * self.scenario.days
        is_level = -0.12 * self.top < other.y - median.y < 0.25 * self.top
        peak = int(median.x)
        fallen = np.flatnonzero(self.fan.statistics["median"][peak:] <= median.y / 2)
        if is_beside and is_level and fallen.size:
            return median._replace(x=peak + int(fallen[0]), y=median.y / 2, position="middle right")
        return median

    def _label_second_wave(self) -> list[Label]:
        upper = self.fan.statistics["q95"]
        fallen = int(upper.argmax()) + int((upper[upper.argmax() :] < self.top / 8).argmax())
        later = upper[fallen:] - np.minimum.accumulate(upper[fallen:])
        day = fallen + int(later.argmax())
        if not self.second_wave or self.series == "deaths" or later.max() < self.top / 12:
            return []
        height = float(np.clip(1.15 * upper[day], 0.55 * self.top, 0.8 * self.top))
        return [self._label(self.second_wave, self.scenario.days - 1, height, MUTED, "top left")]

    def _label_second_lockdown(self) -> list[Label]:
        """A name for the first spell at Level 4 that is shaded but was never planned."""
        planned = self.scenario.daily_levels
        for level, start, stop in self.spans:
            if self.second_wave and level == LOCKDOWN and planned[stop - 1] != LOCKDOWN:
                text = "Second lockdown" if LOCKDOWN in planned else "Lockdown comes anyway"
                # The label keeps clear of the first wave, and of the chart's right edge.
                days = self.scenario.days
                if start > 0.6 * days:
                    return [self._label(text, stop - 1, 0.98 * self.top, INK, "bottom left")]
                day = max(start, min(stop, days // 3))
                return [self._label(text, day, 0.98 * self.top, INK, "bottom right")]
        return []

    def _label_mean(self) -> Label:
        """The mean's label, beside its highest point that is in the frame."""
        values = self.fan.statistics["mean"]
        day = int(np.argmax(np.where(values <= self.top, values, -1)))
        side = "left" if day > 0.18 * self.scenario.days else "right"
        return self._label("Mean", day, min(values[day], self.top), INK, f"bottom {side}")

    def _label_baseline(self, name: str) -> list[Label]:
        """The baseline's label, where it is furthest from the median. Later days win ties.

        There is no label if the two lines never part.
        """
        days, medians = self._baseline
        ours, theirs = np.array([self.fan.statistics["median"][days], medians]).clip(0, self.top)
        scale = np.log1p if self.log else np.asarray
        apart = (np.abs(scale(ours) - scale(theirs)) / scale(self.top)).round(1)
        at = len(days) - 1 - int(apart[::-1].argmax())
        side = f"{'bottom' if theirs[at] > 0.8 * self.top else 'top'} "
        side += "left" if days[at] > 0.7 * self.scenario.days else "right"
        return [self._label(name, days[at], theirs[at], MUTED, side)] if apart[at] > 0.1 else []

    def _label(self, text: str, day: int, value: float, colour: str, position: str) -> Label:
        [height] = style.heights([value], log=self.log)
        return Label(text, day, height, colour, position)
