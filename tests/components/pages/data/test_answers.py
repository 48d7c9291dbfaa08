import pytest

from components.pages.data import review
from components.view import View
from simulator import FitOptions, Scenario, forecast
from simulator.figures.forecast import weekly_forecast
from simulator.fitting.dates import with_suggestions
from simulator.fitting.fit import Period
from simulator.reproduction.review import PUBLISHED
from simulator.wording.context import context
from simulator.wording.estimates import part_fitted, periods_sentence
from tests.support.callbacks import call_back
from tests.support.outbreaks import as_cases
from tests.support.servers import wait_until

CASES = as_cases([300] * 56)


def test_a_week_that_was_filled_in_is_drawn_apart():
    cases = as_cases([300] * 51 + [0] * 5)
    traces = {each.get("name"): each for each in weekly_forecast(forecast(cases), cases)["data"]}
    assert (traces["Reported"]["y"], traces["Estimated"]["y"]) == ([2100] * 7, [2100])


def test_another_files_answer_goes_when_this_one_has_none(client):
    deaths = as_cases([0] * 30, deaths=[1] * 30).to_dict()
    values = {"forecast_progress": 1, "forecast": {}, "cases": deaths, "details": {}}

    def finished():
        answer = call_back(client, "forecast-result", **values)
        return answer["forecast-problem"]["children"] and answer

    answer = wait_until(finished)
    assert "deaths but no cases" in str(answer["forecast-problem"])
    assert answer["forecast-result"] == {"children": None}


def forms_after_reading(client, cases, fit):
    """The page's forms, once the file of `CASES` has been read in another way."""
    answer = call_back(
        client,
        "upload-problem",
        upload={"name": "a.csv", "cases": cases.to_dict()},
        cases=CASES.to_dict(),
        source={"name": "a.csv"},
        details={},
        estimate={"series": "cases"},
        forecast={},
        fit=fit.to_dict(),
    )
    return {name: each.get("value") for name, each in answer.items()}


@pytest.mark.parametrize("typed", [False, True])
def test_suggested_dates_follow_a_new_reading_and_typed_ones_stay(client, typed):
    fit = with_suggestions(CASES, FitOptions(last=CASES.date(40) if typed else None), Scenario())
    later = CASES.replace(start=CASES.date(6))
    last = forms_after_reading(client, later, fit)["fit"]["last"]
    assert last == str(fit.last if typed else later.end)


def test_the_switch_shows_that_r_is_from_deaths_when_there_are_no_cases(client):
    deaths = as_cases([0] * 56, deaths=[300] * 56)
    assert forms_after_reading(client, deaths, FitOptions())["estimate"]["series"] == "deaths"


def period(first, last, r, low, high):
    return Period(CASES.date(first), CASES.date(last), r, low, high)


def test_a_fit_says_how_much_of_the_file_it_left_out():
    assert "with 25% of the file's cases" in part_fitted(CASES, [period(42, 55, 1, 0.9, 1.1)])
    assert part_fitted(CASES, [period(0, 55, 1, 0.9, 1.1)]) == ""


def test_a_wide_interval_that_is_all_over_1_still_says_so():
    periods = [period(0, 30, 0.99, 0.9, 1.1), period(31, 55, 1.8, 1.2, 2.7)]
    assert periods_sentence(periods) == "The best fit has R = 0.99, then over 1 from 1 April."


def test_a_place_from_the_review_is_named_in_the_simulator():
    scenario = View.from_query(review._query(PUBLISHED[0])).scenario
    assert PUBLISHED[0].name in context([scenario])
