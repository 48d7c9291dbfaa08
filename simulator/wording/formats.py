"""Numbers, dates and tables as people read them."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from simulator.reproduction.theory import Trend
from simulator.scenario.scenario import Scenario
from simulator.text import plural

STEADY = "roughly steady"

# Spelled out here because strftime follows the server's locale.
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


class Table(NamedTuple):
    """Numbers ready to read. The first column names each row."""

    columns: Sequence[str]
    rows: Sequence[Sequence[object]]


def count(number: float, figures: int = 3) -> str:
    """A count to three significant figures, which is all that a simulation can vouch for."""
    rounded = float(f"{round(number):.{figures}g}")
    for size, name in ((1e9, "billion"), (1e6, "million")):
        if rounded >= size:
            return f"{rounded / size:g} {name}"
    return f"{rounded:,.0f}"


def amount(value: object, unit: str) -> str:
    """A setting with its unit."""
    if isinstance(value, dt.date):
        return long_date(value)
    if not isinstance(value, int | float):
        return "none" if value is None else str(value)
    if value == 1:
        unit = {"people": "person", "days": "day", "beds": "bed"}.get(unit, unit)
    return f"{value * 100:.6g}%" if unit == "share" else f"{value:,.10g} {unit}".strip()


def long_date(date: dt.date, *, year: bool = True) -> str:
    day = f"{date.day} {MONTHS[date.month - 1]}"
    return f"{day} {date.year}" if year else day


def short_date(date: dt.date, *, year: bool = False) -> str:
    day = f"{date.day} {MONTHS[date.month - 1][:3]}"
    return f"{day} {date.year}" if year else day


def percent(share: float) -> str:
    """A share as a percentage, never rounded to 0% or 100%: "unlikely" is not "impossible"."""
    return "under 1%" if share <= 0.005 else "over 99%" if share >= 0.995 else f"{share:.0%}"


def article(number: float) -> str:
    """The article, "a" or "an", for a number under 100."""
    return "an" if int(number) in (8, 11, 18, *range(80, 90)) else "a"


def last_day(scenario: Scenario) -> str:
    return long_date(scenario.end, year=scenario.end.year != scenario.start.year)


def pace(trend: Trend) -> str:
    """A trend in words, such as "halving every 9 days".

    The doubling time is never negative, or a thousand days long.
    """
    for verb, days in (("doubling", trend.doubling_days), ("halving", trend.halving_days)):
        if days is not None:
            if days < 0.75:
                return f"{verb} in under a day"
            return f"{verb} every {'day' if round(days) == 1 else plural(round(days), 'day')}"
    return STEADY


def share_words(share: float) -> str:
    """A share that somebody set, such as "85%" or "2.5%"."""
    return f"{100 * share:.3g}%"


def duration(days: int) -> str:
    """Such as "5 days", "a week" or "3 weeks"."""
    if days == 7:
        return "a week"
    return plural(days // 7, "week") if days and days % 7 == 0 else plural(days, "day")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def arrivals_words(per_day: float) -> str:
    """Such as "3 infected arrivals a day" or "an infected arrival every 5 days"."""
    if not per_day:
        return "no infected arrivals"
    if per_day < 1:
        return f"an infected arrival every {1 / per_day:,.3g} days"
    return f"{per_day:,g} infected arrival{'' if per_day == 1 else 's'} a day"
