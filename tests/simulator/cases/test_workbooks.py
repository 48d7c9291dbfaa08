"""Workbooks in the old Excel format and in OpenDocument."""

import io
import zipfile

import pytest
import xlwt

from simulator import InputError
from tests.simulator.cases.samples import (
    day,
    read,
    total,
)


def ods(rows):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def ods_row(*texts, repeats=1):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    cells = "".join(map(cell.format, texts))
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def test_old_and_open_workbooks():
    sheet = (book := xlwt.Workbook()).add_sheet("A")
    for row, (date, count) in enumerate([("date", "cases"), (day(0), 5), (day(1), 2)]):
        sheet.write(row, 0, date, xlwt.easyxf(num_format_str="D/M/YY"))
        sheet.write(row, 1, count)
    book.save(xls := io.BytesIO())
    rows = ods_row("date", "cases") + ods_row(day(0), 5) + ods_row(day(1), 2)
    for content in (xls.getvalue(), ods(rows + ods_row(repeats=10**6))):
        assert (read(content).cases.start, total(content)) == (day(0), [5, 2])
        with pytest.raises(InputError, match="damaged"):
            read(content[:200])
    with pytest.raises(InputError, match="larger than the limit"):
        read(ods(rows + ods_row(day(2), 1, repeats=10**9)))
