import datetime as dt
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import Scenario, preset, simulate
from simulator.figures import timelines
from simulator.figures.fan import TITLES, Baseline, FanChart
from simulator.figures.overlay import OverlayChart
from simulator.figures.result import Result
from simulator.figures.style import ZERO_ON_LOG_AXIS, Calendar, date_axis
from simulator.figures.theme import fill_figure
from tests.support.scenarios import scenarios, with_rough_chances

NEW_ZEALAND = simulate(
    preset().replace(intensive_care={}, focus="totals")
)  # Its runs all count alike.


def chart(ensemble, series, **switches):
    result = Result.of(ensemble)
    return FanChart(ensemble.scenario, series, result.fans[series], result.spans, **switches)


def traces(figure):
    return {trace["name"]: trace for trace in figure["data"]}


@pytest.mark.parametrize("series", TITLES)
@pytest.mark.parametrize("log", [False, True])
def test_plotly_accepts_the_figure(series, log):
    figure = go.Figure(fill_figure(chart(NEW_ZEALAND, series, log=log, mean=True).figure()))
    assert [trace.name for trace in figure.data][1:6] == [
        "90% of futures", "50% of futures", "Futures", "Median", "Mean",
    ]  # fmt: skip


def test_fifty_futures_are_one_trace_with_the_engines_values():
    futures = traces(chart(NEW_ZEALAND, "hospital").figure())["Futures"]
    points = np.array([futures["x"], futures["y"]], float)
    paths = np.split(points, np.flatnonzero(np.isnan(points[0]))[:-1] + 1, axis=1)
    drawn = [np.interp(range(159), *path[:, :-1]) for path in paths]
    top = chart(NEW_ZEALAND, "hospital").top
    np.testing.assert_array_equal(*np.minimum([drawn, NEW_ZEALAND.series["hospital"]], top))


def test_bands_and_observed_cases():
    drawn = traces(chart(NEW_ZEALAND, "reported").figure())
    for name, quantiles in {"90% of futures": (0.05, 0.95), "50% of futures": (0.25, 0.75)}.items():
        low, high = np.quantile(NEW_ZEALAND.series["reported"], quantiles, axis=0)
        assert drawn[name]["y"] == pytest.approx([*low, *high[::-1]])
    assert drawn["Really reported"]["x"][:2] == [3, 10]
    assert 7 * sum(drawn["Really reported"]["y"]) == pytest.approx(1504, abs=0.5)


def test_the_log_axis_keeps_zeros_and_their_tooltips():
    figure = chart(NEW_ZEALAND, "reported", log=True).figure()
    median, axis = traces(figure)["Median"], figure["layout"]["yaxis"]
    assert median["y"][-1] == ZERO_ON_LOG_AXIS == axis["tickvals"][0]
    assert axis["ticktext"][0] == "0"
    assert "31 Jul 2020</b><br>Median 0<br>90% of futures: 0 to" in median["text"][-1]


def test_runaway_futures_do_not_flatten_the_typical_one():
    reported = chart(NEW_ZEALAND, "reported")
    peaks = NEW_ZEALAND.series["reported"].max(axis=1)
    assert reported.top < 200 < peaks.max()
    assert reported.note == f"{(peaks > reported.top).sum()} of 50 futures rise off the top"


@pytest.mark.parametrize(
    ("shift", "times", "side"),
    [(-25, 2, "top right"), (-25, 1.1, "top left"), (0, 1, "top left"), (60, 2, "top left")],
)
def test_the_medians_label_makes_way_for_an_earlier_higher_baseline(shift, times, side):
    plain = chart(simulate(Scenario(days=200, timeline=[{"level": 1}])), "hospital")
    before = Baseline(times * plain.fan.statistics["median"], first_day=shift)
    labels = traces(replace(plain, baseline=before).figure())["Labels"]
    assert labels["textposition"][labels["text"].index("Median")] == side


@pytest.mark.parametrize(("shift", "times"), [(-3, 1.05), (-5, 1.15), (-9, 1.3)])
def test_the_labels_of_two_close_early_peaks_keep_apart(shift, times):
    plain = chart(simulate(preset("your-habits")), "hospital")
    before = Baseline(times * plain.fan.statistics["median"], first_day=shift)
    both = replace(plain, baseline=before)
    labels = traces(both.figure())["Labels"]
    heights = dict(zip(labels["text"], labels["y"], strict=True))
    assert heights["Before"] - heights["Median"] > 0.25 * both.top


def test_capacity_is_drawn_when_it_is_in_the_frame():
    assert (
        traces(chart(simulate(preset("no-lockdown")), "hospital").figure())["Capacity"]["y"]
        == [2100] * 2
    )
    assert (
        "↑ Capacity, 2,100 beds"
        in traces(chart(NEW_ZEALAND, "hospital").figure())["Labels"]["text"][1]
    )


@with_rough_chances
@given(scenarios, st.sampled_from(list(TITLES)), st.booleans())
def test_any_scenario_draws(scenario, series, log):
    figure = fill_figure(
        chart(simulate(scenario.replace(intensive_care={})), series, log=log, mean=True).figure()
    )
    bottom, top = figure["layout"]["yaxis"]["range"]
    assert bottom < top
    assert max(traces(figure)["Median"]["y"]) <= (10**top if log else top)


@given(st.integers(1, 1095) | st.integers(1, 110_000), st.integers(1, 28))
def test_the_date_axis_has_a_readable_number_of_ticks(days, day):
    assert 1 <= len(date_axis(Calendar(dt.date(2020, 1, day), days))["tickvals"]) <= 7


def test_a_comparison_lines_scenarios_up_by_date_and_keeps_their_names_as_text():
    later = simulate(Scenario(title="<b>Later</b>", start="2020-03-10", days=200, focus="totals"))
    overlay = OverlayChart([chart(NEW_ZEALAND, "reported"), chart(later, "reported")])
    line = traces(overlay.figure())["B"]
    assert (line["x0"], line["y"]) == (15, np.median(later.series["reported"], axis=0).tolist())
    assert overlay.table().rows[-1][:2] == ["25 Sep 2020", ""]

    strips = timelines.figure(
        [preset(), later.scenario], [preset().spans(), later.scenario.spans()]
    )
    assert "&lt;b&gt;Later" in "".join(go.Figure(fill_figure(strips)).data[-1].text)
