import gc
import os
from collections import Counter
from pathlib import Path
from unittest import mock

import pytest
from flask import Flask
from hypothesis import HealthCheck, settings
from jinja2 import FileSystemBytecodeCache

from components.application import create_app
from components.server.settings import ENV_PREFIX, Settings
from simulator.network import Experiment
from simulator.text import plural
from tests.support.client import ReloadingClient

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# A developer's own settings would reach every server and command that the tests start.
for name in Settings.model_fields:
    os.environ.pop(ENV_PREFIX + name.upper(), None)


def pytest_collection_finish():
    """Collect garbage less often, and without going through every module each time."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has everything that the tests need, so a skip there means something is broken."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Skipped in CI: {report.longrepr}"
    return report


def pytest_unconfigure(config):
    """End with one line on what was skipped. Each skip's reason is the thing that it lacks."""
    if reporter := config.pluginmanager.get_plugin("terminalreporter"):
        skips = reporter.stats.get("skipped", [])
        lacking = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in skips)
        if parts := [f"{plural(n, 'test')} for want of {what}" for what, n in lacking.items()]:
            reporter.write_line(f"Skipped {', and '.join(parts)}.", yellow=True)


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("TAKE_CONTROL_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip(
            "the reference data (docs/contributing.md says where to get it; set "
            "TAKE_CONTROL_REFERENCE_DATA to its folder)"
        )
    return Path(folder).resolve()


@pytest.fixture(scope="session", autouse=True)
def templates_compiled_once(tmp_path_factory):
    """Hundreds of tests build an app, and compiling its templates is most of that work."""
    compiled = FileSystemBytecodeCache(str(tmp_path_factory.mktemp("templates")))
    with mock.patch.object(Flask, "jinja_options", {"bytecode_cache": compiled}):
        yield


@pytest.fixture(scope="session", autouse=True)
def skip_dash_stack_inspection():
    """Dash inspects the call stack to find who creates an app, which is slow under pytest."""
    with mock.patch("dash.dash.get_caller_name", return_value=__name__):
        yield


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory, worker_id):
    """One cache folder for this run's servers, where a test is not about what gets computed."""
    folder = tmp_path_factory.getbasetemp()
    return (folder if worker_id == "master" else folder.parent) / "shared-cache"


@pytest.fixture
def client(request, tmp_path, shared_cache):
    """A client of a new app. Its cache is empty, unless the test is marked `warm`."""
    folder = shared_cache if request.node.get_closest_marker("warm") else tmp_path / "cache"
    server = create_app(Settings(cache_dir=folder)).server
    server.test_client_class = ReloadingClient
    return server.test_client()


@pytest.fixture(scope="session")
def experiment(tmp_path_factory):
    """The network model on a small population."""
    return Experiment(population={"people": 100_000}, cache_dir=tmp_path_factory.mktemp("network"))
