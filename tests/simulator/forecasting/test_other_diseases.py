"""Forecasts and estimates beyond COVID-19: seasons, slow diseases and FluSight's table."""

import datetime as dt
import io

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq
from scipy.stats import gamma

from simulator import Cases, GenerationTime, Scenario, estimate_r, forecast, read_cases
from simulator.cases.series import spread_over_days
from simulator.forecasting.history import History
from simulator.presets.generation_times import SERIAL_INTERVALS
from simulator.wording.estimates import windows_sentence
from tests.support.command import as_json, refusal, take_control
from tests.support.outbreaks import as_cases


def weekly(counts):
    return as_cases(spread_over_days(list(map(int, counts))), days_each=7)


def seasons(weeks, rng, size=1):
    """Counts that peak in week 26 of each year."""
    return rng.poisson(size * np.exp(4 - 2.5 * np.cos(2 * np.pi * np.arange(weeks) / 52.18)))


@pytest.fixture
def states(tmp_path):
    rng = np.random.default_rng(2)
    dates = pd.date_range(end="2026-01-10", periods=125, freq="7D")
    sizes = {"Ohio": 1, "Texas": 3, "US": 40, "Ontario": 1}
    frames = [
        pd.DataFrame({"date": dates, "location": name, "new_cases": seasons(125, rng, size)})
        for name, size in sizes.items()
    ]
    pd.concat(frames).to_csv(path := tmp_path / "flu.csv", index=False)
    return path


def test_earlier_seasons_help_at_a_peak():
    counts = seasons(52 * 3 + 29, np.random.default_rng(1))
    known, outcome = counts[:-4], counts[-1]
    long, short = (forecast(weekly(each)) for each in (known, known[-20:]))
    assert (long.learnt, short.learnt) == (True, False)
    misses = [abs(each.weeks[3].quantiles[0.5] - outcome) for each in (long, short)]
    assert misses[0] < misses[1]


def test_a_first_outbreak_after_years_of_zeros_is_left_to_the_filter():
    assert not forecast(weekly([0] * 100 + [3, 9, 20, 45])).learnt


def test_the_command_python_and_stored_counts_give_one_forecast(states):
    cases = read_cases(states, location="Ohio").cases
    ours = forecast(cases).to_dict()["weeks"]
    assert as_json("forecast", states, "--location", "Ohio")["weeks"] == ours
    assert forecast(Cases.parse(cases.to_dict())).to_dict()["weeks"] == ours
    assert forecast(cases.replace(all_places=())).to_dict()["weeks"] != ours


def test_flusight_gets_every_state_by_its_code(states, tmp_path):
    hub = tmp_path / "hub.csv"
    said = as_json("forecast", states, "--hub", hub, "--hub-format", "flusight")
    table = pd.read_csv(io.StringIO(hub.read_text()), dtype={"location": str})
    assert set(table.location) == {"39", "48", "US"}
    assert set(table.reference_date) == {"2026-01-17"}
    ends = dict(zip(table.horizon, table.target_end_date, strict=True))
    assert ends == {n: str(dt.date(2026, 1, 17) + dt.timedelta(7 * n)) for n in range(4)}
    assert said["notes"][0].startswith("Ontario is left out")
    assert "--hub FILE" in refusal("forecast", states, "--hub-format", "flusight")


def test_a_disease_that_was_not_chosen_is_said_to_be_assumed(states):
    arguments = (states, "--location", "Ohio")
    for command in ("estimate", "forecast"):
        assert as_json(command, *arguments)["generation_time"] == {
            "mean": 5.05,
            "sd": 1.93,
            "disease": "COVID-19",
            "assumed": True,
        }
    chosen = as_json("estimate", *arguments, "--disease", "mpox")["generation_time"]
    assert chosen == {"mean": 8.5, "sd": 5.0, "disease": "Mpox", "assumed": False}
    own = as_json("estimate", *arguments, "--generation-time", "9,3")["generation_time"]
    assert (own["disease"], own["assumed"]) == (None, False)
    doubling = as_cases(100 * 2 ** (np.arange(40) / 10))
    assert "counts were doubling every 10 days. If this is COVID-19, R" in windows_sentence(
        estimate_r(doubling)
    )


@pytest.mark.parametrize("disease", ["measles", *SERIAL_INTERVALS])
def test_every_disease_can_be_forecast_from_steady_weekly_growth(disease):
    result = forecast(weekly(80 * 1.33 ** np.arange(10)), disease=disease)
    assert result.record.overall.forecasts == 26
    assert result.weeks[0].quantiles[0.5] > result.last_week
    assert "last week's growth of 33%" in result.fading


def steady_outbreak(r, mean, weeks, rng):
    """Noisy reports of a Poisson renewal process, or None if it would outgrow any population."""
    weights = np.diff(gamma(8, scale=mean / 8).cdf([0, *np.arange(1.5, 80)]))
    ages, days = np.arange(1, len(weights) + 1), 7 * weeks
    rate = brentq(lambda each: r * weights @ np.exp(-each * ages) - 1, -1, 2)
    if abs(rate * days) > 12:
        return None
    cases = list(rng.choice([8, 100]) * np.exp(max(-rate * days, 0) - rate * ages[::-1]))
    for _ in range(days):
        cases.append(rng.poisson(r * weights @ cases[: -len(weights) - 1 : -1]))
    return rng.poisson(np.array(cases[-days:]) * rng.lognormal(0, 0.1, days))


@pytest.mark.parametrize("mean", [3, 12, 20])
@pytest.mark.parametrize("is_weekly", [False, True])
def test_smooth_r_covers_the_truth_for_fast_and_slow_diseases(mean, is_weekly):
    rng, covered = np.random.default_rng(mean), []
    disease = Scenario(generation_time=GenerationTime.of(mean, mean / 8**0.5))
    for r in (0.6, 1.3, 2.5, 5):
        for weeks in (2, 2, 2, 2, 4, 4, 8, 20):
            if (counts := steady_outbreak(r, mean, weeks, rng)) is None:
                continue
            cases = weekly(counts.reshape(-1, 7).sum(axis=1)) if is_weekly else as_cases(counts)
            windows = estimate_r(cases, "smooth", disease=disease).windows
            covered += [each.low < r < each.high for each in windows if each.r][-1:]
    assert np.mean(covered) > 0.9 - 3 * np.sqrt(0.9 * 0.1 / len(covered))


def test_uneven_reports_lead_to_a_method_that_can_take_them(tmp_path):
    dates = pd.date_range("2025-03-04", periods=60)
    totals = pd.DataFrame({"date": dates, "total_cases": np.arange(60) * 30 + 200})
    totals[dates.day_of_week.isin([1, 4])].to_csv(
        file := tmp_path / "twice-a-week.csv", index=False
    )
    assert "Try --method smooth" in take_control("estimate", file).out
    assert "R was 1.0" in take_control("estimate", file, "--method", "smooth").out


@pytest.mark.parametrize("week", [15, 38])
def test_the_regression_follows_a_regular_season_up_and_down(week):
    counts = seasons(52 * 4 + week, np.random.default_rng(3), size=100).astype(float)
    known, outcome = counts[:-4], counts[-1]
    blend = History(known, known).blended(np.full((4, 1), known[-1]), (0.5,))
    # Blended with a flat line, a right answer is halfway to the outcome on a log scale.
    assert blend[3, 0] == pytest.approx(np.sqrt(known[-1] * outcome), rel=0.1)
