"""Several scenarios on one chart: each one's median and bands."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simulator.figures import style
from simulator.figures.context import context
from simulator.figures.fan import FanChart
from simulator.figures.style import LETTERS, Calendar, Figure, Label
from simulator.values import Floats
from simulator.wording.formats import Table


@dataclass(frozen=True)
class OverlayChart:
    """The chart of one series in several scenarios, with its title, note and table."""

    fans: Sequence[FanChart]

    @property
    def title(self) -> str:
        return self.fans[0].title

    @property
    def note(self) -> str:
        peaks = np.nanmax(self._medians, axis=1)
        dwarfed = ", ".join(
            LETTERS[i] for i in np.flatnonzero(peaks < 0.02 * min(peaks.max(), self.top))
        )
        if dwarfed and not self.fans[0].log:
            return f"Too small to see without a log axis: {dwarfed}"
        if gone := ", ".join(LETTERS[i] for i in np.flatnonzero(peaks > self.top)):
            return f"Rising off the top: {gone}"
        clipped = any(each.fan.statistics["q95"].max() > self.top for each in self.fans)
        return "Some bands rise off the top" if clipped else ""

    @cached_property
    def top(self) -> float:
        return max(each.top for each in self.fans)

    @cached_property
    def _calendar(self) -> Calendar:
        return Calendar.covering([each.scenario for each in self.fans])

    def figure(self, *, tooltips: bool = True) -> Figure:
        first, log = self.fans[0], self.fans[0].log
        bands, lines, labels = [], [], []
        for index, each in enumerate(self.fans):
            letter, colour = LETTERS[index], style.scenario_colour(index)
            start = self._calendar.first_day(each.scenario)
            drawn = {name: style.heights(v, log=log) for name, v in each.fan.statistics.items()}
            # Two medians can both be zero, so it takes the wider band to show a gap in risk.
            for share, low, high in (("90%", "q05", "q95"), ("50%", "q25", "q75")):
                band = style.band(drawn[low], drawn[high], colour, 0.13, start)
                bands.append({"name": f"{letter}, {share} of futures", **band})
            tips = [
                f"<b>{letter}</b> {self._calendar.name(day, year=False)}: {median:,.0f}"
                for day, median in enumerate(each.fan.statistics["median"], start)
            ]
            line = style.line(drawn["median"], colour, 2.5, style.DASHES[index])
            hover = {"text": tips, "hoverinfo": "text"} if tooltips else {}
            lines.append({"name": letter, **line, "x0": start, **hover})
            if each.mean:
                lines.append(
                    {"name": f"{letter}, mean", **style.line(drawn["mean"], colour, 1), "x0": start}
                )
            statistic, day = self._most_apart(index)
            height = min(drawn[statistic][day], 0.85 * self.top)
            labels.append(Label(letter, start + day, height, colour, "top left"))
        extras, their_labels = context(
            first.scenario, first.series, self.top, self._calendar, log=log
        )
        if first.series != "reported":  # The dots' label would fall among the letters.
            labels += their_labels
        return {
            "data": [*bands, *lines, *extras, style.labels(labels)],
            "layout": style.layout(
                xaxis=style.date_axis(self._calendar), yaxis=style.count_axis(self.top, log=log)
            ),
        }

    def table(self) -> Table:
        medians = self._medians
        days = np.flatnonzero(~np.isnan(medians).all(axis=0))
        rows = [
            [
                self._calendar.name(int(day)),
                *("" if np.isnan(median) else f"{median:,.0f}" for median in medians[:, day]),
            ]
            for day in days
        ]
        return Table(["Date", *(f"Median in {letter}" for letter in LETTERS[: len(medians)])], rows)

    @cached_property
    def _medians(self) -> Floats:
        return self._on_one_calendar("median")

    def _on_one_calendar(self, statistic: str) -> Floats:
        """A statistic by [scenario, day], and NaN outside a scenario's days."""
        values = np.full((len(self.fans), self._calendar.days), np.nan)
        for row, each in zip(values, self.fans, strict=True):
            start = self._calendar.first_day(each.scenario)
            row[start : start + each.scenario.days] = each.fan.statistics[statistic]
        return values

    def _most_apart(self, index: int) -> tuple[str, int]:
        """The curve and the day where a scenario is furthest from the rest, for its letter.

        The curve is its median or, failing that, the top of its band. Scenarios that never part
        are labelled at staggered days, so that their letters do not collide.
        """
        scenario = self.fans[index].scenario
        start = self._calendar.first_day(scenario)
        for statistic in ("median", "q95"):
            values = self._on_one_calendar(statistic)[:, start : start + scenario.days]
            values = np.nan_to_num(values).clip(0, self.top)
            height = (
                np.log1p(values) / np.log1p(self.top) if self.fans[0].log else values / self.top
            )
            others = np.delete(height, index, axis=0)
            gap = np.abs(others - height[index]).min(axis=0)
            if statistic == "q95":  # A band's letter goes only where that band is on top.
                gap = height[index] - others.max(axis=0)
            if gap.max() >= 0.08:
                return statistic, int(gap.argmax())
        return "median", scenario.days - 1 - index * scenario.days // 16
