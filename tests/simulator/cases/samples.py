"""Small case files, written as the tests need them."""

import datetime as dt
import io

import openpyxl
import pytest

from simulator.cases import CaseFile, NeedsAnswerError, ReadOptions

MONDAY = dt.date(2020, 3, 16)
A, B, C = [6, 2, 9, 4, 7, 3], [1, 8, 3, 5, 0, 6], [4, 4, 1, 0, 9, 2]
ALL = [a + b + c for a, b, c in zip(A, B, C, strict=True)]


def day(number):
    return MONDAY + dt.timedelta(number)


def series(heading, counts, step=1, date_heading="date"):
    rows = [f"{day(step * at)},{count}" for at, count in enumerate(counts)]
    return "\n".join([f"{date_heading},{heading}", *rows]) + "\n"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def read(content, name="", **options):
    content = content.encode() if isinstance(content, str) else content
    return CaseFile(content, name).read(ReadOptions(**options))


def says(reading, words):
    return any(words in note for note in reading.notes)


def answers(reading):
    return {question.option: question.chosen for question in reading.questions}


def columns(headings, *counts):
    return series(headings, [",".join(map(str, row)) for row in zip(*counts, strict=True)])


def stacked(headings, groups):
    rows = (f"{day(n)},{name},{counts[n]}" for n in range(6) for name, counts in groups.items())
    return "\n".join([f"date,{headings}", *rows])


def total(file, **options):
    return read(file, **options).cases.total.tolist()


def asked(file, **options):
    with pytest.raises(NeedsAnswerError) as stopped:
        read(file, **options)
    return stopped.value.questions[-1]
