import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import brentq

from simulator import GROUP_SETS, RULE_SETS, Scenario, preset, read_cases, simulate, summarise
from simulator.branching.engine import block_count, run_block
from simulator.branching.exact.elimination import exact_chance, exact_chances_by_length
from simulator.branching.totals import RunTotals
from simulator.fitting.setup import imports_of
from tests.support.scenarios import SEEDINGS, SMALL, scenarios, without_patients
from tests.support.statistics import assert_share

REAL = preset("nz-2020")
SHORT = SMALL.with_lockdown(24).replace(days=80)
VARIED = {
    "New Zealand": REAL,
    "New Zealand, slow and short": REAL.with_lockdown(29).replace(isolation_delay=6, days=130),
    **{name: SHORT.replace(seeding=seeding) for name, seeding in SEEDINGS.items()},
    "no superspreading, thorough isolation": SHORT.replace(
        dispersion=None,
        isolated_infectiousness=0,
        isolation_delay=0.5,
        seeding=SEEDINGS["imports with onsets"],
    ),
    "unequal groups": SHORT.with_lockdown(40).replace(
        groups=GROUP_SETS["unequal-access"].replace(first_infected="Poor access to care")
    ),
    "age groups and imports": SHORT.with_lockdown(40).replace(
        groups=GROUP_SETS["schools-open"], seeding=SEEDINGS["daily imports"]
    ),
    "an import near the end": Scenario(
        days=45,
        r_clinical=0.5,
        seeding={"imports": {"start": "2020-03-26", "dated": [{"report": 0}]}},
    ),
    "a first wave near the limit of the method": SHORT.with_lockdown(32).replace(
        population=100_000, seeding={"infections": 150}
    ),
}


@pytest.mark.parametrize("name", VARIED)
def test_it_is_within_sampling_error_of_10_000_runs(name):
    scenario = without_patients(VARIED[name]).replace(runs=10_000)
    blocks = (run_block(scenario, index) for index in range(block_count(scenario)))
    eliminated = RunTotals.join(RunTotals.of(block, scenario) for block in blocks).eliminated
    exact = exact_chance(scenario).share
    assert 0.05 < exact < 0.95
    assert_share(eliminated, exact)


@pytest.mark.parametrize("k", [0.1, 1, None])
def test_under_one_level_it_is_the_root_of_the_generating_function(k):
    def generating(q):
        return np.exp(2 * (q - 1)) if k is None else (1 + 2 * (1 - q) / k) ** -k

    plain = {"r_clinical": 2, "subclinical_share": 0, "detection": 0, "dispersion": k}
    scenario = Scenario(days=400, timeline=[{"level": 1}], seeding={"infections": 3}, **plain)
    extinction = brentq(lambda q: generating(q) - q, 0, 0.999)
    assert exact_chance(scenario).share == pytest.approx(extinction**3, abs=1e-5)


@pytest.mark.parametrize("name", ["nz-2020", "plank-f", "unequal-access", "lockdown-later"])
def test_it_rises_with_each_day_of_lockdown(name):
    chances = np.array(
        [each.share for each in exact_chances_by_length(preset(name), range(20, 91))]
    )
    assert (np.diff(chances) > 0).all()


@given(scenarios)
def test_all_lengths_at_once_are_each_length_alone(scenario):
    stages = [{"level": 2, "days": 5}, {"level": 4, "days": 1}, *scenario.timeline]
    scenario = scenario.replace(timeline=stages)
    for days, chance in zip((0, 9, 99), exact_chances_by_length(scenario, (0, 9, 99)), strict=True):
        alone = exact_chance(scenario.with_lockdown(days))
        assert chance is alone is None or chance == pytest.approx(alone)
        assert chance is None or 0 <= chance.share <= 1


@pytest.mark.parametrize(
    ("scenario", "method"),
    [
        (REAL, "exact"),
        (preset("unequal-access"), "exact"),
        (SHORT.replace(rules={}), "exact"),
        (SHORT.replace(rules=RULE_SETS["containment"]), "simulated"),
        (SHORT.replace(population=1000), "simulated"),
        (SHORT.replace(seeding={"infections": 200_000}), "simulated"),
        (preset("auckland-2021"), "exact"),
    ],
)
def test_the_method_is_stated_and_no_seed_moves_the_chance(scenario, method):
    first, second = (simulate(scenario.replace(seed=n)).summary.to_dict() for n in (1, 2))
    chance = first["elimination_chance"]
    assert chance == second["elimination_chance"]
    assert (chance["method"], "interval" in chance) == (method, method == "simulated")
    assert first["infections"] != second["infections"]


def test_an_estimate_rests_on_enough_runs_or_on_the_scenarios_own():
    town = SHORT.replace(population=1000)
    assert summarise(town.replace(runs=1)).chance.runs == 1000
    many = summarise(town.replace(runs=700))
    assert many.chance == many.elimination


def test_the_line_lists_dates_give_the_chances_that_the_about_page_quotes(reference_data):
    cases = read_cases(reference_data / "cases/nz_linelist_2020-06-08.csv").cases
    chances = [
        exact_chance(REAL.replace(seeding={"imports": imports_of(cases, quarantine)})).share
        for quarantine in (REAL.seeding.imports.quarantine_from, None)
    ]
    assert chances == pytest.approx([0.54, 0.38], abs=0.005)
