import shlex

import pytest

from simulator import FitOptions, Scenario, fit, forecast, read_cases
from simulator.fitting.dates import with_suggestions
from simulator.reproduction.theory import trend_on
from tests.support.accessibility import assert_accessible
from tests.support.command import as_json
from tests.support.servers import wait_until


def test_from_upload_to_fit_to_projection(page, reference_data):
    workbook = reference_data / "uploads/moh-2020-06-08.xlsx"
    page.open("/data").find("#upload").send_keys(str(workbook))
    page.wait_for_text("#reading", "xlsx” has 1,504 cases, 576 of them imported")
    assert "Probable" in page.text("#reading")

    cases = read_cases(workbook).cases
    suggested = with_suggestions(cases, FitOptions(), Scenario())
    assert suggested.changes
    expected = fit(cases, suggested)
    page.reach("#fit")
    after = expected.periods[-1]
    page.wait_for_text("#fit-result", f"{after.r:.2f}\t{after.low:.2f} to {after.high:.2f}")
    assert page.plotted("fit", "Fitted") == pytest.approx(
        expected.curve["fitted"].tolist(), abs=0.01
    )
    assert_accessible(page)

    page.click("#replay")
    assert page.shows(expected.scenario)
    assert sum(page.plotted("reported", "Really reported")) == 1504
    page.settings("#stages-drawer").wait_for_text("#stages", f"{after.r:.2f} (its own)")
    page.open("/embed" + page.full_query, ready="#chart svg")
    assert "Real cases: 1,504" in page.find("#chart").get_attribute("textContent")


def test_from_a_file_with_a_backlog_to_a_forecast_to_a_lockdown(page, tmp_path):
    rows = [f"2021-03-{day:02},{3000 if day == 31 else 200 + day % 3}" for day in range(1, 32)]
    (tmp_path / "town.csv").write_text("\n".join(["date,new cases", *rows]))
    page.open("/data").find("#upload").send_keys(str(tmp_path / "town.csv"))
    page.wait_for_text("#chart-cases", "A backlog")
    page.wait_for_text("#estimate-result", "R was 1.00")
    assert "Smooth method" in page.text("#estimate-result")
    assert not page.all("#changes input")

    page.click("#quirks > summary")
    page.click("#detect")
    page.click("#method label:nth-child(2)")
    page.wait_for_text("#estimate-result", "R was 2.9")
    page.click("#detect")
    page.type("#place", "<b>Ōtaki</b>")
    page.type("#population", "400,000")
    page.reach("#forecast")
    wait_until(lambda: "No population" not in (text := page.text("#forecast-result")) and text)
    assert "no change of policy" in page.text("#forecast-result")
    assert_accessible(page)

    cases = read_cases(tmp_path / "town.csv").cases.replace(location="<b>Ōtaki</b>")
    expected = forecast(cases, population=400_000)
    wait_until(lambda: page.requests_after(0) == page.requests_after(1))
    assert page.plotted("forecast")[1:] == [week.quantiles[0.5] for week in expected.weeks]
    assert page.download("#hub", tmp_path / "hub").read_text() == expected.hub_csv()
    page.click("#continue")
    assert page.shows(expected.scenario)
    assert "Cases from <b>Ōtaki</b>" in page.text(".context")
    assert "Capacity" not in page.text("#chart-hospital")
    page.drag(".ends-level-4", 300)
    page.wait_for_text(".outlook", "fewer cases in the final week")


def test_an_ambiguous_file_asks_and_a_bad_one_loses_nothing(page, tmp_path):
    (tmp_path / "list.csv").write_text("Report date\n3/4/2020\n5/6/2020\n")
    (tmp_path / "poem.csv").write_text("roses are red\nviolets are blue\n")
    page.open("/data").find("#upload").send_keys(str(tmp_path / "list.csv"))
    page.wait_for_text("#upload-problem", "needs your answer")
    page.choose("#answer-date_order", "month-first")
    page.wait_for_text("#reading", "2 cases from 4 March 2020 to 6 May 2020")
    page.wait_for_text("#estimate-result", "Too few cases")
    page.reach("#fit")
    page.wait_for_text("#fit-problem", "too few cases")

    page.find("#upload").send_keys(str(tmp_path / "poem.csv"))
    page.wait_for_text("#upload-problem", "could not be read")
    assert "2 cases" in page.text("#reading")
    assert all("400" in entry["message"] for entry in page.driver.get_log("browser"))


def test_a_long_fit_can_be_cancelled(page):
    page.open("/data").click("#fit-settings > summary")
    page.wait_for_text("#fit-result", "The best fit")
    page.click("#replicates label:last-child")
    wait_until(lambda: page.all("#fit-progress progress[value]"))
    page.click("#fit-progress button")
    page.wait_for_text("#fit-progress", "Cancelled")
    wait_until(lambda: page.requests_after(1) == page.requests_after(1.5))
    assert "Cancelled" in page.text("#fit-progress")
    page.click("#replicates label")
    wait_until(lambda: page.text("#fit-progress") == "")


def test_the_review_is_recomputed_and_a_place_opens_in_the_simulator(page, reference_data):
    page.open("/data").find("#upload").send_keys(
        str(reference_data / "uploads/time_series_covid19_confirmed_global.csv")
    )
    page.wait_for_text("#review", "has 24 of these places")
    page.choose("#answer-location", "Italy")
    page.wait_for_text("#reading", "Italy has 172,434 cases")

    wait_until(lambda: page.requests_after(0) == page.requests_after(1.5))
    page.click_point("review", "Late", 0)
    scenario = page.linked
    assert scenario.title == "New Zealand with the R of Hong Kong"
    assert [trend_on(scenario, day).r for day in (0, -1)] == pytest.approx([1.97, 0.31], abs=1e-4)


@pytest.mark.goes_back
def test_roles_can_be_picked_and_the_counts_outlast_leaving_the_page(page, tmp_path):
    rows = (
        f"2021-03-{n:02},{ward},{n % 4},{n % 3}" for n in range(1, 13) for ward in ("Itä", "Länsi")
    )
    (tmp_path / "a b.csv").write_text("\n".join(["päivä,osasto,uudet,<u>x</u>", *rows]), "utf-8")
    page.open("/data").find("#upload").send_keys(str(tmp_path / "a b.csv"))
    page.wait_for_text("#upload-problem", "Which column counts the cases?")
    assert "<u>x</u>" in page.text("#columns")

    page.choose("[aria-label='Role of uudet']", "Cases")
    page.wait_for_text("#reading", "18 cases")
    page.choose("[aria-label='Role of osasto']", "Pick rows")
    page.wait_for_text("#reading", "36 cases")
    page.choose("#answer-where1", "osasto=Itä")
    page.wait_for_text("#reading", "18 cases")
    page.choose("[aria-label='Role of <u>x</u>']", "Cases")
    page.wait_for_text("#reading", "30 cases")
    assert_accessible(page)
    kept = page.script("return JSON.stringify(sessionStorage)")
    assert "Länsi" not in kept
    _, command, name, *flags = shlex.split(page.text("#command"))
    assert sum(as_json(command, tmp_path / name, *flags)["local"]) == 30

    page.click("nav a")
    page.find("#timeline")
    page.driver.back()
    page.wait_for_text("#reading", "30 cases")
    page.open("/data").wait_for_text("#reading", "30 cases")
    page.click("#forget")
    page.wait_for_text("#reading", "New Zealand has 1,504")
    page.open("/data").wait_for_text("#reading", "New Zealand has 1,504")
