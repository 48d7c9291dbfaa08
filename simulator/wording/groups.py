"""Who is found late and who bears the burden, as sentences and tables."""

import math
from collections.abc import Sequence

from simulator.branching.summary import Summary
from simulator.scenario.scenario import Scenario
from simulator.strategy.equity import GroupOutcome, while_restricted
from simulator.wording.formats import Table, count, last_day, long_date

CAVEAT = "Illustrative: the groups' settings are assumptions, not measurements."


def groups_method(scenario: Scenario, runs: int) -> str:
    return (
        f"Means of {runs:,} futures. Sizes are for one new infection in that group, at the first "
        "alert level. Deaths are under your timeline, to "
        f"{long_date(while_restricted(scenario).end)}."
    )


def groups_sentence(outcomes: Sequence[GroupOutcome]) -> str:
    worst, *others = sorted(outcomes, key=lambda each: -each.burden["deaths"])
    sentence = f"“{worst.name}” has the most deaths per head."
    if others:
        top_two = [(each.burden["deaths"], each.deaths_counted) for each in (worst, others[0])]
        error = math.hypot(*(rate / math.sqrt(max(deaths, 1)) for rate, deaths in top_two))
        if top_two[0][0] - top_two[1][0] < 3 * error:
            sentence = "No group clearly has the most deaths per head."
    if not worst.burden["deaths"]:
        sentence = "Nobody dies in any group."
    sizes = {each.name: each.mean_size_when_found for each in outcomes if each.mean_size_when_found}
    if len(sizes) < 2:
        return sentence
    least, *_, most = sorted(sizes, key=sizes.__getitem__)
    if sizes[most] < 1.15 * sizes[least]:
        return f"Outbreaks are about as large when found, whichever group they start in. {sentence}"
    return (
        f"An outbreak that starts in “{most}” has reached {count(sizes[most])} people on average "
        f"when it is found, against {count(sizes[least])} in “{least}”. {sentence}"
    )


def groups_added(grouped: Sequence[GroupOutcome], own: Summary, runs: int) -> str:
    """A sentence on how adding the groups changes total deaths.

    Groups that keep to the levels less, or are found less, change the whole epidemic.
    """
    deaths = sum(each.deaths_counted for each in grouped) / runs
    return (
        f"These groups change the epidemic itself: {count(deaths, figures=2)} deaths in all by "
        f"then, against {count(own.mean_deaths, figures=2)} in your scenario as it was."
    )


def groups_table(outcomes: Sequence[GroupOutcome]) -> Table:
    rows = [
        [
            each.name,
            "never found"
            if each.mean_size_when_found is None
            else f"{each.mean_size_when_found:,.1f}",
            *(f"{each.burden[kind]:,.1f}" for kind in ("infections", "hospital_days", "deaths")),
        ]
        for each in outcomes
    ]
    burdens = [f"{kind} per 100,000" for kind in ("Infections", "Hospital days", "Deaths")]
    return Table(["Group", "Mean size when found", *burdens], rows)


def burden_table(scenario: Scenario, summary: Summary) -> Table:
    rows = [
        [name, *(_rate(burden[kind]) for kind in ("infections", "hospital_days", "deaths"))]
        for name, burden in summary.groups.items()
    ]
    heading = f"Per 100,000, to {last_day(scenario)}"
    return Table([heading, "Infections", "Hospital days", "Deaths"], rows)


def _rate(number: float) -> str:
    return count(number) if number >= 10 else f"{number:.2g}"
