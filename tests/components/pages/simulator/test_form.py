import pytest

from components.pages.simulator.immunity import read_form
from components.pages.simulator.server_state import of_controls
from components.view import Pins, View
from simulator import DISEASES, Scenario, preset, with_disease
from tests.support.callbacks import call_back


@pytest.mark.parametrize("name", ["covid-19", "omicron"])
def test_age_groups_get_their_severity_back_after_another_disease(name):
    def choosing(disease, view):
        fields = {"disease": DISEASES[disease].title, "apply_disease": True}
        return View(read_form(view.scenario.to_dict() | fields, view)[0], start=schools)

    schools = preset("schools-reopening")
    measles = choosing("measles", View(schools))
    assert not any(each.fatality for each in measles.scenario.groups.members)
    assert choosing(name, measles).scenario.groups == with_disease(schools, name).groups


@pytest.mark.parametrize(("entered", "pinned"), [(6, 6), (-1, preset().isolation_delay)])
def test_a_pin_holds_good_settings_that_are_not_yet_drawn(client, entered, pinned):
    answer = call_back(
        client,
        "pin-form.problems",
        pin=1,
        pin_form={"title": "Mine"},
        url=View(preset()).to_query(),
        scenario=preset().to_dict() | {"isolation_delay": entered},
    )
    [pin] = answer["pins"]["value"]["pinned"]
    assert Scenario.parse(pin) == preset().replace(title="Mine", isolation_delay=pinned)


def test_a_comparison_that_the_users_pins_crowd_out_says_so():
    whole = View.from_query("?preset=plank-figure-2")
    crowded = View(whole.scenario, pins=Pins(pinned=(preset(),)))
    assert ["Only the first" in of_controls(v)["description"] for v in (whole, crowded)] == [
        False,
        True,
    ]
