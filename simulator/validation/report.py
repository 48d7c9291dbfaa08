"""Checks arranged for reading: by how much they prove, with the misses counted."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from simulator.validation.check import Check
from simulator.wording.formats import Table

_KINDS = {
    "predicted": ("Predicted", "No setting or rule was chosen with these in view."),
    "informed": (
        "Informed",
        "Nothing was fitted to these, but a choice that they rest on was made after seeing them.",
    ),
    "calibrated": (
        "Calibrated",
        "Settings were chosen, by the papers or by us, to match these. They prove little.",
    ),
    "derived": (
        "Derived",
        "These follow from a source's own settings, so they test our arithmetic.",
    ),
    "internal": ("Internal", "These compare us with ourselves, and are not counted."),
}
_SUMMARIES = {
    "Hendy 2021": "Its R at each level, and its case-free days for elimination, are reproduced. "
    "The second rests on our own rule for dating imported cases.",
    "Plank 2020": "Its R values and all seven outcomes are reproduced. Scenario G's chance is not.",
    "Binny 2020, New Zealand": "Our fitted R is inside its intervals, but low in Level 4, and "
    "moves the other way for a longer generation time.",
    "Binny 2020, review": "Every estimate but one is reproduced, in windows that we had to infer.",
    "Harvey 2020": "Detection is reproduced, though more of our outbreaks die out unseen. Our "
    "large outbreaks end smaller, and we miss about twice as many of its cells as chance would.",
    "Observed": "Cases match, as they were calibrated to. The hospital peak of 2020 is too high.",
    "": "Other programs and closed forms agree, but for small and explained gaps, and tracing.",
}
_COLUMNS = ("Figure", "Source", "Published", "Ours", "Tolerance", "Verdict")


class Part(NamedTuple):
    """One section of the report: the table of checks of one kind."""

    title: str
    meaning: str
    table: Table


def summary(checks: Sequence[Check]) -> Table:
    """A row for each paper, so that one with many cells does not outvote the rest."""
    kinds = [kind for kind in _KINDS if kind != "internal"]
    counted, rows = [check for check in checks if check.kind in kinds], []
    for source, words in _SUMMARIES.items():
        if matching := [
            c for c in counted if (c.source if c.source in _SUMMARIES else "") == source
        ]:
            counts = (_agreeing([c for c in matching if c.kind == kind]) for kind in kinds)
            rows.append([source or "The rest", words, *counts])
    return Table(["Source", "In short", *(_KINDS[kind][0] for kind in kinds)], rows)


def _agreeing(checks: Sequence[Check]) -> str:
    verdicts = [check.verdict for check in checks if check.verdict != "no data"]
    return f"{verdicts.count('agrees')} of {len(verdicts)}" if verdicts else ""


def parts(checks: Sequence[Check]) -> Iterator[Part]:
    for kind, (name, meaning) in _KINDS.items():
        if matching := [check for check in checks if check.kind == kind]:
            rows = [
                [c.what, c.source, c.published, c.ours, c.tolerance, c.verdict] for c in matching
            ]
            yield Part(f"{name}: {tally(matching)}", meaning, Table(_COLUMNS, rows))


def tally(checks: Sequence[Check]) -> str:
    verdicts = Counter(check.verdict for check in checks)
    text = f"{verdicts['agrees']} agree, {verdicts['MISS']} miss"
    return f"{text}, {verdicts['no data']} lacked data" if verdicts["no data"] else text
