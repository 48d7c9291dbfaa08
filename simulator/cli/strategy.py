"""The commands `sweep`, `shortest`, `levers`, `elimination`, `rules`, `groups` and `coverage`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from simulator.cli.output import AsJson, print_json, print_table, print_text
from simulator.cli.progress import Scheduler, Workers, running
from simulator.cli.reading import Answers, loaded, reads_cases, refuse_without_a_file
from simulator.cli.scenarios import DiseaseName, PresetName, ScenarioFile, Seed, chosen_scenario
from simulator.errors import InputError
from simulator.presets.groups import GROUP_SETS, with_own_severity
from simulator.presets.rules import RULE_SETS
from simulator.strategy import equity, lockdown
from simulator.strategy.case_free import CONDITIONING, case_free_curve
from simulator.strategy.coverage import coverage_needed
from simulator.strategy.levers import levers as find_levers
from simulator.strategy.outlooks import elimination_scenario
from simulator.strategy.rules import compare_rules
from simulator.strategy.shortest import shortest_lockdown
from simulator.wording.costs import LEFT_OUT, cheapest_sentence
from simulator.wording.groups import CAVEAT, groups_sentence, groups_table
from simulator.wording.immunity import coverage_notes, coverage_sentence, coverage_table
from simulator.wording.strategy import (
    case_free_sentence,
    case_free_table,
    data_caveat,
    levers_basis,
    levers_sentence,
    levers_table,
    rules_table,
    shortest_basis,
    shortest_sentence,
    sweep_table,
)

RunsEach = Annotated[int, typer.Option("--runs", metavar="N", help="Futures for each scenario.")]


def _parse_range(flag: str, text: str) -> range:
    """Parse FIRST:LAST:STEP as a range that includes both ends."""
    if match := re.fullmatch(r"(-?\d{1,4})(?::(-?\d{1,4})(?::([1-9]\d{0,3}))?)?", text.strip()):
        first, last, step = match.groups()
        if numbers := range(int(first), int(last or first) + 1, int(step or 1)):
            return numbers
    raise InputError(f"{flag} must be FIRST:LAST:STEP in whole days, such as 14:90:7, not {text!r}")


def sweep(
    file: ScenarioFile = None,
    name: PresetName = None,
    lengths: Annotated[
        str | None, typer.Option("--lockdown", metavar="A:B:STEP", help="Days of Level 4.")
    ] = None,
    shifts: Annotated[
        str | None, typer.Option("--start", metavar="A:B:STEP", help="Days to move its start by.")
    ] = None,
    runs: RunsEach = 500,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Try lockdowns of different lengths (14:90:7 by default) and start dates."""
    scenario = chosen_scenario(file, name, runs=runs, seed=seed)
    days = None if shifts and not lengths else _parse_range("--lockdown", lengths or "14:90:7")
    moves = _parse_range("--start", shifts or "0")
    with running(workers, scheduler) as run:
        points = lockdown.sweep(scenario, days, moves, run).points
        cheapest = lockdown.cheapest_lockdown(scenario, run) if days else None
    if as_json:
        rows = [point.to_dict() for point in points]
        print_json({"rows": rows, "cheapest": cheapest and cheapest._asdict()})
    else:
        print_table(*sweep_table(points))
        print_text(cheapest_sentence(scenario, cheapest) if cheapest else "", LEFT_OUT)
        if caveat := data_caveat(scenario):
            print_text(caveat)


def shortest(
    file: ScenarioFile = None,
    name: PresetName = None,
    target: Annotated[float, typer.Option(metavar="P", help="The chance of elimination.")] = 0.95,
    runs: RunsEach = 2000,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Find the shortest lockdown that reaches a chance of elimination."""
    scenario = chosen_scenario(file, name, runs=runs, seed=seed)
    with running(workers, scheduler) as run:
        answer = shortest_lockdown(scenario, target, run)
    if as_json:
        print_json(answer.to_dict())
    else:
        print_text(
            shortest_sentence(scenario, answer), shortest_basis(answer), data_caveat(scenario)
        )


def levers(
    file: ScenarioFile = None,
    name: PresetName = None,
    runs: RunsEach = 1000,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Show which assumptions move the chance of elimination most."""
    scenario = chosen_scenario(file, name, runs=runs, seed=seed)
    with running(workers, scheduler) as run:
        base, found = find_levers(scenario, run)
    if as_json:
        print_json(
            {
                "elimination_chance": base.share,
                "elimination_probability": base.share,
                "rows": [each.to_dict() for each in found],
            }
        )
    else:
        print_text(levers_sentence(base, found), levers_basis(base, found), data_caveat(scenario))
        print_table(*levers_table(found))


@reads_cases
def elimination(
    file: ScenarioFile = None,
    outlook: Annotated[
        str | None,
        typer.Option("--preset", metavar="optimistic|pessimistic", help="The paper's two cases."),
    ] = None,
    case_file: Annotated[
        Path | None, typer.Option("--cases", metavar="FILE", help="Seed a preset from this file.")
    ] = None,
    runs: RunsEach = 10_000,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
    *,
    answers: Answers,
) -> None:
    """The chance of elimination after some days with no reported case."""
    if not case_file:
        refuse_without_a_file(answers)
    if file and (outlook or case_file):
        raise InputError("give a scenario file, or --preset and --cases, not both")
    if file:
        scenario = chosen_scenario(file, None)
    elif case_file:
        with loaded(case_file, answers) as cases:
            scenario = elimination_scenario(outlook or "optimistic", cases)
    else:
        scenario = elimination_scenario(outlook or "optimistic")
    scenario = scenario.replace(runs=runs, seed=scenario.seed if seed is None else seed)
    with running(workers, scheduler) as run:
        curve = case_free_curve(scenario, run)
    if as_json:
        print_json(curve.to_dict())
    else:
        print_table(*case_free_table({"Chance": curve}))
        print_text(case_free_sentence(curve), data_caveat(scenario), CONDITIONING)


def rules(
    file: ScenarioFile = None,
    name: PresetName = None,
    runs: RunsEach = 500,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Compare rules for changing level, and the scenario's own if it has any, with fixed dates."""
    scenario = chosen_scenario(file, name, runs=runs, seed=seed)
    rule_sets = RULE_SETS | ({"your rules": scenario.rules} if scenario.rules else {})
    with running(workers, scheduler) as run:
        summaries = compare_rules(scenario, rule_sets, run)
    if as_json:
        print_json({name: summary.to_dict() for name, summary in summaries.items()})
    else:
        print_table(*rules_table(summaries))


def groups(
    file: ScenarioFile = None,
    name: PresetName = None,
    group_set: Annotated[
        str | None,
        typer.Option("--groups", metavar="NAME", help=f"One of {', '.join(GROUP_SETS)}."),
    ] = None,
    runs: RunsEach = 2000,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Size at first detection and burden per head, by group. Illustrative."""
    scenario = chosen_scenario(file, name, runs=runs, seed=seed)
    if group_set not in (None, *GROUP_SETS):
        raise InputError(f"--groups must be one of {', '.join(GROUP_SETS)}")
    if group_set or not scenario.groups:
        groups = GROUP_SETS[group_set or "unequal-access"]
        scenario = with_own_severity(scenario.with_groups(groups))
    with running(workers, scheduler) as run:
        outcomes = equity.by_group(scenario, run)
    if as_json:
        print_json({"groups": [each.to_dict() for each in outcomes], "caveat": CAVEAT})
    else:
        print_table(*groups_table(outcomes))
        print_text(groups_sentence(outcomes), CAVEAT)


def coverage(
    file: ScenarioFile = None,
    name: PresetName = None,
    disease: DiseaseName = None,
    as_json: AsJson = False,
) -> None:
    """The share of people to vaccinate for R to fall under 1, at each level."""
    scenario = chosen_scenario(file, name, disease)
    found = coverage_needed(scenario)
    if as_json:
        print_json({"rows": [each.to_dict() for each in found]})
    else:
        print_text(coverage_sentence(found))
        print_table(*coverage_table(found))
        print_text(*coverage_notes(scenario))
