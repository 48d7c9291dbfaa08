import html
import re

import pytest

from simulator import Game

pytestmark = pytest.mark.warm


@pytest.mark.parametrize(
    "page",
    ["/", "/?preset=your-town", "/embed?slider=1", "/data?show=r", f"/play?g={Game().to_token()}"],
)
def test_discovery_leads_to_an_embed_whose_title_is_the_finding(client, page):
    link = re.search(r'json\+oembed" href="([^"]+)"', client.get(page).text)[1]
    found = client.get(html.unescape(link)).json
    assert (found["version"], found["type"]) == ("1.0", "rich")
    embedded = client.get(html.unescape(re.search('src="([^"]+)"', found["html"])[1])).text
    assert html.unescape(re.search("<h1[^>]*>(.*?)</h1>", embedded)[1]) == found["title"]
    assert found["title"].endswith((".", "?"))


def test_it_keeps_to_the_size_asked_for_and_to_text(client):
    url = 'http://localhost/embed?title="><script>'
    found = client.get(
        "/oembed", query_string={"url": url, "maxwidth": 400, "maxheight": 9000}
    ).json
    assert (found["width"], found["height"]) == (400, 560)
    assert "<script" not in found["html"]


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("url=http://localhost/&format=xml", 501),
        ("url=http://example.org/", 404),
        ("url=http://localhost/about", 404),
        ("url=http://[", 404),
        ("url=http://localhost/?s=damaged", 400),
        ("format=json", 400),
    ],
)
def test_refusals(client, query, status):
    response = client.get(f"/oembed?{query}")
    assert (response.status_code, list(response.json)) == (status, ["error"])
