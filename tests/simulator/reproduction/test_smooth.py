import numpy as np
import pytest
from scipy.integrate import trapezoid
from scipy.stats import norm, poisson

from simulator import GenerationTime, Scenario, estimate_r
from simulator.reproduction.filter import _poisson
from simulator.wording.estimates import windows_sentence
from tests.support.outbreaks import as_cases, renewal_counts, wandering_r, with_imports


@pytest.mark.parametrize(
    ("count", "mean", "variance"), [(3, 1.0, 0.3), (40, 3.0, 0.5), (0, 0.0, 0.2)]
)
def test_the_update_for_a_count_matches_numerical_integration(count, mean, variance):
    x = np.linspace(-8, 8, 20_001)
    density = norm.pdf(x, mean, np.sqrt(variance)) * poisson.pmf(count, np.exp(x))
    density /= trapezoid(density, x)
    exact = trapezoid(x * density, x)
    _, shift, shrink = _poisson(count, np.array(mean), np.array(variance))
    assert mean + variance * shift == pytest.approx(exact, abs=0.005)
    spread = trapezoid((x - exact) ** 2 * density, x)
    assert variance - variance**2 * shrink == pytest.approx(spread, rel=0.03)


def test_its_intervals_cover_the_true_r_at_about_their_stated_rate():
    rng, shares = np.random.default_rng(5), []
    for level, noise in [
        (10, 0),
        (10, 0.2),
        (200, 0),
        (200, 0.2),
        (20_000, 0.05),
        (20_000, 0.2),
    ] * 8:
        r = wandering_r(56, rng)
        cases = as_cases(renewal_counts(r, level, rng, noise, weekdays=bool(noise)))
        covered = [
            each.low <= r[cases.day(each.start) : cases.day(each.end) + 1].mean() <= each.high
            for each in estimate_r(cases, "smooth").windows
            if each.r
        ]
        shares += [np.mean(covered)] if covered else []
    # An outbreak's windows are not independent, so the error is that of the outbreaks' shares.
    assert abs(np.mean(shares) - 0.9) < 4 * np.std(shares, ddof=1) / np.sqrt(len(shares))


def test_a_wave_of_imported_cases_does_not_hide_local_growth():
    rng, days = np.random.default_rng(7), np.arange(45)
    arrivals = np.minimum(np.exp(0.22 * days), 40) * (days < 35)
    firsts = []
    for _ in range(12):
        windows = estimate_r(with_imports(1.5, 1.5, arrivals, rng), "smooth").windows
        firsts.append(next(each for each in windows if each.r))
    assert sum(each.low < 1.5 < each.high for each in firsts) >= 10
    assert sum(each.r >= 1.5 for each in firsts) >= 3  # It runs high here, as the docs say.


def test_cases_in_quarantine_are_not_said_to_be_halving():
    cases = with_imports(1.5, 0, [5] * 60, np.random.default_rng(8))
    smooth, renewal = (windows_sentence(estimate_r(cases, each)) for each in ("smooth", "renewal"))
    assert smooth == "No estimate of R: imported cases outnumber local ones."
    assert renewal.endswith("so the count follows arrivals more than R.")


def test_the_latest_estimate_ends_on_a_day_with_a_count():
    cases = as_cases([300] * 40 + [0] * 3)
    *_, latest = (each for each in estimate_r(cases, "smooth").windows if each.r)
    assert latest.end == cases.date(39)


def test_it_follows_a_lockdown():
    r = np.repeat([1.8, 0.5], 28)
    cases = as_cases(renewal_counts(r, 20, np.random.default_rng(6), 0.1, weekdays=True))
    by_end = {cases.day(each.end): each.r for each in estimate_r(cases, "smooth").windows}
    assert (by_end[21], by_end[45]) == pytest.approx((1.8, 0.5), rel=0.1)


@pytest.mark.parametrize("method", ["growth", "renewal", "smooth"])
def test_every_method_takes_another_generation_time(method):
    """A Weibull whose mean and standard deviation are equal is exponential: R = 1 + rate x mean."""
    disease = Scenario(generation_time=GenerationTime.of(8, 8))
    cases = as_cases(1000 * np.exp(0.05 * np.arange(100)))
    assert estimate_r(cases, method, disease=disease).windows[-1].r == pytest.approx(1.4, abs=0.02)


@pytest.mark.parametrize(("mean", "sd"), [(1.5, 2.09), (2.6, 1.3), (11.7, 2), (30, 1.5)])
def test_a_generation_time_has_the_moments_that_it_was_given(mean, sd):
    time = GenerationTime.of(mean, sd)
    assert (time.mean, time.sd) == pytest.approx((mean, sd), rel=1e-3)
