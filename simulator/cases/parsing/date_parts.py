"""Dates that are split over cells: a year or a season, and a week or a month within it."""

import re
from collections.abc import Sequence

from simulator.cases.parsing.period_headings import is_month_heading, is_week_heading
from simulator.tables.cells import folded, words

_MONTH_NAMES = (
    "jan ene gen", "feb fev", "mar mrz maa", "apr abr avr", "may mai mei mag", "jun juin giu",
    "jul juil lug", "aug ago aou", "sep set", "oct okt out ott", "nov", "dec dez dic",
)  # fmt: skip
_MONTHS = {name: at + 1 for at, names in enumerate(_MONTH_NAMES) for name in names.split()}
_IN_FULL = words(
    "january february march april august september october november december januar februar marz "
    "maerz oktober dezember janvier fevrier avril juillet septembre octobre novembre decembre "
    "enero febrero marzo abril junio julio agosto septiembre setiembre octubre noviembre diciembre "
    "janeiro fevereiro marco junho julho setembro outubro novembro dezembro gennaio febbraio "
    "aprile maggio giugno luglio settembre ottobre dicembre januari februari maart augustus"
)
_YEAR = re.compile(r"(?:18|19|20)\d\d")
_SEASON = re.compile(r"(?:[a-z]+ )?((?:19|20)\d\d) (\d\d|\d{4})(?: [a-z]+)?")
_FIGURES = re.compile(r"(\d{1,4})(?:\.0+)? ?[*†]*")


def month_number(word: str) -> int:
    """The month that a lower-case word names, in a western European language, or 0."""
    return _MONTHS.get(word[:4], _MONTHS.get(word[:3], 0))


def named_month(text: str) -> int:
    """The month of a cell that holds only its name, or 0."""
    word = folded(text)
    return month_number(word) if (word.isalpha() and len(word) <= 4) or word in _IN_FULL else 0


def figures(text: str) -> str:
    """A small whole number without its decimal point or footnote mark. Other text is unchanged."""
    found = _FIGURES.fullmatch(text)
    return found[1] if found else text


def is_year(text: str) -> bool:
    return bool(_YEAR.fullmatch(figures(text)))


def season_start(text: str) -> int:
    """The first year of a season such as "2024-25" or "2024/2025", or 0 for other text."""
    found = _SEASON.fullmatch(folded(text))
    if found and str(int(found[1]) + 1).endswith(found[2]):
        return int(found[1])
    return 0


def is_year_or_season(text: str) -> bool:
    return is_year(text) or bool(season_start(text))


def joined(parts: Sequence[str], heading: str) -> str:
    """One date from its year, month and day, or from its year or season and its week or month."""
    parts = list(map(figures, parts))
    if len(parts) != 2:
        return " ".join(parts) if all(parts) else ""
    year, within = parts[::-1] if is_year_or_season(parts[1]) else parts
    if first := season_start(year):
        year = f"{first}/{first + 1}"
    if not within.isdecimal():
        return f"{year} {within}"
    if is_week_heading(heading) and not is_month_heading(heading):
        return f"{year}-W{within}"
    return f"{year}-{within:0>2}"
