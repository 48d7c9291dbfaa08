"""The published figures, through `take-control validate` and its record."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from components.pages.about.page import RECORDED_VALIDATION
from simulator import MODEL_VERSION, Scenario, preset, simulate, with_r
from simulator.cases import ReadOptions, open_case_file
from simulator.network import published
from simulator.parallel.tasks import in_process
from simulator.presets import new_zealand
from simulator.reproduction.estimates import growth_window
from simulator.reproduction.review import FROM_DEATHS, PUBLISHED, recompute
from simulator.reproduction.theory import trend
from simulator.validation import branching, immunity, with_data
from tests.reference import record
from tests.support.command import as_json, take_control

KNOWN_MISSES = {
    "branching": [
        "R with good tracing (ours: 90% in a day, perfect isolation)",
        "Scenario G: chance of elimination, as Level 4 ends",
        "Scenario G: chance of elimination, by 30 September",
        "Peak in hospital, 2020",
        "Fall in GDP in the June 2020 quarter, from the Reserve Bank's table",
    ],
    "immunity": [
        "R0 from 1.5 to 15, with immunity or either vaccine, at the speed of COVID-19 (Omicron)",
        "Chance of an epidemic from five seeds",
        "Our own measles, 85% vaccinated, no isolation: chance of an outbreak",
        "40% traced, with quarantine: chance of an outbreak",
    ],
    "data": [
        "Fitted R: Generation time scale 9.0",
        "Fitted R: Report after 4.7 days",
        "Fitted R: Subclinical 20% as infectious",
        "Fitted R: Isolated 30% as infectious",
        "Fitted R: 50% detected",
        "R and its limits: New York, early cases",
    ],
}


@pytest.mark.parametrize("part", KNOWN_MISSES)
def test_only_the_known_figures_miss_and_the_record_is_current(part, request):
    if part == "data":
        checks = list(with_data.checks(request.getfixturevalue("reference_data"), in_process))
    else:
        checks = list({"branching": branching, "immunity": immunity}[part].checks(in_process))
    assert [check.what for check in checks if check.verdict != "agrees"] == KNOWN_MISSES[part]
    assert set(checks) <= set(record.recorded()), "run `make validation`"


def test_five_seeds_miss_because_superspreading_rounds_the_chance_for_one():
    """With k = 1 it has a closed form: 0.9 - 1 / 1.35 for each seed."""
    one = 0.9 - 1 / 1.35
    [ours] = [c.ours for c in record.recorded() if c.what.endswith("from five seeds")]
    assert float(ours) == pytest.approx(1 - (1 - one) ** 5, abs=1e-4)
    assert 1 - (1 - round(one, 3)) ** 5 == pytest.approx(0.5792928, abs=1e-7)


def test_the_docs_show_the_record():
    assert f'"model_version": {MODEL_VERSION},' in RECORDED_VALIDATION.read_text()
    assert record.PAGE.read_text(encoding="utf-8") == record.page(), "run `make validation`"


def test_checks_that_lack_data_say_so(tmp_path):
    command = ["validate", "--only", "data", "--data", tmp_path, "--workers", 1]
    assert {check["verdict"] for check in as_json(*command)["checks"]} == {"no data"}
    assert "0 agree, 0 miss, 7 lacked data" in take_control(*command).out


def test_harveys_table_1_holds_on_a_smaller_population(experiment):
    cells = published.prepare_cells(experiment.replace(runs=400))
    assert len(cells) == 14
    misses = [(c.scenario, c.figure) for c in cells if not c.paper[0] <= c.ours <= c.paper[2]]
    assert misses == []


def test_plank_figure_8_overruns_the_hospitals_and_burns_out():
    scenario = preset("plank-long-term")
    summary = simulate(scenario).summary
    assert summary.hospital_peak.low > scenario.hospital_capacity
    assert 0.0088 < summary.deaths.median / summary.infections.median < 0.0165
    assert summary.final_daily_cases < 1
    assert (summary.outcome, summary.elimination_probability) == ("outbreak", 0)


def test_the_review_is_recomputed_from_jhus_own_file(reference_data):
    file = open_case_file(reference_data / "uploads/time_series_covid19_confirmed_global.csv")
    printed = {
        place.name: pytest.approx((place.early_r, place.late_r), abs=0.01) for place in PUBLISHED
    }
    del printed["New York"]  # The global file has the United States only as a whole.
    assert recompute(file, ReadOptions()) == printed


def test_elimination_takes_a_line_list(reference_data):
    line_list = reference_data / "cases/nz_linelist_2020-06-08.csv"
    seeded, built_in = (
        as_json("elimination", *cases, "--runs", 300, "--workers", 1)
        for cases in (["--cases", line_list], [])
    )
    assert seeded["realisations"][0] == 300
    assert seeded["probability"][0] < built_in["probability"][0]


def test_built_in_weeks_are_the_ministrys(reference_data):
    daily = pd.read_csv(
        reference_data / "cases/nz_daily_first_outbreak_2020.csv", parse_dates=["date"]
    )
    weekly = daily.resample("W-SUN", on="date").sum()[:13]
    assert weekly.index[0].date() == new_zealand.FIRST_MONDAY + dt.timedelta(6)
    assert tuple(weekly["local"]) == new_zealand.WEEKLY_LOCAL
    assert tuple(weekly["imported"]) == new_zealand.WEEKLY_IMPORTED


def test_the_reviews_r_from_deaths_is_as_printed(reference_data):
    printed = pd.read_csv(reference_data / "cases/international_reff_expected.csv")
    by_place = printed[printed["series"] == "deaths"].pivot(
        index="location", columns="phase", values="R"
    )
    assert {name: (early, late) for name, early, late in by_place.itertuples()} == FROM_DEATHS


def test_new_york_matches_without_15_march(reference_data):
    file = open_case_file(reference_data / "cases/jhu_25_locations_2020-04-17.csv")
    cases = file.read(ReadOptions(location="New York")).cases
    local = list(cases.local)
    local[cases.day(dt.date(2020, 3, 15))] = 0
    window = growth_window(cases.replace(local=local), "cases", cases.day(dt.date(2020, 3, 8)))
    assert (window.r, window.low, window.high) == pytest.approx((5.35, 3.03, 8.89), abs=0.01)


def test_the_fits_sensitivity_misses_by_its_starting_point_or_as_growth_requires():
    def pair(text):
        return np.array(text.split(", "), float)

    fitted = {c.what: c for c in record.recorded() if c.what.startswith("Fitted R")}
    default = [fitted.pop(f"Fitted R {when} Level 4") for when in ("before", "during")]
    ours, theirs = (
        np.array([getattr(c, whose) for c in default], float) for whose in ("ours", "published")
    )
    longer = fitted.pop("Fitted R: Generation time scale 9.0")
    for check in fitted.values():
        moves = pair(check.ours) - ours, pair(check.published) - theirs
        assert (abs(moves[0] - moves[1]) <= (0.25, 0.08)).all(), check.what

    def growth(scenario, r):
        return trend(with_r(scenario, 1, r), 1).growth_rate

    slow = Scenario(generation_time={"scale": 9.0})
    assert growth(slow, pair(longer.ours)[0]) == pytest.approx(
        growth(Scenario(), ours[0]), rel=0.15
    )
    assert growth(slow, pair(longer.published)[0]) < 0.6 * growth(Scenario(), theirs[0])
