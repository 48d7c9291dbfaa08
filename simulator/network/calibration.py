"""Fitting the disease settings that the paper omits, to Baseline AL1 and Baseline AL3 only."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.optimize import lsq_linear
from scipy.stats import qmc

from simulator.network import published
from simulator.network.experiments import Experiment, prepare, stamp
from simulator.network.results import Prepared
from simulator.network.settings import Disease
from simulator.parallel.tasks import Runner, in_process
from simulator.values import Floats

RANGES = {
    "institution_rate": (0.015, 0.08),
    "community_rate": (0.02, 0.16),
    "late_days": (2, 7),
    "housemate_risk": (0.15, 0.3),
    "most_contacts": (3, 10),
    "stage_shape": (1, 4),
}
"""The range that we hold plausible for each calibrated setting."""

TRIALS = 72
SEED = 2020
"""The seed for calibration. The published comparison uses another, so its outbreaks are fresh."""

_ROUNDS = 3
_MAX_CASES = 600
"""The cases at which a calibration run stops, which is past the paper's highest quartile."""


def misfits(experiment: Experiment, run: Runner = in_process) -> Floats:
    """How far each of the baselines' figures is from ours, in the paper's own standard errors."""
    # Outbreaks are cheap to follow until detection, so `prepare` gets four times the runs.
    prepared = prepare("baseline", experiment.replace(runs=min(4 * experiment.runs, 100_000)), run)
    stamped = stamp("baseline", experiment.replace(most_cases=_MAX_CASES), run=run).detected
    detected, share = prepared.detected, published.DETECTED / published.STARTED

    residuals = [
        _quartile_residuals(detected[figure], paper, published.DETECTED)
        for figure, paper in zip(Prepared.MEASURED, published.TABLE_1["baseline"], strict=True)
    ]
    standard_error = np.sqrt(share * (1 - share) / published.STARTED)
    residuals.append(np.array([(len(detected) / len(prepared.runs) - share) / standard_error]))
    theirs = np.sum(list(published.TABLE_5.values()), axis=0)
    ours = detected["band"].value_counts()[list(published.PAPER_BANDS)].to_numpy()
    residuals.append((ours * theirs.sum() / max(ours.sum(), 1) - theirs) / np.sqrt(theirs))

    figures = published.TABLES_3_AND_4["baseline"]
    for figure, by_band in figures.items():
        cells = zip(published.PAPER_BANDS, by_band, published.TABLE_5["baseline"], strict=True)
        # A band's three figures are from the same runs, so together they count once.
        residuals += [
            _quartile_residuals(stamped[figure][stamped["band"] == band], paper, runs)
            / np.sqrt(len(figures))
            for band, paper, runs in cells
        ]
    return np.concatenate(residuals)


def _quartile_residuals(ours: "pd.Series[float]", paper: published.Quartiles, runs: int) -> Floats:
    """The differences between our quartiles and the paper's, in standard errors.

    The scale is logarithmic, where a quartile's standard error is about the interquartile range
    over √n.
    """
    theirs = np.log(paper)
    logs = np.log(np.maximum(ours.quantile([0.25, 0.5, 0.75]).fillna(0).to_numpy(float), 1))
    return np.asarray((logs - theirs) * np.sqrt(runs) / max(theirs[2] - theirs[0], 0.7))


def calibrate(
    experiment: Experiment,
    trials: int = TRIALS,
    run: Runner = in_process,
    report: Callable[[Disease, float], None] = lambda disease, misfit: None,
) -> Disease:
    """Least squares on a plane fitted through scattered trials, in a box that halves each round.

    The trials are too noisy for a search that trusts any one of them.
    """
    lowest, highest = np.log(list(RANGES.values())).T
    best, sampler = (lowest + highest) / 2, qmc.LatinHypercube(len(RANGES), rng=SEED)

    def disease_at(logs: Floats) -> Disease:
        values = (float(f"{each:.3g}") for each in np.exp(logs))
        return experiment.disease.replace(**dict(zip(RANGES, values, strict=True)))

    def residuals_at(logs: Floats) -> Floats:
        residuals = misfits(experiment.replace(disease=disease_at(logs)), run)
        report(disease_at(logs), float(residuals @ residuals))
        return residuals

    for round_, batch in enumerate(np.array_split(range(trials), min(_ROUNDS, trials))):
        width = (highest - lowest) / 2**round_
        low = np.clip(best - width / 2, lowest, highest - width)
        points = low + width * sampler.random(len(batch))
        design = np.column_stack([np.ones(len(points)), points - best])
        residuals = np.array([residuals_at(each) for each in points])
        intercept, *slopes = np.linalg.lstsq(design, residuals)[0]
        bounds = low - best, low + width - best
        best = best + lsq_linear(np.transpose(slopes), -intercept, bounds).x
    return disease_at(best)
