"""Forecasts for the European hub's origins, and estimates from files with quirks of reporting."""

import datetime as dt
import io
import json

import pandas as pd
import pytest

from simulator import estimate_r, read_cases
from simulator.cases import CaseFile, ReadOptions
from simulator.forecasting.flusight import submission
from tests.support.hub import scored, summary, weekly_scored


def test_the_forecast_and_the_simulator_meet_their_targets(reference_data):
    scores = scored(reference_data / "forecasts", runs=100)
    ours = summary(scores, "forecast")
    assert len(scores) == 916
    assert ours["log WIS"] <= 0.53
    assert ours["WIS"] <= 0.73
    assert 0.45 <= ours["in 50%"] <= 0.55
    assert 0.85 <= ours["in 90%"] <= 0.93
    assert ours["in 90%, worst week"] >= 0.8
    assert summary(scores, "simulator")["in 90%, worst week"] >= 0.8


def test_influenza_meets_its_targets(reference_data):
    scores = weekly_scored(reference_data, ["flu"])
    ours = summary(scores, "forecast")
    assert len(scores) == 1404
    assert ours["WIS"] <= 0.75
    assert ours["log WIS"] <= 0.70
    assert 0.85 <= ours["in 90%"] <= 0.96


def test_flusights_own_rules_accept_a_submission(reference_data):
    rules = json.loads((reference_data / "forecasts-weekly/flusight-tasks.json").read_text())
    [task] = (
        each
        for each in rules["rounds"][0]["model_tasks"]
        if each["task_ids"]["target"]["optional"] == ["wk inc flu hosp"]
    )
    counts = (reference_data / "forecasts-weekly/series.csv").read_text().replace("flu-", "")
    file = CaseFile(counts.encode())
    places = [file.read(ReadOptions(location=code)).cases for code in ("01", "06")]
    text = submission(places, 4, dt.date(2024, 1, 3), None).csv
    table = pd.read_csv(io.StringIO(text), dtype={"location": str})
    assert set(table) == {*task["task_ids"], "output_type", "output_type_id", "value"}
    for column, allowed in task["task_ids"].items():
        assert set(table[column]) <= set(allowed["optional"])
    for _, quantiles in table.groupby(["location", "horizon"]):
        required = task["output_type"]["quantile"]["output_type_id"]["required"]
        assert quantiles.output_type_id.tolist() == required
        assert quantiles.value.is_monotonic_increasing


@pytest.mark.parametrize("method", ["growth", "renewal", "smooth"])
@pytest.mark.parametrize(
    ("name", "true"),
    [
        ("backlog-day", 1),
        ("daily-turns-weekly", 1),
        ("downward-revision", 1),
        ("incomplete-last-days", 1.16),
        ("missing-days", 1),
        ("weekend-zeros", 1),
    ],
)
def test_quirks_of_reporting_leave_r_alone(reference_data, name, true, method):
    cases = read_cases(reference_data / f"hard-files/estimate-{name}.csv").cases
    values = estimate_r(cases, method).frame()["R"].dropna()
    assert [values.min(), values.max()] == pytest.approx([true, true], abs=0.05)
