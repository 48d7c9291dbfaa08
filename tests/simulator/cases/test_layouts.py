"""Files that are easy to misread. Each gives the right counts, or a question that leads to them."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.cases import NeedsAnswerError
from tests.simulator.cases.samples import (
    ALL,
    A,
    B,
    C,
    asked,
    columns,
    day,
    read,
    stacked,
    total,
    workbook,
)


@pytest.mark.parametrize(
    ("file", "options", "counts"),
    [
        (columns("cases_travel,cases_household,cases_other", A, B, C), {}, ALL),
        (columns("North,South,West,Total", A, B, C, ALL), {}, ALL),
        (columns("North,South,West,Total", A, B, C, ALL), {"location": "south"}, B),
        (columns("Cases_Mali,Cases_SierraLeone", A, B), {"location": "Sierra Leone"}, B),
        (columns("North,South", A, B).replace("date", "Region"), {"location": "South"}, B),
        (stacked("source,cases", {"overseas": A, "local": B, "unknown": C, "total": ALL}), {}, ALL),
        (stacked("sex,district_id,cases", {"f,1": A, "m,1": B, "f,2": C}), {}, ALL),
        (stacked("klasse,cases", {"9": A, "19": B, "29": C, "0": ALL}), {}, ALL),
        (
            "date of report,date of publication,cases\n"
            + "".join(f"{day(9)},{day(n)},{A[n]}\n" for n in range(6)),
            {},
            A,
        ),
        (columns("confirm", A), {}, A),
        (columns("I", A), {}, A),
        (columns("onset,death", A, B), {}, A),
        (columns("new cases,tests,recovered", A, range(41000, 41600, 100), [23456] * 6), {}, A),
        (
            stacked("Altersgruppe,Faelle_neu", {"00-59": A, "60+": B, "00+": [7, 10, 12, 9, 7, 9]}),
            {"where": "Altersgruppe=00+"},
            [7, 10, 12, 9, 7, 9],
        ),
        (stacked("edad,casos", {"0-9": A, "10-59": B, "60+": C, "0+": ALL}), {}, ALL),
        (stacked("kind,value", {"x": A, "y": B, "z": C, "lab": ALL}), {}, ALL),
        (
            stacked(
                "country,state,city,new cases",
                {"X,a,TOTAL": A, "X,b,TOTAL": B, "X,TOTAL,TOTAL": ALL},
            ),
            {"location": "X"},
            ALL,
        ),
        (
            stacked("country,state,new cases", {"X,a": A, "X,b": B, "X,c": C, "X,Whole": ALL}),
            {"location": "X"},
            ALL,
        ),
        (stacked("kod,nazwa,cases", {"PL1,Łódź": A, "PL2,Opole": B}), {"location": "opole"}, B),
        (
            stacked("continent,location,cases", {"E,a": A, "E,b": B, "E,c": C, "F,d": A}),
            {"location": "E"},
            ALL,
        ),
        (
            workbook(
                **{
                    n: [["date", "cases"], *zip(map(day, range(6)), c, strict=True)]
                    for n, c in {"North": A, "South": B}.items()
                }
            ),
            {"location": "South"},
            B,
        ),
        ("year,month,day,cases\n2020,12,31,5\n2021,1,1,2\n2021,1,2,3", {}, [5, 2, 3]),
        ("2020-03-01,5\n2020-03-02,2\n2020-03-03,3", {"cases_column": "column 2"}, [5, 2, 3]),
        (columns("new cases", [1, 3, 4, 9]), {"counts": "cumulative"}, [1, 2, 1, 5]),
        (columns("No. of cases", A), {}, A),
        (columns("People tested positive,new deaths", A, B), {}, A),
        (columns("weekly cases,new cases", ALL, A), {}, A),
        (f"id,日付,a,b,c,d\np,{day(0)},,,,\nq,{day(1)},x,y,z,\nr,{day(1)},x,y,z,", {}, [1, 2]),
    ],
    ids=range(28),
)
def test_it_reads_without_a_question(file, options, counts):
    assert total(file, **options) == counts


@pytest.mark.parametrize(
    ("file", "option", "answer", "counts"),
    [
        (columns("incidence,imported", A, B), "local_column", "incidence", [7, 10, 12, 9, 7, 9]),
        (columns("local,imported,total", A, B, ALL), "cases_column", "total", ALL),
        (
            columns("cases east,cases west,cases south", A, B, C),
            "cases_column",
            "cases east + cases west + cases south",
            ALL,
        ),
        (columns("tapaukset,new deaths", A, B), "cases_column", "tapaukset", A),
        (columns("感染者", A).replace("date", "日付"), "cases_column", "感染者", A),
        (
            stacked("sex,tapaukset", {"f": A, "m": B}),
            "cases_column",
            "tapaukset",
            [7, 10, 12, 9, 7, 9],
        ),
        (columns("id,tapaukset", range(6), A), "cases_column", "tapaukset", A),
        (
            columns("confirmed positive,total cases", [1, 2, 4, 6], [2, 5, 9, 14]),
            "cases_column",
            "total cases",
            [2, 3, 4, 5],
        ),
        (columns("cases_14d", A), "cases_column", "cases_14d", A),
        (stacked("measure,value", {"in hospital": A}), "series", "cases", A),
        (stacked("measure,value", {"ill": A, "well": B}), "where", "measure=ill", A),
        (stacked("kod,nazwa,cases", {"PL1,Łódź": A, "PL2,Opole": B}), "where", "nazwa=Opole", B),
        (stacked("age,cases", {"0-59": A, "0-4": B}), "where", "age=0-59", A),
        (stacked("sex,cases", {"f": A, "m": B, "all": ALL}), "where", "sex=all", ALL),
        (
            workbook(
                **{
                    n: [["date", "cases"], *zip(map(day, range(6)), c, strict=True)]
                    for n, c in {"North": A, "South": B}.items()
                }
            ),
            "sheet",
            "South",
            B,
        ),
        ("date,cases\n30 Dec,5\n31 Dec,2\n1 Jan,3", "year", "2020", [5, 2, 3]),
        (
            "id,date of infection\na,2020-03-01\nb,2020-03-02",
            "date_column",
            "date of infection",
            [1, 1],
        ),
        (
            "id,report date\n" + "".join(f"{n},{day(0) if n < 6 else ''}\n" for n in range(12)),
            "date_column",
            "report date",
            [6],
        ),
        (
            columns("totale_positivi,totale_casi", [2, 4, 5, 6], [2, 5, 9, 14]),
            "cases_column",
            "totale_casi",
            [2, 3, 4, 5],
        ),
        (columns("weekly cases", A), "cases_column", "weekly cases", A),
        (columns("casos hospitalizados", A), "cases_column", "casos hospitalizados", A),
        (columns("severe cases,new deaths", A, B), "cases_column", "severe cases", A),
    ],
    ids=range(22),
)
def test_one_question_settles_it(file, option, answer, counts):
    question = asked(file)
    assert (question.option, answer in question.choices) == (option, True)
    assert total(file, **{option: answer}) == counts


def test_deaths_are_never_those_of_another_place():
    file = columns("cases Mali,cases Togo,deaths Mali,deaths Togo", ALL, A, B, C)
    assert read(file, location="Togo").cases.deaths == tuple(C)
    assert read(file, cases_column="cases Togo").cases.deaths is None


def test_a_label_says_what_a_value_counts():
    file = stacked("measure,value", {"cases": A, "deaths": B})
    assert read(file, "cases.csv", where="measure=deaths").cases.deaths == tuple(B)
    assert read(file, "deaths.csv", where="measure=cases").cases.local == tuple(A)


def test_a_groups_running_total_holds_when_its_row_is_missing():
    file = stacked("age,cumulative cases", {"0-9": range(1, 7), "10+": range(2, 14, 2)})
    assert total(file.replace(f"{day(5)},0-9,6\n", "")) == [3, 3, 3, 3, 3, 2]


def test_places_that_have_only_numbers_are_no_dead_end():
    file = stacked("kunta,tapaukset", {"101": A, "102": B})
    assert "tapaukset" in asked(file).choices
    assert total(file, cases_column="tapaukset", location_column="kunta", location="102") == B


def test_a_stray_space_or_capital_makes_no_new_place_or_group():
    file = stacked(
        "place,kind,value", {"Nelson,x": A, "Nelson,y": B, "Nelson,z": C, "Nelson,w": ALL}
    )
    for spelling in ("NELSON,x", "Nelson\u00a0,x", "Nelson,x "):
        assert total(file.replace("Nelson,x", spelling, 1)) == ALL


def test_a_year_and_week_can_be_the_date():
    cases = read("year_week,new cases\n2020-12,7\n2020-13,21", date_column="year_week").cases
    assert (cases.start, cases.total.sum()) == (day(0), 28)


def test_the_year_is_that_of_the_first_date_in_either_order():
    for rows in (["31 Dec,5", "1 Jan,3"], ["Jan 1,3", "Dec 31,5"]):
        cases = read("\n".join(["date,new cases", *rows]), year=2020).cases
        assert (str(cases.start), cases.local) == ("2020-12-31", (5, 3))


HEADINGS = ["cases", "new cases", "Fälle", "casos", "count", "tapaukset", "確診"]
PARTS = [
    ("cases_household", "cases_healthcare", "cases_other"),
    ("cases male", "cases female", "cases unstated"),
    ("local", "imported", "under review"),
    ("Otago", "Waikato", "Nelson"),
    ("confirmed", "probable", "historical cases"),
]
DIVIDERS = {
    "age group": ("0-19", "20-59", "60+"),
    "region": ("Otago", "Waikato", "Nelson"),
    "maakunta": ("Lappi", "Savo", "Häme"),
    "sex": ("f", "m", "unknown"),
}


@st.composite
def layouts(draw):
    """A file, and the counts of the whole that it divides into three parts."""
    rng = random.Random(draw(st.integers()))
    parts = [[rng.randint(0, 60) for _ in range(12)] for _ in range(3)]
    whole = [sum(each) for each in zip(*parts, strict=True)]
    heading, has_total = draw(st.sampled_from(HEADINGS)), draw(st.booleans())
    series_of = [*parts, whole][: 3 + has_total]
    order = draw(st.permutations(range(len(series_of))))
    if draw(st.booleans()):
        names = [
            *draw(st.sampled_from(PARTS)),
            draw(st.sampled_from(["Total", "yhteensä", heading])),
        ]
        file = columns(",".join(names[n] for n in order), *(series_of[n] for n in order))
    else:
        divider = draw(st.sampled_from(list(DIVIDERS)))
        names = [*DIVIDERS[divider], draw(st.sampled_from(["All", "TOTAL", "kaikki"]))]
        rows = [f"{day(d)},X,{names[n]},{series_of[n][d]}" for d in range(12) for n in order]
        rng.shuffle(rows)
        file = "\n".join([f"date,country,{divider},{heading}", *rows])
    return file.replace("date", draw(st.sampled_from(["date", "päivä"])), 1), whole


@settings(max_examples=300)
@given(layouts())
def test_any_layout_gives_the_right_counts_or_a_question(layout):
    file, whole = layout
    try:
        counts = total(file, **{"location": "X"} if "country" in file else {})
    except NeedsAnswerError as error:
        counts = whole if error.questions[-1].choices else None
    assert counts == whole
