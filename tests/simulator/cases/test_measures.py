"""What a surveillance file's numbers are: counts or rates, final or not, and of which edition."""

import datetime as dt

import pytest

from simulator import InputError
from tests.simulator.cases.samples import (
    A,
    B,
    C,
    asked,
    columns,
    day,
    read,
    says,
    series,
    stacked,
    total,
)
from tests.simulator.cases.test_periods import weeks_of


@pytest.mark.parametrize(
    ("heading", "final", "marked"),
    [
        ("provisional", "", "*"),
        ("incomplete", "", "yes"),
        ("incomplete", "-", "90"),
        ("dataComplete", "TRUE", "FALSE"),
        ("note", "", "Provisional"),
    ],
)
@pytest.mark.parametrize("weeks", [10, 200])
def test_marks_of_incomplete_counts(heading, final, marked, weeks):
    cells = [f"{A[n % 6]},{marked if n >= weeks - 2 else final}" for n in range(weeks)]
    assert read(series(f"cases,{heading}", cells, 7)).cases.incomplete_from == 7 * (weeks - 2)


@pytest.mark.parametrize(
    "file",
    [
        columns("incidence", [f"{n}.125" for n in A]),
        stacked("indicator,value", {"ILI rate per 100000": A}),
        stacked("age,ILI", {age: [n + 0.25 for n in A] for age in ("0-4", "5-17", "18+")}),
    ],
)
def test_rates_are_refused(file):
    with pytest.raises(InputError, match="rates"):
        read(file)


@pytest.mark.parametrize("rates", [B, [n + 0.5 for n in B]])
def test_cases_are_preferred_to_an_incidence(rates):
    assert total(columns("incidence,number_cases", rates, A)) == A


def test_withheld_counts_do_not_stop_the_rest():
    reading = read(columns("cases", [12, "<5", "<5", "<5", 9, 7]))
    assert reading.cases.total.sum() == 28
    assert says(reading, "withholds 3 small counts")


def test_the_latest_edition_of_each_count_is_read():
    file = stacked("as_of,cases", {day(8): B, day(15): A}) + f"\n{day(6)},{day(8)},5"
    assert total(file) == [*A, 5]


def test_editions_with_unknown_columns_are_not_a_line_list():
    rows = [f"{day(n)},{day(d)},{A[n]},{B[n]},{C[n]}" for d in (8, 15) for n in range(6)]
    file = "\n".join(["date,issue,flu_tests,rsv_positive_tests,adv_tests", *rows])
    assert total(file, cases_column=asked(file).choices[0]) == B


@pytest.mark.parametrize("again", [dt.date(2024, 1, 1), dt.date(2024, 9, 30)])
def test_a_running_total_may_start_again_each_year_or_season(again):
    new = A * 5
    rows = [
        f"{again + dt.timedelta(7 * (n - 24))},{sum(new[24 if n >= 24 else 0 : n + 1])}"
        for n in range(30)
    ]
    file = "\n".join(["week_start,cumulative cases", *rows])
    assert weeks_of(file)[1][-29:] == new[1:]


def test_a_total_beside_a_week_may_be_that_of_the_week():
    file = "week,total_cases\n" + "".join(f"2024-W{n + 10},{20 * n + 15}\n" for n in range(6))
    assert asked(file).option == "counts"


def test_probable_cases_that_may_hold_the_confirmed_are_a_question():
    file = columns("probable cases,confirmed cases", [3 * n for n in A], A)
    assert total(file, cases_column=asked(file).choices[0]) == A


def test_a_running_total_of_imports_is_not_taken_from_new_cases():
    file = columns("cases,travel_related_cases", A, [20, 22, 25, 25, 29, 30])
    question = asked(file)
    assert total(file, **{question.option: question.choices[0]}) == A


def test_diseases_are_not_added_up_with_the_ages():
    groups = {f"{age},illness {chr(97 + n)}": A for age in ("0-17", "18+") for n in range(13)}
    file = stacked("age,disease,cases", groups)
    assert total(file, where=asked(file).choices[0]) == [2 * n for n in A]


def test_one_age_group_does_not_excuse_a_repeated_row():
    assert total(stacked("age,cases", {"0-130": A}) + f"\n{day(0)},0-130,{A[0]}") == A


def test_a_subtype_is_a_label_and_not_a_date():
    file = stacked("subtype,cases", {"A(H1N1)pdm09": A, "B": B})
    assert "subtype=B" in asked(file).choices


def test_counts_with_exponents_are_not_dates():
    rows = [f"2024,{n + 1},{A[n]:.1E}" for n in range(6)]
    assert weeks_of("\n".join(["year,week,cases", *rows]))[1] == A


def test_the_current_week_is_the_count_beside_its_week_number():
    rows = [f"2024,{n + 1},{A[n]},{sum(A[: n + 1])}" for n in range(6)]
    file = "\n".join(["MMWR Year,MMWR Week,Current week,Cumulative YTD Current Year", *rows])
    assert weeks_of(file) == (dt.date(2023, 12, 31), A)
