"""Tests for counts that say more about reporting than about spread.

Counts here are by period, a day or a week, and `cycle` is the number of periods in a week. The
thresholds are our assumptions. They are strict, because a false alarm hides a real turn.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from simulator.cases.series import RARELY_ZERO
from simulator.values import Counts, Floats

DayMask = NDArray[np.bool_]

LONGEST_SPAN = 14
"""The most days that one late report is taken to cover."""

_SMALLEST_REVISION = 5
_BACKLOG_TIMES_EXPECTED, _BACKLOG_TIMES_NEIGHBOURS = 2.5, 1.8
_UNFINISHED_SHARE, _UNFINISHED_DROP = 0.6, 0.72
_MIN_NOISE, _MAX_NOISE = 0.1, 0.3
_DEVIATIONS = 4


def runs(mask: DayMask) -> list[range]:
    """The ranges of consecutive true values in a mask."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(map(range, edges[::2], edges[1::2]))


def revisions(published: Counts, cycle: int) -> DayMask:
    """A mask of downward revisions: negative counts, except small ones in a quiet spell."""
    before = _mean_before(np.maximum(published, 0), cycle)
    return (published <= -_SMALLEST_REVISION) | ((published < 0) & (before >= RARELY_ZERO))


def is_silence(counts: Counts, zeros: range, cycle: int) -> bool:
    """Whether a run of zeros is a pause in reporting, as opposed to a time with no cases."""
    reach = cycle * math.ceil((len(zeros) + 1) / cycle)
    before = counts[max(zeros.start - reach, 0) : zeros.start]
    after = counts[zeros.stop : zeros.stop + reach]
    recurs = _recurs(counts, zeros, cycle)
    if not len(before):
        return bool(recurs and after.mean() >= RARELY_ZERO)
    rate = min(side.mean() for side in (before, after) if len(side))
    if recurs and len(zeros) == cycle - 1:
        return bool(rate * cycle >= RARELY_ZERO)
    # An outbreak that is fading fast can end among days that were busy a week before.
    return bool(rate >= RARELY_ZERO and (len(after) or before[-1] >= RARELY_ZERO))


def is_caught_up(counts: Counts, gap: range, cycle: int) -> bool:
    """Whether the report after a gap is big enough to hold the gap's cases too."""
    if gap.stop == len(counts) or (len(gap) + 1) * 7 // cycle > LONGEST_SPAN:
        return False
    if _recurs(counts, gap, cycle):
        return True
    sides = counts[max(gap.start - cycle, 0) : gap.start], counts[gap.stop + 1 :][:cycle]
    usual = np.mean([side.mean() for side in sides if len(side)] or [np.inf])
    # The threshold is the geometric mean of one period's cases and the whole span's.
    return bool(counts[gap.stop] > usual * math.sqrt(len(gap) + 1))


def _recurs(counts: Counts, gap: range, cycle: int) -> bool:
    """Whether the same weekdays had no cases the week before or after."""
    return len(gap) < cycle and any(
        start >= 0 and len(same := counts[start:][: len(gap)]) == len(gap) and not same.any()
        for start in (gap.start - cycle, gap.start + cycle)
    )


def backlogs(rates: Floats, cycle: int) -> DayMask:
    """A mask of backlogs: one or two periods far above what the weeks on both sides predict.

    `rates` has late reports shared out over their periods, and NaN where nothing is known.
    """
    logs = np.log1p(rates)
    expected, noise = np.fmax(_expected(logs, cycle), _expected(logs[::-1], cycle)[:, ::-1])
    around = sliding_window_view(np.pad(rates, 3, constant_values=np.nan), 7)
    margin = np.maximum(
        _DEVIATIONS * _with_sampling_noise(noise, expected), np.log(_BACKLOG_TIMES_EXPECTED)
    )
    high = (
        (logs - expected > margin)
        & (expected >= np.log1p(RARELY_ZERO))
        & (rates > _BACKLOG_TIMES_NEIGHBOURS * _median(around))
    )
    for run in runs(high):
        # A rise that has lasted for over a day, and is still going on, may well be real.
        longest = 2 if run.stop < len(rates) else int(cycle > 1)
        high[run] = len(run) <= longest
    return np.asarray(high)


def unfinished(rates: Floats, cycle: int) -> range:
    """The closing periods, if they drop away faster than transmission could make them."""
    known = np.flatnonzero(~np.isnan(rates))
    stop = int(known[-1]) + 1 if len(known) else 0
    logs, nothing = np.log1p(rates[:stop]), range(0)
    if stop < 2 * cycle + 2:
        return nothing
    changes = logs[cycle:] - logs[:-cycle]
    growth = _median(changes[-10:-3] if cycle > 1 else changes[-4:-1])
    expected = logs[-2 * cycle : -cycle] + growth
    shortfall = expected - logs[-cycle:]
    noise = _with_sampling_noise(_expected(logs, cycle)[1][-cycle], expected)
    if not (
        expected[-1] >= np.log1p(RARELY_ZERO)
        and shortfall[-1] > max(-np.log(_UNFINISHED_SHARE), _DEVIATIONS * noise[-1])
        and rates[stop - 1] < _UNFINISHED_DROP * _median(rates[stop - 1 - cycle : stop - 1])
    ):
        return nothing
    short = runs(shortfall > np.minimum(noise, shortfall[-1] / 2))[-1]
    if np.diff(shortfall[short], prepend=0).max() < -np.log(_UNFINISHED_DROP):
        return nothing
    return range(stop - len(short), stop)


def _expected(logs: Floats, cycle: int) -> Floats:
    """Each log count as predicted from a week before and the recent growth, and the usual error."""
    week_before = _lagged(logs, cycle)
    growth = np.nan_to_num(_median_before(logs - week_before, max(cycle, 3)))
    expected = week_before + growth
    errors = _median_before(np.abs(logs - expected), max(3 * cycle, 8))
    return np.array([expected, np.fmax(1.48 * errors, _MIN_NOISE).clip(max=_MAX_NOISE)])


def _with_sampling_noise(noise: Floats, expected: Floats) -> Floats:
    """The noise in log counts with sampling noise added.

    Small counts also vary by chance, and rather more than Poisson ones do.
    """
    return np.asarray(np.sqrt(noise**2 + 1.5 * np.exp(-np.maximum(expected, 0))))


def _lagged(values: Floats, periods: int) -> Floats:
    return np.pad(values, (periods, 0), constant_values=np.nan)[: len(values)]


def _mean_before(counts: Counts, periods: int) -> Floats:
    return np.asarray(np.convolve(counts, [0] + [1 / periods] * periods)[: len(counts)])


def _median_before(values: Floats, periods: int) -> Floats:
    padded = np.pad(values, (periods, 0), constant_values=np.nan)
    return _median(sliding_window_view(padded, periods)[:-1])


def _median(values: Floats) -> Floats:
    """The median along the last axis, ignoring NaN.

    `np.nanmedian` is slower, and warns when every value is NaN.
    """
    known = np.sum(~np.isnan(values), axis=-1, keepdims=True)
    middle = np.concatenate([np.maximum(known - 1, 0) // 2, known // 2], axis=-1)
    return np.asarray(np.take_along_axis(np.sort(values), middle, axis=-1).mean(axis=-1))
