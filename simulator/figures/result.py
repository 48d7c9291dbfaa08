"""What the charts need of a simulation, small enough to cache."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from simulator.branching.chance import weights_for
from simulator.branching.ensemble import Ensemble, daily_statistics
from simulator.branching.summary import Summary
from simulator.branching.totals import OUTBREAK_CASES, RARE_OUTBREAK
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import Span, spans_of
from simulator.values import Floats
from simulator.wording.kinds import watches_for_resurgence

PATHS_DRAWN = 50
_MIN_OUTBREAKS = 3


@dataclass(frozen=True)
class Fan:
    """One series of an ensemble, ready to draw."""

    statistics: dict[str, Floats]
    """The mean and quantiles by day, over all runs."""
    paths: NDArray[np.integer]
    """The first few runs, by [run, day]."""
    peaks: NDArray[np.integer]
    """The highest count of every run."""
    so_far: bool = False
    """Whether the counts are running totals."""
    of_outbreaks: bool = False
    """Whether the statistics leave out the runs with no outbreak."""


@dataclass(frozen=True)
class Result:
    """A simulation reduced to its summary and a fan for each series."""

    fans: dict[str, Fan]
    summary: Summary
    outbreak_fans: dict[str, Fan]
    """For a scenario about outbreaks, fans whose statistics count only the runs with one.

    A median over runs with and without an outbreak would show neither kind.
    """

    @classmethod
    def of(
        cls, ensemble: Ensemble, plan: Scenario | None = None, sample: Ensemble | None = None
    ) -> "Result":
        """`plan` is the scenario as the user set it, if the runs had a rule added to it.

        `sample` has more runs for a typical outbreak's lines, since fifty hold too few.
        """
        plan = plan or ensemble.scenario
        weights = _weights(ensemble, plan)
        fans = {
            name: Fan(
                daily_statistics(counts, weights), counts[:PATHS_DRAWN].copy(), counts.max(axis=1)
            )
            for name, counts in ensemble.series.items()
        }
        outbreak_fans = (
            _outbreak_fans(ensemble, sample or ensemble) if plan.focus == "outbreak" else {}
        )
        return cls(fans, ensemble.summary, outbreak_fans)

    @property
    def first_wave(self) -> int | None:
        """The days until the trough after a first wave, if that is a fair part of the chart."""
        median = self.fans["infections"].statistics["median"]
        weekly = np.convolve(median, np.ones(7) / 7)[: len(median)]
        peak = np.maximum.accumulate(weekly)
        fallen = np.flatnonzero((weekly < 0.7 * peak) & (peak >= 5))
        if not len(fallen):
            return None
        trough = int(fallen[0] + weekly[fallen[0] :].argmin())
        return trough + 1 if trough > len(median) / 5 else None

    @property
    def spans(self) -> list[Span]:
        """The most common level on each day. Without rules, that is the timeline."""
        return spans_of((self.summary.level_shares.argmax(axis=0) + 1).tolist())


def _weights(ensemble: Ensemble, plan: Scenario) -> Floats | None:
    """Fifty runs can fall on the wrong side of the chance, so each kind is weighted by it."""
    totals, summary = ensemble.totals, ensemble.summary
    if plan.focus == "beds":
        return weights_for(totals.overflow_day >= 0, summary.overflow.share)
    if plan.focus != "elimination" or plan.uncertainty:
        return None
    if watches_for_resurgence(plan):
        return weights_for(totals.extra_lockdown, summary.extra_lockdown.share)
    return weights_for(totals.eliminated, summary.chance.share)


def _outbreak_fans(ensemble: Ensemble, sample: Ensemble) -> dict[str, Fan]:
    outbreaks = sample.totals.caught_locally >= OUTBREAK_CASES
    enough = bool(outbreaks.sum() >= _MIN_OUTBREAKS and outbreaks.mean() >= RARE_OUTBREAK)

    def fan(name: str) -> Fan:
        so_far = name not in ("hospital", "intensive_care")
        own, more = (
            each.series[name].cumsum(axis=1) if so_far else each.series[name]
            for each in (ensemble, sample)
        )
        statistics = daily_statistics(more[outbreaks] if enough else more)
        return Fan(statistics, own[:PATHS_DRAWN].copy(), own.max(axis=1), so_far, enough)

    return {name: fan(name) for name in ensemble.series}
