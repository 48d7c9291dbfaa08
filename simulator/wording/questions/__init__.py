"""The questions that a scenario can ask. Each has a module, and is listed here.

A question supplies its scenario's headline, large numbers, picture of the odds and controls.
"""

from simulator.scenario.scenario import Scenario
from simulator.wording.questions.base import Question
from simulator.wording.questions.beds import BedsQuestion
from simulator.wording.questions.elimination import EliminationQuestion
from simulator.wording.questions.habits import HabitsQuestion
from simulator.wording.questions.outbreak import OutbreakQuestion
from simulator.wording.questions.projection import ProjectionQuestion
from simulator.wording.questions.totals import TotalsQuestion

_BY_FOCUS: dict[str, Question] = {
    "elimination": EliminationQuestion(),
    "outbreak": OutbreakQuestion(),
    "totals": TotalsQuestion(),
    "habits": HabitsQuestion(),
    "beds": BedsQuestion(),
}
_PROJECTION = ProjectionQuestion()


def question_of(*scenarios: Scenario) -> Question:
    """The question that the scenarios share. Totals suit any, so they serve where those differ."""
    focuses = {each.focus for each in scenarios}
    if any(each.uncertainty for each in scenarios) and focuses != {"beds"}:
        return _PROJECTION
    return _BY_FOCUS[focuses.pop() if len(focuses) == 1 else "totals"]
