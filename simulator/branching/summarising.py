"""Summaries and chances of elimination, keeping only a few numbers from each run."""

from collections.abc import Sequence
from functools import partial
from itertools import islice

import numpy as np

from simulator.branching.chance import AnyChance, ExactChance
from simulator.branching.engine import block_count, run_block
from simulator.branching.exact.elimination import exact_chance, may_be_exact
from simulator.branching.summary import Summary, chance_from
from simulator.branching.totals import RunTotals
from simulator.parallel.tasks import Runner, in_process
from simulator.scenario.scenario import Scenario

MIN_ESTIMATE_RUNS, ENOUGH_RUNS, MAX_ESTIMATE_RUNS = 200, 500, 1000
"""Numbers of runs for estimating a chance. A scenario with `ENOUGH_RUNS` uses its own runs."""

_RUN_DAYS = 400_000
"""The run-days for an estimate: about a second's work, so a costly scenario gets fewer runs."""

_ESTIMATE_SEED = 0


def summarise(scenario: Scenario, run: Runner = in_process) -> Summary:
    """The summary that `simulate` gives, keeping only a few numbers from each run."""
    return summarise_each([scenario], run, "Simulating")[0]


def summarise_each(scenarios: Sequence[Scenario], run: Runner, doing: str) -> list[Summary]:
    return summaries_from(scenarios, _totals_of_each(scenarios, run, doing), run)


def summaries_from(
    scenarios: Sequence[Scenario], totals: Sequence[RunTotals], run: Runner
) -> list[Summary]:
    bases = _bases(scenarios, dict(enumerate(totals)), run, "Estimating the chance")
    return list(map(Summary.of, scenarios, totals, bases))


def chance_basis(scenario: Scenario, run: Runner = in_process) -> ExactChance | RunTotals:
    """The scenario's exact chance, or else the runs from which to estimate it."""
    return _bases([scenario], {}, run, "Estimating the chance")[0]


def elimination_chances(scenarios: Sequence[Scenario], run: Runner, doing: str) -> list[AnyChance]:
    """Each scenario's `Summary.chance`, simulating only where there is no exact chance."""
    return list(map(chance_from, _bases(scenarios, {}, run, doing)))


def _days_of_work(scenario: Scenario) -> float:
    """A measure of the work in one run, rougher than a `Cost`.

    The measure fixes which runs a chance rests on, so must not be retuned.
    """
    imports = scenario.seeding.imports.total if scenario.seeding.imports else 0
    return len(scenario.group_sizes) * scenario.days + imports / 20


def _bases(
    scenarios: Sequence[Scenario], simulated: dict[int, RunTotals], run: Runner, doing: str
) -> list[ExactChance | RunTotals]:
    """Each scenario's exact chance, or else the runs from which to estimate the chance.

    `simulated` has any of the scenarios' own runs, by index.
    """
    bases: dict[int, ExactChance | RunTotals] = {}
    samples = {}
    for index, (scenario, exact) in enumerate(zip(scenarios, _exact(scenarios, run), strict=True)):
        if exact:
            bases[index] = exact
        elif not needs_more_runs(scenario) and index in simulated:
            bases[index] = simulated[index]
        else:
            samples[index] = with_enough_runs(scenario)
    if samples:
        bases |= zip(samples, _totals_of_each(list(samples.values()), run, doing), strict=True)
    return [bases[index] for index in range(len(scenarios))]


def wants_exact(scenario: Scenario) -> bool:
    """Whether to try for the exact chance of elimination.

    The chances of an outbreak and of full beds have no exact form, so need runs in any case.
    """
    return scenario.focus not in ("outbreak", "beds") and may_be_exact(scenario)


def needs_more_runs(scenario: Scenario) -> bool:
    """Whether a chance that is not exact needs more runs than the scenario's own."""
    return scenario.runs < ENOUGH_RUNS and scenario.focus != "habits"


def _exact(scenarios: Sequence[Scenario], run: Runner) -> list[ExactChance | None]:
    if not any(map(wants_exact, scenarios)):
        return [None] * len(scenarios)
    return list(run([partial(exact_if_wanted, each) for each in scenarios], "Working out chances"))


def exact_if_wanted(scenario: Scenario) -> ExactChance | None:
    return exact_chance(scenario) if wants_exact(scenario) else None


def with_enough_runs(scenario: Scenario) -> Scenario:
    """The scenario, or a copy with enough runs to estimate its chance of elimination.

    The copy's seed is fixed, so that a new seed changes the picture and not the chance.
    """
    if scenario.runs >= ENOUGH_RUNS:
        return scenario
    runs = np.clip(
        _RUN_DAYS / _days_of_work(scenario) // 100 * 100, MIN_ESTIMATE_RUNS, MAX_ESTIMATE_RUNS
    )
    if scenario.focus in ("totals", "beds"):  # Their runs differ little, so few will do.
        runs = MIN_ESTIMATE_RUNS
    return scenario.replace(runs=runs, seed=_ESTIMATE_SEED)


def _totals_of_each(scenarios: Sequence[Scenario], run: Runner, doing: str) -> list[RunTotals]:
    tasks = [
        partial(_totals, each, index) for each in scenarios for index in range(block_count(each))
    ]
    blocks = run(tasks, doing)
    totals = [RunTotals.join(islice(blocks, block_count(each))) for each in scenarios]
    next(blocks, None)  # Let the runner finish, and take down its progress bar.
    return totals


def _totals(scenario: Scenario, index: int) -> RunTotals:
    return RunTotals.of(run_block(scenario, index), scenario)
