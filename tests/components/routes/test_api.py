import io

import jsonschema
import pandas as pd
import pytest
from openapi_spec_validator import validate

from components.view import Pins, View
from simulator import Scenario, ScenarioSet, preset, simulate, to_token
from tests.support.command import as_json

SMALL = Scenario(days=20, runs=4)


def csv(response):
    return pd.read_csv(io.BytesIO(response.data), parse_dates=["date"])


def test_simulate_gives_the_json_of_run_as_the_openapi_document_describes_it(client):
    response = client.post("/api/v1/simulate", json=preset().to_dict())
    assert response.json == as_json("run")

    document = client.get("/api/v1/openapi.json").json
    validate(document)
    jsonschema.validate(response.json, document | {"$ref": "#/components/schemas/Run"})
    scenario = jsonschema.Draft202012Validator(document | {"$ref": "#/components/schemas/Scenario"})
    assert not any(map(scenario.is_valid, [{"runs": 1001}, {"detection": 2}, {"colour": 1}]))


@pytest.mark.parametrize("table", ["quantiles", "realisations"])
def test_csv_holds_the_engines_numbers(client, table):
    response = client.get(f"/api/v1/simulate.csv?s={to_token(SMALL)}&table={table}")
    expected = getattr(simulate(SMALL), table)()
    pd.testing.assert_frame_equal(csv(response), expected, check_dtype=False)


def test_csv_takes_a_preset(client):
    assert len(csv(client.get("/api/v1/simulate.csv?preset=plank-c"))) == 4 * preset("plank-c").days


@pytest.mark.parametrize("table", ["quantiles", "realisations"])
def test_names_stay_text_in_a_spreadsheet(client, table):
    names = ["=1+1", "@SUM(A1)", '-2,"x"', "Ōtautahi"]
    pins = Pins(pinned=[SMALL.replace(title=name, seed=n) for n, name in enumerate(names)])
    response = client.get("/api/v1/simulate.csv" + View(SMALL, pins=pins).to_query(table=table))
    assert list(csv(response)["scenario"].unique()) == [
        "'=1+1",
        "'@SUM(A1)",
        '\'-2,"x"',
        "Ōtautahi",
    ]
    assert response.data.startswith(b"\xef\xbb\xbf")


def test_a_saved_file_is_the_links_scenarios_under_a_safe_name(client):
    scenario = SMALL.replace(title='Tāmaki "x"\r\nSet-Cookie: a=b/../')
    alone = client.get(f"/api/v1/scenario.json?s={to_token(scenario)}")
    assert Scenario.from_json(alone.data) == scenario
    assert alone.headers["Content-Disposition"].endswith(
        '"take-control-tamaki-x-set-cookie-a-b.json"'
    )

    together = client.get(
        "/api/v1/scenario.json" + View(scenario, pins=Pins(pinned=[SMALL])).to_query()
    )
    assert ScenarioSet.from_json(together.data) == ScenarioSet(scenario=scenario, pinned=[SMALL])


@pytest.mark.parametrize(
    ("method", "route", "body", "status", "words"),
    [
        ("POST", "simulate", "{", 400, "not valid JSON"),
        ("POST", "simulate", "[]", 400, "expected a JSON object"),
        ("POST", "simulate", '{"days": 0}', 422, "days must be"),
        ("POST", "simulate", "{}" + " " * 65535, 413, "64 KB"),
        ("POST", "simulate", " " * 2_000_000, 413, "64 KB"),
        ("GET", "simulate", None, 405, "use POST"),
        ("GET", "forecast", None, 404, "openapi.json"),
        ("GET", "simulate.csv?s=abc", None, 400, "damaged"),
        ("GET", "simulate.csv?table=all", None, 422, "one of quantiles, realisations"),
    ],
    ids=range(9),
)
def test_refusals_give_a_reason_in_json(client, method, route, body, status, words):
    response = client.open(f"/api/v1/{route}", method=method, data=body)
    assert (response.status_code, response.access_control_allow_origin) == (status, "*")
    assert words in response.json["error"]


def test_only_the_api_and_published_charts_are_open_to_other_origins(client):
    preflight = client.options("/api/v1/simulate")
    assert (preflight.status_code, preflight.access_control_allow_origin) == (200, "*")
    assert client.get("/embed").access_control_allow_origin == "*"
    for route in ("/", "/healthz", "/_dash-layout", "/assets/styles/base.css"):
        assert client.get(route).access_control_allow_origin is None
