"""For every control and every kind of seeding, the safer setting is no worse."""

from functools import cache

import numpy as np
import pytest

from simulator import (
    CONTROL_TABLES,
    GROUP_SETS,
    LOCK_DOWN_AGAIN,
    Behaviour,
    Scenario,
    calculate_r,
    preset,
    simulate,
    with_r,
)
from simulator.branching.exact.elimination import exact_chance
from simulator.strategy.lockdown import shifted
from tests.support.scenarios import SEEDINGS, without_patients
from tests.support.statistics import LIMIT

REAL = preset("nz-2020")
STAGES = [(2, 14), (4, 20), (3, 6), (1, None)]


def stages(*changes):
    """The usual timeline, with some stages replaced by (index, level, days)."""
    chosen = dict(enumerate(STAGES)) | {index: (level, days) for index, level, days in changes}
    return [{"level": level, "days": days} for level, days in chosen.values()]


def setting(name, safer, riskier):
    return lambda base: [base.replace(**{name: value}) for value in (safer, riskier)]


def habit(name, safer, riskier):
    def pair(base):
        usual = Behaviour.at_level(base, 2)
        rs = [calculate_r(usual.replace(**{name: each}), base).r for each in (safer, riskier)]
        return [with_r(base, 2, r) for r in rs]

    return pair


def level_r(level):
    return lambda base: [with_r(base, level, r) for r in (0.6, 1.2)]


def up_rule(threshold):
    return {"up": {"signal": "reported", "threshold": threshold}, "minimum_stay": 0}


def with_imports(safer, riskier):
    def pair(base):
        if not (imports := base.seeding.imports):
            return [base, base]
        return [base.replace(seeding={"imports": imports.replace(**x)}) for x in (safer, riskier)]

    return pair


def immunity(name, safer, riskier):
    return setting("immunity", *({"vaccinated": 0.3, name: each} for each in (safer, riskier)))


def rollout(name, safer, riskier):
    usual = {"start": "2020-03-01", "weekly_share": 0.15}
    return immunity("rollout", usual | {name: safer}, usual | {name: riskier})


def more_seeds(name, more):
    return lambda base: [base, base.replace(seeding=base.seeding.replace(**{name: more}))]


CONTROLS = {
    "fast isolation": setting("isolation_delay", 2.18, 6),
    "instant isolation": setting("isolation_delay", 0, 2.18),
    "fast reporting": setting("reporting_delay", 1, 9),
    "more cases found": setting("detection", 0.9, 0.3),
    "stricter isolation": setting("isolated_infectiousness", 0.2, 0.9),
    "a tamer virus": setting("r_clinical", 2.5, 3.2),
    "tamer subclinical cases": setting("subclinical_infectiousness", 0.2, 0.8),
    "levels that work": setting(
        "transmission", CONTROL_TABLES["optimistic"], CONTROL_TABLES["pessimistic"]
    ),
    "a longer lockdown": setting("timeline", stages((1, 4, 27)), stages()),
    "an earlier start, same end": setting("timeline", stages((0, 2, 9), (1, 4, 25)), stages()),
    "longer at Level 3 after it": setting("timeline", stages((2, 3, 14)), stages()),
    "a stricter stage": setting("timeline", stages((0, 3, 14)), stages()),
    "groups that keep to the levels": setting(
        "groups", GROUP_SETS["schools-closed"], GROUP_SETS["schools-open"]
    ),
    "locking down again": setting("rules", LOCK_DOWN_AGAIN, None),
    "a rule that goes up": setting("rules", up_rule(1), None),
    "a rule that goes up sooner": setting("rules", up_rule(1), up_rule(20)),
    "earlier quarantine": with_imports(
        {"quarantine_from": "2020-03-06"}, {"quarantine_from": None}
    ),
    "fewer first infections": more_seeds("infections", 30),
    "fewer arrivals": more_seeds("arrivals_per_day", 0.1),
    "more vaccinated": immunity("vaccinated", 0.6, 0.2),
    "more immune": immunity("immune", 0.4, 0),
    "a vaccine that stops more infection": immunity("against_infection", 0.9, 0.3),
    "a vaccine that stops more spread": immunity("against_spread", 0.9, 0),
    "an earlier roll-out": rollout("start", "2020-02-01", "2020-03-15"),
    "a faster roll-out": rollout("weekly_share", 0.2, 0.02),
    "a higher ceiling": rollout("ceiling", 0.9, 0.4),
    "quicker protection": rollout("delay", 0, 28),
    "protection that lasts": immunity("waning", None, {"vaccine": 30}),
    **{f"lower R at Level {level}": level_r(level) for level in (1, 2, 3, 4)},
    **{
        f"calculator: {name}": habit(name, 0.8, 0.1)
        for name in (
            *("distancing", "hygiene", "masks"),
            *("isolation_share", "isolation_effect", "tracing_share"),
        )
    },
    "tracing": setting("tracing", {}, None),
    "more traced": setting("tracing", {"share": 0.9}, {"share": 0.3}),
    "quicker tracing": setting("tracing", {"delay": 0.5}, {"delay": 8}),
    "stricter quarantine": setting("tracing", *({"quarantined_infectiousness": n} for n in (0, 1))),
    "more tracers": setting("tracing", {"capacity": 50}, {"capacity": 1}),
    "exclusion": setting("response", {"exclusion": {"share": 0.5}}, None),
    "a clinic": setting("response", {"clinic": {}}, None),
    "calculator: tracing_delay": lambda base: habit("tracing_delay", 0, 9)(
        base.replace(tracing={})
    ),
    "calculator: isolation_delay": habit("isolation_delay", 0, 6),
    "calculator: season": habit("season", -0.2, 0.2),
}
BASES = {
    name: Scenario(days=75, timeline=stages(), seeding=each) for name, each in SEEDINGS.items()
}


@cache
def outcomes(scenario):
    """The mean infections and the chance of elimination, each with its standard error."""
    ensemble = simulate(without_patients(scenario).replace(runs=500))
    infections, chance = ensemble.series["infections"].sum(axis=1), ensemble.summary.chance
    low, high = chance.interval
    return np.array(
        [[infections.mean(), infections.std() / np.sqrt(500)], [-chance.share, (high - low) / 3.92]]
    )


def assert_no_worse(safer, riskier):
    (ours, our_errors), (theirs, their_errors) = outcomes(safer).T, outcomes(riskier).T
    assert (ours - theirs <= LIMIT * np.hypot(our_errors, their_errors) + 1e-12).all()


@pytest.mark.parametrize("seeding", BASES)
def test_the_safer_setting_is_no_worse(seeding, subtests):
    for control, pair in CONTROLS.items():
        with subtests.test(control):
            assert_no_worse(*pair(BASES[seeding]))


@pytest.mark.parametrize(
    ("safer", "riskier"),
    [
        ({"immunity": {"vaccinated": 0.93, "against_infection": 0.97, "against_spread": 0}}, {}),
        ({"isolation_delay": 0}, {}),
        ({}, {"isolated_infectiousness": 1}),
        ({"tracing": {"delay": 1, "quarantined_infectiousness": 0}}, {}),
        *(
            ({"response": {measure: {"after": 5} | safer}}, {"response": {measure: riskier}})
            for measure, safer, riskier in [
                ("exclusion", {}, {"after": 25}),
                ("exclusion", {}, {"after": 5, "share": 0.3}),
                ("exclusion", {}, {"after": 5, "days": 6}),
                ("clinic", {}, {"after": 60}),
                ("clinic", {"uptake": 0.9}, {"uptake": 0.2}),
            ]
        ),
    ],
)
def test_in_the_school_the_safer_setting_is_plainly_better(safer, riskier):
    school = preset("measles-school")
    ours, theirs = (simulate(school.replace(**each)).summary.outbreak for each in (safer, riskier))
    assert ours.interval[1] < theirs.interval[0]


def test_in_auckland_sooner_vaccination_is_plainly_better():
    real = preset("auckland-2021")

    def infections(start):
        immunity = real.immunity.replace(rollout=real.immunity.rollout.replace(start=start))
        return simulate(real.replace(immunity=immunity)).summary.infections

    sooner, actual, later = map(infections, ["2020-11-16", "2021-02-15", "2021-05-17"])
    assert sooner.high < actual.low < actual.high < later.low


def test_slow_isolation_is_plainly_worse_in_new_zealand():
    fast, slow = (outcomes(REAL.replace(days=70, isolation_delay=d))[0] for d in (2.18, 6))
    assert slow[0] - fast[0] > LIMIT * np.hypot(fast[1], slow[1])
    assert exact_chance(REAL.replace(isolation_delay=6)).share < exact_chance(REAL).share - 0.05


@pytest.mark.parametrize(
    ("looks_safer", "other", "worse"),
    [
        (shifted(REAL, -12), REAL, "chance"),
        (
            REAL.with_lockdown(26).replace(rules=LOCK_DOWN_AGAIN),
            REAL.with_lockdown(19).replace(rules=LOCK_DOWN_AGAIN),
            "chance",
        ),
        (
            Scenario(days=400, timeline=[{"level": 4, "days": 5}, {"level": 1}]),
            Scenario(days=400, timeline=[{"level": 2}]),
            "infections",
        ),
        (
            Scenario(days=260, timeline=[{"level": 2, "days": 30}, {"level": 1}]),
            Scenario(days=260, timeline=stages((0, 1, 66), (1, 4, 40), (2, 1, 1))),
            "infections",
        ),
        (
            REAL.replace(timeline=stages((0, 2, 80), (1, 4, 1)), rules=LOCK_DOWN_AGAIN),
            REAL.replace(timeline=stages((0, 2, 80), (1, 4, 0)), rules=LOCK_DOWN_AGAIN),
            "infections",
        ),
    ],
    ids=["earlier start and end", "rules", "what follows lockdown", "immunity", "a late plan"],
)
def test_each_exception_on_the_about_page_is_real(looks_safer, other, worse):
    row = ["infections", "chance"].index(worse)
    (ours, our_error), (theirs, their_error) = outcomes(looks_safer)[row], outcomes(other)[row]
    assert ours - theirs > LIMIT * np.hypot(our_error, their_error)


def test_in_a_town_a_stricter_lockdown_is_no_worse_even_if_it_stops_all_spread():
    town = Scenario(population=1000, timeline=stages((0, 1, 10), (1, 4, 60)))
    for safer, riskier in [(0, 0.05), (0.05, 0.35)]:
        assert_no_worse(with_r(town, 4, safer), with_r(town, 4, riskier))
