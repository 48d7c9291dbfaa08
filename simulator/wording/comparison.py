"""How one result differs from another."""

from collections.abc import Sequence

from simulator.branching.chance import AnyChance, Chance
from simulator.branching.summary import Summary
from simulator.text import plural
from simulator.wording.chances import chance_cell
from simulator.wording.formats import count, percent
from simulator.wording.kinds import TOTALS, typical


def chance_moved(before: AnyChance, after: AnyChance) -> str:
    if not (points := points_gained(before, after)):
        return "about the same" if Chance in (type(before), type(after)) else "the same"
    return f"{plural(abs(points), 'point')} {'higher' if points > 0 else 'lower'}"


def points_gained(before: AnyChance, after: AnyChance) -> int:
    """The change in a chance, in percentage points, or 0 if the gap could be luck."""
    (low, high), (first_low, first_high) = after.interval, before.interval
    overlap = low <= first_high and first_low <= high
    return 0 if overlap else round(100 * after.share) - round(100 * before.share)


def compared(before: float, after: float) -> str:
    if abs(after - before) <= 0.03 * before + 1:
        return "about as many"
    if after > 2 * before:
        return f"{count(after - before, figures=2)} more"
    share = abs(after / before - 1)
    return f"{share:.0%} more" if after > before else f"{percent(share)} fewer"


def chances_row(name: str, chances: Sequence[AnyChance]) -> list[str]:
    first, *others = chances
    cells = [f"{chance_cell(each)} ({chance_moved(first, each)})" for each in others]
    return [name, chance_cell(first), *cells]


def lockdown_row(summaries: Sequence[Summary]) -> list[str]:
    days = [summary.mean_lockdown_days for summary in summaries]
    gaps = [f"{round(each) - round(days[0]):+,}".replace("-", "−") for each in days]
    cells = [
        f"{count(each)} ({'same' if gap == '+0' else gap})"
        for each, gap in zip(days, gaps, strict=True)
    ]
    return [TOTALS["lockdown_days"], count(days[0]), *cells[1:]]


def totals_rows(summaries: Sequence[Summary]) -> list[list[str]]:
    return [
        [TOTALS[total], *(typical(getattr(summary, total)) for summary in summaries)]
        for total in ("reported", "hospital_peak", "deaths")
    ]
