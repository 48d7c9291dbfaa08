"""The answer for every length of lockdown, sent ahead so that it can follow a drag at once."""

from components.report import report_of
from components.server.cache import cached
from components.server.queues import is_quick
from components.server.work import compute_once
from components.view import View
from components.widgets.base import Json
from simulator import Scenario
from simulator.branching.cost import exact_cost
from simulator.branching.exact.elimination import exact_chances_by_length, may_be_exact
from simulator.branching.resurgence import cheapest_of, lockdown_lengths
from simulator.figures.report import Report
from simulator.scenario.timeline import LOCKDOWN
from simulator.wording.questions.elimination import EliminationQuestion


def track_of(view: View) -> Json | None:
    """None unless the scenario asks about elimination, and every length has an exact chance."""
    if view.adjustable_days is None:
        return None
    unmoved = view.unmoved
    return cached(
        f"track {unmoved.to_query()}", lambda: _track(unmoved.scenario, report_of(unmoved))
    )


def _track(scenario: Scenario, report: Report) -> Json | None:
    [now], question = report.plans, report.question
    if not (isinstance(question, EliminationQuestion) and report.cards):
        return None
    chances = now.resurgence.chances if now.resurgence else _exact_chances(scenario)
    if len(chances) < 2:
        return None
    findings = question.findings_by_length(now, report.before, chances)
    steps = [
        {
            "chance": round(standing.chance.share, 4),
            "cost": round(standing.output_lost_percent or 0, 3),
            "headline": finding.headline,
            "change": finding.change,
            "outlook": question.outlook_ahead(now, days, standing.chance.share),
            "parts": [number.parts for number in finding.numbers],
        }
        for days, (standing, finding) in enumerate(findings)
    ]
    return {
        "stage": [stage.level for stage in scenario.timeline].index(LOCKDOWN),
        "cheapest": cheapest_of(now.resurgence.curve(scenario)).lockdown_days
        if now.resurgence
        else None,
        "steps": steps,
    }


def _exact_chances(scenario: Scenario) -> list[float]:
    if scenario.lockdown_length is None or not may_be_exact(scenario):
        return []
    without, lengths = scenario.with_lockdown(0), lockdown_lengths(scenario)
    if not is_quick(cost := exact_cost(scenario, len(lengths))):
        return []
    chances = compute_once(
        f"by length {without.model_dump_json(exclude={'title', 'observed', 'seed'})}",
        lambda: exact_chances_by_length(without, lengths),
        cost,
    )
    exact = [chance.share for chance in chances if chance]
    return exact if len(exact) == len(chances) else []
