"""Hypothesis strategies: small scenarios from every corner of what is accepted, and any JSON."""

import datetime as dt
from unittest import mock

from hypothesis import strategies as st

from simulator import GROUP_SETS, RULE_SETS, Scenario
from simulator.branching import summarising

with_rough_chances = mock.patch.multiple(summarising, MIN_ESTIMATE_RUNS=40, MAX_ESTIMATE_RUNS=40)
"""Decorates a test that holds however many runs estimate a chance, to spare it up to 1,000."""


def without_patients(scenario):
    """The same infections, for a quarter less work. Groups may have risks of their own, so stay."""
    if scenario.groups:
        return scenario
    return scenario.replace(hospital_share=0, fatality=0, fatality_without_bed=0)


def _parsed(fields):
    if fields.get("immunity", {}).get("rollout", {}).get("doses"):
        fields = fields | {"population": fields.get("population") or 5_000_000}
    if fields.keys() & {"tracing", "onset_to_spread"}:  # These limit how slow a disease may be.
        fields = {k: v for k, v in fields.items() if k not in ("generation_time", "incubation")}
    return Scenario.parse(fields)


SMALL = Scenario(
    days=110, runs=300, timeline=[{"level": 2, "days": 10}, {"level": 4, "days": 21}, {"level": 2}]
)

levels = st.integers(1, 4)
stages = st.fixed_dictionaries({"level": levels, "days": st.integers(0, 30)})
imports = st.fixed_dictionaries(
    {
        "start": st.dates(dt.date(2020, 2, 10), dt.date(2020, 5, 1)),
        "daily": st.lists(st.integers(0, 1), max_size=5),
        "arrival_to_report": st.integers(0, 60),
        "quarantine_from": st.none() | st.just(dt.date(2020, 3, 10)),
    }
)
shares = st.sampled_from([0, 1]) | st.floats(0, 1)
doses = st.lists(st.integers(0, 2_000_000_000), max_size=3)
immunities = st.fixed_dictionaries(
    {},
    optional={
        "immune": st.floats(0, 0.5),
        "vaccinated": st.floats(0, 0.5),
        "kind": st.just("leaky"),
        **dict.fromkeys(["against_infection", "against_spread", "against_severe"], shares),
        "rollout": st.fixed_dictionaries(
            {"start": st.dates(dt.date(2020, 1, 1), dt.date(2020, 5, 1)), "weekly_share": shares},
            optional={"ceiling": shares, "doses": doses, "second_doses": doses},
        ),
        "waning": st.just({"vaccine": 30, "infection": None}) | st.just({"infection": 30}),
    },
) | st.sampled_from([{"immune": 1}, {"vaccinated": 1, "against_infection": 1}])
scenarios = st.fixed_dictionaries(
    {
        "days": st.integers(1, 70),
        "runs": st.integers(1, 6),
        "seed": st.integers(0, 2**32 - 1),
        "timeline": st.lists(stages, min_size=1, max_size=4),
        "seeding": st.fixed_dictionaries(
            {"infections": st.integers(0, 5)},
            optional={"arrivals_per_day": st.floats(0, 5), "imports": imports},
        ),
    },
    optional={
        "rules": st.sampled_from([each.replace(minimum_stay=3) for each in RULE_SETS.values()]),
        "groups": st.just(GROUP_SETS["unequal-access"]),
        "uncertainty": st.fixed_dictionaries(
            {"factors": st.lists(st.just({"earlier": [0.3], "transmission": [5, -1]}), max_size=2)},
            optional={
                "changes": st.just([9]),
                "drift": st.floats(0, 0.5),
                "drift_from": st.integers(0, 80),
            },
        ),
        "immunity": immunities,
        "tracing": st.fixed_dictionaries(
            {"share": shares, "delay": st.floats(0, 14), "quarantined_infectiousness": shares},
            optional={"capacity": st.integers(0, 3)},
        ),
        "onset_to_spread": st.fixed_dictionaries(
            {"earliest": st.floats(-30, -5.5), "mean": st.floats(-5, 9), "sd": st.floats(0.1, 5)}
        ),
        "response": st.fixed_dictionaries(
            {},
            optional={
                "exclusion": st.fixed_dictionaries({"after": st.integers(0, 30), "share": shares}),
                "clinic": st.fixed_dictionaries({"after": st.integers(0, 9), "uptake": shares}),
            },
        ),
        "intensive_care": st.fixed_dictionaries({"share": st.floats(0, 1)}),
        "focus": st.sampled_from(["outbreak", "totals"]),
        "title": st.text(max_size=30),
        "transmission": st.dictionaries(levels, st.floats(0, 10)),
        "population": st.sampled_from([10, 200, 2_000_000_000, None]),
        "isolation_delay": st.floats(0, 30),
        "reporting_delay": st.floats(0, 30),
        "detection": st.floats(0, 1),
        "dispersion": st.none() | st.floats(0.01, 1000),
        "r_clinical": st.floats(0, 20),
        "isolated_infectiousness": st.floats(0, 1),
        "subclinical_share": st.floats(0, 0.75),
        "hospital_capacity": st.none() | st.integers(0, 10),
        "generation_time": st.fixed_dictionaries(
            {
                "shape": st.floats(0.7, 30),
                "scale": st.floats(1, 35),
                "longest": st.integers(30, 120),
            }
        ),
        "incubation": st.fixed_dictionaries(
            {"shape": st.floats(1, 20), "scale": st.floats(0.1, 3)}
        ),
    },
).map(_parsed)

any_json = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=12),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["level", "days", "imports", "start", "daily", "counts", "1", "x"]),
            inner,
            max_size=3,
        )
    ),
    max_leaves=6,
)
any_fields = st.dictionaries(st.sampled_from(list(Scenario.model_fields)), any_json, max_size=3)

TRAVELLERS = {"start": "2020-03-08", "daily": [1, 2, 0, 3] * 4, "quarantine_from": "2020-03-14"}
SEEDINGS = {
    "first day": {"infections": 15},
    "earlier": {"earlier": [2, 3, 4, 6]},
    "trickle": {"arrivals_per_day": 0.02, "infections": 5},
    "daily imports": {"imports": TRAVELLERS},
    "imports with arrivals": {
        "imports": {
            "start": "2020-03-05",
            "dated": [{"report": 9, "arrival": 0, "count": 9}, {"report": 14, "count": 6}],
        }
    },
    "imports with onsets": {
        "imports": {
            "start": "2020-03-05",
            "dated": [
                {"report": 12, "arrival": 0, "onset": 3, "count": 6},
                {"report": 9, "onset": 2, "isolation": 4, "count": 5},
                {"report": 9, "arrival": 1, "isolation": 7, "count": 5},
                {"report": 9, "arrival": 0, "onset": 4, "isolation": 1, "count": 3},
            ],
        }
    },
}
"""One of each kind, for a scenario that starts on the default date."""
