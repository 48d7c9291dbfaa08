import io
import struct
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from components.view import Pins, View
from simulator import Scenario, preset, simulate
from tests.support.command import refusal, take_control
from tests.support.markup import MARKUP, Document

pytestmark = pytest.mark.warm


def words(svg):
    return " ".join(" ".join(ElementTree.fromstring(svg).itertext()).split())


def size(png):
    assert png[1:4] == b"PNG"
    return struct.unpack(">II", png[16:24])


def test_an_image_says_what_it_shows_and_where_it_is_from(client):
    shown = words(client.get("/chart.svg?chart=hospital").text)
    for part in ("People in hospital", "COVID-19", "New Zealand", "2020", "73%", "Source: Take"):
        assert part in shown


def test_a_made_up_scenario_does_not_travel_without_its_name(client):
    assert "Unequal access to care" in words(client.get("/chart.svg?preset=unequal-access").text)
    slow = View(preset().replace(isolation_delay=6)).to_query()
    assert all("slow isolation" in client.get(route + slow).text for route in ("/", "/embed"))


def test_a_png_has_the_size_asked_for_and_draws_its_text(client):
    assert size(client.get("/chart.png").data) == (1200, 630)
    assert size(client.get("/chart.png?width=300&height=900").data) == (300, 900)
    assert client.get("/chart.png?title=a").data != client.get("/chart.png?title=b").data
    assert "3,000" in client.get("/chart.png?width=3001").text


def test_names_and_titles_stay_text(client):
    named = preset().replace(title=MARKUP)
    for view in (View(named), View(preset("plank-c"), pins=Pins(pinned=[named]))):
        svg = client.get("/chart.svg" + view.to_query(title=MARKUP)).text
        assert MARKUP in words(svg)
        for page in (svg, *(client.get(each + view.to_query()).text for each in ("/", "/embed"))):
            assert not Document(page).all("u")
    assert client.get("/chart.png", query_string={"title": "\x00\x0b\ufffe"}).status_code < 500


def test_the_table_has_the_plotted_numbers(client):
    table = pd.read_csv(
        io.StringIO(client.get("/chart.csv?chart=infections&preset=your-habits").text)
    )
    median = np.median(simulate("your-habits").series["infections"], axis=0)
    assert table["Median"].tolist() == pytest.approx(median, abs=0.5)


def test_run_plots_what_the_site_draws(client, tmp_path):
    assert take_control("run", "--plot", tmp_path / "a.svg", "--chart", "deaths").status == 0
    assert (tmp_path / "a.svg").read_text().strip() == client.get(
        "/chart.svg?chart=deaths&again=0"
    ).text
    assert take_control("run", "--plot", tmp_path / "a.png").status == 0
    assert size((tmp_path / "a.png").read_bytes()) == (1200, 630)
    assert ".png" in refusal("run", "--plot", tmp_path / "a.gif")
    assert "nowhere" in refusal("run", "--plot", tmp_path / "nowhere/a.png")


@pytest.mark.parametrize(
    ("chart", "finding"),
    [("sweep", "for a 90% chance"), ("levels", "Your dates"), ("cases", "1,504"), ("r", "R ")],
)
def test_the_other_pages_charts_travel_too(client, chart, finding):
    small = Scenario(
        days=90, timeline=[{"level": 2, "days": 10}, {"level": 4, "days": 21}, {"level": 3}]
    )
    query = View(small).to_query(chart=chart)
    assert finding in words(client.get("/chart.svg" + query).text)
    assert finding in client.get("/embed" + query).text
    assert len(client.get("/chart.csv" + query).text.splitlines()) > 2
