"""The answers to questions of strategy as sentences and tables."""

from collections.abc import Mapping, Sequence

from simulator.branching.chance import AnyChance, Chance, ExactChance
from simulator.branching.resurgence import Prospect
from simulator.branching.summary import RunGroup, Summary
from simulator.scenario.rules import Rules
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS, LOCKDOWN
from simulator.strategy.case_free import MIN_TRUSTED_RUNS, CaseFreeCurve
from simulator.strategy.levers import Lever
from simulator.strategy.lockdown import Point, lockdown_day
from simulator.strategy.nearest import Nearest
from simulator.strategy.shortest import Shortest
from simulator.text import listed, plural
from simulator.wording.chances import chance_cell, likely_range
from simulator.wording.comparison import points_gained
from simulator.wording.costs import amount_lost, deaths_words, lost_words
from simulator.wording.formats import (
    Table,
    article,
    count,
    last_day,
    long_date,
    percent,
    short_date,
)
from simulator.wording.kinds import total_cell
from simulator.wording.levels import with_days
from simulator.wording.questions.base import LargeNumber, cost_number, deaths_number

_AS_GOOD = 0.05
ENDS_EARLIER = (
    "An earlier lockdown also ends earlier here, perhaps while imported cases are still arriving."
)
ABOUT_THE_OUTLOOKS = (
    "The optimistic and pessimistic lines are New Zealand's outbreak as Hendy et al. 2021 set it "
    "up, with 75% or 20% of people with symptoms found. They use weekly figures and, like the "
    "paper, no quarantine. The paper has 10 and 22 days."
)
DATES_ALONE, DATES_AND_A_RETURN = "Your dates, no reaction", "Your dates"


def data_caveat(scenario: Scenario) -> str:
    """The caveat for any answer about elimination, if the scenario comes from a user's data."""
    caveat = "Counts cannot show which chains are left, so for your own data this is a rough guide."
    return caveat if scenario.uncertainty else ""


def arrivals_caveat(scenario: Scenario) -> str:
    if scenario.seeding.arrivals_per_day:
        return "Infected people keep arriving here, so the virus is never gone for long."
    return ""


def sweep_table(points: Sequence[Point]) -> Table:
    totals = {"reported": "Cases", "deaths": "Deaths", "hospital_peak": "Hospital peak"}
    rows = [
        [
            _lockdown_name(point),
            chance_cell(point.summary.chance),
            *("–" if lost is None else amount_lost(point.scenario, lost) for lost in point.costs),
            *(
                total_cell(kind, name)
                for kind in (point.summary.eliminated, point.summary.not_eliminated)
                for name in totals
            ),
        ]
        for point in points
    ]
    columns = [f"{label} {kind}" for kind in ("if so", "if not") for label in totals.values()]
    return Table(
        ["Lockdown", "Eliminated", "Output lost", "With a second lockdown", *columns], rows
    )


def medians_table(points: Sequence[Point], total: str) -> Table:
    """One total of `sweep_table` as it is drawn."""

    def cells(futures: RunGroup | None) -> list[str]:
        return [f"{each:,.0f}" for each in getattr(futures, total)] if futures else [""] * 3

    rows = [
        [
            _lockdown_name(point),
            *cells(point.summary.eliminated),
            *cells(point.summary.not_eliminated),
        ]
        for point in points
    ]
    parts = ("median", "5th percentile", "95th percentile")
    return Table(["Lockdown", *(f"{k}: {x}" for k in ("Eliminated", "Not") for x in parts)], rows)


def _lockdown_name(point: Point) -> str:
    return f"{plural(point.lockdown_days, 'day')} from {short_date(point.start)}"


def sweep_sentence(points: Sequence[Point]) -> str:
    ranked = sorted(points, key=lambda point: point.summary.chance.share)
    low, high = (
        f"{chance_cell(point.summary.chance)} with {_lockdown_name(point)}"
        for point in (ranked[0], ranked[-1])
    )
    if len(points) == 1:
        return f"The chance of elimination is {low}."
    return f"The chance of elimination goes from {low} to {high}."


def beds_sentence(points: Sequence[Point]) -> str:
    """The cheapest of the lockdowns that do about as well as the best at sparing the beds."""
    lowest = min(point.summary.overflow.share for point in points)
    good = [point for point in points if point.summary.overflow.share <= lowest + _AS_GOOD]
    best = min(good, key=lambda point: point.summary.output_lost_percent)
    chance = chance_cell(best.summary.overflow)
    if lowest > 0.5:
        return (
            "None of these lockdowns is likely to spare the beds: the chance of running out is "
            f"{chance} at best."
        )
    cost = lost_words(best.scenario, best.summary.output_lost_percent)
    return (
        f"With {_lockdown_name(best)}, the chance of running out of beds is {chance}, for {cost}. "
        "No other lockdown here does much better."
    )


def starts_sentence(scenario: Scenario, points: Sequence[Point]) -> str:
    ranked = sorted(points, key=lambda point: point.summary.chance.share)
    worst, best = ranked[0], ranked[-1]
    opening = (
        f"{with_days(best.lockdown_days)}, the chance that the virus is gone by "
        f"{last_day(scenario)} is"
    )
    if not points_gained(worst.summary.chance, best.summary.chance):
        return f"{opening} {chance_cell(best.summary.chance)} for any start shown."
    start = long_date(best.start, year=False)
    return f"{opening} highest, at {chance_cell(best.summary.chance)}, for a start on {start}."


def elimination_caveat(nearest: Nearest) -> str:
    changed = nearest_sentence(nearest) if nearest.changes else ""
    return f"{changed} {data_caveat(nearest.scenario)}".strip()


def nearest_sentence(nearest: Nearest) -> str:
    """What was changed so that lockdown has a length to try."""
    scenario = nearest.scenario
    start = lockdown_day(scenario)
    levels = [stage.level for stage in scenario.timeline]
    changes = {
        "rules off": "the rules are turned off",
        "lockdown added": f"a lockdown is added from {long_date(scenario.date(start))}",
        "lockdown joined": "the Level 4 stages in a row count as one",
        "lockdown ended": f"lockdown ends in Level {levels[levels.index(LOCKDOWN) + 1]}",
        "days added": f"the last day moves to {long_date(scenario.end)}",
    }
    return f"To answer this for your scenario, {listed([changes[c] for c in nearest.changes])}."


def shortest_sentence(scenario: Scenario, answer: Shortest) -> str:
    goal = (
        f"{article(100 * answer.target)} {100 * answer.target:g}% chance that the virus is gone by "
        f"{last_day(scenario)}"
    )
    if answer.days is None:
        return f"No length of lockdown gives {goal}."
    if answer.days == 0:
        if LOCKDOWN in scenario.with_lockdown(0).daily_levels:
            return f"The later days at Level 4 are enough for {goal}."
        return f"No lockdown is needed for {goal}."
    return f"It takes {plural(answer.days, 'day')} of lockdown for {goal}."


def cheapest_numbers(scenario: Scenario, cheapest: Prospect) -> list[LargeNumber]:
    days = plural(cheapest.lockdown_days, "day")
    return [
        LargeNumber(percent(cheapest.chance), f"chance that {days} is enough", "", "hospital"),
        deaths_number(cheapest.deaths),
        cost_number(scenario, cheapest.output_lost_percent, ", counting any second lockdown"),
    ]


def sweep_method(runs: int) -> str:
    return (
        "Later stages keep their lengths. Cases, deaths and patients are from "
        f"{runs:,} futures each."
    )


def shortest_basis(answer: Shortest) -> str:
    days, check = (
        plural(answer.longest if answer.days is None else answer.days, "day"),
        answer.check,
    )
    if isinstance(check, ExactChance):
        return f"With {days} it is {percent(check.share)}, worked out exactly."
    return (
        f"This is an estimate. Checked on {check.runs:,} fresh futures, {days} gave "
        f"{check.share:.1%} (95% interval {likely_range(check)})."
    )


def levers_sentence(base: AnyChance, found: Sequence[Lever]) -> str:
    def move(lever: Lever) -> float:
        return max(abs(chance.share - base.share) for chance in lever.chances)

    # Both values can give one chance, far from the base, if the scenario's own lies outside them.
    largest = found[0]
    if largest.swing < 0.01:
        largest = max(found, key=move)
        if move(largest) < 0.01:
            return f"No one assumption moves the chance of elimination from {percent(base.share)}."
    low, high = map(percent, sorted(chance.share for chance in largest.chances))
    now, ends = percent(base.share), f"between {low} and {high}"
    if low == high:
        ends = low
    elif now in (low, high):
        ends = f"as high as {high}" if now == low else f"as low as {low}"
    return f"“{largest.label}” matters most: it moves the chance from {now} to {ends}."


def levers_basis(base: AnyChance, found: Sequence[Lever]) -> str:
    chances = [base, *(chance for lever in found for chance in lever.chances)]
    margin = max(high - low for low, high in (chance.interval for chance in chances)) / 2
    if not margin:
        return "Each chance is worked out exactly."
    return f"These are estimates, so a shift of up to {100 * margin:.1f} points may be luck."


def levers_table(found: Sequence[Lever]) -> Table:
    rows = [
        [
            lever.label,
            *(f"{v}: {chance_cell(c)}" for v, c in zip(lever.values, lever.chances, strict=True)),
        ]
        for lever in found
    ]
    return Table(["Assumption", "Eliminated if low", "Eliminated if high"], rows)


def case_free_sentence(curve: CaseFreeCurve) -> str:
    needed = _days_needed(curve)
    if curve.rules_off:
        needed += " The rules are turned off for this."
    if curve.never_lifted is None:
        return needed
    if curve.never_lifted == LEVELS[0]:
        return f"R is under 1 even at Level 1, so there is nothing to lift. {needed}"
    return (
        f"This scenario never lifts Level {curve.never_lifted}, so it cannot say when that is "
        f"safe: end its timeline at a lower level to ask. If Level {curve.never_lifted} stays, "
        f"{needed[0].lower()}{needed[1:]}"
    )


def _days_needed(curve: CaseFreeCurve) -> str:
    if curve.longest_trusted is None:
        return f"It takes at least {MIN_TRUSTED_RUNS} futures to say when we can be 95% sure."
    if curve.days_to_95 is None and curve.longest_trusted == 0:
        return "Too few futures go even a day with no new case to say when we can be 95% sure."
    if curve.days_to_95 is None:
        return (
            f"Up to {plural(curve.longest_trusted, 'day')} with no new case, the chance of "
            "elimination stays under 95%."
        )
    if curve.days_to_95 == 0:
        return "The chance of elimination is at least 95% before counting any case-free days."
    days = plural(curve.days_to_95, "day")
    return f"It takes {days} with no new case to be 95% sure that it is gone."


def case_free_table(curves: Mapping[str, CaseFreeCurve]) -> Table:
    def cell(chances: list[Chance], days: int) -> str:
        if days >= len(chances):
            return ""
        return f"{chances[days].share:.1%} of {plural(chances[days].runs, 'future')}"

    longest = max(len(curve.chances) for curve in curves.values())
    rows = [
        [str(n), *(cell(curve.chances, n) for curve in curves.values())] for n in range(longest)
    ]
    return Table(["Days with no case", *curves], rows)


def rules_against_dates(days: int, ruled: Summary, dated: Summary) -> str:
    """`dated` keeps to the scenario's dates, perhaps with a rule to lock down again."""
    ours, theirs = (
        f"{lost_words(each.scenario, each.output_lost_percent)} with "
        f"{deaths_words(each.mean_deaths)}"
        for each in (ruled, dated)
    )
    runaways, ending = dated.runaway.share, ""
    if dated.scenario.reacts:
        ending = ", counting any second lockdown"
    elif runaways > ruled.runaway.share and dated.mean_deaths > 2 * ruled.mean_deaths:
        ending = f", since in {percent(runaways)} of futures it runs away and nobody reacts"
    return (
        f"Over {days:,} days, these rules cost {ours} on average. Your dates cost {theirs}{ending}."
    )


def sampling_caveat(runs: int) -> str:
    return f"These are means of {runs} futures, so they differ a little from the figures above."


def what_rules_see(rules: Rules) -> str:
    replacing = "" if rules.on_resurgence else ", and replace every date after lockdown starts"
    return f"The rules see only local reported cases and hospital beds{replacing}."


def rules_table(summaries: Mapping[str, Summary]) -> Table:
    rows = [
        [
            name.capitalize(),
            *(f"{summary.days_at_level[level]:.0f}" for level in LEVELS),
            amount_lost(summary.scenario, summary.output_lost_percent),
            count(summary.deaths.median),
            count(summary.mean_deaths),
            chance_cell(summary.chance),
        ]
        for name, summary in summaries.items()
    ]
    levels = [f"Days at Level {level}" for level in LEVELS]
    return Table(
        ["Strategy", *levels, "Output lost", "Median deaths", "Mean deaths", "Eliminated"], rows
    )
