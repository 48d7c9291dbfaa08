"""Reports on a view, with each simulation shared through the server's cache."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from components.server import cache
from components.server.jobs import task_cost
from components.server.limits import is_large
from components.server.work import compute_once
from components.view import View
from simulator import Scenario, simulate
from simulator.branching.chance import ExactChance
from simulator.branching.cost import Cost, exact_cost, simulation_cost
from simulator.branching.ensemble import simulate_locking_down_again, simulate_with_sample
from simulator.branching.resurgence import Resurgence, can_lock_down_again, resurgence_of
from simulator.figures.report import Report
from simulator.figures.result import Result
from simulator.parallel.tasks import T, fingerprint
from simulator.wording.questions.base import Assessment
from simulator.wording.results import chance_note

Assess = Callable[[Scenario, bool], tuple[Result, Resurgence | None]]
"""Gives a scenario's result and any resurgence, given whether its runs lock down again."""


def report_of(view: View, assess: Assess | None = None) -> Report:
    """The words and charts of a view's scenarios. Without `assess`, it uses the server's cache."""
    assess = assess or _assess_once
    # The axes stay as they were before lockdown was dragged, so that the lines can be seen to move.
    moved = view.adjustable_days is not None and view.unmoved is not view
    return Report(
        view.drawn,
        view.display,
        lambda scenario: assess(scenario, view.display.again),
        view.baseline,
        view.habits,
        axes_of=report_of(view.unmoved, assess) if moved else None,
    )


def result_of(scenario: Scenario, *, again: bool = False) -> Result:
    """With `again`, the runs lock down again if the virus returns and the scenario allows it."""
    again = again and can_lock_down_again(scenario)
    return compute_once(
        f"result {again} {scenario.model_dump_json(exclude={'title'})}",
        partial(simulated_result, scenario, again=again),
        partial(simulation_cost, scenario),
        large=is_large(scenario),
    )


def _assess_once(scenario: Scenario, again: bool) -> tuple[Result, Resurgence | None]:
    resurgence = resurgence_of(scenario, _run_once) if again else None
    return result_of(scenario, again=again), resurgence


def assess_for_a_draft(scenario: Scenario, again: bool) -> tuple[Result, Resurgence | None]:
    """The result, with a second lockdown's cost only if that is already in the cache."""
    try:
        resurgence = resurgence_of(scenario, _only_from_the_cache) if again else None
    except _NotCachedError:
        resurgence = None
    return result_of(scenario, again=again), resurgence


def basis_of(plan: Assessment) -> str:
    """The note on what a headline rests on, which may take another exact chance."""
    return compute_once(
        f"basis {plan.locks_down_again} {plan.scenario.model_dump_json(exclude={'title'})}",
        partial(chance_note, plan.scenario, plan.summary),
        exact_cost(plan.scenario) if isinstance(plan.summary.chance, ExactChance) else Cost(0, 0),
    )


def simulated_result(scenario: Scenario, *, again: bool) -> Result:
    if scenario.focus == "outbreak" and not again:
        ensemble, sample = simulate_with_sample(scenario)
        return Result.of(ensemble, sample=sample)
    return Result.of(
        simulate_locking_down_again(scenario) if again else simulate(scenario), scenario
    )


def _run_once(tasks: Sequence[Callable[[], T]], doing: str) -> Iterator[T]:
    """A runner whose results are shared between readers, but count against nobody's rate limit."""
    return (compute_once(fingerprint(task), task, partial(task_cost, task)) for task in tasks)


class _NotCachedError(Exception):
    pass


def _only_from_the_cache(tasks: Sequence[Callable[[], T]], doing: str) -> Iterator[T]:
    for task in tasks:
        if not (found := cache.store().get(cache.storage_key(fingerprint(task)))):
            raise _NotCachedError
        yield found[0]
