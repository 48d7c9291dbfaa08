"""An embed or an image has none of its page around it, and must still not mislead."""

import csv
import html
import io

import pytest

from components.pages.strategy.page import StrategyChoices
from components.view import View
from simulator import preset, sweep

pytestmark = pytest.mark.warm

REAL = preset()
SHORT = REAL.replace(days=100)
WEAK = SHORT.replace(transmission={4: 0.34})


def strategy(scenario, chart, **options):
    return StrategyChoices(sweep=options).added_to(View(scenario).to_query(chart=chart))


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (View(WEAK).to_query(), ["R of 0.81 at Level 4"]),
        (View(WEAK, start=REAL).to_query(), ["Compared with the real lockdown", "Dashes: before"]),
        ("?preset=auckland-2021&chart=deaths", ["calibrated", "deaths are calibrated"]),
        (strategy(WEAK, "coverage"), ["R of 0.81 at Level 4"]),
        (strategy(SHORT, "sweep", vary="start"), ["With 33 days", "also ends earlier"]),
    ],
    ids=["changed", "start", "calibrated", "strategy", "earlier"],
)
def test_it_says_what_the_page_would_have_told_its_reader(client, query, words):
    text = html.unescape(client.get(f"/embed{query}").text)
    assert [each for each in words if each not in text] == []


def test_a_sweeps_numbers_are_those_that_are_drawn(client):
    query = strategy(SHORT, "sweep", measure="deaths")
    first = next(csv.DictReader(io.StringIO(client.get(f"/chart.csv{query}").text)))
    [point] = sweep(SHORT.replace(runs=500), [7]).points
    assert int(first["Not: median"]) == round(point.summary.not_eliminated.deaths.median)


def test_a_forecasts_image_has_room_for_all_its_caveats(client):
    text = client.get("/chart.svg?chart=forecast").text
    assert "flat line" in text
    assert "…" not in text
