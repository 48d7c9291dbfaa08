import gzip
import re

import brotli
import pytest

from components.routes import embed, publishing
from components.view import Pins, View
from simulator import MODEL_VERSION, Scenario, preset, to_token


def test_an_embed_is_light_cacheable_and_frameable(client):
    response = client.get("/embed?preset=nz-2020&chart=hospital")
    assert "People in hospital" in response.text
    assert "_dash-config" not in response.text
    assert response.cache_control.public
    assert not {"Set-Cookie", "X-Frame-Options"} & set(response.headers.keys())
    assert "frame-ancestors" not in response.headers["Content-Security-Policy"]

    known = {"If-None-Match": response.headers["ETag"]}
    assert (
        client.get("/embed?chart=hospital&preset=nz-2020&utm_source=x", headers=known).status_code
        == 304
    )
    assert client.get("/embed?chart=deaths&preset=nz-2020", headers=known).status_code == 200


def test_a_slow_embed_says_that_it_is_on_its_way_and_reloads(client, monkeypatch):
    monkeypatch.setattr(embed, "_TIMEOUT_SECONDS", 0)
    address = f"/embed?s={to_token(preset().replace(runs=1000, days=400))}"
    first = client.open(address)
    assert (first.status_code, first.headers["Refresh"]) == (429, "1")
    assert "This chart is on its way" in first.text
    assert not first.cache_control.public
    assert client.get(address).status_code == 200


def test_every_encoding_is_the_same_page(client):
    plain = client.get("/embed").data
    for encoding, module in {"br": brotli, "gzip": gzip}.items():
        assert (
            module.decompress(client.get("/embed", headers={"Accept-Encoding": encoding}).data)
            == plain
        )


def test_an_embed_from_an_older_model_says_it_was_recomputed(client, monkeypatch):
    before = client.get(f"/embed?m={MODEL_VERSION}")
    monkeypatch.setattr(publishing, "MODEL_VERSION", MODEL_VERSION + 1)
    after = client.get(
        f"/embed?m={MODEL_VERSION}", headers={"If-None-Match": before.headers["ETag"]}
    )
    assert "recomputed" not in before.text
    assert f"recomputed with model version {MODEL_VERSION + 1}" in after.text


def test_the_slider_is_left_out_where_lockdown_has_no_end(client):
    assert 'id="lockdown"' in client.get("/embed?slider=1").text
    endless = to_token(Scenario(timeline=[{"level": 4}]))
    assert 'id="lockdown"' not in client.get(f"/embed?slider=1&lockdown=3&s={endless}").text


def test_a_bad_embed_explains_itself_in_text(client):
    response = client.get("/embed?theme=<script>")
    assert response.status_code == 400
    assert "theme must be one of auto, light, dark" in response.text
    assert "<script" not in response.text


@pytest.mark.parametrize(
    "view",
    [
        View(preset()),
        View(preset("rules-containment").replace(days=1095)),
        View(preset(), pins=Pins(pinned=[preset(f"plank-{each}") for each in "abc"])),
    ],
    ids=["default", "three years", "comparison"],
)
def test_an_embed_is_one_file_of_at_most_60_kb(client, view):
    address = "/embed" + view.to_query(slider=1)
    assert len(client.get(address, headers={"Accept-Encoding": "br"}).data) <= 60_000
    assert not re.search(
        r'src=|<link rel="stylesheet|@import|url\((?!"data:)', client.get(address).text
    )
