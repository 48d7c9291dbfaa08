"""The paper's Tables 1, 3 and 4, cell by cell beside ours."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from simulator.network.experiments import Experiment, prepare, stamp
from simulator.network.results import Stamped
from simulator.parallel.tasks import Runner, in_process
from simulator.values import Counts

Quartiles = tuple[float, float, float]
"""The lower quartile, the median and the upper quartile."""

PAPER_BANDS = ("2-10", "11-20", "21-50", "51-100")

TABLE_1: dict[str, tuple[Quartiles, Quartiles]] = {
    "baseline": ((13, 19, 26), (10, 23, 37)),
    "lower-transmission": ((13, 18, 28), (9, 13.5, 24)),
    "faster-testing": ((11, 16.5, 23), (6, 15, 24)),
    "medium-testing": ((12, 18, 24), (5, 12, 23)),
    "high-testing": ((9, 14, 21), (4, 10, 21)),
    "medium-faster-testing": ((8, 13, 20), (3, 9.5, 17)),
    "high-faster-testing": ((6, 10, 17), (3, 5, 13)),
}
"""Days to detection, and size at detection."""

TABLES_3_AND_4: dict[str, dict[str, tuple[Quartiles, ...]]] = {
    "baseline": {
        "days_to_isolation": ((4, 16, 35), (29, 42, 58), (50, 65, 80), (79, 88, 112)),
        "confirmed": ((4, 8, 12), (22, 26, 29), (41, 74, 113), (131, 145, 193)),
        "total": ((7, 14, 26), (43, 48, 62), (80, 133, 207), (256, 281, 419)),
    },
    "stronger": {
        "days_to_isolation": ((4, 9, 21), (23, 32, 53), (46, 61, 81), (64, 68, 96)),
        "confirmed": ((3, 5, 7), (17, 23, 28), (47, 65, 90), (135, 147, 162)),
        "total": ((6, 10, 14), (34, 39, 60), (95, 135, 166), (247, 259, 328)),
    },
    "weaker": {
        "days_to_isolation": ((6, 23, 29), (30, 62, 91), (51, 63, 99), (102, 144, 164)),
        "confirmed": ((5, 10, 17), (23, 35, 54), (43, 79, 120), (142, 156, 217)),
        "total": ((6, 17, 29), (37, 60, 105), (97, 158, 214), (289, 322, 421)),
    },
    "faster-tracing": {
        "days_to_isolation": ((11, 23, 40), (41, 55, 81), (41, 61, 72), (68, 81, 127)),
        "confirmed": ((4, 8, 14), (27, 37, 44), (52, 73, 89), (148, 160, 185)),
        "total": ((10, 15, 29), (54, 67, 101), (100, 139, 168), (267, 326, 383)),
    },
    "tracer-app": {
        "days_to_isolation": ((7, 28, 48), (29, 41, 50), (53, 77, 95), (114, 125, 162)),
        "confirmed": ((4, 8, 15), (20, 25, 35), (64, 75, 107), (146, 183, 224)),
        "total": ((6, 16, 26), (36, 49, 64), (111, 134, 218), (275, 338, 419)),
    },
    "bluetooth": {
        "days_to_isolation": ((6, 20, 35), (26, 58, 108), (48, 64, 77), (99, 114, 129)),
        "confirmed": ((4, 7, 17), (25, 37, 62), (60, 80, 130), (163, 237, 298)),
        "total": ((4, 10, 25), (45, 65, 95), (101, 121, 187), (261, 353, 460)),
    },
}
"""The paper's quartiles, by response and figure, for the four bands of size at detection."""

TABLE_5 = {
    "baseline": (23, 14, 27, 15),
    "stronger": (26, 20, 26, 9),
    "weaker": (18, 22, 25, 9),
    "faster-tracing": (25, 17, 25, 10),
    "tracer-app": (29, 20, 19, 7),
    "bluetooth": (27, 15, 22, 11),
}
"""The runs in each band. All began under Baseline AL1."""

DETECTED, STARTED = 84, 100
"""The paper's runs of Baseline AL1: the number detected, and the number started."""

LEVEL_2_5_AT_120_DAYS: Quartiles = (606, 1787, 2951)


class Cell(NamedTuple):
    """One cell of the paper's tables, beside our median."""

    experiment: str
    scenario: str
    figure: str
    band: str
    paper: Quartiles
    ours: float | None
    """Our median, or None if no run fell in the band."""


def prepare_cells(
    experiment: Experiment, names: Iterable[str] = TABLE_1, run: Runner = in_process
) -> list[Cell]:
    cells = []
    for name in names:
        result = prepare(name, experiment, run)
        for figure, paper in zip(result.MEASURED, TABLE_1[name], strict=True):
            cells.append(Cell("prepare", name, figure, "", paper, _median(result.detected[figure])))
    return cells


def stamp_cells(
    experiment: Experiment, names: Iterable[str] = TABLES_3_AND_4, run: Runner = in_process
) -> list[Cell]:
    cells = []
    for name in names:
        detected = stamp(name, experiment, run=run).detected
        for figure, by_band in TABLES_3_AND_4[name].items():
            for band, paper in zip(PAPER_BANDS, by_band, strict=True):
                cells.append(
                    Cell(
                        "stamp",
                        name,
                        figure,
                        band,
                        paper,
                        _median(detected[figure][detected["band"] == band]),
                    )
                )
    return cells


def misses_by_chance(baseline: Stamped, replicates: int = 1000) -> Counts:
    """How many predicted cells of Tables 3 and 4 a perfect model would miss, in each replicate.

    Our baseline stands in for the truth under every response. Each replicate draws the paper's few
    runs from it, and the model is calibrated to the medians of that replicate's baseline.
    """
    rng, detected, misses = (
        np.random.default_rng(0),
        baseline.detected,
        np.zeros(replicates, np.int64),
    )
    for band, counts in zip(PAPER_BANDS, zip(*TABLE_5.values(), strict=True), strict=True):
        truth = detected.loc[detected["band"] == band, list(Stamped.MEASURED)].to_numpy()
        first, *others = (rng.choice(truth, (replicates, count)) for count in counts)
        for runs in others:
            low, high = np.quantile(runs, [0.25, 0.75], axis=1)
            predicted = np.median(first, axis=1)
            misses += ((predicted < low) | (predicted > high)).sum(axis=1)
    return misses


def _median(values: "pd.Series[float]") -> float | None:
    return None if values.empty else float(values.median())
