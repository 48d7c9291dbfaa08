import pytest

from components.view import Pins, View
from simulator import InputError, Scenario, preset, to_token
from simulator.figures.display import Display


def test_the_query_holds_the_scenario_and_the_switches():
    view = View(Scenario(title="a&b=c #d"), Display(log=True, chart="hospital"))
    assert View.from_query(view.to_query()) == view


def test_presets_open_by_name_and_other_sites_parameters_are_ignored():
    assert View.from_query("?utm_source=x&preset=plank-c").scenario == preset("plank-c")
    assert View.from_query("").scenario == preset("nz-2020")


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("?s=", "damaged"),
        ("?preset=atlantis", "no preset"),
        ("?chart=pie", "chart must be one of infections"),
        ("?s=" + to_token(Scenario(runs=1001)), "runs must be a whole number from 1 to 1,000"),
    ],
)
def test_a_bad_query_is_never_taken_for_the_default(query, words):
    with pytest.raises(InputError, match=words):
        View.from_query(query)


def test_a_comparison_is_in_the_link():
    view = View(Scenario(), pins=Pins(pinned=[preset(), preset("plank-a")], overlay=False))
    assert View.from_query(view.to_query()) == view


def test_a_changed_scenario_does_not_keep_its_old_name():
    real = preset()
    assert View(real.replace(seed=5)).name == "New Zealand, 2020"
    assert View(real.with_lockdown(20)).name == "20 days of lockdown"
    assert View(real.with_lockdown(20).replace(title="Mine")).name == "Mine"


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"isolation_delay": 6}, " and slow isolation"),
        ({"isolation_delay": 4}, " and isolation after 4 days"),
        (
            {"isolation_delay": 6, "transmission": {4: 0.3}},
            ", R of 0.73 at Level 4 and slow isolation",
        ),
        ({"dispersion": 2}, " and a change to “Superspreading, k”"),
        ({"immunity": {"vaccinated": 0.3}}, " and 30% vaccinated"),
        (
            {"immunity": {"vaccinated": 0.3, "against_infection": 0.1}},
            ", 30% vaccinated and another vaccine (10% effective)",
        ),
        ({"days": 200, "runs": 9, "population": 10**6, "hospital_capacity": 420}, ""),
    ],
)
def test_a_name_owns_up_to_every_change_from_the_real_outbreak(changes, name):
    assert View(preset().replace(**changes)).name == f"33 days of lockdown{name}"


def test_a_name_that_we_gave_a_saved_file_does_not_outlast_a_change():
    opened = View(preset().with_lockdown(20)).saved.scenario
    assert View(opened, start=opened).name == "20 days of lockdown"
    assert View(opened.with_lockdown(9), start=opened).name == "9 days of lockdown"


def test_unpinned_changes_are_drawn_beside_the_pins():
    pins = Pins(pinned=[preset().replace(title="Real")])
    assert [each.title for each in View(preset(), pins=pins).drawn] == ["Real"]
    changed = View(pins.pinned[0].with_lockdown(5), pins=pins)
    assert [each.title for each in changed.drawn] == ["Real", "5 days of lockdown"]


def test_a_one_day_change_takes_under_120_characters_and_carries_its_start():
    view = View(preset().with_lockdown(34), start=preset())
    assert len("https://take-control.example.org/" + view.to_query()) < 120
    assert View.from_query(view.to_query()).baseline == preset()


@pytest.mark.parametrize(
    "ending", [".", ").", "?utm_source=x", "?utm_source=x&utm_medium=y.", "&a=b"]
)
@pytest.mark.parametrize(
    "query",
    [
        View(preset().with_lockdown(9)).to_query(),
        f"?s={to_token(preset())}",
        "?preset=plank-c&log=1",
    ],
    ids=["t", "s", "preset"],
)
def test_what_a_sentence_or_another_site_appends_does_not_spoil_a_link(query, ending):
    assert View.from_query(query + ending) == View.from_query(query)


def test_edits_keep_their_start_until_another_scenario_is_chosen():
    first = View(preset().with_lockdown(20)).following(View(preset()))
    second = View(preset().with_lockdown(10)).following(first)
    assert first.baseline == second.baseline == preset()
    assert View(preset("plank-c")).following(second).baseline is None
    assert View(preset().replace(seed=9)).following(View(preset())).baseline is None


def test_a_new_situation_resets_the_baseline_and_a_new_policy_does_not():
    school = preset("measles-school")
    smaller = View(school.replace(population=300)).following(View(school))
    assert smaller.baseline is None
    changed = View(smaller.scenario.replace(isolation_delay=0)).following(smaller)
    assert changed.baseline == smaller.scenario


def test_only_a_link_that_says_so_locks_down_again():
    assert View.from_query("").display.again
    assert not View.from_query(f"?s={to_token(preset())}").display.again
    assert View.from_query(View.from_query("?preset=nz-2020").to_query()).display.again
