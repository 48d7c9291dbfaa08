import contextlib
import csv
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.cases import CaseFile, read_cases
from simulator.errors import InputError, TooLargeError
from tests.simulator.cases.samples import day, read, series, workbook
from tests.support.command import as_json, refusal, take_control

BOOK = workbook(Cases=[["date", "new cases"], [day(0), 1], [day(1), 2]])
CELLS = [
    *["date", "cases", "total deaths", "imported", "country", "state", "travel", "arrival", "sex"],
    *["2020-03-16", "2020-03-23", "1/2/20", "2/2/20", "13/2/20", "2199-12-31", "43906", "Total"],
    *["", "0", "1", "-7", "2000000000", "1e400", "2.5", "yes", "Fiji", '"', "population", "n"],
]


def repacked(content, change):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return packed.getvalue()


@given(
    counts=st.lists(st.integers(0, 2_000_000), min_size=2, max_size=20),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    separator=st.sampled_from(",;\t|"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    date_format=st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d %B %Y", "%b %d, %Y"]),
    thousands=st.sampled_from(["", ",", ".", "\xa0"]),
    case=st.sampled_from([str.upper, str.lower, str.title]),
    titles=st.sampled_from([[], [["Cases by date"], []], [["Date:", "2020-06-08"]]]),
    random=st.randoms(),
)
def test_any_spelling_gives_the_same_cases(
    counts, encoding, separator, line_end, date_format, thousands, case, titles, random
):
    rows = [
        [f"{day(at):{date_format}}", "Curaçao", f"{count:,}".replace(",", thousands)]
        for at, count in enumerate(counts)
    ]
    random.shuffle(rows)
    writer = csv.writer(text := io.StringIO(), delimiter=separator, lineterminator=line_end)
    writer.writerows([*titles, map(case, ["report date", "country", "new cases"]), *rows])
    cases = read(text.getvalue().encode(encoding)).cases
    assert (cases.start, list(cases.local), cases.location) == (day(0), counts, "Curaçao")


@settings(max_examples=200)
@given(
    st.binary()
    | st.builds(
        lambda at, junk: BOOK[:at] + junk + BOOK[at + 4 :], st.integers(0, 5000), st.binary()
    )
    | st.lists(st.lists(st.sampled_from(CELLS), min_size=2, max_size=4).map(",".join)).map(
        lambda rows: "\n".join(["date," + ",".join(rows[:1]), *rows[1:]])
    )
)
def test_any_bytes_give_cases_or_one_line(content):
    with contextlib.suppress(InputError):
        assert min(read(content).cases.local) >= 0


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"date,cases\n", "no table of cases"),
        (b"%PDF-1.7", "a PDF"),
        (BOOK[:500], "damaged"),
        (b'date,note\n2020-03-16,"oops\n2020-03-17,fine\n', "row 2 has a quotation mark"),
    ],
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        repacked(BOOK, lambda xml: xml + b" " * (1 << 20)),
        repacked(BOOK, lambda xml: xml.replace(b'r="B3"', b'r="XFD1048576"')),
        b"date\n" + b"2020-03-16\n" * 30_000,
    ],
    ids=["padding", "far corner", "rows"],
)
def test_what_would_not_fit_in_memory_is_refused(content):
    with pytest.raises(TooLargeError, match="1 MB"):
        CaseFile(content, max_unpacked=1 << 20).read()


def test_a_long_text_counts_once_for_each_cell_that_uses_it():
    uses = b'<row><c t="s"><v>0</v></c></row>' * 100 + b"</sheetData>"
    packed = io.BytesIO(repacked(BOOK, lambda xml: xml.replace(b"</sheetData>", uses)))
    with zipfile.ZipFile(packed, "a") as archive:
        archive.writestr("xl/SharedStrings.xml", f"<sst><si><t>{'x' * 30_000}</t></si></sst>")
    with pytest.raises(TooLargeError):
        CaseFile(packed.getvalue(), max_unpacked=1 << 20)


def test_an_overstated_extent_does_no_harm():
    assert read(repacked(BOOK, lambda xml: xml.replace(b"A1:B3", b"A1:XFD1048576"))).cases.days == 2


def test_the_command(tmp_path):
    file = tmp_path / "cases.csv"
    file.write_text(series("cases", [1, 3]))
    assert "--counts daily" in refusal("cases", file)
    assert "cannot read" in refusal("cases", tmp_path / "missing.csv")
    assert "In all, 4 cases" in take_control("cases", file, "--counts", "daily").out
    printed = as_json("cases", file, "--counts", "cumulative")
    assert (printed["dates"], printed["local"]) == (["2020-03-16", "2020-03-17"], [1, 2])
    assert printed["notes"] == list(read_cases(file, counts="cumulative").notes)
    assert printed["questions"][0]["chosen"] == "cumulative"
