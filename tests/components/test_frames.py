import pytest

from components import frames
from components.pages.simulator import results
from components.view import Pins, View
from simulator import preset

pytestmark = pytest.mark.warm


@pytest.mark.parametrize("view", frames.ready_views(), ids=lambda view: view.name)
def test_a_frame_says_what_the_full_result_says(client, view):
    value = view.control.value + 2
    with client.application.test_request_context():
        offer, moved = frames.offer(view), view.moved_to(value)
        assert frames.offer(moved) == offer
        full = results.of_result(moved)
        before = results.of_result(view)
    response = client.get(f"/{offer['address']}&first={value}&last={value}")
    assert response.cache_control.public
    [frame] = response.json.values()
    assert all(frame[part] == full[part] for part in ("headline", "change", "outlook", "cards"))
    assert list(frame["charts"]) == [chart["name"] for chart in full["charts"]]
    if view.control.is_lockdown:
        axes = [[each["figure"]["layout"]["yaxis"] for each in x["charts"]] for x in (before, full)]
        assert axes[0] == axes[1]


def test_comparisons_and_costly_scenarios_have_none(client):
    for view in (
        View(preset(), pins=Pins(pinned=[preset("plank-a")])),
        View(preset().replace(runs=1000, days=900)),
    ):
        assert client.get(f"/frames{view.to_query()}").status_code == 400
