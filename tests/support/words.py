"""What a page would say of a scenario."""

from simulator import summarise
from simulator.wording import results
from simulator.wording.questions.base import Assessment


def outlook(scenario, summary):
    return results.outlook(Assessment(scenario, summary))


def finding_against(baseline, scenario):
    now, before = (Assessment(each, summarise(each)) for each in (scenario, baseline))
    return results.finding(now, before)
