"""Arithmetic on series of counts: revisions, backlogs and weeks."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

from simulator.values import Counts

SMALL_START = 10
"""The largest first cumulative count that is always taken as the start of an outbreak."""
RARELY_ZERO = 10
"""The typical count from which a zero is very unlikely to be chance."""
MIN_WEEKS = 3
"""The fewest counts, a week apart with nothing between, that are unlikely to be chance."""
SHORTEST_SEASON = 140


def spread_over_days(weekly: Sequence[int]) -> tuple[int, ...]:
    """Whole daily counts that change smoothly and keep every week's total."""
    running_total = PchipInterpolator(7 * np.arange(len(weekly) + 1), np.cumsum([0, *weekly]))
    daily = np.diff(np.rint(running_total(np.arange(7 * len(weekly) + 1))))
    return tuple(int(count) for count in daily)


def spread_evenly(count: int, days: int) -> Counts:
    """Whole daily counts that differ by at most one, and add up to `count`."""
    return np.diff(np.rint(np.linspace(0, count, days + 1))).astype(np.int64)


def without_negatives(published: Counts) -> Counts:
    """Take each downward revision off the latest earlier counts, which keeps the total."""
    running_total = np.minimum.accumulate(np.cumsum(published)[::-1])[::-1]
    return np.diff(running_total.clip(min=0), prepend=0)


def non_negative_days(published: Counts, days_each: int) -> tuple[tuple[int, ...], dict[int, int]]:
    """Daily counts with none negative, and the changes by day that restore the published counts."""
    counts = without_negatives(published)
    changes = published - counts
    revisions = {int(at + 1) * days_each - 1: int(changes[at]) for at in np.flatnonzero(changes)}
    whole = counts.tolist()
    return spread_over_days(whole) if days_each == 7 else tuple(whole), revisions


def without_count(counts: Counts, given: NDArray[np.bool_]) -> Counts:
    """The indices of the gaps that are missing counts, as opposed to zeros.

    A file that never writes 0 may leave a gap to mean 0.
    """
    gaps = np.flatnonzero(~given)
    if not given.any() or (counts[given] == 0).any():
        return gaps
    around = np.interp(gaps, np.flatnonzero(given), counts[given])
    return gaps[around >= RARELY_ZERO]


def starts_with_backlog(cumulative: Counts) -> bool:
    """Whether the first total is more than one day's cases, to judge by the next few."""
    rises = np.diff(cumulative[:4])
    return bool(cumulative[0] > max(SMALL_START, rises.mean() if len(rises) else 0))


def restarts(cumulative: Counts, days: Counts, is_new_year: NDArray[np.bool_]) -> Counts:
    """The indices at which a running total starts again, as it may for each year or season.

    It falls by half at a new year, or by nine tenths after a season, and does not spring back as it
    would after a slip.
    """
    before, after = cumulative[:-1], cumulative[1:]
    following = np.append(cumulative[2:], -1)[: len(after)]
    stays_low = following < before
    counts_again = stays_low & (following > after) & (days[1:] - days[:1] >= SHORTEST_SEASON)
    is_yearly = is_new_year[1:] & (2 * after < before) & stays_low
    return np.flatnonzero(is_yearly | ((10 * after < before) & counts_again)) + 1


def could_be_cumulative(counts: Counts) -> bool:
    """Whether the counts could be running totals, which revisions lower slightly or seldom."""
    changes = np.diff(counts)
    falls = -changes[changes < 0]
    slight = falls.sum() <= counts.max(initial=0) / 10
    seldom = len(falls) <= np.count_nonzero(changes) / 10
    return bool(counts.min(initial=0) >= 0 and (slight or seldom))


def are_weekly(days: Counts) -> bool:
    """Whether these sorted dates are a week apart, but for gaps and the odd holiday."""
    gaps = np.diff(days)
    return bool(len(gaps) and 4 <= gaps.min() <= 7 and np.mean(gaps % 7 == 0) >= 0.6)


def weekly_since(days: Counts) -> int | None:
    """The first of a closing run of dates that are whole weeks apart, if there is such a run."""
    gaps = np.diff(days)
    run = days[np.flatnonzero(gaps % 7).max(initial=-1) + 1 :]
    return int(run[0]) if np.sum(np.diff(run) == 7) >= MIN_WEEKS - 1 else None
