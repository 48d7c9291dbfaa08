"""One published figure beside ours."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from simulator.branching.summary import Percentiles

CheckKind = Literal["predicted", "informed", "calibrated", "derived", "internal"]
"""How much a check proves. The `report` module explains each kind."""

Verdict = Literal["agrees", "MISS", "no data"]


class Check(NamedTuple):
    """One published figure, our figure, and whether the two agree within a tolerance."""

    source: str
    what: str
    published: str
    ours: str
    tolerance: str
    verdict: Verdict
    kind: CheckKind


def judged(
    source: str,
    what: str,
    published: str,
    ours: str,
    tolerance: str,
    agrees: bool,
    kind: CheckKind = "predicted",
) -> Check:
    return Check(source, what, published, ours, tolerance, "agrees" if agrees else "MISS", kind)


def near(
    source: str,
    what: str,
    published: Sequence[float],
    ours: Sequence[float],
    within: float,
    kind: CheckKind = "predicted",
) -> Check:
    agrees = all(abs(a - b) <= within for a, b in zip(published, ours, strict=True))
    shown = (", ".join(f"{x:g}" for x in published), ", ".join(f"{x:.4g}" for x in ours))
    return judged(source, what, *shown, f"±{within:g}", agrees, kind)


def inside(
    source: str,
    what: str,
    published: float,
    limits: tuple[float, float],
    ours: float | None,
    kind: CheckKind = "predicted",
) -> Check:
    low, high = limits
    agrees = ours is not None and low <= ours <= high
    shown = "none" if ours is None else f"{ours:.4g}"
    return judged(source, what, f"{published:g}", shown, f"{low:g} to {high:g}", agrees, kind)


def within_errors(source: str, what: str, theirs: float, their_runs: int, ours: ArrayLike) -> Check:
    """Check our runs' mean against another simulator's, assuming that its scatter matches ours."""
    runs = np.asarray(ours, float)
    margin = 3 * runs.std() * np.sqrt(1 / len(runs) + 1 / their_runs)
    agrees = bool(abs(runs.mean() - theirs) <= margin)
    return judged(source, what, f"{theirs:g}", f"{runs.mean():.4g}", f"±{margin:.2g}", agrees)


def in_our_band(
    what: str, observed: int, ours: Percentiles, kind: CheckKind = "predicted"
) -> Check:
    median, low, high = ours
    shown, agrees = f"{median:,.0f} ({low:,.0f} to {high:,.0f})", low <= observed <= high
    return judged("Observed", what, f"{observed:,}", shown, "inside our 90% band", agrees, kind)


def lacking(source: str, what: str, file: str) -> Check:
    return Check(source, what, "", f"needs {file}", "", "no data", "predicted")
