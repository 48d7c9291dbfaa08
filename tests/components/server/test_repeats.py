from unittest import mock

import brotli
import pytest

from components.pages.simulator import results
from simulator import forecast, preset
from simulator.presets.new_zealand import CASES
from tests.support.callbacks import redraw, redraw_body

LATER = preset("lockdown-later").to_dict()


@pytest.fixture
def drawn():
    with mock.patch.object(results, "of_result", wraps=results.of_result) as spy:
        yield spy


def test_a_repeated_request_gets_the_same_bytes_in_its_own_encoding(client, drawn):
    body = redraw_body(client, LATER)
    first, second, plain = (
        client.post("/_dash-update-component", json=body, headers={"Accept-Encoding": encoding})
        for encoding in ("br", "br", "identity")
    )
    assert (first.data, first.headers) == (second.data, second.headers)
    assert "26 days of lockdown" in plain.text
    assert drawn.call_count == 2


def test_nothing_from_a_file_is_kept(client, drawn):
    scenario = forecast(CASES, last="2020-04-12").scenario.to_dict()
    for _ in range(2):
        redraw(client, scenario)
    assert drawn.call_count == 2


def test_a_draft_has_the_charts_and_chance_of_the_whole_but_no_guess_at_the_cost(client):
    def result(*, drafting):
        answer = redraw(client, LATER, returns={"again": True}, scenario_drafting=drafting)
        return answer["scenario"]["server_state"]["result"], answer["scenario"].get("drafting")

    (draft, still_drafting), (whole, _) = result(drafting=True), result(drafting=False)
    assert (draft["is_draft"], still_drafting) == (True, None)
    assert draft["headline"] == whole["headline"]
    assert [each["svg"] for each in draft["charts"]] == [each["svg"] for each in whole["charts"]]
    assert [each["parts"][1] for each in draft["cards"][0]["numbers"]] == ["12%", "…", "…"]
    assert result(drafting=True) == (whole, False)


def test_the_landing_page_is_kept_tightly_compressed(client):
    for _ in range(2):
        sent = client.get("/", headers={"Accept-Encoding": "br"})
        page = brotli.decompress(sent.data)
        assert sent.content_length == len(sent.data) < len(brotli.compress(page, quality=9))
