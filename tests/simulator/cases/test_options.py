"""The options that say how to read a file."""

import pytest

from simulator import InputError
from tests.simulator.cases.samples import A, B, C, columns, read
from tests.support.command import as_json, refusal


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"location": "Auckland"}, 'names the location "Auckland"'),
        ({"cases_column": "cats"}, '"cats" is not among "date" and "cases"'),
        ({"cases_column": "date", "date_column": "date"}, "more than one role"),
        ({"where": "cases=99"}, 'no row has "99"'),
        ({"where": "cases"}, "HEADING=VALUE"),
        ({"sheet": "First"}, "no sheet"),
        ({"year": 2021}, "start in 2020"),
    ],
)
def test_an_option_that_cannot_be_honoured_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        read(columns("cases", A), **options)


def test_every_command_takes_the_flags(tmp_path):
    (file := tmp_path / "a.csv").write_text(columns("x,y,z", A * 5, B * 5, C * 5))
    flags = ["--cases-column", "x", "--cases-column", "y", "--deaths-column", "z"]
    found = as_json("cases", file, *flags)
    assert (sum(found["local"]), found["deaths"]) == (5 * sum(A + B), C * 5)
    for command in (["estimate", file], ["fit", file], ["elimination", "--cases", file]):
        assert '"w" is not among' in refusal(*command, "--cases-column", "w")
    assert "--location needs a case file" in refusal("estimate", "--location", "Auckland")
