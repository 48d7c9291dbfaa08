"""How fitted R moves with the assumptions: Table 1 of Binny 2020's New Zealand paper."""

from functools import partial
from typing import NamedTuple

from simulator.cases.data import Cases
from simulator.fitting.fit import fit
from simulator.fitting.options import FitOptions
from simulator.parallel.tasks import Runner, in_process
from simulator.scenario.parameters import Parameters


class Variation(NamedTuple):
    """One changed assumption, with the R values that the paper reports for it."""

    label: str
    changes: dict[str, object]
    published: tuple[float, float]
    """New Zealand's R before and during Level 4."""


VARIATIONS = (
    Variation("Defaults", {}, (1.8, 0.35)),
    Variation("Generation time scale 9.0", {"generation_time": {"scale": 9.0}}, (1.6, 0.35)),
    Variation("Generation time shape 1.5", {"generation_time": {"shape": 1.5}}, (1.75, 0.35)),
    Variation("Isolation after 6 days", {"isolation_delay": 6}, (1.95, 0.05)),
    Variation("Report after 4.7 days", {"reporting_delay": 4.7}, (1.8, 0.3)),
    Variation("Subclinical 20% as infectious", {"subclinical_infectiousness": 0.2}, (1.7, 0.4)),
    Variation("Subclinical 80% as infectious", {"subclinical_infectiousness": 0.8}, (1.75, 0.35)),
    Variation("20% subclinical", {"subclinical_share": 0.2}, (1.8, 0.35)),
    Variation("50% subclinical", {"subclinical_share": 0.5}, (1.75, 0.35)),
    Variation("Isolated 30% as infectious", {"isolated_infectiousness": 0.3}, (1.8, 0.4)),
    Variation("Isolated 90% as infectious", {"isolated_infectiousness": 0.9}, (1.65, 0.35)),
    Variation("50% detected", {"detection": 0.5}, (2.0, 0.4)),
    Variation("90% detected", {"detection": 0.9}, (1.6, 0.35)),
    # Superspreading leaves the expected curve alone, so these two always equal the defaults.
    Variation("Superspreading k = 0.1", {"dispersion": 0.1}, (1.7, 0.35)),
    Variation("Superspreading k = 1", {"dispersion": 1}, (1.8, 0.35)),
)


def fit_sensitivity(
    cases: Cases, options: FitOptions, run: Runner = in_process
) -> list[tuple[Variation, list[float]]]:
    """Each variation, with the R that it gives for each period."""
    tasks = [partial(_fitted_r, cases, options, each.changes) for each in VARIATIONS]
    return list(zip(VARIATIONS, run(tasks, "Varying the assumptions"), strict=True))


def _fitted_r(cases: Cases, options: FitOptions, changes: dict[str, object]) -> list[float]:
    result = fit(cases, options.replace(replicates=0), Parameters.parse(changes))
    return [period.r for period in result.periods]
