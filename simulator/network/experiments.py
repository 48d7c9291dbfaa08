"""The paper's two experiments: how far an outbreak gets unseen, and how long it takes to end."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd
from pydantic import Field

from simulator.errors import InputError
from simulator.network.contagion import Network, Outbreak
from simulator.network.population.store import PopulationSpec, open_population
from simulator.network.results import GROWTH_DAYS, Prepared, Stamped
from simulator.network.settings import PREPARE, RESPONSE_DELAY, STAMP, Disease, Measures
from simulator.network.tracing import Response
from simulator.parallel.tasks import Runner, in_process
from simulator.values import Floats, FrozenModel, Whole, quantity

OUTBREAKS_PER_BLOCK = 50


class Experiment(FrozenModel):
    """The settings of an experiment on the network.

    Run n starts from the same outbreak whatever the measures, since n and the seed fix the
    outbreak.
    """

    population: PopulationSpec = Field(PopulationSpec(), title="Population")
    disease: Disease = Field(Disease(), title="Disease")
    runs: Whole = quantity(1000, 1, 100_000, "Outbreaks to simulate")
    seed: Whole = quantity(1, 0, 2**32 - 1, "Random seed")
    most_days: Whole = quantity(365, 1, 3650, "Days before a run is stopped", "days")
    """The days before a run is stopped. The count starts again at detection."""
    most_cases: Whole = quantity(3000, 2, 1_000_000, "Cases at which a run is stopped")
    cache_dir: Path | None = None


def prepare(
    measures: Measures | str = "baseline",
    experiment: Experiment | None = None,
    run: Runner = in_process,
) -> Prepared:
    """One case slips through. Follow it until a case is confirmed or it dies out."""
    run_block = partial(_prepare_block, named(measures, PREPARE))
    return Prepared(
        _collect(
            run_block, experiment or Experiment(), Prepared.COLUMNS, run, "Waiting for detection"
        )
    )


def stamp(
    measures: Measures | str = "baseline",
    experiment: Experiment | None = None,
    before: Measures | str = "baseline",
    run: Runner = in_process,
) -> Stamped:
    """Carry each outbreak on from its detection, with the response starting a day later."""
    run_block = partial(_stamp_block, named(before, PREPARE), named(measures, STAMP))
    return Stamped(
        _collect(run_block, experiment or Experiment(), Stamped.COLUMNS, run, "Stamping it out")
    )


def named(measures: Measures | str, known: Mapping[str, Measures]) -> Measures:
    if not isinstance(measures, str):
        return measures
    if measures not in known:
        raise InputError(
            f"there is no scenario {measures[:40]!r}; the scenarios are {', '.join(known)}"
        )
    return known[measures]


@dataclass(frozen=True)
class OutbreakHistory:
    """One run, to its end."""

    outbreak: Outbreak
    detected: float | None
    size_at_detection: int
    capped: bool

    @classmethod
    def of(
        cls,
        network: Network,
        experiment: Experiment,
        index: int,
        before: Measures,
        after: Measures | None,
    ) -> "OutbreakHistory":
        outbreak = Outbreak(
            network, experiment.disease, before, Random(f"{experiment.seed}/{index}")
        )
        capped = outbreak.run(experiment.most_days, experiment.most_cases, until_detected=True)
        detected, size = (outbreak.now if outbreak.confirmed else None), len(outbreak.cases)
        if detected is not None and after is not None:
            outbreak.at(detected + RESPONSE_DELAY, Response, outbreak, after)
            capped = outbreak.run(detected + experiment.most_days, experiment.most_cases)
        return cls(outbreak, detected, size, capped)

    @property
    def days_to_isolation(self) -> float:
        """Days from detection until no infected person is outside isolation.

        For a capped run the figure is the time reached, and so is too low.
        """
        if self.detected is None:
            return np.nan
        return max(
            (self.outbreak.now if self.capped else self.outbreak.last_at_large()) - self.detected, 0
        )

    def after_detection(self) -> tuple[float, ...]:
        """The values of `Stamped.AT_60_DAYS` and `Stamped.FOR_GROWTH`."""
        if self.detected is None:
            return (np.nan,) * (len(Stamped.AT_60_DAYS) + len(Stamped.FOR_GROWTH))
        cases = self.outbreak.cases.values()
        exposed, confirmed = np.array([(c.exposed, c.confirmed) for c in cases]).T - self.detected
        by_then = (confirmed <= 60).sum(), (exposed <= 60).sum()
        first, middle, last = GROWTH_DAYS
        if self.capped and self.outbreak.now < self.detected + last:
            return *by_then, np.nan, np.nan, np.nan
        generation_times = np.array([c.exposed - (c.infector or c).exposed for c in cases])
        within = (exposed >= first) & (exposed < last)
        earlier = (within & (exposed < middle)).sum()
        return *by_then, earlier, within.sum() - earlier, generation_times[within].sum()


def network_of(experiment: Experiment) -> Network:
    return Network(open_population(experiment.population, experiment.cache_dir))


def count_people(experiment: Experiment) -> int:
    """The number of people in the network. Run as a task, to build the population if need be."""
    return network_of(experiment).people


def _collect(
    run_block: "partial[Floats]",
    experiment: Experiment,
    columns: tuple[str, ...],
    run: Runner,
    doing: str,
) -> pd.DataFrame:
    # The count of runs is left out of a block's settings, so that more runs can reuse its result.
    settings, runs = experiment.replace(runs=1), experiment.runs
    tasks = [
        partial(run_block, settings, first, min(first + OUTBREAKS_PER_BLOCK, runs))
        for first in range(0, runs, OUTBREAKS_PER_BLOCK)
    ]
    frame = pd.DataFrame(np.concatenate(list(run(tasks, doing))), columns=list(columns))
    return frame.astype({"capped": bool, "size_at_detection": int}).rename_axis("run")


def _prepare_block(measures: Measures, experiment: Experiment, first: int, stop: int) -> Floats:
    network = network_of(experiment)
    histories = (
        OutbreakHistory.of(network, experiment, index, measures, None)
        for index in range(first, stop)
    )
    return np.array(
        [(each.detected, each.size_at_detection, each.capped) for each in histories], float
    )


def _stamp_block(
    before: Measures, after: Measures, experiment: Experiment, first: int, stop: int
) -> Floats:
    network = network_of(experiment)
    histories = (
        OutbreakHistory.of(network, experiment, index, before, after)
        for index in range(first, stop)
    )
    rows = [
        (
            h.detected,
            h.size_at_detection,
            h.capped,
            h.days_to_isolation,
            len(h.outbreak.confirmed),
            len(h.outbreak.cases),
            *h.after_detection(),
        )
        for h in histories
    ]
    return np.array(rows, float)
