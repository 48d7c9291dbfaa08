import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import InputError
from simulator.cases import Cases, NeedsAnswerError
from tests.simulator.cases.samples import answers, day, read, says, series


@pytest.mark.parametrize(
    ("heading", "cells", "local", "imported", "deaths"),
    [
        ("New cases", [1, 3], (1, 3), (0, 0), None),
        ("Cases per day", [1, 3], (1, 3), (0, 0), None),
        ("total_cases", [1, 3], (1, 2), (0, 0), None),
        ("cumCases,cumDeaths", ["1,0", "3,1"], (1, 2), (0, 0), (0, 1)),
        ("cases,cases to date", ["1,1", "3,4"], (1, 3), (0, 0), None),
        ("new_cases_smoothed,new_cases", ["7,1", "8,3"], (1, 3), (0, 0), None),
        ("local,imported,total", ["5,1,6", "2,3,5"], (5, 2), (1, 3), None),
        ("cases,imported", ["5,1", "2,2"], (4, 0), (1, 2), None),
        ("confirmed,probable", ["5,1", "2,2"], (6, 4), (0, 0), None),
        ("in hospital,new deaths", ["9,1", "8,0"], (0, 0), (0, 0), (1, 0)),
        ("new cases,new deaths", ["1,", "3,"], (1, 3), (0, 0), None),
    ],
)
def test_columns_are_recognised_by_meaning(heading, cells, local, imported, deaths):
    cases = read(series(heading, cells)).cases
    assert (cases.local, cases.imported, cases.deaths) == (local, imported, deaths)


def test_counts_that_never_fall_need_an_answer():
    file = series("cases", [1, 2, 4, 8])
    with pytest.raises(NeedsAnswerError, match="--counts cumulative") as stopped:
        read(file)
    assert answers(stopped.value) == {"counts": None}
    assert read(file, counts="daily").cases.local == (1, 2, 4, 8)
    reading = read(file, counts="cumulative")
    assert (reading.cases.local, answers(reading)) == ((1, 1, 2, 4), {"counts": "cumulative"})


def test_one_revision_does_not_make_totals_look_daily():
    with pytest.raises(NeedsAnswerError):
        read(series("cases", [1, 20, 50, 49, 80]))


def test_a_revision_comes_off_the_latest_days():
    reading = read(series("cumulative cases", [2, 10, 12, 9, 15]))
    assert reading.cases.local == (2, 7, 0, 0, 6)
    assert says(reading, "1 downward revision (3 in all)")


@given(st.lists(st.integers(0, 10_000), min_size=1, max_size=30))
def test_revisions_keep_the_total_and_can_be_undone(totals):
    cases = read(series("cumulative deaths", [0, *totals])).cases
    assert sum(cases.deaths) == totals[-1]
    assert cases.as_published("deaths").tolist() == np.diff([0, 0, *totals]).tolist()
    assert Cases.model_validate_json(cases.to_json()) == Cases.parse(cases.to_dict()) == cases


def test_a_backlog_is_not_put_on_the_first_day():
    reading = read(series("cumulative cases", [500, 520, 550]))
    assert (reading.cases.start, reading.cases.local) == (day(1), (20, 30))
    assert says(reading, "Left out the 500")


def test_untidy_rows_are_accounted_for():
    reading = read(
        "date,new cases\n2020-03-19,4\n\n2020-03-16,1\n2020-03-17,oops\n2002-03-18,9\n"
        "2020-03-20,2\n2020-03-20,2\nsoon,3\nTotal,21\n"
    )
    assert (reading.cases.start, reading.cases.local) == (day(0), (1, 0, 0, 4, 2))
    for words in (
        "1 blank row",
        "no whole number (row 5)",
        "2002-03-18 is wrong (row 6)",
        "as a later one (row 7)",
        "cannot be read (row 9)",
        "with totals (row 10)",
        "Took 2 days with no count",
    ):
        assert says(reading, words), words


def test_a_blank_among_other_counts_is_noted():
    assert says(read(series("local,imported", ["9,1", ",2", "1,0"])), "no count in row 3")


def test_age_groups_are_added_without_their_total():
    rows = [f"{day(0)},{age},{n}" for age, n in [("0-49", 2), ("50+", 3), ("All ages", 5)]]
    assert read("\n".join(["date,age group,new cases", *rows])).cases.local == (5,)


@pytest.mark.parametrize(
    ("heading", "answer", "start"),
    [("Week ending", None, -6), ("Week starting", None, 0), ("date", None, 0), ("date", "end", -6)],
)
def test_weeks_are_spread_over_their_days(heading, answer, start):
    reading = read(series("new cases", [7, 70, 21], 7, heading), week_dates=answer)
    assert (reading.cases.start, reading.cases.days_each) == (day(start), 7)
    assert np.reshape(reading.cases.local, (3, 7)).sum(axis=1).tolist() == [7, 70, 21]
    assert answers(reading) == {"week_dates": "end" if start else "start"}


@pytest.mark.parametrize("between", ["", 0])
def test_a_count_every_seventh_day_is_weekly(between):
    counts = [cell for week in (14, 70, 21) for cell in [*[between] * 6, week]]
    cases = read(series("New_cases", counts)).cases
    assert (cases.days_each, sum(cases.local), cases.days) == (7, 105, 21)
    assert cases.start == day(0)


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (series("in hospital", [3, 4, 2]), "no column of cases or deaths"),
        (series("new cases", [1.5, 2.25, 3.75]), "whole numbers"),
        (series("new cases", [1, 2, 3], step=30), "what days each count covers"),
        (series("new cases", ["1,234", 5]), "more cells than headings in row 2"),
        (series("cumulative cases", [500]), "one date"),
        (
            f"date,status,count\n{day(0)},confirmed,9\n{day(0)},recovered,2",
            "--where status=confirmed",
        ),
    ],
)
def test_what_would_be_misread_is_refused(file, cause):
    with pytest.raises(InputError, match=cause):
        read(file)


@pytest.mark.parametrize(
    "fields",
    [
        {"imported": [0]},
        {"deaths": [0, 0, 0]},
        {"revisions": {"local": {"2": 1}}},
        {"revisions": {"local": {"-1": 1}}},
        {"revisions": {"local": {"first": 1}}},
        {"revisions": {"cats": {"0": 1}}},
        {"revisions": {"deaths": {"0": 1}}},
    ],
)
def test_cases_from_a_browser_must_hang_together(fields):
    with pytest.raises(InputError, match=next(iter(fields))):
        Cases.parse({"start": "2020-03-01", "local": [1, 2], "imported": [0, 0]} | fields)
