import pytest

from components.view import Pins, View
from simulator import preset
from simulator.figures.display import Display
from tests.support.fonts import FONTS
from tests.support.layout import layout_faults

pytestmark = pytest.mark.parametrize("font", FONTS)

PINS = Pins(pinned=[preset("plank-c"), preset("lockdown-later")])
VIEWS = {
    "/": ".js-plotly-plot",
    "/?preset=your-habits": ".js-plotly-plot",
    "/?preset=your-town": ".js-plotly-plot",
    "/?preset=measles-school": ".js-plotly-plot",
    "/?preset=rules-containment&deaths=1": ".js-plotly-plot",
    "/" + View(preset(), pins=PINS).to_query(): ".js-plotly-plot",
    "/" + View(preset(), Display(present=True), PINS).to_query(): ".js-plotly-plot",
    "/embed?slider=1": "#chart svg",
    "/strategy": ".question",
    "/data": ".js-plotly-plot",
    "/outbreak": ".question",
    "/about": "h1",
}


def test_the_browser_has_only_the_chosen_font(page, font):
    command = page.open("/about", ready="h1").driver.execute_cdp_cmd
    root = command("DOM.getDocument", {})["root"]["nodeId"]
    command("CSS.enable", {})
    heading = command("DOM.querySelector", {"nodeId": root, "selector": "h1"})
    used = command("CSS.getPlatformFontsForNode", heading)["fonts"]
    assert [each["familyName"] for each in used] == [FONTS[font]]
    assert page.find("h1").size["height"] > 20


@pytest.mark.parametrize(("width", "height"), [(360, 740), (1440, 900)])
def test_no_text_is_cut_off_or_runs_into_other_text(page, width, height):
    page.resize(width, height)
    faults = {}
    for path, ready in VIEWS.items():
        page.open(path, ready)
        page.open_all_drawers()
        faults[path[:40]] = layout_faults(page)
    assert {path: found for path, found in faults.items() if found} == {}
