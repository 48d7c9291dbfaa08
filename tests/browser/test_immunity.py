import pytest
from selenium.webdriver import Keys

from simulator import DISEASES, preset, simulate, with_disease
from simulator.reproduction.theory import trend
from simulator.strategy.timely import with_a_timely_lockdown
from simulator.wording.results import headline
from tests.support.accessibility import assert_accessible
from tests.support.servers import wait_until


def test_a_disease_a_vaccine_and_intensive_care(page):
    page.open().settings("#immunity", "#stages-drawer")
    page.choose("#disease", DISEASES["delta"].title)
    delta = with_a_timely_lockdown(with_disease(preset("your-town"), "delta"))
    assert page.shows(delta)
    assert "Delta" in page.text(".context")
    assert "real cases" not in page.text("#details")

    page.reach("#vaccinated").send_keys(Keys.END)
    page.reach("#immune").send_keys(Keys.PAGE_UP)
    protected = delta.replace(immunity=delta.immunity.replace(vaccinated=0.9, immune=0.1))
    assert page.shows(protected)
    page.wait_for_text("#stages", f"R\u00a0{trend(protected, 1).r:.2f}")
    page.click("#rollout")
    page.type("#doses", "1,000 2,500\u00a030")
    wait_until(lambda: (r := page.linked.immunity.rollout) and r.doses == (1000, 2500, 30))
    assert_accessible(page)

    page.settings("#assumptions")
    page.type("[name='generation_time.mean']", "12")
    wait_until(lambda: page.linked.generation_time.mean == pytest.approx(12, abs=0.01))
    assert page.linked.generation_time.sd == pytest.approx(delta.generation_time.sd, abs=0.01)
    page.choose("#intensive-care", "25% of patients (assumed)")
    wait_until(lambda: page.plotted("intensive_care"))


def test_the_school_has_only_words_and_controls_that_suit_it(page):
    page.resize(390, 844)
    page.open().click("#door-outbreak")
    school = preset("measles-school")
    page.wait_for_text(".headline", headline(school, simulate(school).summary))
    for stranger in ("Level", "lockdown", "Lock down", "Zealand", "2020", "eliminat"):
        assert stranger not in page.text(".simulator").replace(page.text("#doors"), "")
    assert page.find("#stay-home").rect["y"] < 800
    page.reach("#coverage").send_keys(Keys.PAGE_UP)
    page.wait_for_text(".outlook", "points lower")
    page.click("#stay-home label")
    wait_until(lambda: page.linked.isolated_infectiousness == 1)
    assert page.linked.immunity.vaccinated == 0.95
    assert_accessible(page)

    query = page.script("return location.search")
    page.open(f"/embed{query}", ready="#chart svg")
    assert "Level" not in page.find("main").get_attribute("textContent")
    page.open(f"/strategy{query}")
    page.wait_for_text("#coverage-form-result", "once 95% of people are vaccinated")


def test_vaccinating_auckland_sooner(page):
    page.open().choose("#preset", "Auckland, 2021")
    page.settings("#stages-drawer")
    page.wait_for_text("#stages", "(calibrated for Delta)")
    page.click("#vaccination label")
    page.wait_for_text(".headline", "three months sooner")
    assert "fewer cases" in page.text(".outlook")

    sooner = page.linked
    page.settings("#immunity")
    page.click("#rollout")
    page.wait_for_text(".headline", "With nobody vaccinated")
    page.click("#rollout")
    assert page.shows(sooner)


def test_going_back_to_a_disease_brings_back_its_figures(page):
    page.open("/?preset=your-habits").settings("#immunity")
    page.choose("#disease", "Measles")
    page.wait_for_text(".context", "Measles")
    page.click("#waning")
    wait_until(lambda: (waning := page.linked.immunity.waning) and waning.vaccine is None)
    page.click("#waning")
    page.choose("#disease", "COVID-19")
    assert page.shows(preset("your-habits"))


def test_a_preset_that_is_a_comparison_brings_its_pins_and_takes_them_away(page):
    page.open().choose("#preset", preset("plank-figure-2").title)
    page.wait_for_text("#pins", "Pessimistic Level 4")
    assert "with “Realistic Level 2 throughout”" in page.text(".headline")
    page.click("#door-elimination")
    wait_until(lambda: not page.all("#pins"))


def test_groups_can_be_made_on_the_strategy_page(page):
    page.open("/strategy").click("#group-editor > summary")
    page.click("#group-list > button")
    page.click("#group-list details:last-of-type summary")
    page.type("[name='groups.members.2.name']", "<i>Kaumātua</i>")
    page.type("[name='groups.members.2.detection']", "10")
    page.wait_for_text("#groups-result", "<i>Kaumātua</i>")
    wait_until(lambda: page.requests_after(0) == page.requests_after(1))
    assert_accessible(page)
    page.click("#open-groups")
    wait_until(lambda: page.linked.groups)
    members = page.linked.groups.members
    assert [(each.share, each.detection) for each in members] == [
        (0.72, None),
        (0.18, 0.25),
        (0.1, 0.1),
    ]
