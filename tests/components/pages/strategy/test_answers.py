import re

from components.pages.strategy.coverage import what_coverage
from components.pages.strategy.equity import who_is_left_behind
from simulator import GROUP_SETS, preset
from simulator.parallel.tasks import in_process


def test_groups_that_a_scenario_lacks_say_how_they_change_its_deaths(client):
    def last_note(scenario):
        with client.application.test_request_context():
            return who_is_left_behind(in_process, {"groups": groups}, scenario.to_dict()).notes[-1]

    groups = GROUP_SETS["unequal-access"].to_dict()
    grouped, own = map(int, re.findall(r"\d+", last_note(preset())))
    assert grouped > own
    assert 15 < own < 40  # New Zealand had 22.
    assert "change the epidemic" not in last_note(preset().with_groups(groups))


def test_lines_that_start_together_are_labelled_apart(client):
    with client.application.test_request_context():
        [plot] = what_coverage(in_process, {}, preset("auckland-2021").to_dict()).plots
    labels = plot.figure["data"][-1]
    along = dict(zip(labels["text"], labels["x"], strict=True))
    assert along["Level 3"] - along["Level 2"] >= 0.2
