"""Weeks and months whose dates are spread over cells, headings and the order of the rows."""

import calendar
import datetime as dt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError
from simulator.cases import NeedsAnswerError
from tests.simulator.cases.samples import read, says
from tests.simulator.cases.test_calendars import WEEK, last_day, numbered

COUNTS = [14, 9, 33, 27, 45, 41, 70, 62, 55, 58, 30, 22]
SUNDAY, MONDAY = dt.date(2024, 11, 24), dt.date(2024, 11, 25)


def weekly(headings, cells, first=MONDAY):
    """Twelve weeks. `cells` is a template of `start`, `end`, `year` and `week`."""
    rows = []
    for at, count in enumerate(COUNTS):
        start = first + at * WEEK
        year, week = numbered(start)
        rows.append(
            f"{cells.format(start=start, end=last_day(start), year=year, week=week)},{count}"
        )
    return "\n".join([f"{headings},cases", *rows])


def weeks_of(file, **options):
    cases = read(file, **options).cases
    return cases.start, cases.total.reshape(-1, 7).sum(axis=1).tolist()


def months_of(file, **options):
    cases = read(file, **options).cases
    return str(cases.start), cases.frame().local.resample("MS").sum().tolist()


def asked(file, **options):
    with pytest.raises(NeedsAnswerError) as stopped:
        read(file, **options)
    return stopped.value.questions[-1]


@pytest.mark.parametrize(
    ("headings", "cells", "first"),
    [
        ("season,week", "2024-25,{week}", MONDAY),
        ("Year,CDC week", "2024/2025,{week}", SUNDAY),
        ("season,year,week", "2024-25,2024,{week}", MONDAY),
        ("year,weekofyear", "{year}.0,{week}.0", MONDAY),
        ("Meldejahr,Meldewoche", "{year},{week}*", MONDAY),
        ("Current MMWR Year,MMWR WEEK", "{year},{week}", SUNDAY),
        ("anio,semanas_epidemiologicas", "{year},{week}", SUNDAY),
        ("發病年份,發病週別", "{year},{week}", MONDAY),
        ("By MMWR week\nyear,week", "{year},{week}", SUNDAY),
        ("SE", "{week}/{year}", SUNDAY),
        ("semaine", "{year}-S{week:02}", MONDAY),
        ("week", "{year}-W{week:02}-1", MONDAY),
        ("週", "{year}年第{week}週", MONDAY),
        ("week", "Week {week} ({start:%d %b %Y} - {end:%d %b %Y})", SUNDAY),
        ("weekstartdate", "{start}", SUNDAY),
        ("w/c", "{start}", SUNDAY),
        ("week", "{end}", SUNDAY),
        ("date,mmwr_week", "{end},{week}", SUNDAY),
        ("report_date,year,week", "2025-03-01,{year},{week}", MONDAY),
    ],
)
def test_ways_of_writing_a_week(headings, cells, first):
    assert weeks_of(weekly(headings, cells, first)) == (first, COUNTS)


@pytest.mark.parametrize(
    "cells", ['"{start:%B %d}-{end:%d}, {year}"', "{start:%d %b} - {end:%d %b}"]
)
def test_ranges_that_say_their_month_or_year_once_or_never(cells):
    first = dt.date(2026, 2, 1)
    file = "\n".join(weekly("week", cells, first).splitlines()[:5])
    assert weeks_of(file, year=2026) == (first, COUNTS[:4])


@settings(max_examples=60)
@given(
    system=st.sampled_from(["iso", "mmwr"]),
    opens=st.sampled_from([27, 35, 40]),
    year=st.integers(2008, 2025),
    weeks=st.integers(30, 130),
    layout=st.sampled_from(["rows", "newest first", "seasons across"]),
)
def test_seasons_keep_their_dates_and_counts(system, opens, year, weeks, layout):
    days = (dt.date(year, 6, 1) + dt.timedelta(n) for n in range(200))
    weekday = calendar.MONDAY if system == "iso" else calendar.SUNDAY
    first = next(day for day in days if day.weekday() == weekday and numbered(day)[1] == opens)
    counts, cells = [COUNTS[n % 12] for n in range(weeks)], {}
    for at, count in enumerate(counts):
        own_year, week = numbered(first + at * WEEK)
        season = own_year - (week < opens)
        cells[f"{season}-{(season + 1) % 100:02}", week] = count
    if layout == "seasons across":
        seasons = sorted({season for season, _ in cells})
        lines = [",".join(["week", *seasons])] + [
            ",".join([str(week), *(str(cells.get((season, week), "")) for season in seasons)])
            for week in [*range(opens, 54), *range(1, opens)]
        ]
    else:
        rows = [f"{season},{week},{count}" for (season, week), count in cells.items()]
        lines = ["season,week,cases", *(rows if layout == "rows" else reversed(rows))]
    assert weeks_of("\n".join(lines), weeks_are=system) == (first, counts)


def test_a_season_sorted_by_week_number_is_refused():
    rows = [f"2023-24,{week},{COUNTS[week % 12]}" for week in range(1, 53)]
    with pytest.raises(InputError, match="which week starts a season"):
        read("\n".join(["season,week,cases", *rows]))


def test_a_year_that_names_a_season_is_a_question():
    file = weekly("year,week", "2025,{week}")
    assert asked(file).choices == ("2025", "2024")
    assert weeks_of(file, year=2024) == (MONDAY, COUNTS)


def test_a_year_is_filled_down_from_its_first_row():
    file = weekly("year,week", ",{week}").replace("\n,48,", "\n2024,48,")
    assert weeks_of(file.replace("\n,1,", "\n2025,1,")) == (MONDAY, COUNTS)


def test_a_week_that_straddles_the_new_year_keeps_its_place():
    first = dt.date(2020, 11, 23)
    file = weekly("year,iso_week", "{year},{week}", first).replace("2020,53", "2021,53")
    assert weeks_of(file) == (first, COUNTS)


def test_no_cases_are_lost_to_a_week_that_the_calendar_lacks():
    reading = read("year,week,new cases\n2023,51,5\n2023,52,8\n2023,53,2\n2024,1,4\n2024,2,3")
    assert reading.cases.total.reshape(-1, 7).sum(axis=1).tolist() == [5, 8, 6, 3]
    assert says(reading, "no week 53 in 2023")
    assert (
        asked("year,week,new cases\n2022,0,5\n2022,1,8\n2022,2,2\n2022,3,2").option == "date_column"
    )


def test_epi_weeks_are_a_question_where_the_calendars_are_days_apart():
    assert asked(weekly("epi_week", "{year}-W{week:02}", dt.date(2026, 2, 2))).option == "weeks_are"


def test_sundays_with_nothing_to_go_by_end_their_week_as_they_always_have():
    file = weekly("date", "{start}", SUNDAY)
    assert weeks_of(weekly("date", "{end}")) == (MONDAY, COUNTS)
    assert any("start MMWR weeks" in note for note in read(file).notes)
    assert weeks_of(file, weeks_are="mmwr") == (SUNDAY, COUNTS)
    assert weeks_of(weekly("date_reported", "{end}")) == (MONDAY, COUNTS)


def test_a_date_within_its_numbered_week_does_not_move_it():
    starts = [MONDAY + n * WEEK for n in range(12)]
    rows = [
        f"{s + dt.timedelta(3)},{numbered(s)[1]},{n}" for s, n in zip(starts, COUNTS, strict=True)
    ]
    assert weeks_of("\n".join(["date,iso_week,cases", *rows])) == (MONDAY, COUNTS)


def test_a_date_after_its_numbered_week_is_a_question():
    rows = [f"{MONDAY + (n + 1) * WEEK},2024,{48 + n},{COUNTS[n]}" for n in range(5)]
    file = "\n".join(["date,year,week,cases", *rows])
    assert weeks_of(file, date_column=asked(file).choices[0]) == (MONDAY, COUNTS[:5])


def test_a_line_list_by_week_is_weekly():
    rows = [f"p{week}{n},2025-W{week}" for week in (10, 11, 12) for n in range(week)]
    assert weeks_of("\n".join(["id,week", *rows])) == (dt.date(2025, 3, 3), [10, 11, 12])


@pytest.mark.parametrize(
    ("heading", "written"),
    [
        ("date", lambda month: f"2024-{month:02}-{calendar.monthrange(2024, month)[1]}"),
        ("date", lambda month: f"2024-{month:02}-15"),
        ("month", lambda month: f"01/{month:02}/2024"),
        ("month", lambda month: f"{calendar.month_abbr[month]}-24"),
        ("month", lambda month: calendar.month_name[month]),
        ("month", str),
        ("period", lambda month: f"2024{month:02}"),
        ("年,月", lambda month: f"2024,{month}"),
    ],
)
def test_ways_of_writing_a_month(heading, written):
    rows = [f"{written(month)},{count}" for month, count in enumerate(COUNTS, 1)]
    assert months_of("\n".join([f"{heading},cases", *rows]), year=2024) == ("2024-01-01", COUNTS)


def test_numbers_that_could_be_weeks_or_months_are_a_question():
    file = "vuosi,jakso,cases\n" + "".join(f"2024,{n + 1},{COUNTS[n]}\n" for n in range(6))
    (pair, *_) = asked(file).choices
    assert asked(file, date_column=pair).option == "weeks_are"
    assert weeks_of(file, date_column=pair, weeks_are="iso") == (dt.date(2024, 1, 1), COUNTS[:6])


def test_the_firsts_of_months_are_not_taken_for_days_in_january():
    rows = [f"01/{month:02}/2024,{count}" for month, count in enumerate(COUNTS, 1)]
    assert asked("\n".join(["date,cases", *rows])).option == "date_order"


def test_years_down_and_months_across_or_the_reverse():
    names, counts = list(calendar.month_abbr)[1:], ",".join(map(str, COUNTS))
    across = f"Country,Region,Year,{','.join(names)}\nX,Y,2023,{counts}\nX,Y,2024,7,8"
    latest = [7, 8, *[""] * 10]
    down = "Month,2023,2024\n" + "".join(
        f"{name},{a},{b}\n" for name, a, b in zip(names, COUNTS, latest, strict=True)
    )
    assert months_of(across) == months_of(down) == ("2023-01-01", [*COUNTS, 7, 8])


@pytest.mark.parametrize("cells", ["{year}{week:02}", "{year}-{week:02}", "W{week}"])
def test_week_codes_as_headings(cells):
    rows = [row.split(",") for row in weekly("place", cells).splitlines()]
    file = "\n".join(map(",".join, zip(*rows, strict=True)))
    assert weeks_of(file, year=2024) == (MONDAY, COUNTS)


def test_quarters_read_and_years_are_refused():
    cases = read("quarter,cases\n2024-Q1,9\n2024-Q2,4\n2024-Q3,7").cases
    assert (str(cases.start), str(cases.end), cases.total.sum()) == ("2024-01-01", "2024-09-30", 20)
    with pytest.raises(InputError, match="only by year"):
        read("country,year,cases\nX,2021,5\nX,2022,9\nX,2023,4")


def test_a_label_that_tells_weeks_from_months_is_a_question():
    file = weekly("date,kind", "{start},week") + "\n2024-12-01,month,150\n2025-01-01,month,200"
    assert "kind=week" in asked(file).choices
    assert weeks_of(file, where="kind=week") == (MONDAY, COUNTS)


def test_ranges_that_share_a_start_are_running_totals():
    rows = [f"{MONDAY},{last_day(MONDAY + n * WEEK)},{sum(COUNTS[1 : n + 2])}" for n in range(8)]
    file = "\n".join(["start date,end date,cumulative cases", *rows])
    assert weeks_of(file, date_column=asked(file).choices[0]) == (MONDAY, COUNTS[1:9])
