import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import Cases, InputError, Scenario, estimate_r, r_eff, read_cases, simulate
from simulator.cases import spread_over_days
from simulator.presets import new_zealand
from simulator.reproduction.growth import r_from_growth


def cases(local, **fields):
    return Cases(
        **{"start": "2020-03-01", "local": list(map(int, local)), "imported": [0] * len(local)}
        | fields
    )


def test_r_from_growth_has_its_known_values():
    assert r_from_growth(0) == pytest.approx(1)
    assert r_from_growth(0.183) == pytest.approx(2.37, abs=0.005)


@pytest.mark.parametrize("method", ["growth", "renewal"])
@pytest.mark.parametrize("weekly", [False, True])
def test_both_methods_recover_the_r_of_a_large_simulated_epidemic(method, weekly):
    scenario = Scenario(
        days=84, runs=1, timeline=[{"level": 2}], transmission={2: 0.5}, isolated_infectiousness=1,
        population=2 * 10**9, seeding={"infections": 100_000},
    )  # fmt: skip
    daily = simulate(scenario).series["reported"][0]
    read = (
        cases(spread_over_days(daily.reshape(-1, 7).sum(axis=1).tolist()), days_each=7)
        if weekly
        else cases(daily)
    )
    window = estimate_r(read, method).windows[-2]
    assert window.r == pytest.approx(r_eff(scenario, 0.5), abs=0.01)
    assert window.to_dict()["doubling_days"] == pytest.approx(15.3, abs=0.5)


def test_growth_starts_at_the_hundredth_case():
    assert str(estimate_r(cases([30] * 20)).windows[0].start) == "2020-03-04"
    never = estimate_r(cases([4] * 20))
    assert {window.r for window in never.windows} == {None}
    assert "needs 100 cases" in never.notes[0]


@pytest.mark.parametrize("method", ["growth", "renewal"])
def test_when_cases_run_out_r_is_unknown_not_high(method):
    estimates = estimate_r(
        cases([1, 2, 4, 8, 16, 30, 40, 40, 30, 20, 10, 5, 2, 1] + [0] * 40), method
    )
    assert estimates.frame()["R"][-25:].isna().all()
    assert estimates.frame()["R"].dropna().iloc[-1] < 1
    assert "Too few cases" in estimates.notes[-1]


def test_imported_cases_are_not_taken_for_spread():
    arrivals = estimate_r(cases([1] * 30, imported=[20] * 30), "renewal").windows[-1]
    assert arrivals.r == pytest.approx((1 + 7) / (0.2 + 7 * 21), rel=1e-4)


def test_a_file_that_starts_mid_outbreak_does_not_start_with_a_huge_r():
    assert estimate_r(cases([200] * 40), "renewal").frame()["R"].max() == pytest.approx(1, abs=0.01)


def test_a_missing_series_is_named():
    with pytest.raises(InputError, match="no column of deaths"):
        estimate_r(new_zealand.CASES, series="deaths")


@given(
    st.lists(st.integers(0, 30) | st.integers(0, 10**9), min_size=1, max_size=30),
    st.sampled_from(["growth", "renewal"]),
)
def test_every_estimate_is_finite_and_inside_its_interval(daily, method):
    for window in estimate_r(cases(daily), method).windows:
        assert window.r is None or 0 <= window.low <= window.r <= window.high < np.inf


@pytest.mark.parametrize("series", ["cases", "deaths"])
def test_what_a_cumulative_file_opens_with_shows_that_the_outbreak_is_under_way(tmp_path, series):
    rows = [f"2020-04-{day:02},{5000 + 3 * day}" for day in range(1, 29)]
    file = tmp_path / "totals.csv"
    file.write_text("\n".join([f"date,cumulative {series}", *rows]))
    steady = read_cases(file).cases
    first = estimate_r(steady, "growth", series).windows[0]
    assert (first.start, first.r) == (steady.start, pytest.approx(1))
    renewal = [each.r for each in estimate_r(steady, "renewal", series).windows if each.r]
    assert max(renewal) < 1.1


def test_weekly_counts_on_a_line_still_leave_room_for_chance():
    weeks = np.array([400, 200, 100, 50])
    [window] = estimate_r(cases(spread_over_days(weeks.tolist()), days_each=7)).windows
    drawn = np.log(np.random.default_rng(1).poisson(weeks, (4000, 4)))
    slopes = np.polyfit(7 * np.arange(4), drawn.T, 1)[0]
    expected = [r_from_growth(each) for each in np.quantile(slopes, [0.05, 0.95])]
    assert [window.low, window.high] == pytest.approx(expected, abs=0.005)
