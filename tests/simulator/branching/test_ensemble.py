import json

import pytest
from scipy.stats import binomtest

from simulator import PRESETS, InputError, Scenario, simulate
from simulator.branching.chance import Chance
from tests.support.scenarios import with_rough_chances


def test_frames_hold_the_same_numbers_as_the_arrays():
    ensemble = simulate(Scenario(days=40, runs=7))
    hospital = ensemble.series["hospital"]
    assert ensemble.frame("hospital").loc["2020-03-31"].tolist() == hospital[:, 30].tolist()
    assert ensemble.realisations().query("run == 3")["hospital"].tolist() == hospital[3].tolist()
    row = ensemble.quantiles().set_index(["series", "date"]).loc[("hospital", "2020-03-31")]
    assert (row["median"], row["mean"]) == (sorted(hospital[:, 30])[3], hospital[:, 30].mean())
    with pytest.raises(InputError, match="one of infections"):
        ensemble.frame("cases")


@pytest.mark.parametrize(
    ("fields", "outcome"),
    [
        ({"timeline": [{"level": 4}]}, "eliminated"),
        ({"timeline": [{"level": 4}], "seeding": {"arrivals_per_day": 5}}, "contained"),
        ({"timeline": [{"level": 4}], "seeding": {"arrivals_per_day": 500}}, "outbreak"),
        ({"timeline": [{"level": 1}], "days": 10}, "outbreak"),
        ({"timeline": [{"level": 4}], "population": 30}, "eliminated"),
    ],
)
def test_outcomes(fields, outcome):
    assert simulate(Scenario.parse(fields)).summary.outcome == outcome


@pytest.mark.parametrize("last_level", [1, 4])
def test_burning_out_is_never_elimination(last_level):
    timeline = [{"level": 1, "days": 200}, {"level": last_level}]
    ensemble = simulate(Scenario(days=365, timeline=timeline, seeding={"infections": 100}))
    assert not ensemble.series["infections"][:, -30:].any()
    assert (ensemble.summary.outcome, ensemble.summary.elimination_probability) == ("outbreak", 0)


@pytest.mark.parametrize(("days", "chance"), [(30, 0), (31, 1)])
def test_elimination_takes_thirty_days_without_an_infection(days, chance):
    assert simulate(Scenario(r_clinical=0, days=days)).summary.elimination_probability == chance


@pytest.mark.parametrize("hits", [0, 1, 37, 50])
def test_sampling_interval_is_wilsons(hits):
    expected = binomtest(hits, 50).proportion_ci(method="wilson")
    assert Chance(hits, 50).interval == pytest.approx(tuple(expected), abs=1e-6)


@with_rough_chances
@pytest.mark.parametrize(
    "scenario", [*(each.scenario for each in PRESETS.values()), Scenario(r_clinical=0)]
)
def test_results_are_strict_json(scenario):
    result = json.loads(json.dumps(simulate(scenario.replace(runs=3)).to_dict(), allow_nan=False))
    assert len(result["dates"]) == len(result["series"]["deaths"][2]) == scenario.days
    assert sum(result["series"]["infections"][0]) > 0


def test_an_ensemble_too_large_for_memory_is_refused():
    with pytest.raises(InputError, match="runs must be at most 50,000"):
        simulate(Scenario(runs=50_001, days=1000))
