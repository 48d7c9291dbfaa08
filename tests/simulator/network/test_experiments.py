import numpy as np
import pytest
from scipy import stats

from simulator.network import PREPARE, STAMP, prepare, stamp
from simulator.network.calibration import RANGES
from simulator.network.experiments import OutbreakHistory, network_of
from simulator.network.results import Shift
from simulator.network.tree import transmission_tree
from tests.support.command import as_json, refusal, take_control


def test_every_intervention_carries_on_from_the_same_outbreaks(experiment):
    few = experiment.replace(runs=60)
    unseen = prepare("baseline", few).runs
    for name in ("stronger", "bluetooth"):
        runs = stamp(name, few).runs
        assert runs[list(unseen.columns)].equals(unseen)
        assert (runs["total"] >= runs["size_at_detection"]).all()
        assert (runs["total"] >= runs["confirmed"]).all()


def test_capped_runs_are_counted_and_kept(experiment):
    result = stamp("level-2.5", experiment.replace(runs=80, most_cases=300, most_days=100))
    figures = result.to_dict()
    assert len(result.runs) == 80
    assert figures["capped"] == sum(band["capped"] for band in figures["bands"].values()) > 20
    assert result.runs["total"].max() == 300


def test_a_tree_says_who_infected_whom_and_where(experiment):
    index = prepare("baseline", experiment.replace(runs=50)).detected["size_at_detection"].idxmax()
    arguments = (index, PREPARE["baseline"], STAMP["baseline"])
    network = network_of(experiment)
    history = OutbreakHistory.of(network, experiment, *arguments)
    first, *rest = cases = list(history.outbreak.cases.values())
    assert first.infector is None
    for case in rest:
        shared = set(network.groups(case.person)) & set(network.groups(case.infector.person))
        assert case.context in {network.context[group] for group in shared}
        assert case.infector.infectious <= case.exposed < case.infector.ends

    branches = transmission_tree(experiment, *arguments)
    assert [b.exposed for b in branches] == [case.exposed for case in cases]
    assert min(b.confirmed for b in branches if b.confirmed) == history.detected

    def anyone_at_large(time):
        infected = (case for case in cases if case.exposed <= time < case.ends)
        spells = (history.outbreak.isolation.get(case.person, ()) for case in infected)
        return any(not any(a <= time < b for a, b in each) for each in spells)

    done = history.detected + history.days_to_isolation
    assert anyone_at_large(done - 1e-6)
    assert not any(map(anyone_at_large, np.linspace(done + 1e-6, done + 100, 300)))


def test_a_shifts_interval_ends_where_the_rank_tests_change_their_verdict():
    rng = np.random.default_rng(1)
    x, y = rng.gamma(2, 5, 200) + 3, rng.gamma(2, 5, 150)
    for end in Shift.between(x, y)[1:]:
        assert stats.mannwhitneyu(x - end, y).pvalue == pytest.approx(0.05, abs=0.002)
    for end in Shift.within(x - 10)[1:]:
        assert stats.wilcoxon(x - 10 - end).pvalue == pytest.approx(0.05, abs=0.002)
    assert Shift.between([1], [2]) is None


def test_the_commands(experiment, monkeypatch):
    monkeypatch.setenv("TAKE_CONTROL_CACHE_DIR", str(experiment.cache_dir))
    quick = ["--people", experiment.population.people, "--runs", 100, "--workers", 1]
    unseen = as_json("network", "prepare", "--scenario", "high-faster-testing", *quick)
    assert 0 < unseen["detected_share"] < 1
    assert unseen["days_to_detection"] == sorted(unseen["days_to_detection"])
    assert unseen["shift_from_baseline"]["days_to_detection"]["high"] < 0

    bands = as_json("network", "stamp", *quick)["bands"]
    assert bands["2-10"]["total"][1] < bands["21-50"]["total"][1]
    assert (
        "Shift (95% interval)"
        in take_control("network", "stamp", "--scenario", "weaker", *quick).out
    )
    assert set(as_json("network", "calibrate", *quick, "--runs", 20, "--trials", 4)) == set(RANGES)
    assert "the scenarios are baseline" in refusal("network", "stamp", "--scenario", "level-5")
    assert "people must be" in refusal("network", "prepare", "--people", 5)


def test_the_first_60_days_and_r_under_a_response(experiment):
    few = experiment.replace(runs=150, most_cases=1500, most_days=61)
    strict, loose = (stamp(name, few) for name in ("baseline", "level-2.5"))
    assert strict.r < 1 < loose.r
    found = strict.detected
    assert (found["size_at_detection"] <= found["total_in_60_days"]).all()
    cut_short = stamp("baseline", few.replace(most_days=60)).detected
    for name in ("total", "confirmed"):
        assert cut_short[name].equals(found[f"{name}_in_60_days"][cut_short.index])
