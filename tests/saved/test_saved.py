"""Links and files from each released format. They must open for ever: add to them, never edit."""

import json
from pathlib import Path

import pytest

from components.pages.data import page as data
from components.pages.outbreak import page as outbreak
from components.pages.strategy import page as strategy
from components.view import View
from simulator import Game, ScenarioSet
from simulator.presets import new_zealand
from simulator.scenario.short_links import bases

SAVED = [
    pytest.param(index.with_name(name), links, id=f"{index.parent.name}/{name}")
    for index in sorted(Path(__file__).parent.rglob("links.json"))
    for name, links in json.loads(index.read_text()).items()
]

PRESETS_SINCE = {
    "/?preset=nz-2020": {
        "hospital_share": 0.04725,
        "hospital_stay": 7.9,
        "observed": new_zealand.OBSERVED,
    }
}
"""A link that only names a preset follows its corrections. These are all that there have been."""


def holds(now, then):
    """Whether every saved value is still there. Later releases may add fields."""
    if isinstance(then, dict):
        return all(holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.warm
@pytest.mark.parametrize(("file", "links"), SAVED)
def test_saved_work_opens_whole(client, file, links):
    written = json.loads(file.read_text(encoding="utf-8"))
    opened = ScenarioSet.load(file)
    assert holds(opened.to_dict(), written if "pinned" in written else {"scenario": written})
    for link in links:
        view = View.from_query(link.partition("?")[2])
        scenario = opened.scenario.replace(**PRESETS_SINCE.get(link, {}))
        assert (view.scenario, view.pins.pinned) == (scenario, opened.pinned)
        assert client.get(link).status_code == 200


def saved(name):
    files = sorted(Path(__file__).parent.rglob(f"{name}.json"))
    assert files
    return [json.loads(file.read_text(encoding="utf-8")) for file in files]


@pytest.mark.parametrize(
    ("name", "page"),
    {
        "outbreak": outbreak.OutbreakChoices,
        "strategy": strategy.StrategyChoices,
        "data": data.DataChoices,
    }.items(),
)
def test_a_saved_link_to_another_page_opens_whole(name, page):
    for each in saved(name):
        settings = page.from_query(each["link"].partition("?")[2])
        assert holds(settings.to_dict(), each["settings"])


def test_a_saved_short_link_opens_with_its_start_and_its_calculator():
    for each in saved("simulator"):
        view = View.from_query(each.pop("link").partition("?")[2])
        habits = {str(level): habit.to_dict() for level, habit in view.habits.items()}
        opened = {"scenario": view.scenario.to_dict(), "start": view.start.to_dict()}
        assert holds(opened | {"habits": habits}, each)


def test_the_bases_of_short_links_mean_what_they_did():
    for each in saved("bases"):
        assert holds({name: base.to_dict() for name, base in bases().items()}, each)


def test_a_saved_game_opens_whole(client):
    for each in (game for file in saved("games") for game in file):
        game = Game.from_token(each["link"].partition("g=")[2])
        assert holds(game.to_dict(), each["game"])
        assert holds(game.outbreak.scenario.to_dict(), each["outbreak"])
        assert client.get(each["link"]).status_code == 200
