"""The network experiments as sentences and tables."""

from collections.abc import Mapping, Sequence

import pandas as pd

from simulator.network.results import BANDS, Prepared, Shift, Stamped, quartiles
from simulator.network.tree import Branch
from simulator.text import listed, plural
from simulator.wording.formats import Table, count
from simulator.wording.questions.base import LargeNumber

HEAD_START = (
    "This includes what you chose for the time before it is noticed, which the baseline lacks. To "
    "judge this response alone, set that back to the baseline."
)
FIGURES = {
    "days_to_detection": "Days to detection",
    "size_at_detection": "Infections by detection",
    "days_to_isolation": "Days to complete isolation",
    "confirmed": "Confirmed cases",
    "total": "Infections in all",
    "confirmed_in_60_days": "Confirmed by 60 days after detection",
    "total_in_60_days": "Infected by 60 days after detection",
}
_MAX_CAPPED = 0.05
"""The largest share of capped runs at which days are still compared with the baseline.

Runs that are stopped for their size would otherwise seem to end soon.
"""


def prepared(result: Prepared, baseline: Prepared | None) -> str:
    found = result.detected
    if found.empty:
        return "No outbreak was ever detected."
    days, size = (round(found[name].median()) for name in Prepared.MEASURED)
    return (
        f"We typically notice after {plural(days, 'day')}, with {plural(size, 'infection')} so far."
        + _change(result, baseline, *Prepared.MEASURED)
    )


def stamped(result: Stamped, baseline: Prepared | None) -> str:
    found = result.detected
    if found.empty:
        return "No outbreak was ever detected, so there was no response."
    if found["capped"].mean() >= 0.5:
        return (
            f"It is not stamped out: {found['capped'].mean():.0%} of detected outbreaks were "
            "still going when we stopped them."
        )
    days, total = found["days_to_isolation"].median(), found["total"].median()
    return (
        f"It typically takes {plural(round(days), 'day')} to isolate every case, with "
        f"{count(total)} infections in all."
        + _change(result, baseline, "days_to_isolation", "total")
    )


def large_numbers(result: Prepared, baseline: Prepared | None) -> list[LargeNumber]:
    """The typical days and size, each beside the baseline's, and then a bad case or R."""
    if result.detected.empty or result.detected["capped"].mean() >= 0.5:
        return []

    def typical(name: str, label: str, colour: str) -> LargeNumber:
        if baseline and not baseline.detected.empty:
            label += f" (baseline: {count(baseline.detected[name].median())})"
        return LargeNumber(count(result.detected[name].median()), label, FIGURES[name], colour)

    if not isinstance(result, Stamped):
        bad = count(float(result.detected["size_at_detection"].quantile(0.75)))
        return [
            typical("days_to_detection", "days unnoticed", "reported"),
            typical("size_at_detection", "infected by then", "infections"),
            LargeNumber(bad, "or more infected, 1 time in 4", "a large outbreak"),
        ]
    numbers = [
        typical("days_to_isolation", "days to stamp out", "reported"),
        typical("total", "infected in all", "infections"),
    ]
    if result.r is not None:
        numbers.append(LargeNumber(f"{result.r:.2f}", "others infected by each case", "R"))
    return numbers


def example_notes(fewest: int, largest: int) -> list[str]:
    return [
        f"Where we can, we show outbreaks that had {fewest} to {largest} infections when noticed.",
        "Luck decides much of one outbreak, so a better response can end with a larger one.",
    ]


def _change(result: Prepared, baseline: Prepared | None, days: str, size: str) -> str:
    """A sentence on how the result differs from the baseline.

    Medians wobble by more than a small measure moves them, so the shifts' intervals decide.
    """
    if baseline is None:
        return ""
    words = {days: ("sooner", "later"), size: ("smaller", "larger")}
    if result.detected["capped"].mean() > _MAX_CAPPED:
        del words[days]
    clear = [
        words[name][shift.low > 0]
        for name, shift in result.shifts(baseline).items()
        if name in words and shift and (shift.low > 0 or shift.high < 0)
    ]
    if not clear:
        return " Any difference from the baseline could be luck."
    return f" That is clearly {listed(clear)} than the baseline."


def one_outbreak(branches: Sequence[Branch], day_noticed: float, size: int, cap: int) -> str:
    confirmed = sum(branch.confirmed is not None for branch in branches)
    reached = f"at least {len(branches):,}" if len(branches) >= cap else f"{len(branches):,}"
    return (
        f"This one was noticed on day {day_noticed:.0f}, with {plural(size, 'infection')}. It "
        f"reached {reached} in all, and {confirmed:,} were confirmed."
    )


def notes(result: Prepared) -> list[str]:
    if not isinstance(result, Stamped) or result.r is None:
        return [_run_counts(result)]
    heading = "grow" if result.r > 1 else "shrink"
    return [
        f"Under this response R is about {result.r:.2f}, so outbreaks {heading}.",
        _run_counts(result),
    ]


def _run_counts(result: Prepared) -> str:
    """What became of every run."""
    runs, found, capped = len(result.runs), len(result.detected), int(result.runs["capped"].sum())
    text = f"Of {plural(runs, 'outbreak')}, {found:,} were detected."
    if capped:
        return (
            f"{text} {capped:,} reached a cap on time or size, and count with the figures they "
            "had reached."
        )
    return f"{text} The rest died out unseen, and none reached a cap on time or size."


def summary_table(result: Prepared, baseline: Prepared | None) -> Table:
    """Medians with quartiles, and the shift from the baseline if there is one."""
    columns = ["Figure", "Median (quartiles)"]
    rows = [[FIGURES[name], _quartiles(result.detected[name])] for name in result.COMPARED]
    if baseline:
        columns += ["Baseline", "Shift (95% interval)"]
        for row, (name, shift) in zip(rows, result.shifts(baseline).items(), strict=True):
            row += [_quartiles(baseline.detected[name]), _shift(shift)]
    return Table(columns, rows)


def bands_table(result: Prepared) -> Table:
    found = result.detected
    figures = result.MEASURED if isinstance(result, Stamped) else ()
    rows = [
        [
            band,
            f"{len(runs):,} ({len(runs) / max(len(found), 1):.0%})",
            *(_quartiles(runs[name]) for name in figures),
            f"{runs['capped'].sum():,}",
        ]
        for band, runs in ((band, found[found["band"] == band]) for band in BANDS)
    ]
    return Table(
        ["Size at detection", "Outbreaks", *(FIGURES[name] for name in figures), "Capped"], rows
    )


def shifts_as_json(shifts: Mapping[str, Shift | None]) -> dict[str, object]:
    return {name: shift and shift._asdict() for name, shift in shifts.items()}


def _quartiles(values: "pd.Series[float]") -> str:
    found = quartiles(values)
    return "{1:,.0f} ({0:,.0f} to {2:,.0f})".format(*found) if found else ""


def _shift(shift: Shift | None) -> str:
    if not shift:
        return "too few runs"
    signed = (f"{each:+.1f}".replace("-", "−") if round(each, 1) else "0" for each in shift)
    return "{} ({} to {})".format(*signed)
