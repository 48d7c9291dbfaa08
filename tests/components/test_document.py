import pytest

from components.view import Pins, View
from simulator import preset
from tests.support.callbacks import redraw
from tests.support.markup import MARKUP, Document

pytestmark = pytest.mark.warm


def preview(client, address):
    tags = Document(client.get(address).text).all("meta")
    return {each["property"]: each["content"] for each in tags if "property" in each}


def test_the_first_html_has_the_headline_and_the_chart(client):
    page = Document(client.get("/").text)
    assert all(words in page.text for words in ("COVID-19", "New Zealand", "is 73%", "1,504"))
    assert "Median" in [each.get("data-name") for each in page.all("path")]
    assert not [each for each in page.all("script") if "plotly" in each.get("src", "")]


def test_without_scripts_a_damaged_link_says_so_and_is_not_tried_again(client):
    page = Document(client.get("/?s=damaged").text)
    assert "There is no result to show: the link is damaged" in page.text
    assert not [each for each in page.all("meta") if "http-equiv" in each]


def test_every_link_has_its_own_preview_card(client):
    usual = preview(client, "/")
    shorter = preview(client, "/" + View(preset().with_lockdown(26)).to_query())
    assert "is 73%" in usual["og:title"]
    assert "26 days of lockdown, the chance of eliminating the virus is 30%" in shorter["og:title"]
    cards = [client.get(each["og:image"]) for each in (usual, shorter, preview(client, "/data"))]
    assert {card.mimetype for card in cards} == {"image/png"}
    assert len({card.data for card in cards}) == 3


def test_a_name_stays_text_in_the_preview(client):
    view = View(preset("plank-c"), pins=Pins(pinned=[preset().replace(title=MARKUP)]))
    page = Document(client.get("/" + view.to_query()).text)
    assert MARKUP in page.text
    assert not page.all("u")
    assert not Document(client.get("/data", query_string={"a": MARKUP}).text).all("u")


@pytest.mark.parametrize("days", [0, 19, 28, 34, 60])
def test_the_answer_during_a_drag_is_the_one_that_follows_it(client, days):
    before, after = (
        redraw(client, each.to_dict(), returns={"again": True})["scenario"]["server_state"][
            "result"
        ]
        for each in (preset(), preset().with_lockdown(days))
    )
    step = before["track"]["steps"][days]
    assert (step["headline"], step["change"]) == (after["headline"], after["change"])
    assert step["parts"] == [number["parts"] for number in after["cards"][0]["numbers"]]


def test_a_change_is_drawn_and_told_against_the_start(client):
    start = redraw(client, preset().to_dict())["scenario"]["server_state"]["result"]
    result = redraw(client, preset().with_lockdown(26).to_dict())["scenario"]["server_state"][
        "result"
    ]
    assert "from 73% to 30%" in result["headline"]

    def line(result, name):
        return next(
            each["y"] for each in result["charts"][1]["figure"]["data"] if each["name"] == name
        )

    assert line(result, "Before") == line(start, "Median")
