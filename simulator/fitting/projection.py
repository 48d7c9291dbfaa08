"""The fitted scenario, continued beyond the data with the uncertainty in each R."""

import numpy as np
from scipy.special import ndtri

from simulator.forecasting import from_data
from simulator.scenario.delays import days_to_report
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import MAX_DAYS
from simulator.scenario.timeline import LOCKDOWN
from simulator.scenario.uncertainty import Factor, Uncertainty
from simulator.values import Floats

PROJECTED_DAYS = 60
_MAX_SD = 1.5
_RUN_DAYS = 200_000


def projection(fitted: Scenario, factors: list[Factor]) -> Scenario:
    """The fitted scenario continued at the last R, with a lockdown whose end can be dragged."""
    days = min(fitted.days + PROJECTED_DAYS, MAX_DAYS)
    fields = fitted.to_dict()
    *stages, last = fields["timeline"]
    last["days"] = fitted.days - sum(stage["days"] for stage in stages)
    stages.append(last)
    if last["level"] == LOCKDOWN:
        last["days"] += days - fitted.days
        stages.append({"level": LOCKDOWN - 1})
    else:
        if all(stage["level"] != LOCKDOWN for stage in stages):
            stages.append({"level": LOCKDOWN, "days": 0})
            fields["transmission"][str(LOCKDOWN)] = from_data.lockdown_from(last["transmission"])
        stages.append({"level": last["level"]})
    uncertainty = Uncertainty(
        factors=tuple(factors),
        changes=tuple(span.start for span in fitted.spans()[1:]),
        # The reports say nothing yet of the latest infections.
        drift_from=max(fitted.days - days_to_report(fitted), 0),
    )
    return fitted.replace(
        title=f"{fitted.place or 'Cases'} fitted to {fitted.end}"[-120:],
        days=days,
        runs=from_data.PROJECTION_RUNS
        if from_data.PROJECTION_RUNS * days <= _RUN_DAYS
        else fitted.runs,
        timeline=stages,
        transmission=fields["transmission"],
        uncertainty=uncertainty,
    )


def factors_of(fitted: Scenario, refits: Floats, highest: Floats) -> list[Factor]:
    """The factors of uncertainty in a fit, from its bootstrap refits.

    `highest` is the ratio of each parameter's 97.5% limit to its estimate. The upper limit sets
    the spread, since a refit that falls to the lower bound has no useful logarithm.
    """
    periods, sds = len(fitted.timeline), np.log(highest) / ndtri(0.975)
    scaled = (refits - refits.mean(axis=0)) / np.maximum(refits.std(axis=0), 1e-9)
    eigenvalues, eigenvectors = np.linalg.eigh(scaled.T @ scaled / len(scaled))
    loadings = (eigenvectors * np.sqrt(np.maximum(eigenvalues, 0))).T[::-1] * sds.clip(0, _MAX_SD)
    loadings *= np.where(loadings[:, :1] < 0, -1, 1)
    return [
        Factor(
            transmission=tuple(each[:periods]),
            earlier=tuple(each[periods:] * len(fitted.seeding.earlier)),
        )
        for each in (loadings.round(4) + 0.0).tolist()
    ]
