"""The network model against Harvey 2020. A cell agrees if our median is inside its quartiles."""

from collections.abc import Iterator, Sequence

import numpy as np

from simulator.network import published
from simulator.network.experiments import Experiment, count_people, prepare, stamp
from simulator.network.results import Prepared, Stamped
from simulator.parallel.tasks import Runner
from simulator.validation.check import Check, CheckKind, inside, judged, near
from simulator.wording.network import FIGURES

HARVEY = "Harvey 2020"
_PAGE_PEOPLE = 500_000


def checks(experiment: Experiment, run: Runner) -> Iterator[Check]:
    count_people(experiment)
    prepared, stamped = prepare("baseline", experiment, run), stamp("baseline", experiment, run=run)
    yield from map(_cell, published.prepare_cells(experiment, run=run))
    yield from _baseline_level_1(prepared)
    responses = [_cell(each) for each in published.stamp_cells(experiment, run=run)]
    yield from responses
    yield _against_chance([each for each in responses if each.kind == "predicted"], stamped)
    yield from _level_2_5(experiment, run)

    smaller = experiment.replace(population=experiment.population.replace(people=_PAGE_PEOPLE))
    count_people(smaller)
    yield from _same_answers(prepare("baseline", smaller, run), prepared)
    yield from _same_answers(stamp("baseline", smaller, run=run), stamped)


def _cell(cell: published.Cell) -> Check:
    low, median, high = cell.paper
    what = f"{cell.experiment.capitalize()}, {cell.scenario}: {FIGURES[cell.figure].lower()}"
    kind: CheckKind = "calibrated" if cell.scenario == "baseline" else "predicted"
    if cell.band:
        what += f", from {cell.band}"
    return inside(HARVEY, what, median, (low, high), cell.ours, kind)


def _baseline_level_1(prepared: Prepared) -> Iterator[Check]:
    share = len(prepared.detected) / len(prepared.runs)
    theirs = published.DETECTED / published.STARTED
    yield near(
        HARVEY, "Prepare, baseline: share ever detected", [theirs], [share], 0.08, "calibrated"
    )
    # Two of the paper's own standard errors, for a quartile of its 84 runs.
    low, _, high = published.TABLE_1["baseline"][1]
    margin = (high / low) ** (2 / published.DETECTED**0.5)
    what = "Prepare, baseline: upper quartile of infections by detection"
    ours = float(prepared.detected["size_at_detection"].quantile(0.75))
    yield inside(
        HARVEY, what, high, (round(high / margin), round(high * margin)), ours, "calibrated"
    )


def _against_chance(predicted: Sequence[Check], baseline: Stamped) -> Check:
    low, usual, high = np.quantile(published.misses_by_chance(baseline), [0.05, 0.5, 0.95])
    misses = sum(check.verdict == "MISS" for check in predicted)
    return judged(
        "A perfect model, by resampling",
        f"Misses among the {len(predicted)} predicted cells of Harvey's Tables 3 and 4",
        f"{usual:.0f} ({low:.0f} to {high:.0f})",
        str(misses),
        "at most its 95th percentile",
        misses <= high,
        "internal",
    )


def _level_2_5(experiment: Experiment, run: Runner) -> Iterator[Check]:
    """Check Level 2.5. The paper gives no settings; we chose ours knowing its outbreaks grow."""
    looser = stamp("level-2.5", experiment.replace(runs=100, most_days=120), run=run)
    low, median, high = published.LEVEL_2_5_AT_120_DAYS
    what = f"Level 2.5: infections 120 days on, capped at {experiment.most_cases:,}"
    yield inside(HARVEY, what, median, (low, high), looser.detected["total"].median(), "informed")
    r = looser.r or 0
    yield judged(HARVEY, "Level 2.5: R", "over 1", f"{r:.2f}", "the same", r > 1, "informed")


def _same_answers(smaller: Prepared, full: Prepared) -> Iterator[Check]:
    for name in smaller.MEASURED:
        shift = smaller.shifts(full)[name]
        medians = (f"{each.detected[name].median():.1f}" for each in (full, smaller))
        agrees = shift is not None and shift.low <= 0 <= shift.high
        what = f"{FIGURES[name]} on the page's {_PAGE_PEOPLE:,} people"
        yield judged(
            "Our full population",
            what,
            next(medians),
            next(medians),
            "no shift, at 95%",
            agrees,
            "internal",
        )
