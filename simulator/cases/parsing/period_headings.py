"""What a heading says about time: a part of a date, an edge of a period, or a calendar."""

import re
from collections.abc import Iterable
from functools import lru_cache

from simulator.cases.parsing.weeks import WeekCalendar
from simulator.tables.cells import plain_heading, words

_DATE_PARTS = {
    "year": words("year yr yyyy jahr annee ano anno anio jaar 年"),
    "season": words("season saison temporada stagione seizoen"),
    "month": words("month mm monat mois mes mese maand 月"),
    "day": words("day dd tag jour dia giorno dag 日"),
    "week": words(
        "week weeks wk woche kw semaine semana semanas se settimana ew uke uge vecka 週 周"
    ),
}
_QUALIFIERS = words(
    "e epi iso mmwr cdc calendar kalender melde epidemiological epidemiologic epidemiologica "
    "epidemiologicas epidemiologique morbidity surveillance flu influenza number no nr num nummer "
    "report reporting reported notification notificacao onset diagnosis diagnosed of de"
)
_EDGES = {
    "start": words("start starting starts beginning commencing from ini inicio debut beginn sdate"),
    "end": words("end ending ends ended to until fim fin ende edate"),
}
_ABBREVIATIONS = {"w c": "week commencing", "w e": "week ending", "week of year": "week"}
_PIECE = (
    "week|year|month|date|period|woche|jahr|monat|beginning|starting|start|ending|end|epi|iso|mmwr"
    "|kalender|melde|nummer|number|num|no|nr|of|id|wk|e"
)
_RUN_TOGETHER = re.compile(f"(?:{_PIECE}){{2,4}}")
_HAN_PART = re.compile(r"[\u4e00-\u9fff]*([年月日週周])[份別别次度]?")
_CALENDAR_WORDS: dict[WeekCalendar, set[str]] = {
    "iso": words("iso kw woche"),
    "mmwr": words("mmwr cdc ew se epidemiologica epidemiologicas"),
}
_CALENDAR_IN_TITLE: dict[WeekCalendar, str] = {
    "iso": r"\biso week",
    "mmwr": r"\bmmwr\b|\bcdc week|semanas? epidem",
}


@lru_cache(maxsize=4096)
def time_words(heading: str) -> frozenset[str]:
    """A heading's words, with those run together, as in "weekendingdate", taken apart."""
    found = []
    for word in plain_heading(heading).split():
        if han := _HAN_PART.fullmatch(word):
            found.append(han[1])
        elif _RUN_TOGETHER.fullmatch(word) and word != "ende":
            found += re.findall(_PIECE, word)
        else:
            found.append(word)
    text = " ".join(found)
    return frozenset(_ABBREVIATIONS.get(text, text).split())


def date_part(heading: str) -> str | None:
    """The part of a date, such as "week", that a heading such as "MMWR week" names."""
    terms = time_words(heading) - _QUALIFIERS
    if terms == {"current", "year"}:
        return "year"
    return next((part for part, names in _DATE_PARTS.items() if terms and terms <= names), None)


def period_edge(heading: str) -> str | None:
    """Whether a heading says that its dates "start" or "end" a period."""
    return next((edge for edge, names in _EDGES.items() if time_words(heading) & names), None)


def is_week_heading(heading: str) -> bool:
    return bool(time_words(heading) & _DATE_PARTS["week"])


def is_month_heading(heading: str) -> bool:
    return bool(time_words(heading) & _DATE_PARTS["month"])


def is_version_heading(heading: str) -> bool:
    """Whether a heading dates the edition of a table that each row comes from."""
    pattern = "(data )?(as ?of|issue|release|posted|version|vintage)( date)?"
    return bool(re.fullmatch(pattern, plain_heading(heading)))


def named_calendar(texts: Iterable[str], titles: Iterable[str] = ()) -> WeekCalendar | None:
    """The calendar whose own words are in these headings or cells, or else in the titles."""
    terms = {word.strip("0123456789") for text in texts for word in time_words(text)}
    title = " ".join(map(plain_heading, titles))
    found = [calendar for calendar, names in _CALENDAR_WORDS.items() if terms & names]
    found += [calendar for calendar, name in _CALENDAR_IN_TITLE.items() if re.search(name, title)]
    return found[0] if found else None


def says_epidemiological(heading: str) -> bool:
    """Whether weeks are called epidemiological, as MMWR's usually are and ISO's sometimes."""
    return bool(time_words(heading) & {"e", "epi", "epidemiological"})
