import numpy as np
import pytest
from hypothesis import given

from simulator import RULE_SETS, Scenario, preset, simulate
from simulator.presets.rules import under_rules
from simulator.scenario.rules import LOCK_DOWN_AGAIN
from tests.support.scenarios import scenarios, with_rough_chances

NEVER = {
    "up": {"signal": "hospital", "threshold": 2e9},
    "down": {"signal": "reported", "threshold": 0},
}


@with_rough_chances
@given(scenarios)
def test_a_rule_that_never_fires_gives_the_fixed_timelines_result(scenario):
    fixed, ruled = (simulate(scenario.replace(rules=rules)) for rules in (None, NEVER))
    np.testing.assert_array_equal(
        [*fixed.series.values(), fixed.levels], [*ruled.series.values(), ruled.levels]
    )


def replayed(scenario, reported, hospital):
    """One run's levels, worked out again from nothing but what was published each day."""
    rules, levels, chosen, pending = scenario.rules, [], None, {}
    for day, planned in enumerate(scenario.daily_levels):
        if chosen is None and levels and planned != levels[-1]:
            pending.clear()
        chosen = pending.pop(day, chosen)
        levels.append(level := chosen or planned)
        seen = {
            "reported": reported[max(day - 6, 0) : day + 1].sum() / 7,
            "hospital": hospital[day],
            "case_free_days": day - max(np.flatnonzero(reported[: day + 1]), default=-1),
        }
        up_is_bad, down_is_bad = (
            (seen[each.signal] >= each.threshold) != (each.signal == "case_free_days")
            for each in (rules.up, rules.down)
        )
        wanted = level if down_is_bad else max(level - rules.down.steps, min(rules.lowest, level))
        wanted = min(level + rules.up.steps, rules.highest) if up_is_bad else wanted
        due = day + 1 + rules.decision_delay
        since = max((d for d in range(1, day + 1) if levels[d] != levels[d - 1]), default=0)
        if (
            wanted != level
            and not pending
            and day >= rules.from_day
            and due - since >= rules.minimum_stay
        ):
            pending[due] = wanted
    return levels


@pytest.mark.parametrize("name", RULE_SETS)
def test_each_run_follows_its_own_published_figures(name):
    scenario = Scenario(
        days=200,
        runs=12,
        timeline=[{"level": 2, "days": 9}, {"level": 1}],
        rules=RULE_SETS[name].replace(from_day=5),
    )
    ensemble = simulate(scenario)
    for run, levels in enumerate(ensemble.levels.tolist()):
        assert levels == replayed(
            scenario, ensemble.series["reported"][run], ensemble.series["hospital"][run]
        )
    assert len(np.unique(ensemble.levels, axis=0)) > 6
    assert ensemble.summary.days_at_level[4] == pytest.approx((ensemble.levels == 4).sum() / 12)


def test_a_rule_changes_transmission_from_its_day_and_cannot_see_what_is_not_reported():
    rules = {
        "up": {"signal": "reported", "threshold": 0, "steps": 3},
        "from_day": 9,
        "decision_delay": 4,
        "minimum_stay": 0,
    }
    ruled = Scenario(days=60, timeline=[{"level": 1}], rules=rules)
    dated = Scenario(days=60, timeline=[{"level": 1, "days": 14}, {"level": 4}])
    np.testing.assert_array_equal(
        simulate(ruled).series["infections"], simulate(dated).series["infections"]
    )

    blind = simulate(
        ruled.replace(detection=0, rules=rules | {"up": {"signal": "reported", "threshold": 1}})
    )
    assert blind.summary.infections.median > 10_000
    assert (blind.levels == 1).all()


def test_the_hospital_rules_keep_patients_within_capacity():
    scenario = preset("rules-hospitals")
    assert simulate(scenario).summary.hospital_peak.high < scenario.hospital_capacity


def test_rules_take_over_when_lockdown_starts_even_after_the_old_last_day():
    late = Scenario(days=30, timeline=[{"level": 2, "days": 50}, {"level": 4}])
    assert under_rules(late, RULE_SETS["containment"]).rules.from_day == 50


@pytest.mark.parametrize("threshold", [0.5, 5])
def test_a_rule_that_only_goes_up_is_never_laxer_than_the_timeline(threshold):
    scenario = preset("nz-2020").replace(
        rules={"up": {"signal": "reported", "threshold": threshold}}
    )
    levels, planned = simulate(scenario).levels, np.array(scenario.daily_levels)
    assert (levels >= planned).all()
    assert (levels > planned).any()
    assert not (np.diff(levels) < 0)[:, np.diff(planned) == 0].any()


@pytest.mark.parametrize("day", [10, 11, 12])
def test_a_pending_decision_does_not_cut_short_a_stay_that_the_timeline_began(day):
    always = {"up": {"signal": "reported", "threshold": 0}, "from_day": 9, "minimum_stay": 5}
    timeline = [{"level": 2, "days": day}, {"level": 1}]
    [levels] = simulate(Scenario(days=day + 6, runs=1, timeline=timeline, rules=always)).levels
    assert levels.tolist() == [2] * day + [1] * 5 + [2]


def test_locking_down_again_waits_for_a_rise_and_then_returns_to_the_timeline():
    scenario = preset("nz-2020").with_lockdown(24).replace(days=250, rules=LOCK_DOWN_AGAIN)
    ensemble, planned = simulate(scenario), np.array(scenario.daily_levels)
    assert ((ensemble.levels == planned) | (ensemble.levels == 4)).all()
    assert (ensemble.levels[:, : 31 + 24 + 3] == planned[: 31 + 24 + 3]).all()
    extra = np.diff((ensemble.levels != planned).astype(int))
    imported = np.pad(scenario.seeding.imports.daily, (0, 250))[:250]
    local = ensemble.series["reported"] - imported
    assert (extra == 1).sum() > 20 < (extra == -1).sum()
    for run, day in zip(*np.nonzero(extra), strict=True):
        before, latest = local[run, day - 15 : day - 1].reshape(2, 7).sum(axis=1)
        assert latest >= max(35, before + 1) if extra[run, day] == 1 else before + latest == 0
