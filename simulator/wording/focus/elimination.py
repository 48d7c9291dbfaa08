"""Will the virus be gone by the last day?"""

from collections.abc import Sequence

from simulator.branching.chance import AnyChance, Chance
from simulator.branching.summary import RunGroup, Summary
from simulator.branching.totals import RUNAWAY_SHARE
from simulator.reproduction.theory import Trend, trend_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LOCKDOWN
from simulator.text import plural
from simulator.values import NO_LIMIT
from simulator.wording import chances, levels
from simulator.wording.chances import a_chance, chance_cell
from simulator.wording.comparison import (
    chance_moved,
    chances_row,
    each_by_its_end,
    infections_moved,
    lockdown_moved,
    lockdown_row,
    points_gained,
)
from simulator.wording.formats import Table, last_day, pace, percent
from simulator.wording.kinds import (
    TOTALS,
    another_lockdown,
    by_elimination,
    kinds,
    kinds_table,
    total_cell,
    typical,
    watches_for_resurgence,
)
from simulator.wording.settings import resurgence_sentence


def headline(scenario: Scenario, summary: Summary) -> str:
    lockdown = levels.with_days(scenario.daily_levels.count(LOCKDOWN))
    average = plural(round(summary.mean_lockdown_days), "day")
    if watches_for_resurgence(scenario):
        return (
            f"{lockdown}, there is {a_chance(summary.extra_lockdown)} of "
            f"{another_lockdown(scenario)}, making {average} in all on average."
        )
    if scenario.reacts:
        lockdown = f"With rules that bring {average} at Level 4 on average"
    return f"{lockdown}, {_chance_clause(scenario, summary, summary.chance)}"


def headline_if(scenario: Scenario, summary: Summary, days: int, chance: AnyChance) -> str:
    """The headline for other days at Level 4, ahead of their simulation."""
    return f"{levels.with_days(days)}, {_chance_clause(scenario, summary, chance)}"


def outlook(scenario: Scenario, summary: Summary) -> str:
    """What happens in the futures where the virus is left."""
    if scenario.rules and watches_for_resurgence(scenario):
        still = summary.level_shares[LOCKDOWN - 1, -1]
        unfinished = ""
        if scenario.daily_levels[-1] != LOCKDOWN and still >= 0.005:
            unfinished = f", when {still:.0%} of futures are still locked down"
        counted = f"Days are counted to {last_day(scenario)}{unfinished}."
        rule = resurgence_sentence(scenario.rules, waits=LOCKDOWN in scenario.daily_levels)
        if (left := summary.not_eliminated) and 2 * left.runaways >= left.runs:
            where = _futures(left.runs, scenario.runs)
            return f"Even so, in {where} it {_course(scenario, left)}. {rule}"
        if summary.infections.median > RUNAWAY_SHARE * scenario.population:
            reached = summary.infections.median / scenario.population
            return f"Even so, it typically infects {reached:.0%} of people. {rule}"
        return f"{rule} {counted}"
    left, eliminated = summary.not_eliminated, summary.eliminated
    if left is None:
        sentences = [f"It is gone in {_futures(scenario.runs, scenario.runs)}."]
    else:
        # By luck alone, a safer scenario can draw more such futures than a riskier one.
        usual = round(scenario.runs * (1 - summary.chance.share))
        lucky = f" ({usual:,} on average)" if abs(left.runs - usual) > 1 else ""
        sentences = [
            f"In {_futures(left.runs, scenario.runs)}{lucky} it {_course(scenario, left)}."
        ]
    if left and not scenario.reacts and 2 * max(left.runaways, left.unchecked) >= left.runs:
        stays = f": Level {scenario.daily_levels[-1]} stays" if trend_on(scenario, -1).r > 1 else ""
        sentences.append(f"That assumes nobody reacts{stays}.")
    if eliminated and eliminated.infections.median > RUNAWAY_SHARE * scenario.population:
        share = f"{eliminated.infections.median / scenario.population:.0%}"
        sentences.append(f"Where it is eliminated, it first infects about {share} of people.")
    if scenario.days <= scenario.quiet_days:
        sentences.append(
            f"It counts as gone only after {scenario.quiet_days} days with no infection."
        )
    return " ".join(sentences)


def basis(scenario: Scenario, summary: Summary) -> str:
    again = watches_for_resurgence(scenario)
    return chances.basis(scenario, summary.extra_lockdown if again else summary.chance)


def key_figures(scenario: Scenario, summary: Summary, totals: Sequence[str]) -> Table:
    return kinds_table(kinds(scenario, summary), {total: TOTALS[total] for total in totals})


def invitation(scenario: Scenario) -> str:
    if levels.can_drag_lockdown(scenario):
        return f"{levels.KEY} Drag lockdown shorter or longer."
    return levels.KEY


def change(scenario: Scenario, start: Summary, now: Summary) -> str:
    of, before, after = "elimination", start.chance, now.chance
    if watches_for_resurgence(scenario) and isinstance(start.extra_lockdown, Chance):
        of, before, after = another_lockdown(scenario), start.extra_lockdown, now.extra_lockdown
    began = f"{plural(round(start.mean_lockdown_days), 'day')}, {chance_cell(before)}"
    infections = "" if points_gained(before, after) else infections_moved(start, now)
    return (
        f"Against your start ({began}): {lockdown_moved(start, now)}"
        f"the chance of {of} is {chance_moved(before, after)}{infections}."
    )


def description(scenario: Scenario) -> str:
    return levels.description(scenario)


def comparison(scenarios: Sequence[Scenario], summaries: Sequence[Summary]) -> str:
    end, cells = each_by_its_end(scenarios, [chance_cell(each.chance) for each in summaries])
    return f"The chance of elimination{end and f' by {end}'} is {cells}."


def comparison_rows(summaries: Sequence[Summary]) -> list[list[str]]:
    """The rows of a table that compares scenarios.

    Only the model's own figures get a difference. The totals are from a few futures each.
    """
    rows = [
        chances_row("Chance of elimination", [summary.chance for summary in summaries]),
        lockdown_row(summaries),
    ]
    for alike in zip(*map(by_elimination, summaries), strict=True):
        if any(kind.futures for kind in alike):
            rows += [
                [
                    f"{alike[0].name}: {TOTALS[total].lower()}",
                    *(total_cell(kind.futures, total) for kind in alike),
                ]
                for total in ("reported", "hospital_peak", "deaths")
            ]
    return rows


def _chance_clause(scenario: Scenario, summary: Summary, chance: AnyChance) -> str:
    # The virus is gone after it burns out too, but the chance does not count burning out.
    verb = "stamped out" if _burns_out(summary.not_eliminated) else "gone"
    return f"there is {a_chance(chance)} that the virus is {verb} by {last_day(scenario)}."


def _course(scenario: Scenario, left: RunGroup) -> str:
    """A verb phrase for what the virus does in the futures where it is not eliminated."""
    if 2 * left.runaways >= left.runs:
        if scenario.population == NO_LIMIT:
            return "runs away"
        if left.infections.median > scenario.population:
            times = left.infections.median / scenario.population
            return f"runs away, infecting people {times:.1f} times each on average"
        median, low, high = (percent(each / scenario.population) for each in left.infections)
        alike = left.infections.high - left.infections.low <= scenario.population / 10
        share = median if alike else f"{low} to {high}"
        if _burns_out(left):
            return f"runs away and burns out, infecting {share} of people"
        verb = "runs away" if left.runaways == left.runs else "mostly runs away"
        return f"{verb}, infecting {share} of people by then"
    cases = typical(left.final_daily_cases)
    amount = {"0": "under one reported case", "1": "1 reported case"}.get(
        cases, f"{cases} reported cases"
    )
    if left.growth_rate is None:
        return f"is still around, with {amount} a day at the end"
    heading = pace(Trend(1, left.growth_rate))
    return f"is still around, with {amount} a day and new infections {heading}"


def _burns_out(left: RunGroup | None) -> bool:
    return bool(left and 2 * left.runaways >= left.runs and left.final_daily_infections.median < 1)


def _futures(some: int, runs: int) -> str:
    if runs == 1:
        return "the one simulated future"
    return f"{'all' if some == runs else f'{some:,} of'} {runs:,} simulated futures"
