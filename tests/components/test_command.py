import os
import socket
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest
import requests

from tests.support.command import refusal, take_control
from tests.support.servers import TAKE_CONTROL, free_port, running


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "--preset", "mars"], "no preset 'mars'"),
        (["run", "--runs", "0"], "runs must be a whole number from 1"),
        (["run", "--runs", "many"], "--runs"),
        (["run", "missing.json"], "cannot read missing.json"),
        (["run", "."], "cannot read ."),
        (["run", "a.json", "--preset", "plank-a"], "not both"),
        (["run", "--colour"], "--colour"),
        (["fly"], "fly"),
        (["serve", "--port", "70000"], "--port must be less than or equal to 65535"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments, words):
    assert words in refusal(*arguments)


def test_a_bad_setting_names_its_variable(monkeypatch):
    monkeypatch.setenv("TAKE_CONTROL_WORKERS", "lots")
    assert "TAKE_CONTROL_WORKERS must be a valid integer" in refusal("serve")


def test_with_no_command_it_serves_and_says_when_the_port_is_taken(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setenv("TAKE_CONTROL_PORT", str(taken.getsockname()[1]))
        assert "already in use" in refusal()


def test_the_library_loads_no_web_framework():
    script = "import sys; from simulator import *; import simulator.cli.scenarios; "
    script += "print({'dash', 'flask', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_a_pipe_that_lacks_a_letter_gets_the_rest(tmp_path):
    (tmp_path / "s.json").write_text('{"title": "Māori", "days": 5}', encoding="utf-8")
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(
        [TAKE_CONTROL, "run", tmp_path / "s.json"], env=environment, capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"M?ori" in done.stdout


@pytest.mark.parametrize("arguments", [["presets"], ["presets", "--json"]])
def test_a_full_disk_gets_one_line(arguments):
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([TAKE_CONTROL, *arguments], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (1, b"take-control: No space left on device\n")


def test_a_vast_sweep_is_refused_before_it_is_listed():
    refused = take_control("sweep", "--lockdown", "0:9999", "--start=-9999:9999", "--workers", 1)
    assert "from 1 to 1,000 points" in refused.err


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_load_no_model(flag):
    script = (
        "import atexit, sys; from components.command import main; "
        "atexit.register(lambda: print({'numpy', 'pandas', 'scipy'} & set(sys.modules))); main()"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, flag], text=True)
    assert printed.endswith("set()\n")
    assert (
        "forecast" if flag == "--help" else f"take-control {version('take-control')}"
    ) in printed


def test_debug_serves_with_dashs_tools(tmp_path):
    port = free_port()
    command = [TAKE_CONTROL, "serve", "--debug", "--port", str(port)]
    with running(command, port, tmp_path, {"TAKE_CONTROL_CACHE_DIR": str(tmp_path)}) as server:
        page = requests.get(f"{server.url}/about", timeout=60).text
    assert '"hot_reload":' in page
    assert '"disable_version_check":true' in page.replace(" ", "")
