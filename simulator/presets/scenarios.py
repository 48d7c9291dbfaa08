"""Ready-made scenarios: New Zealand in 2020, what might have been, and other outbreaks."""

import datetime as dt
from itertools import pairwise
from types import MappingProxyType
from typing import NamedTuple

from simulator.errors import InputError
from simulator.presets import auckland
from simulator.presets import new_zealand as nz
from simulator.presets.diseases import with_disease
from simulator.presets.groups import GROUP_SETS
from simulator.presets.rules import RULE_NAMES, RULE_SETS, under_rules
from simulator.scenario.parameters import FAST_ISOLATION, SLOW_ISOLATION
from simulator.scenario.rules import LOCK_DOWN_AGAIN
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import Seeding
from simulator.scenario.timeline import Stage, Transmission

DEFAULT_PRESET = "nz-2020"

DAYS_TO_RASH = 3
"""Days from the first symptoms of measles to the rash, as in the University of Texas's model."""

CONTROL_TABLES = MappingProxyType(
    {
        "fitted": Transmission(),
        "optimistic": Transmission.parse({1: 1, 2: 0.64, 3: 0.44, 4: 0.28}),
        "realistic": Transmission.parse({1: 1, 2: 0.72, 3: 0.52, 4: 0.32}),
        "pessimistic": Transmission.parse({1: 1, 2: 0.80, 3: 0.60, 4: 0.36}),
    }
)
"""C(t) by level: as Hendy 2021 fitted it (Table A2), and as Plank 2020 foresaw it (Table 3)."""


LEVELS_WORK = {
    "fitted": "work as they did in 2020",
    "optimistic": "work well",
    "realistic": "work moderately",
    "pessimistic": "work poorly",
}
"""Each of `CONTROL_TABLES` in everyday words."""


class Preset(NamedTuple):
    """A ready-made scenario and its description."""

    scenario: Scenario
    description: str
    former_title: str = ""
    """The title in older links. Like the current title, it is dropped once the scenario changes."""
    cause: str = ""
    """What its headline says sets it apart, where a list of its settings would be too long."""
    beside: tuple[Scenario, ...] = ()
    """The scenarios that open pinned beside the preset, for comparison."""


def preset(name: str = DEFAULT_PRESET) -> Scenario:
    """The scenario with this name in `PRESETS`."""
    if name not in PRESETS:
        raise InputError(f"there is no preset {name[:40]!r}; the presets are {', '.join(PRESETS)}")
    return PRESETS[name].scenario


def _days_through(last: dt.date) -> int:
    return (last - nz.FIRST_MONDAY).days + 1


def _real_timeline(days_late: int = 0) -> tuple[Stage, ...]:
    """New Zealand's alert levels in 2020, with the start of lockdown moved by `days_late`.

    Hendy 2021 counts all the days before Level 4 as Level 2.
    """
    lockdown = nz.LEVEL_4_FROM + dt.timedelta(days_late)
    changes = (lockdown, nz.LEVEL_3_FROM, nz.LEVEL_2_FROM, nz.LEVEL_1_FROM)
    starts = [0, *((date - nz.FIRST_MONDAY).days for date in changes)]
    stages = zip((2, 4, 3, 2), pairwise(starts), strict=True)
    return (*(Stage(level=level, days=b - a) for level, (a, b) in stages), Stage(level=1))


_PAPERS = Scenario(
    title="New Zealand, 2020",
    start=nz.FIRST_MONDAY,
    days=_days_through(dt.date(2020, 7, 31)),
    timeline=_real_timeline(),
    seeding=Seeding(imports=nz.IMPORTS),
    observed=nz.OBSERVED,
)
_NEW_ZEALAND = _PAPERS.replace(**nz.HOSPITAL)


def _plank(letter: str, controls: str, isolation: str, lockdown_days: int) -> Preset:
    """One of Plank 2020's scenarios. Its model finds all clinical cases, with no superspreading."""
    scenario = _PAPERS.replace(
        title=f"{lockdown_days} days, {controls} levels, {isolation} isolation (Plank {letter})",
        days=_days_through(dt.date(2020, 9, 30)),
        timeline=[_NEW_ZEALAND.timeline[0], Stage(level=4, days=lockdown_days), Stage(level=3)],
        transmission=CONTROL_TABLES[controls],
        isolation_delay={"fast": FAST_ISOLATION, "slow": SLOW_ISOLATION}[isolation],
        detection=1,
        dispersion=None,
    )
    return Preset(
        scenario,
        f"Scenario {letter} of a study from April 2020 (Plank and others), made before anyone knew "
        f"how well the levels would work. Level 3 follows {lockdown_days} days of lockdown.",
        f"Plank {letter}: {controls}, {isolation}, {lockdown_days} days",
        f"{lockdown_days} days of lockdown, then Level 3, levels that {LEVELS_WORK[controls]} and "
        f"{isolation} isolation",
    )


def _plank_figure_2() -> Preset:
    """The preset for Plank 2020's Figure 2.

    The paper had cases to 8 April. Its text has Level 2 for the line without lockdown.
    """
    start, days = nz.FIRST_MONDAY, _days_through(dt.date(2020, 4, 26))
    known = _days_through(dt.date(2020, 4, 8))
    optimistic = _plank("C", "optimistic", "fast", 32).scenario.replace(
        title="Lockdown or not, as foreseen in April (Plank, Figure 2)",
        place="New Zealand",
        focus="totals",
        days=days,
        timeline=[_PAPERS.timeline[0], Stage(level=4)],
        seeding={
            "imports": {"start": start, "daily": nz.IMPORTS.daily[:known] + (10,) * (days - known)}
        },
        observed={"start": start, "days_each": 7, "counts": nz.OBSERVED.counts[: days // 7]},
    )
    lines = (
        optimistic.replace(title="Optimistic Level 4"),
        optimistic.replace(title="Pessimistic Level 4", transmission=CONTROL_TABLES["pessimistic"]),
        optimistic.replace(
            title="Realistic Level 2 throughout",
            timeline=[Stage(level=2)],
            transmission=CONTROL_TABLES["realistic"],
        ),
    )
    return Preset(
        optimistic,
        "From a study of April 2020 (Plank and others): Level 4 working well or badly, against "
        "staying at Level 2. Ten cases a day keep arriving.",
        cause="a lockdown that works well and ten infected travellers a day",
        beside=lines,
    )


def _ruled(name: str, description: str) -> Preset:
    scenario = under_rules(_NEW_ZEALAND, RULE_SETS[name])
    return Preset(
        scenario.replace(title=f"Rules: {RULE_NAMES[name].lower()}"),
        description,
        f"Rules for {name}",
    )


_MEASLES = with_disease(Scenario(), "measles")
_SCHOOL = _MEASLES.replace(
    title="Measles comes to a school",
    place="a school",
    focus="outbreak",
    days=210,
    timeline=[Stage(level=1)],
    population=500,
    seeding=Seeding(infections=1),
    immunity=_MEASLES.immunity.replace(vaccinated=0.85),
    detection=1,
    isolation_delay=DAYS_TO_RASH,
    isolation_shape=100,
    isolated_infectiousness=0,
    reporting_delay=0,
    hospital_capacity=None,
)

_HABITS = Scenario(
    title="Your habits",
    place="New Zealand",
    focus="habits",
    days=365,
    timeline=[Stage(level=1)],
    seeding=Seeding(infections=1000),
).replace(**nz.HOSPITAL)

_TOWN = with_disease(Scenario(), "flu-2009").replace(
    title="Your town",
    place="a town",
    focus="beds",
    start=dt.date(2027, 3, 1),
    days=365,
    timeline=[Stage(level=1, days=42), Stage(level=4, days=0), Stage(level=1)],
    population=100_000,
    hospital_capacity=42,
    seeding=Seeding(infections=20, arrivals_per_day=0.2),
)
"""The town's size and seeding are assumed. Its beds a head are New Zealand's.

Infected visitors keep coming, since a town cannot close its border as an island can.
"""

PRESETS = MappingProxyType(
    {
        "nz-2020": Preset(_NEW_ZEALAND, "The real alert levels and imported cases."),
        "your-habits": Preset(_HABITS, "COVID-19 in New Zealand for a year, with no lockdown."),
        "your-town": Preset(_TOWN, "Influenza reaches a town of 100,000 with 42 beds to spare."),
        "auckland-2021": Preset(
            auckland.SCENARIO,
            "What if vaccination had come three months sooner, or later? Delta, with the real "
            "levels and doses.",
        ),
        "measles-school": Preset(
            _SCHOOL, "One case comes to a school of 500 where 85% are vaccinated."
        ),
        "no-lockdown": Preset(
            _NEW_ZEALAND.replace(title="Level 2 for ever, no lockdown", timeline=[Stage(level=2)]),
            "New Zealand's imported cases, with Level 2 throughout.",
            "No lockdown",
        ),
        "no-restrictions": Preset(
            _NEW_ZEALAND.replace(title="No restrictions at all", timeline=[Stage(level=1)]),
            "New Zealand's imported cases, with Level 1 throughout.",
        ),
        "lock-down-again": Preset(
            _NEW_ZEALAND.with_lockdown(19).replace(
                title="Lift two weeks early, and lock down again if needed", rules=LOCK_DOWN_AGAIN
            ),
            "Level 4 ends after 19 days, and returns if cases come back.",
        ),
        "lockdown-earlier": Preset(
            _NEW_ZEALAND.replace(
                title="Lockdown starts a week earlier", timeline=_real_timeline(-7)
            ),
            "Level 4 starts 7 days sooner, and ends on the real date.",
            "Lockdown a week earlier",
        ),
        "lockdown-later": Preset(
            _NEW_ZEALAND.replace(title="Lockdown starts a week later", timeline=_real_timeline(7)),
            "Level 4 starts 7 days later, and ends on the real date.",
            "Lockdown a week later",
        ),
        "plank-a": _plank("A", "realistic", "fast", 28),
        "plank-b": _plank("B", "realistic", "slow", 28),
        "plank-c": _plank("C", "optimistic", "fast", 28),
        "plank-d": _plank("D", "optimistic", "slow", 28),
        "plank-e": _plank("E", "pessimistic", "slow", 28),
        "plank-f": _plank("F", "optimistic", "fast", 45),
        "plank-g": _plank("G", "optimistic", "fast", 90),
        "plank-long-term": Preset(
            _plank("B", "realistic", "slow", 28).scenario.replace(
                title="28 days, then Level 3 until it burns out (Plank B)", days=550
            ),
            "The same study's scenario B, followed for 18 months with nobody reacting.",
            "Plank B over the long term",
            "28 days of lockdown, then Level 3 for 16 months",
        ),
        "plank-figure-2": _plank_figure_2(),
        "rules-elimination": _ruled(
            "elimination", "Lock down on any case; ease after 14 days of none."
        ),
        "rules-containment": _ruled("containment", "Tighten at 20 cases a day, and ease below 10."),
        "rules-hospitals": _ruled("hospitals", "Tighten at 400 in hospital, and ease below 300."),
        "unequal-access": Preset(
            _NEW_ZEALAND.replace(
                title="Unequal access to care", groups=GROUP_SETS["unequal-access"]
            ),
            "Illustrative: a fifth of people are found later, and can cut their contacts less.",
        ),
        "schools-reopening": Preset(
            _PAPERS.replace(
                title="Schools open at Level 3",
                timeline=[{"level": 3}],
                seeding={"infections": 200},
                observed=None,
                economy={},
                groups=GROUP_SETS["schools-open"],
            ),
            "Illustrative: three age groups, with children keeping half their lost contacts.",
        ),
    }
)

DOORS = {
    "nz-2020": "Lockdown, 2020",
    "your-habits": "Your habits",
    "measles-school": "A school",
    "your-town": "Your town",
}
"""The presets that the landing page offers first, with their labels. Each asks its own question."""


def group_of(name: str) -> str:
    """The heading under which a preset that is not a door is listed."""
    if name.startswith("plank-"):
        return "As foreseen in April 2020"
    if name.startswith("rules-") or name == "lock-down-again":
        return "Rules in place of dates"
    if name in ("auckland-2021", "unequal-access", "schools-reopening"):
        return "Vaccines and groups"
    return "If 2020 had gone otherwise"
