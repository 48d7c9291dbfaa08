"""A scenario that starts where the data end, with each future's own recent infections and R."""

import numpy as np
import pandas as pd

from simulator.cases.data import Cases
from simulator.errors import InputError
from simulator.forecasting import from_data
from simulator.forecasting.paths import Paths
from simulator.reporting.detection import runs
from simulator.reporting.reports import Reports
from simulator.reproduction.theory import r_eff
from simulator.scenario.delays import days_to_report, report_delay
from simulator.scenario.parameters import Parameters
from simulator.scenario.scenario import Observed, Scenario
from simulator.scenario.seeding import MAX_IMPORTS
from simulator.scenario.timeline import LEVELS, LOCKDOWN, MAX_TRANSMISSION
from simulator.scenario.uncertainty import Factor
from simulator.values import MAX_COUNT, Floats

DAYS = 42
_EARLIER_DAYS = 42
"""The days of past infections to seed: enough to include nearly all who are in hospital today."""
_WEEKS_SHOWN = 4
_FACTORS = 4
_R_WEIGHT = 8
"""The weight of log R in the principal components, so that it counts like many days' infections."""
_PSEUDOCOUNT = 0.5
"""A pseudocount added to infections before taking their logarithms."""


def continuation(
    cases: Cases, reports: Reports, paths: Paths, disease: Parameters, population: int | None
) -> Scenario:
    """The scenario that continues the forecast's paths from the day after the data.

    The paths are dated by report, so today's infections are the paths' cases of some days ahead.
    """
    if not (r_eff(disease) and disease.detection):
        raise InputError("a forecast cannot be continued when r_clinical or detection is 0")
    today = paths.past + days_to_report(disease)
    logs = np.vstack(
        [np.log(_infections(reports, paths, disease) + _PSEUDOCOUNT), paths.log_r[today]]
    )
    typical = np.median(logs, axis=1)
    running_total = np.rint(np.maximum(np.exp(typical[:-1]) - _PSEUDOCOUNT, 0).cumsum())
    earlier = np.diff(running_total, prepend=0).astype(int)

    fields = from_data.place_and_disease(cases, disease, population)
    people = Parameters.parse({"population": fields["population"]}).population
    if 2 * earlier.sum() > min(people, MAX_COUNT):
        needed = (
            f"must be at least {2 * earlier.sum():,}, which is twice the last six weeks' "
            f"infections if {disease.reported_share:.0%} of them are reported"
        )
        raise InputError.in_fields({"population": needed})
    now = np.exp(typical[-1]) / r_eff(disease) / (1 - earlier.sum() / people)
    now = float(f"{min(now, MAX_TRANSMISSION):.4g}")
    level = from_data.nearest_level(now, LEVELS[:-1])
    return Scenario.parse(
        fields
        | {
            "title": f"{cases.location or 'Cases'} after {cases.end}"[-120:],
            "start": cases.date(cases.days),
            "days": DAYS,
            "runs": from_data.PROJECTION_RUNS,
            "timeline": [
                {"level": level, "days": 0},
                {"level": LOCKDOWN, "days": 0},
                {"level": level},
            ],
            "transmission": {level: now, LOCKDOWN: from_data.lockdown_from(now)},
            "seeding": {"earlier": earlier.tolist()} | _imports(cases, paths, disease),
            "uncertainty": {"factors": _factors(logs)},
            "observed": _recent_weeks(cases, reports),
        }
    )


def _infections(reports: Reports, paths: Paths, disease: Parameters) -> Floats:
    """Infections by [day, path], up to yesterday. Imports are weighted by their infectiousness."""
    at_large = np.minimum(paths.import_factor, 1)
    cases = (paths.local + at_large * paths.imported)[: paths.past + days_to_report(disease)]
    # The filter no longer holds the oldest days, so use their reports, with no uncertainty.
    older = reports.daily + np.median(at_large) * reports.imported
    older = pd.Series(older).rolling(7, min_periods=1, center=True).mean().to_numpy()
    older = np.pad(older, (paths.past + _EARLIER_DAYS, 0), mode="edge")[: -paths.past]
    cases = np.vstack([older[-_EARLIER_DAYS:, None].repeat(cases.shape[1], axis=1), cases])
    infections = cases[-_EARLIER_DAYS:] / disease.reported_share

    # Varying delays raise the reports of a growing or falling curve. Rescale the infections so
    # that their reports match the latest counts.
    delay = report_delay(disease)[:_EARLIER_DAYS]
    reported = disease.reported_share * delay @ infections[::-1][: len(delay)]
    latest = cases[_EARLIER_DAYS + paths.past - 3 :][:5].mean(axis=0)
    return np.asarray(infections * np.clip((latest + 1) / (reported + 1), 0.5, 2))


def _factors(logs: Floats) -> list[Factor]:
    """The principal components of log infections and log R."""
    weights = np.append(np.ones(len(logs) - 1), _R_WEIGHT)[:, None]
    eigenvalues, eigenvectors = np.linalg.eigh(np.cov(logs * weights))
    loadings = (eigenvectors * np.sqrt(np.maximum(eigenvalues, 0)) / weights).T[::-1][:_FACTORS]
    loadings *= np.where(loadings[:, -1:] < 0, -1, 1)
    return [
        Factor(
            earlier=tuple(np.trim_zeros(each[:-1].round(2) + 0.0, "f").tolist()),
            transmission=(round(float(each[-1]), 3),),
        )
        for each in loadings.clip(-5, 5)
    ]


def _imports(cases: Cases, paths: Paths, disease: Parameters) -> dict[str, object]:
    """The seeding fields for imported cases, which continue at the rate forecast a week ahead.

    Imported cases who seem to infect nobody are taken to be in quarantine.
    """
    rate = float(np.median(paths.imported[paths.past + 7]))
    quarantined = min(
        rate * max(1 - float(np.median(paths.import_factor)), 0), MAX_IMPORTS / DAYS - 1
    )
    arrivals = min((rate - quarantined) / disease.reported_share, 1_000_000)
    seeding: dict[str, object] = {"arrivals_per_day": round(arrivals, 2)}
    daily = np.diff(np.rint(quarantined * np.arange(DAYS + 1))).astype(int)
    if daily.any():
        start = cases.date(cases.days)
        seeding["imports"] = {
            "start": start,
            "daily": daily.tolist(),
            "arrival_to_report": 0,
            "quarantine_from": start,
        }
    return seeding


def _recent_weeks(cases: Cases, reports: Reports) -> Observed | None:
    """The latest run of weeks whose counts are all known, since they are shown as real."""
    days = min(cases.days // 7, _WEEKS_SHOWN) * 7
    known = runs(reports.unknown[-days:].reshape(-1, 7).sum(axis=1) == 0)
    if not known:
        return None
    weeks = reports.total[-days:].reshape(-1, 7).sum(axis=1)[known[-1]]
    counts = np.rint(weeks).clip(max=MAX_COUNT).astype(int).tolist()
    start = cases.date(cases.days - days + 7 * known[-1].start)
    return Observed(start=start, days_each=7, counts=tuple(counts))
