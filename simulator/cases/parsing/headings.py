"""Infers a column's role from its heading."""

import re
from typing import Literal, NamedTuple

from simulator.cases.parsing.period_headings import date_part, time_words
from simulator.tables.cells import plain_heading, words

Role = Literal[
    "report", "arrival", "onset", "isolation",
    "cases", "probable", "local", "imported", "deaths", "unnamed",
    "country", "province", "district",
    "travel", "status", "age", "sex", "identifier", "population", "end", "incomplete",
]  # fmt: skip
CountKind = Literal["daily", "cumulative", "total", "unsaid"]

DATES: tuple[Role, ...] = ("report", "arrival", "onset", "isolation")
COUNTS: tuple[Role, ...] = ("cases", "unnamed", "local", "imported", "probable", "deaths")
PLACES: tuple[Role, ...] = ("country", "province", "district")
GROUPS: tuple[Role, ...] = ("age", "sex", "status")
PERSONAL: tuple[Role, ...] = (*GROUPS, "travel", "identifier", "arrival", "onset", "isolation")

CASE_ROLES: tuple[Role, ...] = COUNTS[:-1]
HIGH_PENALTY = 4
"""The penalty that each unknown word in a heading adds to a column of counts."""

_DATE = words(
    "date dates dt day week time timestamp period datum fecha data jour dia meldedatum dato "
    "statistikdatum giorno woche semaine semana settimana"
)
_REPORT = words(
    "report reported reporting rep notified notification confirmation diagnosis notificacao "
    "notificacion publication"
)
_TEST = words("sample specimen test tested confirmed announced result collection entry")
_OTHER_EVENT = words(
    "birth dob death died departure flight admission admitted discharge recovery recovered "
    "hospitalisation hospitalization updated update exposure vaccination exported extracted "
    "infection infected outcome released deceased"
)
_EVENTS: dict[Role, set[str]] = {
    "arrival": words("arrival arrived arrive return returned"),
    "onset": words("onset symptom symptoms prodrome sintomas symptomes erkrankungsbeginn"),
    "isolation": words("isolation isolated quarantine quarantined"),
}
_INCOMPLETE = re.compile(r"incomplete|provisional|preliminary|partial|reporting (delay|lag)")

_MEASURES: dict[Role, set[str]] = {
    "deaths": words(
        "deaths death dead died deceased fatalities muertes fallecidos fallecimientos defunciones "
        "deces todesfalle todesfaelle todesfall tote obitos mortes deceduti decessi morti "
        "overleden zgony avlidna"
    ),
    "imported": words("imported imports import overseas travel international importados"),
    "local": words("local locally community domestic"),
    "cases": words(
        "cases case confirmed confirm conf positive positives infections infected incidence casos "
        "confirmados positivos cas confirmes positifs falle faelle fall fallzahl infektionen "
        "neuinfektionen casi positivi gevallen besmettingen przypadki"
    ),
    "probable": words("probable"),
    "unnamed": words(
        "count counts n i number value total new daily weekly cumulative cum anzahl aantal nombre "
        "valor totale"
    ),
}
_KINDS: dict[CountKind, set[str]] = {
    "cumulative": words(
        "cumulative cum cumul ncumul running accumulated acumulados acumulado kumuliert cumules "
        "cumulatief"
    ),
    "daily": words(
        "new daily weekly incidence increase nuevos novos nouveaux neu neue neuinfektionen nuovi "
        "nieuwe nowe"
    ),
    "total": words("total totals tot totale totali totales gesamt totaal"),
}
_SOURCES = words("household healthcare contact linked unlinked other unknown")
_OTHER_THINGS = words(
    "active current prevalence recovered recoveries released discharged hospital hospitalised "
    "hospitalized hospitalisations hospitalizations admissions hosp icu tests tested negative "
    "pending excess suspected vaccinations vaccinated doses contacts severe critical "
    "activos ativos actifs aktive attivi attualmente recuperados gueris genesene guariti "
    "hospitalizados internados hospitalises ospedalizzati ricoverati uci reanimation "
    "sospechosos suspeitos"
)
_NOT_A_COUNT = _OTHER_THINGS | words(
    "per rate ratio percent pct share smoothed average avg mean rolling million 100k 100000 days "
    "7d 14d 7day 14day tage inzidenz biweekly id no status type age date row people code fips "
    "geocode lat long lon latitude longitude index year month epiweek"
)
_RATES = words("rate rates per percent percentage pct proportion share positivity inzidenz taxa")
_BOUNDS = words(
    "est estimate estimated min max lower upper low high lo hi ci lcl ucl ll ul ug og ma4 ma7"
)
_SUBJECTS = words(
    "disease pathogen virus condition organism syndrome indicator metric measure krankheit "
    "erkrankung erreger maladie enfermedad evento doenca agravo malattia 確定病名"
)
_FILLER = words("of the by covid covid19 19 number count reported name de di lab num")
_WORDY = re.compile(r" by \w+ date$|\bno (?=of )|\b(people |tested |testing )+(?=positive)")
"""Words to strip from a heading, since they would make a column of cases look like other data."""

_NAMES: dict[Role, str] = {
    "country": r"(country|countries|nation|location|entity|place|pais|pays|paese)"
    r"( (region|area|and territories|territory))?",
    "province": r"(province|state|region|territory|area|jurisdiction|canton|prefecture|bundesland"
    r"|kanton|estado|provincia|provincie|ccaa|(denominazione )?regione)"
    r"( (state|province|territory))?",
    "district": r"dhb|district( health board)?|county|admin2|city|municipality|cidade|ciudad"
    r"|municipio|comuna|comune|commune|landkreis|kreis|gemeente"
    r"|(municipio|county|city) (de residencia|of residence)",
    "status": r"(case )?(status|classification)",
    "age": r"age( ?(group|band|range|years))?|alter(sgruppe)?|(grupo )?edad|idade"
    r"|leeftijd(sgroep)?",
    "sex": r"sex|gender|sexo|sexe|sesso|geschlecht|geslacht",
    "identifier": r"(case |patient |record )?(id|no)|case number|patient",
    "population": r"pop|population( \d{4})?|pop data ?\d*|bevoe?lkerung|poblacion|populacao",
}
_TRAVEL = words("travel travelled traveled traveller traveler overseas imported import abroad")
_SOURCE = words("origin source acquired acquisition transmission type classification")


class Meaning(NamedTuple):
    """One role that a heading suggests for its column."""

    role: Role
    penalty: int = 0
    """How poorly the heading fits. Of several columns with one role, the lowest penalty wins."""
    kind: CountKind = "unsaid"
    is_part: bool = False
    """Whether the column counts the cases from one source, such as households."""


def is_something_else(heading: str) -> bool:
    """Whether the heading shows that its numbers are not cases."""
    terms = set(heading_words(heading))
    if any(each.role in CASE_ROLES for each in meanings(heading)):
        return False
    known = terms & (_NOT_A_COUNT | _MEASURES["deaths"]) or terms <= _DATE | {"yyyymmdd"}
    return bool(terms and known) or "%" in heading or date_part(heading) is not None


def names_another_thing(text: str) -> bool:
    """Whether a label such as "hospitalised" says that its row counts neither cases nor deaths."""
    return bool(_OTHER_THINGS.intersection(heading_words(text)))


def is_code(heading: str) -> bool:
    return bool({"id", "code", "fips"}.intersection(heading_words(heading)))


def mentions_cases(heading: str) -> bool:
    return bool(_MEASURES["cases"].intersection(heading_words(heading)))


def is_weekly(heading: str) -> bool:
    return bool({"weekly", "week"}.intersection(heading_words(heading)))


def says_incomplete(text: str) -> bool:
    """Whether a heading or a cell says that counts may yet rise."""
    return bool(_INCOMPLETE.search(plain_heading(text)))


def is_incomplete_flag(heading: str) -> bool:
    """Whether a heading says no more than that its column marks incomplete counts."""
    return bool(
        re.fullmatch(f"(is |data )*({_INCOMPLETE.pattern})( data| flag)*", plain_heading(heading))
    )


def is_report_date(heading: str) -> bool:
    return not _REPORT.isdisjoint(heading_words(heading))


def is_rate(heading: str) -> bool:
    return "%" in heading or not _RATES.isdisjoint(heading_words(heading))


def is_bound(heading: str) -> bool:
    """Whether a heading names an estimate or a limit of one, which is no part of a count."""
    return not _BOUNDS.isdisjoint(heading_words(heading))


def names_what_is_counted(heading: str) -> bool:
    """Whether a heading such as "disease" or "indicator" is over things that never add up."""
    return not _SUBJECTS.isdisjoint(heading_words(heading))


def is_case_flag(heading: str) -> bool:
    """Whether the heading names a yes-or-no column in which "no" marks a person as not a case."""
    return bool(re.fullmatch(r"(is )?(case|ill|sick|infected|confirmed)", plain_heading(heading)))


def is_another_event(heading: str) -> bool:
    """Whether the heading names an event, such as birth or discharge, that cannot date a case."""
    return bool(_OTHER_EVENT.intersection(heading_words(heading)))


def heading_words(heading: str) -> list[str]:
    return plain_heading(heading).split()


def meanings(heading: str) -> list[Meaning]:
    """The roles that a heading suggests, likeliest first. The column's cells decide among them."""
    tokens = heading_words(heading)
    terms = set(tokens)
    name = " ".join(word for word in tokens if word != "name")
    # A name beats a code, and a country beats a "location", which may be anything.
    penalty = 0 if "name" in terms else 1
    if name in ("location", "place"):
        penalty += 2
    found = [Meaning(role, penalty) for role, each in _NAMES.items() if re.fullmatch(each, name)]
    if says_incomplete(heading) or re.fullmatch("(is )?(data )?(complete|final)", name):
        found.append(Meaning("incomplete"))
    found += _as_date(set(time_words(heading)))
    if "%" not in heading and tokens[-1:] != ["by"]:  # "Infected by" holds another case's number.
        found += _as_count(set(_WORDY.sub("", " ".join(tokens)).split()))
    if terms & (_TRAVEL | _SOURCE):
        found.append(Meaning("travel", penalty=not terms & _TRAVEL))
    return found


def _as_date(terms: set[str]) -> list[Meaning]:
    for role, event in _EVENTS.items():
        if terms & event:
            return [Meaning(role, penalty="date" not in terms)]
    if terms & _OTHER_EVENT or not terms & (_DATE | _REPORT):
        return []
    if terms & _REPORT:
        return [Meaning("report")]
    penalty = 2 if terms & _TEST else 1
    unknown = terms - {"date", "of"} - _TEST
    return [Meaning("report", penalty + 2 * len(unknown))]


def _as_count(terms: set[str]) -> list[Meaning]:
    if {"to", "date"} <= terms:
        terms = terms - {"to", "date"} | {"cumulative"}
    if {"per", "day"} <= terms or {"per", "week"} <= terms:
        terms = terms - {"per", "day", "week"} | {"new"}
    if terms in ({"current", "week"}, {"this", "week"}):
        return [Meaning("cases", 1, "daily")]
    if terms <= {"onset", "onsets"} and terms:
        return [Meaning("cases", 1)]
    if "probable" in terms and "confirmed" not in terms:
        terms = terms - _MEASURES["cases"]
    role = next((role for role, names in _MEASURES.items() if terms & names), None)
    if role is None or terms & _NOT_A_COUNT:
        return []
    unknown = terms.difference(_FILLER, *_MEASURES.values(), *_KINDS.values())
    if role == "unnamed" and unknown:
        return []
    kind: CountKind = next((kind for kind, names in _KINDS.items() if terms & names), "unsaid")
    is_part = role == "cases" and bool(unknown) and unknown <= _SOURCES
    preference = ("daily", "unsaid", "cumulative", "total").index(kind)
    if "incidence" in terms:  # It is as often a rate, so is no likelier than plain cases.
        preference = max(preference, 1)
    return [Meaning(role, HIGH_PENALTY * len(unknown) + preference, kind, is_part)]
