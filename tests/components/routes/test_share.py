"""What an address holds of a user's file, and what the server keeps of it."""

import base64
from urllib.parse import urlencode

import pytest

from components.application import create_app
from components.pages.data.page import DataChoices
from components.pages.strategy.page import StrategyChoices
from components.server import privacy
from components.server.settings import Settings
from components.view import View, parameters
from simulator import PRESETS, FitOptions, fit
from tests.support.outbreaks import as_cases

DATED = [{"report": "2021-03-02", "arrival": "2021-02-24", "count": 30}]
CASES = as_cases([20 + n % 5 for n in range(30)], imported=[0, 30] + [0] * 28, dated_imports=DATED)
OWN = DataChoices(cases=CASES, name="Ward 9.csv", fit={}).added_to("")


def shared(client, query, chart, **asked):
    return client.post("/share", json={"query": query, "chart": chart, **asked}).json


def test_the_name_and_the_dates_are_left_out_unless_asked_for(client):
    plain = shared(client, OWN, "fit")
    chosen = DataChoices.from_query(plain["query"])
    assert (chosen.name, chosen.cases) == ("Shared counts", CASES.replace(dated_imports=()))
    assert "from 1 March 2021 to 30 March 2021" in plain["holds"][0]
    assert plain["optional"].keys() == {"name", "dates"}
    whole = DataChoices.from_query(shared(client, OWN, "fit", name=True, dates=True)["query"])
    assert (whole.name, whole.cases) == ("Ward 9.csv", CASES)


@pytest.mark.parametrize("chart", ["", "tree", "sweep", "game", "review"])
def test_other_charts_carry_nothing_of_the_file(client, chart):
    answer = shared(client, OWN, chart)
    assert answer["holds"] == []
    assert not DataChoices.from_query(answer["query"]).holds_a_file


def test_tables_of_risk_go_only_with_their_own_chart(client):
    tables = {"name": "Iwi.csv", "size": 1, "content": base64.b64encode(b"x").decode()}
    query = StrategyChoices(tables=tables).added_to("")
    assert privacy.MARKER in parameters(query)
    assert StrategyChoices.from_query(shared(client, query, "sweep")["query"]).tables is None
    own = shared(client, query, "fatality")
    assert own["holds"]
    assert StrategyChoices.from_query(own["query"]).tables.name == "tables.csv"


def test_a_fitted_scenario_is_shared_without_its_peoples_dates(client):
    scenario = fit(CASES, FitOptions(seeding="imports", replicates=20)).scenario
    assert scenario.seeding.imports.dated
    answer = shared(client, View(scenario).to_query(), "")
    imports = View.from_query(answer["query"]).scenario.seeding.imports
    assert (imports.dated, imports.total) == ((), 30)
    assert not any(privacy.is_from_a_file(each.scenario) for each in PRESETS.values())


def test_an_old_link_opens_but_nothing_of_it_is_kept_or_indexed(tmp_path):
    client = create_app(Settings(cache_dir=tmp_path)).server.test_client()
    before = set(tmp_path.rglob("*"))
    old = urlencode({"d": parameters(OWN)["d"]})
    for address in ["/data?", *["/embed?chart=r&", "/chart.png?chart=forecast&"] * 2]:
        response = client.get(address + old)
        assert response.status_code == 200
        assert response.headers["Cache-Control"] == "private, no-store"
        assert response.headers["X-Robots-Tag"] == "noindex"
    assert "chart.png?" not in client.get(f"/data?{old}").text
    assert parameters(OWN)["d"] not in client.get(f"/outbreak?{old}").text
    assert set(tmp_path.rglob("*")) == before
    assert client.get("/embed?chart=r").cache_control.public
    assert set(tmp_path.rglob("*")) > before
