"""A filter over the renewal equation, dated by report, in which R drifts.

Each day's expected local cases are R times the generation-weighted cases before them. The state
holds their logarithms and log R, so an extended Kalman filter follows single figures and millions
alike, with no sampling. How fast R drifts and how noisy reports are is not known, so a filter runs
for each pair of values, and they are mixed daily by how well each foresaw the reports: an
interacting multiple model. The settings are our assumptions.
"""

from copy import copy
from typing import NamedTuple, Self

import numpy as np
from numpy.random import Generator
from scipy.linalg import eigh
from scipy.special import wrightomega

from simulator.reporting.detection import LONGEST_SPAN
from simulator.reporting.reports import Reports
from simulator.values import Floats

DRIFTS = (0.01, 0.04, 0.12)
"""The standard deviations of log R's daily step."""
NOISES = (0.005, 0.06, 0.18, 0.5)
"""The standard deviations of a log report, beyond Poisson noise and the weekday effect."""
FILTER_PULL = 0.02
"""The share of log R that fades each day, which keeps R finite through spells with no cases."""
UNSEEN_ARRIVALS = 0.01
"""Cases a day with no known source. They let an outbreak begin after a run of zeros."""

_SWITCH_DRIFT, _SWITCH_NOISE = 0.02, 0.005
_OUTLIER_SHARE, _OUTLIER_NOISE = 0.02, 0.8
_SPELL_MEMORY, _SPELL_SIZE = 0.7, 0.5
"""The persistence and size of spells of high or low reporting, as at holidays.

The spells are an AR(1) process whose size is in proportion to the noise.
"""
_WEEKDAY_PRIOR, _WEEKDAY_DRIFT = 0.3, 0.1
_LOG_R_PRIOR = 0.5
_USUAL_GENERATION = 5.5
"""The longest mean generation time, in days, that the prior and the pull suit as they are."""
_PRIOR_CASES = 20
_IMPORT_PRIOR, _IMPORT_DRIFT = 1.0, 0.1
"""The prior and daily standard deviations of the log of imported cases' own R.

Quarantine may cut their R while local R stays as it is.
"""


def _switching(count: int, chance: float) -> Floats:
    return (1 - chance) * np.eye(count) + chance / count


class FilterState(NamedTuple):
    """A mixture of Gaussians, with a row for each pair of drift and noise."""

    weights: Floats
    means: Floats
    covariances: Floats

    def merged(self) -> tuple[Floats, Floats]:
        """The mixture's mean and covariance."""
        mean = self.weights @ self.means
        deviations = self.means - mean
        within = np.tensordot(self.weights, self.covariances, 1)
        return mean, within + deviations.T * self.weights @ deviations


class RenewalFilter:
    """An interacting multiple model Kalman filter for log cases and log R.

    Attributes index the parts of the state. The slices `levels` and `log_rs` run from today
    backwards.
    """

    def __init__(self, reports: Reports, generation: Floats, first: int, memory: int = 1) -> None:
        """Start the filter on day `first`, keeping `memory` days of log R in the state."""
        lags = max(int(np.searchsorted(generation.cumsum(), 0.999)), LONGEST_SPAN)
        weights = np.pad(generation, (0, lags))[1 : lags + 1]
        self.generation = weights / weights.sum()
        """The generation time's weights by lag, starting at one day."""
        self.levels, self.log_rs = slice(0, lags), slice(lags, lags + memory)
        self.import_r, self.spell = lags + memory, lags + memory + 1
        self._weekdays = slice(self.spell + 1, self.spell + 8)
        self.drifts, self.noises = (
            each.ravel() for each in np.meshgrid(DRIFTS, NOISES, indexing="ij")
        )
        self._switches = np.kron(
            _switching(len(DRIFTS), _SWITCH_DRIFT), _switching(len(NOISES), _SWITCH_NOISE)
        )
        self._first = first
        # A slower disease needs a larger R for the same growth, and keeps it for longer.
        mean_generation = self.generation @ np.arange(1, lags + 1)
        self._slowness = max(mean_generation / _USUAL_GENERATION, 1)
        self._pull = FILTER_PULL / self._slowness**2
        self._read(reports)
        self._transition, self._process_noise = self._dynamics()
        self.day = first - 1
        self.belief = self._prior(reports.daily[first : first + 14])

    def _read(self, reports: Reports) -> None:
        self._imported_force = np.convolve(reports.imported, [0, *self.generation])
        rows = np.transpose([reports.starts, reports.stops, reports.counts]).tolist()
        self._due = {stop - 1: (stop - start, n) for start, stop, n in rows if start >= self._first}

    def continued(self, reports: Reports, stop: int) -> Self:
        """A copy of the filter, advanced through `reports` to the day before `stop`."""
        later = copy(self)
        later._read(reports)
        while later.day < stop - 1:
            later.advance()
        return later

    def advance(self) -> None:
        """Step forward one day: mix the models, predict, and update with any report due."""
        self.day += 1
        self._mix()
        if self._imported_force[self.day] > UNSEEN_ARRIVALS:
            self._bound_imports()
        self._predict()
        if self.day in self._due:
            self._update(*self._due[self.day])

    def log_r_over(self, lags: range) -> tuple[float, float]:
        """The mean of log R over these days before today, and its standard deviation."""
        mean, covariance = self.belief.merged()
        part = slice(self.log_rs.start + lags.start, self.log_rs.start + lags.stop)
        return float(mean[part].mean()), float(np.sqrt(covariance[part, part].mean()))

    def sample(self, count: int, rng: Generator) -> tuple[Floats, Floats]:
        """States by [draw, part], and the drift of the model that each came from."""
        weights, means, covariances = self.belief
        # The faster solvers can fail to converge on the nearly singular matrices of early days.
        eigenvalues, eigenvectors = eigh(covariances, driver="ev")
        roots = eigenvectors * np.sqrt(np.maximum(eigenvalues, 0))[:, None]
        draws = rng.multinomial(count, weights / weights.sum())
        return np.concatenate(
            [
                mean + rng.standard_normal((each, len(mean))) @ root.T
                for each, mean, root in zip(draws, means, roots, strict=True)
            ]
        ), np.repeat(self.drifts, draws)

    def _prior(self, fortnight: Floats) -> FilterState:
        """The prior: steady growth through the first week's level, at about its first rate."""
        size, lags = self._weekdays.stop, self.levels.stop
        ages, rate = np.arange(1, lags + 1), 0.0
        if len(fortnight) == 14 and not self._imported_force.any():
            first, second = fortnight.reshape(2, 7).sum(axis=1) + _PRIOR_CASES
            rate = np.clip(np.log(second / first) / 7, -0.3, 0.3)
        discounted = self.generation * np.exp(-rate * ages)
        mean = np.zeros(size)
        mean[self.levels] = np.log(fortnight[:7].mean() + UNSEEN_ARRIVALS) - rate * (ages + 3)
        mean[self.log_rs] = -np.log(discounted.sum())
        level, growth = np.zeros((2, size))
        level[self.levels] = 1
        spread = _LOG_R_PRIOR * self._slowness
        growth[self.levels] = -spread * (ages + 3) / np.average(ages, weights=discounted)
        growth[self.log_rs] = spread
        covariance = np.outer(level, level) + np.outer(growth, growth)
        covariance[self.import_r, self.import_r] = _IMPORT_PRIOR**2
        covariance[self._weekdays, self._weekdays] = _WEEKDAY_PRIOR**2 * np.eye(7)
        models = len(self.drifts)
        return FilterState(
            np.full(models, 1 / models),
            np.tile(mean, (models, 1)),
            np.tile(covariance, (models, 1, 1)),
        )

    def _dynamics(self) -> tuple[Floats, Floats]:
        """The linear part of a day's step, and the covariance that it adds."""
        size, log_r = self._weekdays.stop, self.log_rs.start
        transition = np.eye(size)
        for part in (self.levels, self.log_rs):
            transition[part, part] = np.eye(part.stop - part.start, k=-1)
        transition[log_r, log_r] = 1 - self._pull
        transition[self.import_r, self.import_r] = 1 - FILTER_PULL / 4
        transition[self.spell, self.spell] = _SPELL_MEMORY
        variances = np.zeros((len(self.drifts), size))
        variances[:, log_r] = self.drifts**2
        variances[:, self.import_r] = _IMPORT_DRIFT**2
        variances[:, self.spell] = (_SPELL_SIZE * self.noises) ** 2
        variances[:, self._weekdays] = (_WEEKDAY_DRIFT * self.noises[:, None]) ** 2
        return np.tile(transition, (len(variances), 1, 1)), variances[..., None] * np.eye(size)

    def _mix(self) -> None:
        weights, means, covariances = self.belief
        sources = self._switches * weights
        weights = sources.sum(axis=1)
        sources /= weights[:, None]
        squares = covariances + means[:, :, None] * means[:, None]
        means = sources @ means
        squares = (sources @ squares.reshape(len(means), -1)).reshape(squares.shape)
        self.belief = FilterState(weights, means, squares - means[:, :, None] * means[:, None])

    def _bound_imports(self) -> None:
        """Constrain imported cases' expected R to be no more than local cases' R.

        While imports outnumber local cases, the counts say little of local R. Projecting onto
        this bound stops the imports from taking all the credit for a surge.
        """
        weights, means, covariances = self.belief
        contrast = np.zeros(means.shape[1])
        contrast[[self.import_r, self.log_rs.start]] = 1, -1
        log_typical = means + np.einsum("mii->mi", covariances) / 2
        along = covariances @ contrast
        steps = np.maximum(log_typical @ contrast, 0) / (along @ contrast)
        self.belief = FilterState(weights, means - along * steps[:, None], covariances)

    def _predict(self) -> None:
        weights, means, covariances = self.belief
        log_r = self.log_rs.start
        typical = np.exp(means + np.minimum(np.einsum("mii->mi", covariances), 4) / 2)
        r = np.exp((1 - self._pull) * means[:, log_r, None])
        sources = np.zeros_like(means)
        sources[:, self.levels] = r * typical[:, self.levels] * self.generation
        sources[:, self.import_r] = typical[:, self.import_r] * self._imported_force[self.day]
        expected = sources.sum(axis=1) + UNSEEN_ARRIVALS
        jacobian = sources / expected[:, None]
        spread_share = jacobian[:, self.levels].sum(axis=1)

        # Whole people are infected, which makes a small level uncertain. The mean allows for the
        # variance of its logarithm, so that the expected number stays as the equation has it.
        sampling_variance = np.log1p(1 / expected)
        inherited = np.einsum("mi,mij,mj->m", jacobian, covariances, jacobian)
        jacobian[:, log_r] = spread_share * (1 - self._pull)
        self._transition[:, 0] = jacobian
        added = self._process_noise
        added[:, 0, log_r] = added[:, log_r, 0] = spread_share * self.drifts**2
        added[:, 0, 0] = (spread_share * self.drifts) ** 2 + sampling_variance
        means = means @ self._transition[0].T
        means[:, 0] = np.log(expected) - np.minimum(inherited + sampling_variance, 4) / 2
        covariances = self._transition @ covariances @ self._transition.transpose(0, 2, 1)
        self.belief = FilterState(weights, means, covariances + added)

    def _update(self, span: int, count: int) -> None:
        """Take in a report that covers the last `span` days."""
        weights, means, covariances = self.belief
        effects = np.exp(means[:, self._weekdays])
        effects /= effects.sum(axis=1, keepdims=True)
        weekdays = np.eye(7)[(self.day - np.arange(span)) % 7]
        parts = 7 * np.exp(means[:, :span]) * (effects @ weekdays.T)
        total = parts.sum(axis=1)
        jacobian = np.zeros_like(means)
        jacobian[:, :span] = parts / total[:, None]
        jacobian[:, self._weekdays] = jacobian[:, :span] @ weekdays - effects
        jacobian[:, self.spell] = 1
        gains = (covariances @ jacobian[..., None])[..., 0]

        noises = np.array([self.noises**2 / span, self.noises**2 + _OUTLIER_NOISE**2])
        variances = np.sum(gains * jacobian, axis=1) + noises
        evidence, shift, shrink = _poisson(count, np.log(total) + means[:, self.spell], variances)
        joint = (
            np.exp(evidence - evidence.max()) * [[1 - _OUTLIER_SHARE], [_OUTLIER_SHARE]] + 1e-300
        )
        likelihood = joint.sum(axis=0)
        shares = joint / likelihood
        mean_shift = np.sum(shares * shift, axis=0)
        mean_shrink = np.sum(shares * (shrink - shift**2), axis=0) + mean_shift**2
        self.belief = FilterState(
            weights * likelihood / (weights @ likelihood),
            means + gains * mean_shift[:, None],
            covariances - (gains * mean_shrink[:, None])[:, :, None] * gains[:, None],
        )


def _poisson(count: int, mean: Floats, variance: Floats) -> tuple[Floats, Floats, Floats]:
    """Laplace's approximation for a Poisson count whose log rate is Gaussian.

    Returns the log evidence (up to a constant), its first derivative in the mean, and minus its
    second derivative. A Kalman update needs nothing more.
    """
    rate = np.maximum(wrightomega(np.log(variance) + mean + variance * count), 1e-300) / variance
    mode, narrowing = np.log(rate), 1 + variance * rate
    deviance = count * (mode - np.log(max(count, 1))) - (rate - count)
    evidence = deviance - (mode - mean) ** 2 / (2 * variance) - np.log(narrowing) / 2
    skew = rate * (variance / narrowing) ** 2 / 2
    return evidence, (mode - skew - mean) / variance, rate / narrowing
