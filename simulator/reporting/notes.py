"""Notes that describe the quirks found in a file's reporting."""

from simulator.cases.data import Cases
from simulator.reporting.reports import Quirk, QuirkKind
from simulator.text import listed

NAMES: dict[QuirkKind, str] = {
    "late": "late reports",
    "weekly": "weekly reports",
    "missing": "missing counts",
    "backlog": "a backlog",
    "revision": "a downward revision",
    "unfinished": "unfinished counts",
    "left out": "days left out",
}

_SENTENCES: dict[QuirkKind, str] = {
    "late": "Late reports, taken to cover the empty days before them: {}.",
    "weekly": "Weekly reports, taken to cover seven days each: {}.",
    "missing": "Counts are missing for {}. They are taken as unknown, not as zero.",
    "backlog": "What looks like a backlog of older cases is left out: {}.",
    "revision": "For R, downward revisions are left out and earlier days stay as published: {}.",
    "unfinished": "The counts for {} look unfinished or not yet reported, so they are left out.",
    "left out": "Left out, as you chose: {}.",
}


def reporting_notes(cases: Cases, quirks: list[Quirk]) -> list[str]:
    """A sentence for each kind of quirk found, with the latest dates first."""

    def when(kind: QuirkKind, days: range) -> str:
        first, last = cases.date(days[0]), cases.date(days[-1])
        return str(last) if first == last or kind in ("late", "weekly") else f"{first} to {last}"

    return [
        sentence.format(listed(dates))
        for kind, sentence in _SENTENCES.items()
        if (dates := [when(*each) for each in reversed(quirks) if each.kind == kind])
    ]
