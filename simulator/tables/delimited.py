"""Rows from CSV and its relatives, in any common encoding."""

import codecs
import csv
import io
import itertools
import re
from collections.abc import Iterator

from charset_normalizer import from_bytes

from simulator.errors import InputError

SEPARATORS = {",": "commas", "\t": "tabs", ";": "semicolons", "|": "vertical bars"}
SAMPLE_BYTES = 1 << 16

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "gbk", "cp932", "cp949", "cp950"]
_STRAY_BYTES = "take-control-stray-bytes"
_SENTINEL = "\uffff"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Decode invalid bytes in a Unicode file as cp1252, since they likely came from Windows."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_western)


def encoding_of(content: bytes) -> str:
    """Detect a text file's encoding, from its byte order mark or else its bytes."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:200]
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    first = None if content.isascii() else re.search(rb"[\x80-\xff]", content)
    if first is None:
        return "utf-8"
    sample = content[first.start() : first.start() + SAMPLE_BYTES]
    beyond_ascii = re.findall(r"[^\x00-\x7f]", sample.decode("utf-8", "replace"))
    if beyond_ascii.count("\ufffd") <= len(beyond_ascii) / 4:
        return "utf-8"
    return _code_page(sample)


def _code_page(sample: bytes) -> str:
    """Guess the legacy code page of text that is not Unicode.

    Western accents stand alone among plain letters, but other scripts come in runs.
    """
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) < 2 * len(runs):
        return "cp1252"
    fields = dict.fromkeys(re.split(rb"[,;\t\r\n]", sample))
    foreign = b" ".join(field for field in fields if not field.isascii())
    match = from_bytes(foreign, cp_isolation=_OTHER_CODE_PAGES).best()
    return match.encoding if match else "cp1252"


def rows_of(content: bytes, encoding: str, separator: str) -> Iterator[list[str]]:
    """Yield the rows of delimited text.

    The standard library's reader is used because it takes rows of any length, such as titles and
    footnotes.
    """
    encoding = "utf-8-sig" if encoding == "utf-8" else encoding
    lines = io.TextIOWrapper(io.BytesIO(content), encoding, _STRAY_BYTES, newline="")
    reader = csv.reader(
        itertools.chain(lines, [_SENTINEL]), delimiter=separator, skipinitialspace=True
    )
    last, whole_rows = [_SENTINEL], 0
    try:
        for row in reader:
            if row == last:
                return
            # A quotation mark that never closes would swallow the rest of the file unnoticed.
            if row and row[-1].endswith(_SENTINEL):
                break
            whole_rows += 1
            yield row
    except csv.Error:
        pass
    raise InputError(
        f"row {whole_rows + 1:,} has a quotation mark that never closes, or a cell that is too long"
    )
