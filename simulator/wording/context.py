"""What a result is about: the disease, the place and the people."""

from collections.abc import Sequence

from simulator.cases.data import Cases
from simulator.presets import auckland, new_zealand
from simulator.presets.diseases import DISEASES
from simulator.scenario.parameters import ORIGINAL, TIMED_LIKE, Parameters
from simulator.scenario.scenario import Scenario
from simulator.text import listed, plural
from simulator.values import NO_LIMIT
from simulator.wording.formats import arrivals_words, count
from simulator.wording.immunity import coverage_words

IMMUNITY_ON_TOP = "The file's counts already reflect any real immunity, so yours is on top of that."


def context(scenarios: Sequence[Scenario]) -> str:
    """The disease, the place and the year."""
    places = dict.fromkeys(map(_place, scenarios))
    years = sorted({date.year for each in scenarios for date in (each.start, each.end)})
    when = f"{years[0]}–{years[-1]}" if len(years) > 1 else str(years[0])
    place = next(iter(places)) if len(places) == 1 else "several places"
    disease = listed(list(dict.fromkeys(each.disease for each in scenarios)))
    if disease.startswith(TIMED_LIKE) and disease == scenarios[0].disease:
        severity = f"with severity from {severity_source(scenarios[0])}"
        return f"{disease.removeprefix(TIMED_LIKE)}: cases from {place}, {when}, {severity}"
    if any(each.uncertainty for each in scenarios):  # A file may be of any disease.
        return f"Cases from {place}, {when}, in a model of {disease}"
    words = f"{disease} in {place}"
    if any(each.focus != "outbreak" for each in scenarios):
        words += f", {when}"
    [first, *others] = scenarios
    coverage_unsaid = not others and first.focus == "elimination" and first.immunity.matters
    if coverage_unsaid:
        words += f", {coverage_words(first)}"
    return words


def model_and_figures(scenarios: Sequence[Scenario]) -> str:
    """Whose model it is, and where any other disease's R0 comes from."""
    planks = all(each.dispersion is None and each.detection == 1 for each in scenarios)
    others = {each.disease for each in scenarios} - {ORIGINAL}
    sources = [each.r0.source for each in DISEASES.values() if each.title in others]
    return listed([f"{'Plank et al. 2020' if planks else 'Hendy et al. 2021'}", *sources])


def calibration_caveat(scenarios: Sequence[Scenario]) -> str:
    caveat = "Auckland's cases, admissions and deaths are calibrated to the real ones."
    return caveat if any(each.observed == auckland.REAL_CASES for each in scenarios) else ""


def file_context(cases: Cases, name: str, disease: str = "") -> str:
    """The place and years of a case file, and its disease if the user has named one."""
    if not name:
        return f"{ORIGINAL} in {cases.location}, {cases.start.year}"
    years = str(cases.start.year)
    if cases.end.year > cases.start.year:
        years += f"–{cases.end.year}"
    subject = cases.location or f"“{name}”"
    if disease:
        subject = f"{disease} in {subject}"
    return f"{subject}, {years}, from a user's file"


def really_reported(scenario: Scenario) -> str:
    """The total of the real counts that begin by the scenario's last day."""
    if not (observed := new_zealand.comparable_observed(scenario)):
        return ""
    begun = max((scenario.end - observed.start).days // observed.days_each + 1, 0)
    return f"{sum(observed.counts[:begun]):,}"


def _place(scenario: Scenario) -> str:
    if scenario.uncertainty:
        return scenario.place or "a user's file"
    if scenario.place:
        is_sized = scenario.focus in ("outbreak", "beds") and scenario.population != NO_LIMIT
        return f"{scenario.place} of {scenario.population:,}" if is_sized else scenario.place
    imports = scenario.seeding.imports
    seeded_so = imports is not None and imports.daily == new_zealand.IMPORTS.daily
    its_cases = scenario.observed and scenario.observed.counts == new_zealand.OBSERVED.counts
    if (seeded_so or its_cases) and new_zealand.has_its_population(scenario):
        return "New Zealand"
    size = "no set size" if scenario.population == NO_LIMIT else count(scenario.population)
    return f"a population of {size}"


def starting_point(scenario: Scenario) -> str:
    """How the disease gets in and who is protected, so that neither is assumed silently."""
    seeding, ways = scenario.seeding, []
    if first := seeding.infections + sum(seeding.earlier):
        ways.append(plural(first, "infection"))
    if seeding.imports and seeding.imports.total:
        theirs = seeding.imports.daily == new_zealand.IMPORTS.daily
        whose = " (New Zealand's, of COVID-19 in 2020)" if theirs else ""
        ways.append(f"{plural(seeding.imports.total, 'imported case')}{whose}")
    if seeding.arrivals_per_day:
        ways.append(arrivals_words(seeding.arrivals_per_day))
    return f"It starts from {listed(ways) or 'no infections'}, with {immunity_words(scenario)}."


def severity_source(scenario: Scenario) -> str:
    """The disease whose shares of hospital stays and deaths the scenario uses."""
    usual = Parameters()
    if scenario.disease != ORIGINAL and not scenario.disease.startswith(TIMED_LIKE):
        return scenario.disease
    is_usual = (scenario.hospital_share, scenario.fatality) == (
        usual.hospital_share,
        usual.fatality,
    )
    return ORIGINAL if is_usual else "your own settings"


def immunity_words(scenario: Scenario) -> str:
    return coverage_words(scenario) if scenario.immunity.matters else "nobody immune"


def borrowed_frame(scenario: Scenario) -> str:
    """The starting point, if another disease has been put into a scenario made for COVID-19."""
    states_its_own = scenario.focus in ("beds", "outbreak") or scenario.uncertainty
    is_auckland = scenario.disease == auckland.SCENARIO.disease and scenario.place == "Auckland"
    if scenario.disease == ORIGINAL or states_its_own or is_auckland:
        return ""
    return starting_point(scenario)


def levels_from_a_file(scenario: Scenario) -> str:
    """A warning that a fitted scenario's levels are only names for its rates of spread."""
    return (
        f"Here Level {scenario.timeline[-1].level} only names the spread in your file, and no real "
        "restriction, so its cost means little. Any vaccination is on top of today's immunity."
    )
