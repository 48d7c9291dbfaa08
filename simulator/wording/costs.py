"""Lost output in words."""

from collections.abc import Sequence

from simulator.branching.resurgence import Prospect, Resurgence
from simulator.scenario.economy import LOSS_TABLES
from simulator.scenario.rules import LOCK_DOWN_AGAIN
from simulator.scenario.scenario import Scenario
from simulator.text import listed, plural
from simulator.values import NO_LIMIT, WEEK
from simulator.wording.chances import how_often
from simulator.wording.formats import Table, capitalised, count, last_day, long_date, percent
from simulator.wording.settings import resurgence_sentence

TABLE_NAMES = {"treasury": "New Zealand's Treasury", "reserve-bank": "New Zealand's Reserve Bank"}
LEFT_OUT = (
    "The cost counts only output lost to alert levels. It leaves out the closed border, what "
    "illness itself does to output, and all harm to health, schooling and freedom."
)
EPIDEMIC_NOT_COSTED = "The cost leaves out what the epidemic itself does to the economy."
_UNITS = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))


def has_money(scenario: Scenario) -> bool:
    return scenario.population != NO_LIMIT and _money(scenario, 1) > 0


def amount_lost(scenario: Scenario, lost_percent: float) -> str:
    """Such as "NZ$14.4 billion" or, where the economy's size is not known, "4.6%"."""
    economy = scenario.economy
    if not has_money(scenario):
        return f"{lost_percent:.{1 if lost_percent >= 1 else 2}f}%" if lost_percent else "0%"
    money = float(f"{_money(scenario, lost_percent):.3g}")
    space = " " if economy.currency[-1:].isalpha() else ""
    for size, name in _UNITS:
        if money >= size:
            digits = 0 if money >= 100 * size else 1
            return f"{economy.currency}{space}{money / size:,.{digits}f} {name}"
    return f"{economy.currency}{space}{money:,.0f}"


def axis_unit(scenario: Scenario, highest_percent: float) -> tuple[float, str]:
    """For an axis of money: one unit as a percentage of a year's output, and the unit's name."""
    highest = _money(scenario, highest_percent)
    size, name = next((each for each in _UNITS if highest >= 2 * each[0]), (1, ""))
    return size / _money(scenario, 1), f"{scenario.economy.currency} {name}".strip()


def _money(scenario: Scenario, lost_percent: float) -> float:
    economy = scenario.economy
    if economy.gdp_per_person is None:
        return 0
    return economy.gdp_per_person * scenario.population * economy.share * lost_percent / 100


def lost_words(scenario: Scenario, lost_percent: float) -> str:
    """The amount, fit to stand in a sentence."""
    amount = amount_lost(scenario, lost_percent)
    return amount if has_money(scenario) else f"{amount} of a year's output"


def deaths_words(deaths: float) -> str:
    number = count(deaths, figures=2)
    return {"0": "no deaths", "1": "1 death"}.get(number, f"{number} deaths")


def cost_moved(scenario: Scenario, before: float, after: float) -> str:
    """Such as "costs NZ$3.8 billion more"."""
    if amount_lost(scenario, before) == amount_lost(scenario, after):
        return "costs the same"
    gap = lost_words(scenario, abs(_as_shown(scenario, after) - _as_shown(scenario, before)))
    return f"costs an extra {gap}" if after > before else f"saves {gap}"


def _as_shown(scenario: Scenario, lost_percent: float) -> float:
    """The loss as `amount_lost` rounds it, so that a difference agrees with its two ends."""
    if not has_money(scenario):
        return round(lost_percent, 1 if lost_percent >= 1 else 2)
    money = float(f"{_money(scenario, lost_percent):.3g}")
    size = next((size for size, _ in _UNITS if money >= size), 1)
    return round(money / size, 1) * size / _money(scenario, 1)


def cost_basis(scenario: Scenario) -> str:
    """Whose table of losses it is, and what the cost leaves out."""
    economy = scenario.economy
    table = next((TABLE_NAMES[n] for n, each in LOSS_TABLES.items() if each == economy.losses), "")
    losses = listed([f"{100 * economy.losses.at(n):.3g}% at Level {n}" for n in (4, 3, 2, 1)])
    source = f"as {table} estimated" if table else "as you set it"
    since = ""
    if economy.charged_from and economy.charged_from > scenario.start:
        since = f", from {long_date(economy.charged_from)}"
    return f"Output falls by {losses}{since}, {source}. {LEFT_OUT}"


def comes_back(chance_of_elimination: float) -> str:
    """Such as "About 1 time in 4, it comes back"."""
    return capitalised(f"{how_often(1 - chance_of_elimination)}, it comes back")


def second_lockdown_risk(resurgence: Resurgence, days: int, chance: float) -> str:
    """How often a lockdown of this length fails, and how much more lockdown that brings."""
    weeks = round(resurgence.extra_lockdown_days(days) / WEEK)
    length = f" of about {plural(weeks, 'week')}" if weeks else ""
    if not days:
        return f"If cases rise, a lockdown{length} comes anyway. The deaths and cost count it."
    if resurgence.returns_at_once(days):
        return (
            f"Cases are still high then, so within days it takes a second lockdown{length}. The "
            "deaths and cost count that one too."
        )
    return (
        f"{comes_back(chance)} and brings a second lockdown{length}. The deaths and cost count "
        "that risk."
    )


def cheapest_length(cheapest: Prospect) -> str:
    if not cheapest.lockdown_days:
        return "It is cheapest to plan no lockdown, and lock down only if cases rise"
    return f"The cheapest lockdown lasts about {plural(cheapest.lockdown_days, 'day')}"


def cheapest_sentence(scenario: Scenario, cheapest: Prospect) -> str:
    cost = lost_words(scenario, cheapest.output_lost_percent)
    return (
        f"{cheapest_length(cheapest)}: {cost} lost and {deaths_words(cheapest.deaths)} on average, "
        "counting the risk of locking down again."
    )


def expected_sentence(scenario: Scenario, prospect: Prospect) -> str:
    return (
        "If lockdown returns when the virus does, expect "
        f"{lost_words(scenario, prospect.output_lost_percent)} lost and "
        f"{deaths_words(prospect.deaths)} on average."
    )


def prospects_table(scenario: Scenario, curve: Sequence[Prospect]) -> Table:
    rows = [
        [str(days), percent(chance), lost_words(scenario, lost), count(deaths, figures=2)]
        for days, chance, lost, deaths in curve
    ]
    return Table(["Days at Level 4", "Chance it is enough", "Output lost", "Deaths"], rows)


def second_lockdown_method(scenario: Scenario) -> str:
    return (
        f"{resurgence_sentence(LOCK_DOWN_AGAIN, waits=True)} The charts end on "
        f"{last_day(scenario)}, but the deaths and the cost are averages over at least a year."
    )
