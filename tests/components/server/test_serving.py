import http.client
import json
import re
import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from unittest.mock import Mock

import psutil
import pytest
import redis
import requests

from components import application
from components.frames import ready_views
from components.routes import publishing
from components.server.work import Work
from components.view import View
from simulator import Scenario, preset, simulate, to_token
from simulator.branching.fingerprint import REFERENCE_FINGERPRINT
from tests.support.callbacks import call_back
from tests.support.servers import TAKE_CONTROL, app_server, free_port, running, wait_until


def test_security_headers(client):
    headers = client.get("/").headers
    policy = dict(
        part.strip().split(" ", 1) for part in headers["Content-Security-Policy"].split(";")
    )
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'self'", "'none'")
    assert "unsafe" not in policy["script-src"]
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert "Set-Cookie" not in headers


def test_scripts_are_compressed_and_kept_for_a_year(client):
    files = set(re.findall(r'(?:src|content)="(/[^"]+\.js[^"]*)"', client.get("/").text))
    assert any("plotly" in file for file in files)
    for file in files:
        response = client.get(file, headers={"Accept-Encoding": "br"})
        assert (response.content_encoding, response.cache_control.max_age) == ("br", 31_536_000), (
            file
        )
        assert not response.cache_control.no_cache


WITHOUT_FCNTL = (
    "import sys; sys.modules['fcntl'] = None; from components.command import main; main()"
)
"""As on Windows, where gunicorn cannot run."""


@pytest.mark.parametrize(
    ("name", "command"),
    [("gunicorn", [TAKE_CONTROL]), ("waitress", [sys.executable, "-c", WITHOUT_FCNTL])],
    ids=["gunicorn", "waitress"],
)
def test_the_page_logs_long_links_and_graceful_shutdown(tmp_path, shared_cache, name, command):
    counts = [(7919 * n**3) % 10**9 for n in range(1095)]
    token = to_token(Scenario(observed={"start": "2020-03-01", "counts": counts}))
    body = json.dumps({"days": 30}).encode()
    with app_server(
        tmp_path, command, workers=1, url_prefix="covid", cache_dir=shared_cache
    ) as server:
        page = requests.get(server.url, timeout=30)
        assert "<title>Take Control</title>" in page.text
        assert page.headers["Server"].startswith(name)
        assert requests.get(f"{server.url}/healthz", timeout=30).json()["status"] == "ok"
        assert (
            requests.get(f"{server.url}/embed?s={token}&x={token}", timeout=30).status_code == 200
        )

        in_flight = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
        in_flight.request("POST", "/api/v1/simulate", body[:5], {"Content-Length": str(len(body))})
        requests.get(f"{server.url}/healthz", timeout=30)  # By now the worker has taken it in.
        server.process.send_signal(signal.SIGTERM)
        in_flight.send(body[5:])
        assert json.load(in_flight.getresponse()) == simulate(Scenario(days=30)).to_dict()
        in_flight.close()
        assert server.process.wait(30) == 0
    assert re.search(r"127.0.0.1 GET /embed 200 \d+ ms", server.log.read_text())
    assert f"is at {server.url}/covid/ " in server.log.read_text()
    assert token[:20] not in server.log.read_text()


def test_a_worker_started_after_an_upgrade_in_place_keeps_to_the_old_release(tmp_path):
    for name in ("assets", "components", "simulator"):
        shutil.copytree(Path(__file__).parents[3] / name, tmp_path / name)
    command = [sys.executable, "-c", "from components.command import main; main()"]
    slow = Scenario(days=30, population=1000, runs=1000, isolation_delay=30)
    with app_server(tmp_path, command, workers=1) as server:
        before = requests.get(f"{server.url}/healthz", timeout=30).json()["release"]
        for file, old, new in [
            ("simulator/branching/engine.py", "BLOCK_RUNS = 500", "BLOCK_RUNS = 400"),
            ("components/routes/embed.html", "Explore", "Upgraded"),
        ]:
            (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
        [worker] = psutil.Process(server.process.pid).children()
        worker.kill()
        wait_until(lambda: not worker.is_running())
        assert requests.get(f"{server.url}/healthz", timeout=30).json()["release"] == before
        assert "Upgraded" not in requests.get(f"{server.url}/embed", timeout=30).text
        answer = requests.post(f"{server.url}/api/v1/simulate", data=slow.to_json(), timeout=60)
        assert answer.json() == simulate(slow).to_dict()
    assert "The code has changed" in server.log.read_text()


def test_warming_leaves_the_usual_pages_nothing_to_compute(client, monkeypatch):
    pages = client.application.extensions["pages"]
    for path, kept in {"strategy": 1, "outbreak": 0}.items():
        pages[path] = replace(pages[path], questions=pages[path].questions[:kept])
    monkeypatch.setattr(application, "PRESETS", ["nz-2020"])
    monkeypatch.setattr(application, "ready_views", lambda: ready_views()[:1])
    application.warm(client.application)
    monkeypatch.setattr(Work, "answer", Mock(side_effect=AssertionError("computed")))
    assert "is 73%" in client.get("/").text
    job = {"lockdown_progress": 1, "lockdown": {}, "strategy_scenario": preset().to_dict()}
    assert "lockdown-result" in call_back(client, "lockdown-result", **job)


def test_an_embed_says_when_its_numpy_draws_other_numbers(client, monkeypatch):
    assert client.get("/healthz").json["draws"] == REFERENCE_FINGERPRINT
    assert "NumPy" not in client.get("/embed").text
    monkeypatch.setattr(publishing, "rng_fingerprint", lambda: "other")
    assert "draws other futures" in client.get("/embed?log=1").text


COUNTING_SERVER = """
from components.command import main
from components.server.work import Work

def counted(self, computation, answer, kept=Work._kept):
    with open("computed", "a") as log:
        print(computation.key, file=log)
    return kept(self, computation, answer)

Work._kept = counted
main()
"""


def test_fifty_readers_of_a_cold_embed_cost_at_most_one_computation_a_worker(tmp_path):
    def computations(readers, seed):
        (log := tmp_path / "computed").write_text("")
        query = View(preset().replace(runs=1000, seed=seed)).to_query()

        def read(_):
            return requests.get(f"{server.url}/embed{query}", timeout=90).status_code

        with ThreadPoolExecutor(readers) as pool:
            assert set(pool.map(read, range(readers))) == {200}
        return len(log.read_text().split())

    with app_server(tmp_path, [sys.executable, "-c", COUNTING_SERVER], workers=2) as server:
        alone = computations(1, seed=2)
        assert 0 < computations(50, seed=3) <= 2 * alone


def test_two_servers_share_redis_and_outlive_it(tmp_path):
    if not shutil.which("redis-server"):
        pytest.skip("Redis (run .ci/system-packages as root)")
    port = free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    shared = {"redis_url": f"redis://127.0.0.1:{port}/0", "workers": 1}
    store = redis.Redis("127.0.0.1", port)

    def is_right(server, seed):
        scenario = Scenario(days=40, seed=seed)
        answer = requests.post(f"{server.url}/api/v1/simulate", data=scenario.to_json(), timeout=30)
        return answer.json() == simulate(scenario).to_dict()

    with (
        app_server(tmp_path / "a", **shared) as first,
        app_server(tmp_path / "b", **shared) as second,
    ):
        with running(command, port, tmp_path) as cache:
            assert is_right(first, 1)
            assert is_right(second, 1)
            assert (store.dbsize(), store.info("stats")["keyspace_hits"]) == (1, 1)

            [key] = store.keys()
            for corrupt in (b"nonsense", store.get(key)[:-20], b"!\x80\x05"):
                store.set(key, corrupt)
                assert is_right(second, 1)

            cache.process.send_signal(signal.SIGSTOP)
            assert is_right(first, 1)
            cache.process.kill()
            cache.process.wait()
            assert all(is_right(server, seed) for server in (first, second) for seed in (1, 2))
            assert requests.get(f"{first.url}/healthz", timeout=30).ok

        with running(command, port, tmp_path):
            wait_until(lambda: is_right(first, 3) and store.dbsize() == 1)
