"""Reads case files of any common layout into one type, `Cases`."""

from simulator.cases.data import Cases, DatedImport, Overrides, Reading
from simulator.cases.log import NeedsAnswerError
from simulator.cases.options import FileQuestion, ReadOptions
from simulator.cases.reader import CaseFile, open_case_file, read_cases
from simulator.cases.series import spread_over_days

__all__ = [
    "CaseFile",
    "Cases",
    "DatedImport",
    "FileQuestion",
    "NeedsAnswerError",
    "Overrides",
    "ReadOptions",
    "Reading",
    "open_case_file",
    "read_cases",
    "spread_over_days",
]
