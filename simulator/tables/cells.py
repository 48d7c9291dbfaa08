"""Parses and normalises a single cell's text, however it was typed."""

import datetime as dt
import math
import re
import unicodedata

_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,. '’])\d{3}(\1\d{3})*((?!\1)[.,]0+)?")
_ACCENT = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+")
_NOTHING = {"", "na", "n a", "nan", "null", "none", "nd", "missing", "unknown"}
_TOTAL = re.compile(
    r"(grand |sub ?)?tot(als?|al[ei]|aal)\b.*|sum|all( ages| groups| regions)?|both( sexes)?"
    r"|overall|(ins)?gesamt|alle|tous|todos|ensemble|nationwide"
)


def words(text: str) -> set[str]:
    return set(text.split())


def as_text(cell: object) -> str:
    """A CSV field or a spreadsheet's value as one tidy line, so that both are parsed alike."""
    if isinstance(cell, dt.date):
        return cell.isoformat()[:10]
    if isinstance(cell, bool) or (isinstance(cell, float) and cell.is_integer()):
        return str(int(cell))
    text = unicodedata.normalize("NFKC", str(cell))
    if not text.isprintable():
        text = "".join(c if c.isprintable() else " " for c in _COLOUR_CODE.sub("", text))
    return " ".join(text.split())


def folded(text: str) -> str:
    """Lower-case words without accents or punctuation, for matching."""
    letters = text.casefold()
    if not letters.isascii():
        letters = _ACCENT.sub("", unicodedata.normalize("NFKD", letters))
    return " ".join(_WORD.findall(letters))


def plain_heading(heading: str) -> str:
    """A heading as lower-case words, so that "AgeGroup" and "age_group" match alike."""
    return folded(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading))


def is_blank(text: str) -> bool:
    return folded(text) in _NOTHING


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(folded(text)))


def has_thousands_points(text: str) -> bool:
    """Whether the text is a number with points between its thousands, as in 1.234."""
    match = _GROUPED.fullmatch(text)
    return match is not None and match[1] == "."


def number(text: str) -> float:
    """Parse a number, or return NaN. Counts are whole, so 1,234 and 1.234 both mean 1234."""
    text = text.replace("−", "-").strip("*'")
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan
