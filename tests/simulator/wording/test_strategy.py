import pytest

from simulator import GROUP_SETS, RULE_SETS, Scenario, by_group, compare_rules, preset
from simulator.branching.chance import Chance
from simulator.strategy.case_free import CaseFreeCurve
from simulator.strategy.levers import Lever
from simulator.strategy.shortest import Shortest
from simulator.wording.groups import groups_sentence
from simulator.wording.strategy import (
    case_free_sentence,
    levers_sentence,
    rules_against_dates,
    shortest_sentence,
)


def test_a_second_lockdown_is_not_called_no_lockdown():
    stages = [{"level": level, "days": 20} for level in (4, 2, 4, 2)]
    sentence = shortest_sentence(Scenario(timeline=stages), Shortest(0.9999, 0, 180, Chance(9, 9)))
    assert sentence.startswith("The later days at Level 4 are enough for a 99.99% chance")


def test_an_assumption_matters_if_both_its_values_move_the_chance_alike():
    base, lower = Chance(80, 100), Chance(10, 100)
    found = [Lever("A", ("1", "2"), (base, base)), Lever("B", ("1", "2"), (lower, lower))]
    assert levers_sentence(base, found) == "“B” matters most: it moves the chance from 80% to 10%."


def test_a_range_that_starts_at_the_scenarios_own_chance_has_one_end():
    base, higher = Chance(0, 1000), Chance(220, 1000)
    sentence = levers_sentence(base, [Lever("A", ("1", "2"), (higher, base))])
    assert sentence.endswith("from under 1% to as high as 22%.")


def test_fixed_dates_say_why_their_deaths_are_so_many():
    found = compare_rules(preset().replace(runs=50), {"rules": RULE_SETS["containment"]})
    ruled, dated = found.values()
    reason = f"since in {dated.runaway.share:.0%} of futures it runs away and nobody reacts."
    assert rules_against_dates(365, ruled, dated).endswith(reason)
    assert "runs away" not in rules_against_dates(365, ruled, ruled)


@pytest.mark.parametrize(
    ("chances", "words"),
    [
        ([Chance(10, 10)], "at least 20 futures"),
        ([Chance(50, 100), Chance(40, 50), Chance(5, 5)], "Up to 1 day with no new case"),
        ([Chance(95, 100)], "at least 95% before counting"),
    ],
)
def test_case_free_days_claim_no_more_than_was_simulated(chances, words):
    assert words in case_free_sentence(CaseFreeCurve(chances))


def test_no_group_has_the_most_deaths_when_there_are_none():
    groups = GROUP_SETS["unequal-access"]
    scenario = Scenario(days=5, runs=2, seeding={"infections": 0}, groups=groups)
    assert groups_sentence(by_group(scenario)).endswith("Nobody dies in any group.")


@pytest.mark.parametrize(
    ("days", "words"), [(20, "No group clearly"), (80, "“Poor access to care” has")]
)
def test_a_group_is_named_as_worst_off_only_beyond_luck(days, words):
    scenario = preset("unequal-access").replace(days=days, runs=500)
    assert words in groups_sentence(by_group(scenario))


def test_no_case_free_day_is_not_up_to_no_days():
    assert case_free_sentence(CaseFreeCurve([Chance(0, 100)])).startswith("Too few futures")
