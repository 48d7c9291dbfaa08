"""The branching process against Hendy 2021, Plank 2020 and what New Zealand observed."""

from collections.abc import Iterator

import numpy as np

from simulator.branching.ensemble import simulate
from simulator.branching.summarising import summarise
from simulator.branching.summary import Percentiles
from simulator.parallel.tasks import Runner
from simulator.presets import new_zealand
from simulator.presets.scenarios import CONTROL_TABLES, preset
from simulator.reproduction.behaviour import Behaviour, calculate_r, with_r
from simulator.reproduction.theory import trend
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS
from simulator.strategy.case_free import case_free_curve
from simulator.strategy.outlooks import elimination_scenario
from simulator.validation import costs
from simulator.validation.check import Check, in_our_band, inside, judged, near

HENDY_2021, PLANK_2020 = "Hendy 2021", "Plank 2020"

CASE_FREE_DAYS = {"optimistic": (10, 2), "pessimistic": (22, 3)}
"""Hendy 2021's days for 95% elimination, and the tolerance."""

_TABLE_3 = {
    "optimistic": (1.49, 1.03, 0.65),
    "realistic": (1.68, 1.21, 0.74),
    "pessimistic": (1.87, 1.40, 0.84),
}
_TABLE_4 = {
    "A": (1.21, 0.74, "outbreak"),
    "B": (1.26, 0.77, "outbreak"),
    "C": (1.03, 0.65, "contained"),
    "D": (1.06, 0.68, "outbreak"),
    "E": (1.45, 0.87, "outbreak"),
    "F": (1.03, 0.65, "contained"),
    "G": (1.03, 0.65, "contained or eliminated"),
}


def checks(run: Runner) -> Iterator[Check]:
    yield from _reproduction_numbers()
    yield from _plank_scenarios(run)
    yield from _new_zealand(run)
    yield from costs.checks(run)


def _reproduction_numbers() -> Iterator[Check]:
    def by_level(scenario: Scenario) -> list[float]:
        return [trend(scenario, level).r for level in LEVELS]

    yield near(
        HENDY_2021,
        "R at Levels 1 to 4 (Table A2)",
        (2.37, 1.78, 0.95, 0.35),
        by_level(preset()),
        0.01,
        "derived",
    )
    yield near(
        PLANK_2020,
        "R at Level 1 (Table 3)",
        [2.3],
        by_level(preset("plank-a"))[:1],
        0.05,
        "derived",
    )
    for name, printed in _TABLE_3.items():
        ours = by_level(preset("plank-a").replace(transmission=CONTROL_TABLES[name]))
        yield near(
            PLANK_2020, f"R at Levels 2 to 4, {name} (Table 3)", printed, ours[1:], 0.01, "derived"
        )

    unisolated = Scenario().replace(
        detection=0,
        days=45,
        population=2 * 10**9,
        timeline=[{"level": 1}],
        seeding={"infections": 1000},
    )
    daily = simulate(with_r(unisolated, 1, 2.37)).series["infections"].mean(axis=0)
    growth = np.polyfit(np.arange(25, 45), np.log(daily[25:]), 1)[0]
    yield near(
        "Euler-Lotka equation",
        "Simulated growth a day at R = 2.37, with no isolation",
        [0.183],
        [growth],
        0.0005,
        "derived",
    )

    traced = calculate_r(Behaviour(tracing_share=0.9, tracing_delay=1, isolation_effect=1)).r
    yield near(
        "Plank 2022",
        "R with good tracing (ours: 90% in a day, perfect isolation)",
        [1.5],
        [traced],
        0.05,
    )


def _plank_scenarios(run: Runner) -> Iterator[Check]:
    for letter, (r_3, r_4, outcome) in _TABLE_4.items():
        summary = summarise(preset(f"plank-{letter.lower()}"), run)
        ours = [summary.r_eff[3], summary.r_eff[4]]
        yield near(
            PLANK_2020,
            f"Scenario {letter}: R at Levels 3 and 4 (Table 4)",
            (r_3, r_4),
            ours,
            0.01,
            "derived",
        )
        yield judged(
            PLANK_2020,
            f"Scenario {letter}: outcome on 30 September",
            outcome,
            summary.outcome,
            "the same",
            summary.outcome in outcome,
        )
        if letter == "C":
            yield near(
                PLANK_2020, "Scenario C: reported cases a day", [30], [summary.final_daily_cases], 5
            )

    longest = preset("plank-g")
    for when, days in {
        "as Level 4 ends": longest.spans()[1].stop,
        "by 30 September": longest.days,
    }.items():
        chance = summarise(longest.replace(days=days), run).chance.share
        yield near(PLANK_2020, f"Scenario G: chance of elimination, {when}", [0.5], [chance], 0.14)


def _new_zealand(run: Runner) -> Iterator[Check]:
    ensemble = simulate(preset("nz-2020").replace(runs=500), run)
    by_then = Percentiles.of(ensemble.frame("reported").loc[:"2020-05-22"].sum())
    real = new_zealand.OBSERVED
    what = "Cases reported by 22 May 2020, with the papers' fitted R"
    yield in_our_band(what, sum(real.counts), by_then, "calibrated")
    # The real outbreak was eliminated. Its hospital figures were taken up after a larger miss.
    eliminated = ensemble.summary.eliminated
    assert eliminated
    yield in_our_band(
        "Peak in hospital, 2020", real.hospital_peak or 0, eliminated.hospital_peak, "informed"
    )
    yield in_our_band("Deaths, 2020", real.deaths or 0, eliminated.deaths)

    for outlook, (days, within) in CASE_FREE_DAYS.items():
        curve = case_free_curve(elimination_scenario(outlook).replace(runs=4000), run)
        what = f"Case-free days for 95% elimination, {outlook}, from the built-in weekly figures"
        yield inside(
            HENDY_2021, what, days, (days - within, days + within), curve.days_to_95, "informed"
        )
