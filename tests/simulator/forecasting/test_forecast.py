import csv
import datetime as dt
import io
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError, forecast, from_token, simulate, summarise, to_token
from simulator.cases import spread_over_days
from simulator.wording.context import context
from simulator.wording.forecasts import forecast_sentence, record_sentence
from simulator.wording.results import headline
from tests.support.outbreaks import as_cases, renewal_counts
from tests.support.words import finding_against, outlook

RISING = renewal_counts(np.full(84, 1.25), 50, np.random.default_rng(1), 0.1, weekdays=True)
CASES = as_cases(RISING, location="Elsewhere")


def weekly(ensemble, series="reported"):
    return ensemble.series[series][:, :28].reshape(-1, 4, 7).sum(axis=2)


@pytest.mark.parametrize("level", [2, 40, 3_000_000])
@pytest.mark.parametrize("days_each", [1, 7])
def test_a_steady_epidemic_of_any_size_carries_on(level, days_each):
    daily = np.random.default_rng(2).poisson(level, 70)
    if days_each == 7:
        daily = spread_over_days(daily.reshape(-1, 7).sum(axis=1).tolist())
    weeks = forecast(as_cases(daily, days_each=days_each)).weeks
    assert all(week.quantiles[0.1] <= 7 * level <= week.quantiles[0.9] for week in weeks)
    widths = [week.quantiles[0.95] - week.quantiles[0.05] for week in weeks]
    assert widths == sorted(widths)


def test_it_sees_nothing_after_its_last_day_not_even_a_revision():
    last = CASES.date(59)
    revised = as_cases(
        [*RISING[:57], 0, 0, 0, 0, *RISING[61:]],
        revisions={
            "local": {
                57: int(RISING[57]),
                58: int(RISING[58]),
                59: int(RISING[59]),
                60: -int(RISING[57:60].sum()),
            }
        },
    )
    alone = forecast(as_cases(RISING[:60]))
    assert forecast(revised, last=last).to_dict() == alone.to_dict()
    assert (alone.weeks[0].start, alone.weeks[3].end) == (CASES.date(60), CASES.date(87))


def test_its_record_is_that_of_real_forecasts_from_the_files_past():
    record = forecast(CASES, weeks=1).record
    totals = RISING.reshape(-1, 7).sum(axis=1)
    medians = [
        forecast(CASES, last=CASES.date(7 * n - 1)).weeks[0].quantiles[0.5] for n in range(4, 12)
    ]
    assert record.overall.forecasts == 8
    assert record.overall.flat_miss == pytest.approx(np.abs(np.diff(np.log1p(totals[3:]))).mean())
    misses = np.abs(np.log1p(medians) - np.log1p(totals[4:]))
    assert record.overall.miss == pytest.approx(misses.mean(), abs=0.02)
    assert "better than a flat line" in record_sentence(record)


def test_its_record_owns_up_to_losing_to_a_flat_line():
    zigzag = as_cases(np.repeat([1000, 1000, 3000, 3000] * 3, 7))
    assert "worse than a flat line" in record_sentence(forecast(zigzag, weeks=1).record)


def test_imported_cases_in_quarantine_start_no_outbreak():
    result = forecast(as_cases([0] * 70, imported=[6] * 70))
    assert result.weeks[-1].quantiles[0.5] == pytest.approx(42, rel=0.25)
    assert np.median(weekly(simulate(result.scenario))[:, -1]) == pytest.approx(42, rel=0.25)


def test_it_says_where_growth_would_lead_if_it_did_not_fade():
    doubling = as_cases(100 * 2 ** (np.arange(56) / 14))
    result = forecast(doubling)
    lasting = 4 * doubling.total[-7:].sum()
    assert result.weeks[-1].quantiles[0.5] < lasting / 2
    assert result.fading in result.notes
    percent, cases = re.findall(r"of (\d+)% went on.* about ([\d,]+)", result.fading)[0]
    assert int(percent) == pytest.approx(100 * (2**0.5 - 1), abs=1)
    assert int(cases.replace(",", "")) == pytest.approx(lasting, rel=0.04)
    assert forecast(as_cases([100] * 56)).fading == ""
    assert forecast(as_cases([0] * 56, imported=[4] * 49 + [3] * 7)).fading == ""


def test_a_week_that_was_filled_in_is_never_called_reported():
    result = forecast(as_cases([300] * 51 + [0] * 5))
    assert forecast_sentence(result).startswith(
        "Last week had an estimated 2,100 cases (the file has 600)"
    )
    observed = result.scenario.observed
    assert (observed.start, observed.counts) == (result.cases.date(28), (2100,) * 3)


def test_todays_r_is_the_same_with_a_population_as_without():
    small, unlimited = (forecast(CASES, population=n) for n in (8 * int(RISING.sum()), None))
    assert small.r_today == pytest.approx(unlimited.r_today, abs=0.005)


def test_reports_that_stop_are_not_taken_for_elimination():
    result = forecast(as_cases([*RISING, *[0] * 200]))
    assert result.weeks[0].start == CASES.date(84)
    assert "Reports seem to stop on 2021-05-23" in result.notes[1]


def test_hub_output_follows_the_hubverse_format():
    """hubDocs, "Model output" and "Defining modeling tasks": task columns, then these three."""
    result = forecast(CASES.replace(location="=A1"))
    rows = list(csv.DictReader(io.StringIO(result.hub_csv())))
    *tasks, kind, level, value = rows[0]
    assert (kind, level, value) == ("output_type", "output_type_id", "value")
    assert set(tasks) == {"origin_date", "target", "horizon", "location", "target_end_date"}
    assert (
        len({tuple(row[name] for name in [*tasks, level]) for row in rows}) == len(rows) == 4 * 23
    )
    for row in rows:
        origin, end = (dt.date.fromisoformat(row[n]) for n in ("origin_date", "target_end_date"))
        assert end == origin + dt.timedelta(7 * int(row["horizon"]))
        assert (row[kind], row["location"]) == ("quantile", "'=A1")
        assert int(row[value]) == result.weeks[int(row["horizon"]) - 1].quantiles[float(row[level])]


@pytest.mark.parametrize(
    ("cases", "options", "words"),
    [
        (as_cases([5] * 6), {}, "needs 7 days of counts, but has 6"),
        (as_cases([0] * 30), {}, "no cases up to"),
        (as_cases([0] * 30, deaths=[1] * 30), {}, "deaths but no cases"),
        (as_cases([50] * 30), {"population": 900}, "population must be at least the 1,500 cases"),
        (CASES, {"weeks": 5}, "weeks must be a whole number from 1 to 4"),
        (CASES, {"last": "2030-01-01"}, "last must be within the file"),
    ],
)
def test_what_cannot_be_forecast_is_explained(cases, options, words):
    with pytest.raises(InputError, match=words):
        forecast(cases, **options)


@settings(max_examples=30)
@given(
    st.lists(
        st.one_of(st.just(0), st.integers(0, 50), st.integers(0, 2 * 10**9)),
        max_size=30,
        min_size=1,
    )
)
def test_any_counts_give_ordered_quantiles_and_a_scenario_or_a_reason(daily):
    try:
        result = forecast(as_cases(daily))
        for week in result.weeks:
            assert week.quantiles[0.01] >= 0
            assert list(week.quantiles.values()) == sorted(week.quantiles.values())
        assert len(to_token(result.scenario)) < 2000
    except InputError as error:
        assert "forecast" in str(error) or "population" in error.fields  # noqa: PT017


@pytest.fixture(scope="module")
def continued():
    return from_token(to_token(forecast(CASES).scenario))


def test_the_simulator_starts_at_the_data_and_agrees_with_the_forecast(continued):
    ensemble = simulate(continued)
    assert continued.start == CASES.date(84)
    assert continued.observed.counts[-1] == RISING[-7:].sum()
    low, median, high = np.quantile(weekly(ensemble), [0.05, 0.5, 0.95], axis=0)
    expected = [week.quantiles[0.5] for week in forecast(CASES).weeks]
    assert median[:2] == pytest.approx(expected[:2], rel=0.1)
    assert list(high / low) == sorted(high / low)
    assert high[0] / low[0] < 2 < 5 < high[3] / low[3]


def test_a_lockdown_cuts_infections_at_once_and_reports_later(continued):
    before, after = (simulate(each) for each in (continued, continued.with_lockdown(28)))
    reports, infections = (
        np.median(weekly(after, name), axis=0) / np.median(weekly(before, name), axis=0)
        for name in ("reported", "infections")
    )
    assert infections[0] < 0.4 < 0.9 < reports[0]
    assert reports[3] < 0.1
    assert "With 28 days of lockdown" in finding_against(before.scenario, after.scenario).headline


def test_finding_fewer_cases_is_not_shown_as_a_success(continued):
    found = finding_against(continued, continued.replace(detection=0.2))
    assert "more infections, though" in found.change


def test_nothing_in_it_is_silently_new_zealands(continued):
    fields, summary = continued.to_dict(), summarise(continued)
    assert (fields["population"], fields["hospital_capacity"]) == (None, None)
    assert "Elsewhere" in context([continued])
    assert "chance" not in headline(continued, summary)
    assert "No population was given" in outlook(continued, summary)
    assert forecast(CASES.replace(population=900_000)).scenario.population == 900_000
    with pytest.raises(InputError, match="population must be at least"):
        _ = forecast(CASES, population=2 * int(RISING.sum())).scenario
