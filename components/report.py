"""Reports on a view, with each simulation shared through the server's cache."""

from functools import partial

from components.server.limits import is_large
from components.server.work import compute_once
from components.view import View
from simulator import Scenario, simulate
from simulator.branching.cost import exact_cost, simulation_cost
from simulator.figures.report import Report
from simulator.figures.result import Result


def report_of(view: View) -> Report:
    """The words and charts of a view's scenarios."""
    baseline = view.baseline
    if baseline:
        baseline = baseline.replace(title=View(baseline).name)
    return Report(view.drawn, view.display, result_of, baseline)


def result_of(scenario: Scenario) -> Result:
    inputs = scenario.model_dump_json(exclude={"title"})
    return compute_once(
        f"result {inputs}",
        partial(_result, scenario),
        lambda: simulation_cost(scenario).then(exact_cost(scenario)),
        large=is_large(scenario),
    )


def _result(scenario: Scenario) -> Result:
    return Result.of(simulate(scenario))
