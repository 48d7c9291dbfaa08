"""What the paper leaves out, fitted to Baseline AL1 and Baseline AL3 and to nothing else."""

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
"""What we hold plausible."""

TRIALS = 72
SEED = 2020
"""Not the seed of the published comparison, so that is made on fresh outbreaks."""

_ROUNDS = 3
_MAX_CASES = 600
"""Past the paper's highest quartile, so there is no need to wait for more."""


def misfits(experiment: Experiment, run: Runner = in_process) -> Floats:
    """How far each of the baselines' figures is from ours, in the paper's own standard errors."""
    # Outbreaks are cheap to follow until they are found, so that takes more of them.
    unseen = prepare("baseline", experiment.replace(runs=min(4 * experiment.runs, 100_000)), run)
    ended = stamp("baseline", experiment.replace(most_cases=_MAX_CASES), run=run).detected
    found, share = unseen.detected, published.DETECTED / published.STARTED

    errors = [
        _of_quartiles(found[figure], paper, published.DETECTED)
        for figure, paper in zip(Prepared.MEASURED, published.TABLE_1["baseline"], strict=True)
    ]
    spread = np.sqrt(share * (1 - share) / published.STARTED)
    errors.append(np.array([(len(found) / len(unseen.runs) - share) / spread]))
    theirs = np.sum(list(published.TABLE_5.values()), axis=0)
    ours = found["band"].value_counts()[list(published.PAPER_BANDS)].to_numpy()
    errors.append((ours * theirs.sum() / max(ours.sum(), 1) - theirs) / np.sqrt(theirs))

    figures = published.TABLES_3_AND_4["baseline"]
    for figure, by_band in figures.items():
        cells = zip(published.PAPER_BANDS, by_band, published.TABLE_5["baseline"], strict=True)
        # A band's three figures are from the same runs, so together they count once.
        errors += [
            _of_quartiles(ended[figure][ended["band"] == band], paper, runs) / np.sqrt(len(figures))
            for band, paper, runs in cells
        ]
    return np.concatenate(errors)


def _of_quartiles(ours: "pd.Series[float]", paper: published.Quartiles, runs: int) -> Floats:
    """On a log scale, where a quartile's standard error is about the range between two over √n."""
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
    best, scatter = (lowest + highest) / 2, qmc.LatinHypercube(len(RANGES), rng=SEED)

    def disease_at(logs: Floats) -> Disease:
        values = (float(f"{each:.3g}") for each in np.exp(logs))
        return experiment.disease.replace(**dict(zip(RANGES, values, strict=True)))

    def tried(logs: Floats) -> Floats:
        errors = misfits(experiment.replace(disease=disease_at(logs)), run)
        report(disease_at(logs), float(errors @ errors))
        return errors

    for round_, some in enumerate(np.array_split(range(trials), min(_ROUNDS, trials))):
        width = (highest - lowest) / 2**round_
        low = np.clip(best - width / 2, lowest, highest - width)
        points = low + width * scatter.random(len(some))
        terms = np.column_stack([np.ones(len(points)), points - best])
        at_best, *slopes = np.linalg.lstsq(terms, np.array([tried(each) for each in points]))[0]
        best = best + lsq_linear(np.transpose(slopes), -at_best, (low - best, low + width - best)).x
    return disease_at(best)
