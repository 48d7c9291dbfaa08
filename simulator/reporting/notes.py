"""Notes that describe the quirks found in a file's reporting."""

from simulator.cases.data import Cases
from simulator.errors import InputError
from simulator.reporting.reports import SHARED_OUT, Quirk, QuirkKind, Reports
from simulator.text import listed

NAMES: dict[QuirkKind, str] = {
    "late": "late reports",
    "weekly": "weekly reports",
    "period": "counts for several days",
    "coarse": "counts for a month or more",
    "earlier": "a count that covers earlier days too",
    "incomplete": "counts marked as incomplete",
    "missing": "missing counts",
    "backlog": "a backlog",
    "revision": "a downward revision",
    "unfinished": "unfinished counts",
    "left out": "days left out",
}

_SENTENCES: dict[QuirkKind, str] = {
    "late": "Late reports, taken to cover the empty days before them: {}.",
    "weekly": "Weekly reports, taken to cover seven days each: {}.",
    "period": "Counts that each cover the days since the one before: {}.",
    "coarse": "Counts for a month or more are too coarse for R, so are left out: {}.",
    "earlier": "The first count covers earlier days too, so is left out: {}.",
    "incomplete": "The file marks the counts for {} as incomplete, so they are left out.",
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
        return str(last) if first == last or kind in SHARED_OUT else f"{first} to {last}"

    return [
        sentence.format(listed(dates))
        for kind, sentence in _SENTENCES.items()
        if (dates := [when(*each) for each in reversed(quirks) if each.kind == kind])
    ]


def check_fine_enough(reports: Reports) -> None:
    """Raise an `InputError` if there are only counts for a month or more."""
    if reports.unknown.all() and any(each.kind == "coarse" for each in reports.quirks):
        raise InputError(
            "counts for a month or more are too coarse for R or a forecast. Most diseases pass "
            "from case to case in days or weeks, so one count hides several rounds of spread. "
            "Use counts by week or by day"
        )
