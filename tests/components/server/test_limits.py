import base64
import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest
from hypothesis import HealthCheck, given, settings
from threadpoolctl import threadpool_info, threadpool_limits

from components import report
from components.application import create_app
from components.server import jobs
from components.server.settings import Settings
from simulator import InputError, Scenario, simulate, to_token
from simulator.scenario.links import pack
from tests.support.callbacks import call_back, callback_body, redraw, redraw_body
from tests.support.scenarios import any_fields, scenarios, with_rough_chances

OVER_THE_LIMITS = [
    ('{"runs": 1001}', "1,000"),
    ('{"runs": 1e30}', "1,000"),
    ('{"days": 1096}', "1,095"),
    ('{"population": 9}', "10 to 2,000,000,000"),
    ('{"population": 1e999}', "10 to 2,000,000,000"),
    ('{"detection": NaN}', "0 to 1"),
    (json.dumps({"timeline": [{"level": 1, "days": 1}] * 51}), "50 entries"),
    ('{"seeding": {"imports": {"start": "2020-03-01", "daily": [20001]}}}', "20,000"),
    ('{"version": 2}', "newer version"),
]
BAD_DOCUMENTS = [
    ("[" * 30_000, "nested too deeply"),
    ("{}" + " " * 400_000, "larger than the limit"),
]
COSTLY = {"runs": 1000, "days": 61, "r_clinical": 0}


@pytest.mark.parametrize(("document", "words"), OVER_THE_LIMITS + BAD_DOCUMENTS, ids=range(11))
def test_limits_hold_on_every_way_in(client, document, words):
    token, pinned = pack(document), pack(f"[{document}]")
    responses = [client.post("/api/v1/simulate", data=document)] + [
        client.get(f"{route}?{query}")
        for route in ("/embed", "/chart.png", "/api/v1/simulate.csv", "/api/v1/scenario.json")
        for query in (f"s={token}", f"c={pinned}")
    ]
    for response in responses:
        assert response.status_code in (400, 413, 422)
        assert words in response.text

    visited = {"path": "/", "query": f"?s={token}", "last_good": ""}
    assert words in str(call_back(client, "page.children", address=visited))
    file = {"size": len(document), "content": base64.b64encode(document.encode()).decode()}
    assert words in str(call_back(client, "open-problem", open_file=file))


@pytest.mark.parametrize(("document", "words"), OVER_THE_LIMITS, ids=range(9))
def test_limits_hold_in_callbacks(client, document, words):
    for answer in (
        redraw(client, json.loads(document)),
        redraw(client, {}, pins={"pinned": [json.loads(document)]}),
    ):
        assert words in str(answer["notice"])
        assert "server_state" not in answer["scenario"]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(any_fields)
def test_any_settings_get_charts_or_a_notice(client, fields):
    answer = redraw(client, {"days": 5, "runs": 2} | fields)
    assert ("server_state" in answer["scenario"]) == (answer["notice"]["children"] is None)


def test_a_malformed_callback_is_refused(client):
    good = redraw_body(client, {})

    def status(body, **headers):
        response = client.post(
            "/_dash-update-component", data=body, content_type="application/json", headers=headers
        )
        return response.status_code

    for body in ("[" * 50_000, "7", "{}", json.dumps(good | {"inputs": []})):
        assert status(body) == 400
    for part in ("outputs", "changedPropIds"):
        for bad in (7, [{}], None):
            assert status(json.dumps(good | {part: bad})) == 400
    assert status(" " * 5_000_000) == 413
    assert status(gzip.compress(b" " * 10**7), **{"Content-Encoding": "gzip"}) == 415


def test_no_callback_fails_on_values_of_the_wrong_shape(client, monkeypatch):
    monkeypatch.setattr(jobs, "_do", Mock(side_effect=InputError("not simulated here")))
    for callback in client.get("/_dash-dependencies").json:
        body = {"output": callback["output"], "inputs": callback["inputs"]}
        if not callback["clientside_function"]:
            body = callback_body(client, callback["output"])
        for value in (None, 1, "x", [], {}, {"path": 1, "query": 1}):
            for each in body["inputs"] + body.get("state", []):
                each["value"] = "?preset=mars" if each["property"] == "query" else value
            assert client.post("/_dash-update-component", json=body).status_code < 500, body


def paths_in(value, path=()):
    """To every part of some JSON, but only the first entry of each list."""
    parts = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value[:1])
        if isinstance(value, list)
        else ()
    )
    return [path, *(each for key, part in parts for each in paths_in(part, (*path, key)))]


def with_part(value, path, part):
    if not path:
        return part
    changed = value.copy()
    changed[path[0]] = with_part(value[path[0]], path[1:], part)
    return changed


@pytest.mark.parametrize(
    "output", ["upload-problem", "review.children", "reading.children", "url-d", "page.children"]
)
def test_no_callback_fails_on_one_bad_part_of_a_good_request(client, output):
    content = b"date,cases\n2020-04-03,5\n2020-04-04,2\n2020-04-05,3\n"
    reading = client.post("/upload", data=content).json | {"name": "a.csv"}
    reading |= {"review": {"Spain": [3, 1]}}
    reading["questions"].append(
        {"option": "where", "text": "Which?", "choices": ["a"], "chosen": None}
    )
    good = callback_body(
        client,
        output,
        upload={name: each for name, each in reading.items() if name != "preview"},
        cases=reading["cases"],
        source={"name": "a.csv", "review": {"Spain": [3, 1]}, "notes": ["A note."]},
        details={"place": ""},
        estimate={"method": "growth"},
        forecast={"weeks": 1},
        fit={"changes": ["2020-04-04"]},
        url_d="",
        address={"path": "/about", "query": "?x=1", "last_good": ""},
    )
    assert client.post("/_dash-update-component", json=good).status_code == 200
    for path in paths_in({kind: dict(enumerate(good[kind])) for kind in ("inputs", "state")}):
        for part in (None, 1, [[]], {"x": 1}, "/\ud800?t=\udfff") * ("value" in path):
            body = json.dumps(with_part(good, path, part))
            answer = client.post(
                "/_dash-update-component", data=body, content_type="application/json"
            )
            assert answer.status_code < 500, (path, part)


HUGE = 2_000_000_000
EXTREMES = [
    {"observed": {"start": "2020-03-01", "counts": [HUGE], "hospital_peak": HUGE}},
    {"population": HUGE, "seeding": {"infections": HUGE}, "hospital_capacity": HUGE},
    {"population": HUGE, "seeding": {"infections": HUGE}, "focus": "outbreak"},
    {
        "population": HUGE,
        "seeding": {"earlier": [HUGE]},
        "uncertainty": {"factors": [{"earlier": [5]}]},
    },
    {
        "population": None,
        "days": 200,
        "seeding": {"infections": HUGE},
        "immunity": {"waning": {"infection": 30}},
        "timeline": [
            {"level": 1, "transmission": 10},
        ],
        "subclinical_share": 0,
        "hospital_share": 1,
        "hospital_stay": 60,
        "intensive_care": {"share": 0.5},
    },
    {"start": "2200-01-01", "days": 1, "focus": "outbreak"},
]


def assert_every_route_answers(client, scenario):
    token = to_token(scenario)
    for query in (f"s={token}&deaths=1&mean=1", f"s={token}&c={pack('[{}]')}&log=1&chart=hospital"):
        for route in ("/", "/embed", "/chart.svg", "/chart.csv", "/api/v1/simulate.csv"):
            assert client.get(f"{route}?{query}").status_code == 200, route
    assert client.get(f"/api/v1/simulate.csv?s={token}&table=realisations").status_code == 200
    assert client.get(f"/embed?s={token}&chart=coverage").status_code == 200
    series = client.post("/api/v1/simulate", data=scenario.to_json()).json["series"]
    assert all(min(map(min, counts)) >= 0 for counts in series.values())
    for path in ("/", "/strategy"):
        call_back(
            client, "page.children", address={"path": path, "query": f"?s={token}", "last_good": ""}
        )


@pytest.mark.parametrize("fields", EXTREMES, ids=range(len(EXTREMES)))
def test_no_route_fails_on_the_largest_counts(client, fields):
    assert_every_route_answers(client, Scenario.parse({"days": 40, "runs": 3} | fields))


@with_rough_chances
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=10)
@given(scenarios)
def test_no_route_fails_on_a_valid_scenario(client, scenario):
    assert_every_route_answers(client, scenario)


def test_a_worker_keeps_numpy_to_one_thread(tmp_path):
    with threadpool_limits(2):
        create_app(Settings(cache_dir=tmp_path))
        assert {pool["num_threads"] for pool in threadpool_info()} == {1}


def test_a_script_that_dash_does_not_have_is_not_found(client):
    for path in ("dash/missing.js", "missing/missing.js"):
        assert client.get(f"/_dash-component-suites/{path}").status_code == 404


def post(client, seed, forwarded_for="", **fields):
    headers = {"X-Forwarded-For": forwarded_for}
    return client.post("/api/v1/simulate", json=COSTLY | {"seed": seed} | fields, headers=headers)


def test_costly_uncached_requests_are_rate_limited_and_no_others(tmp_path):
    client = create_app(Settings(cache_dir=tmp_path, costly_per_minute=2)).server.test_client()
    answers = [post(client, seed, forwarded_for=f"192.0.2.{seed}") for seed in range(3)]
    assert [each.status_code for each in answers] == [200, 200, 429]
    assert 1 <= int(answers[2].headers["Retry-After"]) <= 60
    assert post(client, 0).status_code == post(client, 9, runs=50).status_code == 200
    assert client.get("/embed?s=" + pack(json.dumps(COSTLY))).status_code == 429
    waiting = redraw(client, COSTLY)
    assert "2 large requests a minute" in str(waiting["notice"])
    assert waiting["retry"]["wait"]["seconds"] > 1


def test_behind_a_trusted_proxy_each_client_has_its_own_allowance(tmp_path):
    app = create_app(Settings(cache_dir=tmp_path, costly_per_minute=1, trusted_proxies=1))
    claims = ["192.0.2.1", "192.0.2.2", "192.0.2.3, 192.0.2.1"]
    statuses = [
        post(app.server.test_client(), n, lease).status_code for n, lease in enumerate(claims)
    ]
    assert statuses == [200, 200, 429]


def test_display_switches_and_crowds_do_not_simulate_again(client, monkeypatch):
    simulated = []
    monkeypatch.setattr(report, "simulate", lambda each: simulated.append(each) or simulate(each))
    displays = [{}, {"log": True}, {"mean": True}, {"deaths": True}, {"present": True}]
    client.get("/about")
    with ThreadPoolExecutor(5) as pool:
        answers = pool.map(
            lambda each: redraw(client.application.test_client(), {}, each), displays
        )
        assert all(answer["scenario"]["server_state"]["result"]["charts"] for answer in answers)
    assert len(simulated) == 1
