"""Counts by numbered weeks, months and ranges, each written as some agency writes them."""

import datetime as dt
import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError, estimate_r, fit, forecast
from simulator.cases import NeedsAnswerError
from simulator.reporting.reports import Reports
from tests.simulator.cases.samples import day, read, says

WEEK = dt.timedelta(7)


def numbered(start):
    """A week's year and number. In both calendars it belongs to the year of its fourth day."""
    middle = start + dt.timedelta(3)
    return middle.year, (middle.timetuple().tm_yday - 1) // 7 + 1


def last_day(start):
    return start + dt.timedelta(6)


LAYOUTS = {
    "year and week": ("year,week", lambda start: "{},{}".format(*numbered(start)), True),
    "code": ("week", lambda start: "{}-W{:02}".format(*numbered(start)), True),
    "six digits": ("epiweek", lambda start: "{}{:02}".format(*numbered(start)), True),
    "start and end": ("week_start,week_end", lambda start: f"{start},{last_day(start)}", False),
    "range": ("period", lambda start: f"{start}/{last_day(start)}", False),
    "date and number": (
        "date,year,week",
        lambda start: "{},{},{}".format(start, *numbered(start)),
        False,
    ),
}


@settings(max_examples=120)
@given(
    layout=st.sampled_from(sorted(LAYOUTS)),
    calendar=st.sampled_from(["iso", "mmwr"]),
    weeks_on=st.integers(0, 700),
    counts=st.lists(st.integers(1, 900), min_size=6, max_size=60),
    newest_first=st.booleans(),
)
def test_weeks_keep_their_dates_and_counts_in_any_layout(
    layout, calendar, weeks_on, counts, newest_first
):
    first = dt.date(2013, 1, 7 if calendar == "iso" else 6) + weeks_on * WEEK
    headings, cells, needs_calendar = LAYOUTS[layout]
    starts = [first + n * WEEK for n in range(len(counts))]
    rows = [f"{cells(start)},{count}" for start, count in zip(starts, counts, strict=True)]
    file = "\n".join([f"{headings},new_cases", *(reversed(rows) if newest_first else rows)])
    try:
        cases = read(file, **({"weeks_are": calendar} if needs_calendar else {})).cases
    except NeedsAnswerError:
        # In some years, a Sunday ends the ISO week whose number the MMWR week that it starts has.
        if any(numbered(each) != numbered(each - dt.timedelta(6)) for each in starts[:40]):
            raise
        cases = read(file, week_dates="start").cases
    assert cases.start == first
    assert cases.total.reshape(-1, 7).sum(axis=1).tolist() == counts


@settings(max_examples=40)
@given(
    written=st.sampled_from(["%Y-%m", "%b %Y", "%Y-%m-%d"]),
    months_on=st.integers(0, 120),
    counts=st.lists(st.integers(1, 900), min_size=4, max_size=30),
)
def test_months_keep_their_dates_and_counts(written, months_on, counts):
    firsts = [
        dt.date(2010 + n // 12, n % 12 + 1, 1) for n in range(months_on, months_on + len(counts))
    ]
    rows = [f"{first:{written}},{count}" for first, count in zip(firsts, counts, strict=True)]
    cases = read("\n".join(["month,new_cases", *rows])).cases
    assert cases.start == firsts[0]
    assert cases.frame().local.resample("MS").sum().tolist() == counts


def test_week_53_settles_the_calendar():
    weeks = [(2025, 51), (2025, 52), (2025, 53), (2026, 1), (2026, 2)]
    file = "year,week,new_cases\n" + "".join(f"{year},{week},10\n" for year, week in weeks)
    cases = read(file).cases
    assert (cases.start, cases.total.sum()) == (dt.date(2025, 12, 14), 50)
    with pytest.raises(InputError, match="53"):
        read(file, weeks_are="iso")


@pytest.mark.parametrize("analysis", [estimate_r, forecast, fit])
def test_months_are_said_to_be_too_coarse(analysis):
    file = "month,new_cases\n" + "".join(f"2025-{n:02},{50 * n}\n" for n in range(1, 13))
    with pytest.raises(InputError, match="too coarse for R"):
        analysis(read(file).cases)


def test_a_total_for_the_year_is_not_added_to_its_weeks():
    rows = [f"{day(7 * n)},{day(7 * n + 6)},{20 + n % 3}" for n in range(8)]
    file = "\n".join(["start_date,end_date,new_cases", *rows, "2020-01-01,2020-12-31,900"])
    assert read(file).cases.total.sum() == 167


def test_weeks_marked_incomplete_do_not_drag_the_forecast_down():
    counts = [200, 204, 197, 203, 199, 201, 198, 202, 150, 130]
    rows = [f"{day(7 * n)},{count},{n >= 8}" for n, count in enumerate(counts)]
    reading = read("\n".join(["week_start,new_cases,incomplete", *rows]))
    assert says(reading, "as incomplete")
    assert forecast(reading.cases).weeks[0].quantiles[0.5] == pytest.approx(200, rel=0.1)


def test_the_rise_between_two_running_totals_is_kept():
    days = [0, 3, 7, 9, 14, 18, 21, 26, 28, 33, 35]
    file = "date,cumulative_cases\n" + "".join(f"{day(n)},{20 * n}\n" for n in days)
    reports = Reports.of(read(file).cases)
    assert not reports.unknown.any()
    assert reports.daily[5:] == pytest.approx(20, abs=1)


def test_a_table_of_rates_is_not_a_line_list():
    rows = [f"{day(7 * n)},{age},{n / 7:.2f}" for n in range(20) for age in ("0-4", "5-17", "65+")]
    with pytest.raises(InputError, match="rate"):
        read("\n".join(["week_ending,age group,rate", *rows]))


def test_a_range_of_dates_keeps_its_weeks_whole():
    file = "week_start,new_cases\n" + "".join(f"{day(7 * n)},{30 + n % 4}\n" for n in range(800))
    assert read(file).cases.days == 5600
    cases = read(file, first=day(10), last=day(22)).cases
    assert (cases.start, cases.end, cases.total.sum()) == (day(7), day(27), 96)


def test_choices_of_column_come_with_their_values():
    rows = [f"{day(n)},{5 + n % 3},{9 + n % 2}" for n in range(9)]
    with pytest.raises(NeedsAnswerError) as stopped:
        read("\n".join(["date,alpha,beta", *rows]))
    question = stopped.value.questions[-1]
    assert "9" in question.samples[question.choices.index("beta")]


def test_bare_day_numbers_follow_a_workbooks_1904_system():
    book = openpyxl.Workbook()
    book.epoch = dt.datetime(1904, 1, 1)
    first = (dt.date(2024, 5, 1) - book.epoch.date()).days
    for row in [["date", "new cases"], *([first + n, 3 + n % 2] for n in range(5))]:
        book.active.append(row)
    book.save(content := io.BytesIO())
    assert read(content.getvalue()).cases.start == dt.date(2024, 5, 1)


def test_a_blank_among_running_totals_that_are_added_is_not_a_fall():
    rows = [f"{day(n)},{cells}" for n, cells in enumerate(["1,2", "3,", ",5", "6,7", "8,"])]
    file = "\n".join(["date,North,South", *rows])
    cases = read(file, cases_column=["North", "South"], counts="cumulative").cases
    assert cases.total.tolist() == [3, 2, 3, 5, 2]
