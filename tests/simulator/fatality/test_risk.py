import contextlib

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError
from simulator.fatality.risk import FatalityOptions, compare_groups, fatality_at, relative_fatality
from simulator.fatality.tables import MAX_FATALITY_BYTES, parse_tables
from simulator.presets import severity

HEADINGS = "group,age,population,life expectancy,unmet need,comorbidity\n"
LONG = HEADINGS + (
    "A,0-59,8000,82,0.1,0.125\nA,60+,2000,82,0.1,0.4\n"
    "Bé,0-59,1700,76,0.3,0.2\nBé,60+,300,76,0.3,0.6\n"
)
SEPARATE = {
    "ages": "Ethnic group,Age group,People\nA,0,8000\nA,60,2000\nBé,0,1700\nBé,60,300\n",
    "life": "Group,Life expectancy at birth,Unmet need (%)\nbe,76,30\na,82,10\n",
    "ill": "Group,Age,Comorbidities\nA,0,12.5%\nA,60,40%\nBé,0,20%\nBé,60,60%\n",
}


def compare(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return compare_groups(parse_tables([("t.csv", content)]), FatalityOptions.parse(options))


def figures(result):
    return result.frame().to_numpy()


def two_groups(a, b):
    """Each is its people in their 60s, 70s and beyond, then its other three figures."""
    return HEADINGS + "".join(
        f"{name},{age},{people},{group[3]},{group[4]},{group[5]}\n"
        for name, group in {"A": a, "B": b}.items()
        for age, people in zip((60, 70, 80), group, strict=False)
    )


def test_verity_rates_weighted_by_age_match_the_published_totals():
    rows = [severity.FATALITY, severity.HOSPITALISED]
    totals = np.average(rows, axis=1, weights=severity.POPULATION_SHARE)
    assert totals == pytest.approx([0.0089, 0.0523], abs=0.0001)


def test_fatality_is_interpolated_on_a_log_scale():
    assert [fatality_at(age + 5) for age in severity.AGE_BANDS] == pytest.approx(severity.FATALITY)
    assert fatality_at(70) == pytest.approx((0.0193 * 0.0428) ** 0.5)
    assert fatality_at(95) == pytest.approx(0.078**2 / 0.0428)


def test_identical_groups_have_the_same_risk():
    result = compare(two_groups((3, 2, 1, 80, 0.2, 0.3), (30, 20, 10, 80, 0.2, 0.3)))
    assert figures(result) == pytest.approx(np.ones((2, 3)))
    assert result.options.reference == "B"


def test_prevalences_scale_the_risk_and_set_its_range():
    table = two_groups((9, 9, 9, 80, 0.1, 0.2), (1, 1, 1, 80, 0.5, 0.4))
    expected = [2 / 1.2 * 1.4 / 1.2, 1.5 / 1.1 * 1.2 / 1.1, 3 / 1.4 * 1.8 / 1.4]
    assert figures(compare(table, unmet_need_ratio=3))[1] == pytest.approx(expected)


def test_a_shorter_life_expectancy_makes_a_group_older():
    table = two_groups((9, 0, 0, 75, 0, 0), (1, 0, 0, 65, 0, 0))
    assert compare(table).risks[1].relative_risk == pytest.approx(4.28 / 1.93)


def test_risk_is_weighted_by_the_groups_own_ages():
    table = two_groups((9, 0, 0, 80, 0, 0), (1, 1, 0, 80, 0.5, 0))
    assert compare(table).risks[1].relative_risk == pytest.approx(1.5 * (1.93 + 4.28) / 2 / 1.93)


def test_a_wide_band_is_shared_out_over_its_decades():
    table = HEADINGS + "A,60,9,80,0,0\nA,70+,0,80,0,0\nB,60,0,80,1,0\nB,70+,1,80,1,0\n"
    over_70 = (6.7 * 4.28 + 3.6 * 7.8) / 10.3
    assert compare(table).risks[1].relative_risk == pytest.approx(2 * over_70 / 1.93)


def test_files_and_sheets_are_joined(tmp_path):
    book = openpyxl.Workbook()
    for name, text in SEPARATE.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(tmp_path / "all.xlsx")
    for paths in (sorted(tmp_path.glob("*.csv")), tmp_path / "all.xlsx"):
        assert figures(relative_fatality(paths)) == pytest.approx(figures(compare(LONG)))


@pytest.mark.parametrize(
    "content",
    [
        LONG.encode("utf-16"),
        LONG.encode("cp1252"),
        LONG.replace(",", ";").replace(".", ",").replace("8000", "8.000"),
        LONG.replace("0-59", "Under 60").replace("60+", "60 years and over"),
        LONG.replace("\nA,60+,2000,82,0.1", "\n,60+,2000,,").replace("300,76,0.3", "300,,"),
        LONG.replace(HEADINGS, HEADINGS + ",years,people,years,share,share\n"),
        LONG.replace("8000", "80.000%")
        .replace("2000", "20")
        .replace("1700", "84.9999999")
        .replace("300", "15"),
        "Population, by group\n\n" + LONG + "Total,,12000,,,\nSource: made up\n",
    ],
    ids=["utf-16", "cp1252", "commas", "ages", "merged", "units", "shares", "title"],
)
def test_other_spellings_give_the_same_result(content):
    assert figures(compare(content)) == pytest.approx(figures(compare(LONG)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (SEPARATE["ages"], "lack life expectancy, unmet need and comorbidity.*mislead"),
        (two_groups((1, 2, 3, 80, 0, 0), (3, 2, 1, 80, 0, 0)), "only in age.*mislead"),
        (LONG.replace("0-59", "Oct-19"), "row 2.*into a date"),
        (LONG.replace("0-59", "0-49"), "gap or an overlap"),
        (LONG.replace("A,60+,2000,82,0.1,0.4\n", ""), "same bands"),
        (LONG.replace("2000,82", "2000,83"), "row 3.*second, different life expectancy"),
        (LONG.replace("2000", ""), "row 3.*no population"),
        (LONG.replace("8000", "8,000"), "row 2.*more cells"),
        (LONG.replace("0.6", "160"), "row 5.*0% to 100%"),
        (LONG.replace("unmet need", "unmet need %"), "looks like a share"),
        (LONG.replace("comorbidity", "comorbidity,multimorbidity"), "keep one"),
        (LONG + "C,0-59,1,,0.1,0.1\n", 'no life expectancy for "C"'),
        (LONG.ljust(MAX_FATALITY_BYTES + 1), "limit of 200 KB"),
    ],
    ids=lambda each: each[-24:],
)
def test_unusable_tables_are_refused_with_the_reason(content, words):
    with pytest.raises(InputError, match=words):
        compare(content)


@settings(max_examples=200)
@given(
    whole=st.sampled_from([b"", LONG.encode(), LONG.encode("utf-16"), b"PK\x03\x04.."]),
    place=st.floats(0, 1),
    junk=st.binary() | st.text('0129,.-+%e"\n ', max_size=4).map(str.encode),
)
def test_any_bytes_give_a_result_or_an_input_error(whole, place, junk):
    at = int(place * len(whole))
    with contextlib.suppress(InputError):
        result = compare(whole[:at] + junk + whole[at + 1 :])
        assert all(0 < low <= risk <= high < np.inf for _, risk, low, high in result.risks)
