"""What a link holds of a user's file, as they are told before they share it."""

from simulator.cases.data import Cases
from simulator.scenario.scenario import Scenario
from simulator.text import plural, quoted
from simulator.wording.formats import long_date

_PERIODS = {1: "day", 7: "week"}


def cases_contents(cases: Cases) -> list[str]:
    counted = ["cases"]
    if any(cases.imported):
        counted = ["local cases", "imported cases"]
    if cases.deaths is not None:
        counted.append("deaths")
    dates = f"from {long_date(cases.start)} to {long_date(cases.end)}"
    holds = [f"The number of {' and '.join(counted)} each {_PERIODS[cases.days_each]}, {dates}"]
    if cases.all_places:
        holds.append("The same counts for all the file's places added together")
    if cases.location:
        holds.append(f"The place's name, {quoted(cases.location)}")
    if cases.population:
        holds.append(f"Its population, {cases.population:,}")
    return holds


def scenario_contents(scenario: Scenario) -> list[str]:
    holds = ["Infections and R, as worked out from a case file"]
    if observed := scenario.observed:
        periods = plural(len(observed.counts), _PERIODS.get(observed.days_each, "period"))
        holds.append(f"The file's counts for {periods} from {long_date(observed.start)}")
    if scenario.seeding.imports:
        holds.append("The number of imported cases each day")
    if scenario.place:
        holds.append(f"The place's name, {quoted(scenario.place)}")
    return holds
