import pytest

from simulator.cases import DatedImport
from tests.simulator.cases.samples import answers, asked, day, read, says, total, workbook

LINE_LIST = """\
Name,Date of birth,Date notified,DHB,Case status,Overseas travel,Arrival date,Symptom onset
Aroha,1980-01-02,2020-03-18,Waikato,Confirmed,YES,2020-03-14,2020-03-16
Ben,1971-05-06,2020-03-16,Southern,Probable,no,,2020-03-12
Chen,1990-11-12,2020-03-18,Waikato,Confirmed,y,2020-03-14,2020-03-16
Dev,1966-07-08,2020-03-18,Southern,Confirmed,Yes,2019-03-14,
Eru,1955-03-04,2020-03-18,Southern,Confirmed,Unknown,,
Fay,2001-09-10,2020-03-17,Southern,Not a case,No,,
"""


def test_a_line_list_gives_counts_and_the_dates_of_imports():
    reading = read(LINE_LIST)
    assert (reading.cases.local, reading.cases.imported) == ((1, 0, 1), (0, 0, 3))
    assert set(reading.cases.dated_imports) == {
        DatedImport(report=day(2), arrival=day(-2), onset=day(0), count=2),
        DatedImport(report=day(2)),
    }
    assert says(reading, "not a case (row 7)")
    assert says(reading, "far from the report (row 5)")


def test_nothing_personal_comes_out():
    assert not any(personal in repr(read(LINE_LIST)) for personal in ("Aroha", "1980"))


def test_a_region_is_offered_but_never_demanded():
    assert answers(read(LINE_LIST)) == {"location": "All locations"}
    assert read(LINE_LIST, location="All locations").cases.total.sum() == 5
    assert read(LINE_LIST, location="waikato").cases.imported == (2,)


@pytest.mark.parametrize(
    ("heading", "cells", "local", "imported"),
    [
        ("imported", ["1", "0", "0"], 2, 1),
        ("source", ["Overseas", "Community", "Import-related"], 2, 1),
        ("arrival date", ["2020-03-10", "", ""], 2, 1),
        ("number,sex", ["1,F", "2,M", "3,F"], 3, 0),
        ("case number", ["17", "40", "23"], 3, 0),
        ("age,died", ["80,1", "30,0", "41,0"], 3, 0),
        ("overseas travel,number of cases reported", ["Yes,4", "No,2", "No,7"], 9, 4),
    ],
)
def test_other_columns_are_not_mistaken_for_counts(heading, cells, local, imported):
    cases = read("\n".join([f"date,{heading}", *(f"{day(0)},{cell}" for cell in cells)])).cases
    assert (cases.local, cases.imported) == ((local,), (imported,))


def test_confirmed_and_probable_sheets_are_joined():
    reading = read(
        workbook(
            Notes=[["About this file"]],
            Confirmed=[["Cases"], [day(9)], [], ["Date of report", "Travel"], [day(0), True]],
            Probable=[["Overseas travel", "Report date"], ["No", "17/03/2020"], ["No", "?"]],
            Recovered=[["Report date"], [day(0)]],
        )
    )
    assert (reading.cases.local, reading.cases.imported) == ((0, 1), (1, 0))
    assert says(reading, "row 3 of Probable")
    assert says(reading, 'not read: "Notes" and "Recovered"')


def test_a_line_list_goes_by_onset_before_any_other_event_and_leaves_out_errors():
    cases = read(
        "id,status,date_of_infection,date_of_rash,date_of_onset\n"
        "a,confirmed,1854-08-25,1854-09-09,1854-09-01\nb,omit_error,1854-08-25,1854-09-09,1854-09-01\n"
        "c,not hospitalised,1854-08-26,1854-09-09,1854-09-02"
    ).cases
    assert (str(cases.start), cases.local) == ("1854-09-01", (1, 1))


def people(heading, case, other):
    rows = (f"p{n},{day(n // 3)},{case if n % 3 else other}" for n in range(6))
    return "\n".join([f"id,date,{heading}", *rows])


@pytest.mark.parametrize(
    ("heading", "case", "other"),
    [
        ("ill", "1", "0"),
        ("confirmed", "1", "0"),
        ("is_case", "TRUE", "FALSE"),
        ("lab", "Detected", "Not detected"),
        ("resultado", "Positivo", "Negativo"),
        ("status", "case", "control"),
        ("disease", "measles", "mumps"),
    ],
)
def test_a_list_of_people_who_are_not_all_cases_is_a_question(heading, case, other):
    file = people(heading, case, other)
    assert f"{heading}={case}" in asked(file).choices
    assert total(file, where=f"{heading}={case}") == [2, 2]
    assert total(file, where=f"{heading}=*") == [3, 3]


def test_a_value_is_kept_however_it_was_typed():
    file = people("result", "positive", "negative")
    for typed in ("Positive", "positive."):
        assert total(file.replace("positive", typed, 1), where="result=positive") == [2, 2]


@pytest.mark.parametrize("column", [("fever", "yes", "no"), ("outcome", "died", "recovered")])
def test_other_facts_about_people_raise_no_question(column):
    assert total(people(*column)) == [3, 3]


def test_a_persons_other_numbers_are_not_counts():
    rows = f"\n7,{day(0)},{day(3)},31\n9,{day(1)},{day(3)},7"
    assert total("id,onset,report date,infected_by" + rows) == [2]
    assert asked("id,onset,report date,secondary cases" + rows).choices[-1] == "none"
