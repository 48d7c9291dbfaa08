"""Surveillance files of many diseases, against dates and totals worked out separately."""

import csv
import shlex
import tarfile
from pathlib import Path

import pytest

from simulator import InputError
from simulator.cases import NeedsAnswerError, read_cases

DIFFERENT = {
    # Austria has "-" for every month before 2009, and we start at the first count.
    "ecdc_atlas_pertussis.csv": ("2009-01-01", "2016-12-31", "4298"),
    # We read their daily columns, which lack 6 and 1 of the first day's running total.
    "italy_regions.csv": ("76463",),
    "india_states.csv": ("29150",),
    # The 49 cases that the first running total already held cannot be dated.
    "ebola_rivers.csv": ("20956",),
}


def options_of(flags):
    words, options = shlex.split(flags), {}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        name = flag[2:].replace("-", "_")
        is_list = name == "where" or name.endswith("column")
        options[name] = [*options.get(name, []), value] if is_list else value
    return options | ({"year": int(options["year"])} if "year" in options else {})


def readings(path, options, questions):
    """The dates and total that each way of answering up to so many questions leads to."""
    try:
        cases = read_cases(path, **options).cases
    except NeedsAnswerError as stopped:
        question = stopped.questions[-1]
        for choice in question.choices[: 6 if questions else 0]:
            yield from readings(path, options | {question.option: choice}, questions - 1)
    except InputError:
        return
    else:
        total = sum(cases.deaths) if cases.only_deaths else cases.total.sum()
        yield str(cases.start), str(cases.end), str(total)


def unpack_files(path, folder):
    """By name alone, since `extractall` has no safe filter before Python 3.11.4."""
    with tarfile.open(path) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (folder / Path(member.name).name).write_bytes(archive.extractfile(member).read())


@pytest.mark.parametrize("name", ["surveillance", "period-files", "agency-files"])
def test_each_file_reads_with_its_flags_or_after_one_question(reference_data, tmp_path, name):
    folder, wrong = reference_data / name, []
    expected = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))
    if (folder / "files.tar.xz").exists():
        unpack_files(folder / "files.tar.xz", tmp_path)
        folder = tmp_path
    for each in expected:
        path, options = next(folder.rglob(each["file"])), options_of(each["flags"])
        right = tuple(each[key] for key in ("first_date", "last_date", "total") if each.get(key))
        if right == ("refuse",):
            with pytest.raises(InputError):
                read_cases(path, **options)
            continue
        right = DIFFERENT.get(each["file"], right)
        found = readings(path, options, 2 if each["file"] == "france.csv" else 1)
        if not any(reading[-len(right) :] == right for reading in found):
            wrong.append(each["file"])
    assert len(expected) >= 16
    assert not wrong
