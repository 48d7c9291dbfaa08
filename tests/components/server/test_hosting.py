"""What a host or a proxy in front of the app relies on."""

import os
import shutil
import signal
import socket
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from unittest import mock

import pytest
import requests

from components.application import create_app
from components.server.cache import BoundedFolder
from components.server.limits import HelperLostError
from components.server.settings import Settings
from components.server.worker_process import WorkerProcess
from simulator import InputError
from simulator.cases import ReadOptions
from tests.support.servers import app_server, free_port, running

NGINX_CONFIG = Path(__file__).parents[3] / "docs/nginx.conf"


def test_the_port_comes_from_the_platform_unless_it_is_given(monkeypatch):
    monkeypatch.setenv("TAKE_CONTROL_PORT", "tcp://10.0.0.7:8050")
    monkeypatch.delenv("PORT", raising=False)
    assert Settings.read().port == 8050
    monkeypatch.setenv("PORT", "7001")
    assert (Settings.read().port, Settings.read(port=7002).port) == (7001, 7002)
    monkeypatch.setenv("TAKE_CONTROL_PORT", "7003")
    assert Settings.read().port == 7003
    monkeypatch.delenv("TAKE_CONTROL_PORT")
    monkeypatch.setenv("PORT", "web")
    with pytest.raises(InputError, match=r"^PORT must"):
        Settings.read()


def test_a_small_host_does_nothing_ahead_of_a_request():
    small = Settings(small=True)
    assert (small.workers, small.warm, small.frames) == (1, False, False)


@pytest.mark.parametrize("path", ["/scripts-0123abcd.js", "/plotly-1.0.0.min.js", "/nowhere"])
def test_unknown_addresses_are_not_found_and_not_kept(client, path):
    response = client.get(path)
    assert (response.status_code, response.cache_control.no_store) == (404, True)
    assert ("<html" in response.text) == (path == "/nowhere")


@pytest.mark.parametrize(
    ("method", "route", "status"),
    [("POST", "simulate.csv", 405), ("DELETE", "simulate", 405), ("PUT", "nothing", 404)],
)
def test_a_wrong_method_gets_json_that_another_origin_can_read(client, method, route, status):
    response = client.open(f"/api/v1/{route}", method=method)
    assert (response.status_code, response.access_control_allow_origin) == (status, "*")
    assert "error" in response.json


def test_a_cache_folder_without_permission_is_reported_and_never_waited_for(tmp_path):
    refused = mock.Mock(side_effect=PermissionError)
    with pytest.raises(PermissionError):
        BoundedFolder(str(tmp_path / "other"), 1000, threshold=0)._run_safely(refused)
    assert refused.call_count == 1, "cachelib's retries: components/server/cache.py"
    with mock.patch("tempfile.mkstemp", refused):
        client = create_app(Settings(cache_dir=tmp_path)).server.test_client()
    health = client.get("/healthz")
    assert (health.status_code, health.json["status"]) == (200, "degraded")
    assert client.get("/embed").status_code == 200


def test_a_killed_helper_is_logged_and_its_task_is_tried_once_more(caplog):
    helper = WorkerProcess(niceness=1)
    try:
        first = helper.run(os.getpid, lambda: None)
        os.kill(first, signal.SIGTERM)
        assert helper.run(os.getpid, lambda: None) == first
        with pytest.raises(HelperLostError):
            helper.run(partial(signal.raise_signal, signal.SIGKILL), lambda: None)
    finally:
        helper.stop()
    assert caplog.text.count("helper process ended") == 2


def test_the_printed_command_takes_a_name_that_starts_with_a_dash():
    assert ReadOptions().command("-cases.csv") == "take-control cases ./-cases.csv"


def test_metrics_are_off_unless_asked_for_and_no_proxy_is_trusted(client, tmp_path, shared_cache):
    assert client.get("/metrics").status_code == 404
    with app_server(tmp_path, metrics=True, cache_dir=shared_cache) as server:
        get = partial(requests.get, timeout=60)
        for _ in range(5):
            page = get(f"{server.url}/about", headers={"X-Forwarded-Proto": "https"})
        assert f'content="{server.url}/chart.png' in page.text
        counted = 'seconds_count{method="GET",route="/<path:path>",status="200"} 5.0'
        assert counted in get(f"{server.url}/metrics").text
        assert get(f"{server.url}/healthz?{'a' * 100_000}").status_code == 200
        assert get(f"{server.url}/healthz?{'a' * (2**20 + 9)}").status_code in (400, 414)


def test_waitress_answers_beside_many_idle_browsers(tmp_path):
    without_gunicorn = (
        "import sys; sys.modules['gunicorn'] = None; import components.command as c; "
    )
    command = (sys.executable, "-c", without_gunicorn + "c.main()")
    with app_server(tmp_path, command) as server, ExitStack() as idle:
        for _ in range(200):
            idle.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        response = requests.get(f"{server.url}/healthz", timeout=20)
        assert response.headers["Server"] == "waitress"


def test_through_the_documented_nginx_configuration(tmp_path):
    if not (nginx := shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")):
        pytest.skip("nginx (run .ci/system-packages as root)")
    port, log = free_port(), tmp_path / "access.log"
    with app_server(tmp_path, workers=1, trusted_proxies=1) as server:
        site = NGINX_CONFIG.read_text().replace("listen 80;", f"listen 127.0.0.1:{port};")
        site = site.replace(":8050", f":{server.port}")
        site = site.replace("/var/log/nginx/take-control.log", str(log))
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        folders = "".join(f"{kind}_temp_path {tmp_path / kind};" for kind in kinds)
        (tmp_path / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {tmp_path / 'pid'}; events {{}}\n"
            f"http {{ access_log off; {folders}\n{site} }}"
        )
        with running(
            [nginx, "-e", "stderr", "-c", tmp_path / "nginx.conf"], port, tmp_path
        ) as proxy:
            rows = "date,overseas travel\n" + "2021-03-01,no\n2021-03-02,yes\n" * 80_000
            sent = requests.post(
                f"{proxy.url}/upload", rows, headers={"X-Reading": "name=Secret.csv"}, timeout=60
            )
            assert sent.json()["cases"]["imported"] == [0, 80_000]
            page = requests.get(f"{proxy.url}/about?Secret={'a' * 30_000}", timeout=60)
            assert f'content="{proxy.url}/chart.png' in page.text
    assert "/upload 200" in log.read_text()
    assert "Secret" not in log.read_text() + server.log.read_text()
