import pytest

from tests.support.command import as_json, refusal, take_control
from tests.support.scenarios import with_rough_chances

QUICK = ["--runs", 20, "--workers", 1]


def test_sweep():
    rows = as_json("sweep", "--lockdown", "14:42:14", *QUICK)["rows"]
    assert [row["lockdown_days"] for row in rows] == [14, 28, 42]
    assert rows[0]["elimination_probability"] < rows[-1]["elimination_probability"]
    starts = as_json("sweep", "--start=-2:2:2", *QUICK)["rows"]
    assert [(row["lockdown_days"], row["start"][-2:]) for row in starts] == [
        (33, "24"),
        (33, "26"),
        (33, "28"),
    ]


@with_rough_chances
@pytest.mark.parametrize(
    ("command", "words", "key"),
    [
        ("shortest", "worked out exactly", "lockdown_days"),
        ("levers", "matters most", "rows"),
        ("elimination", "days in a row", "days_to_95"),
        ("rules", "Fixed dates", "containment"),
        ("groups", "Illustrative", "groups"),
    ],
)
def test_each_prints_words_or_json(command, words, key):
    assert words in take_control(command, *QUICK).out
    assert key in as_json(command, *QUICK)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["sweep", "--lockdown", "90:14:7"], "FIRST:LAST:STEP"),
        (["sweep", "--preset", "no-lockdown", *QUICK], "must have a Level 4 stage"),
        (["sweep", "--workers", "0"], "workers must be from 1"),
        (["shortest", "--target", "95", *QUICK], "between 0 and 1"),
        (["elimination", "--preset", "hopeful"], "optimistic or pessimistic"),
        (["groups", "--groups", "x"], "unequal-access"),
    ],
)
def test_bad_input(arguments, words):
    assert words in refusal(*arguments)
