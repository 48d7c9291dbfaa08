"""Each undocumented part of Dash, gunicorn and waitress that the app relies on.

If one of these fails after an upgrade, its message names the code to revisit.
"""

import inspect
from importlib import resources

import pytest
from cachelib import FileSystemCache
from dash import Dash, Input, Output, State, html
from waitress import create_server, wasyncore
from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer

from components.server.dash_app import generator_runtime
from components.widgets.forms import Form


def test_dash_serialises_a_component_from_its_private_attributes():
    form = Form(html.P(id="inner"), id="form", value={"a": 1})
    written = form.to_plotly_json()
    expected = {"type": "Form", "namespace": "components"}
    assert {key: written[key] for key in expected} == expected, "components/widgets/base.py"
    assert written["props"]["value"] == {"a": 1}, "components/widgets/base.py"
    assert list(form) == ["inner"], "components/widgets/base.py"


def test_dash_describes_callbacks_in_callback_map():
    app = Dash()
    app.callback(Output("a", "x"), Output("b", "y"), Input("c", "z"), State("d", "w"))(print)
    declared = app.callback_map.get("..a.x...b.y..", {})
    found = {key: declared.get(key) for key in ("inputs", "state", "no_output")}
    assert "callback" in declared, "components/server/callbacks.py"
    assert found == {
        "inputs": [{"id": "c", "property": "z"}],
        "state": [{"id": "d", "property": "w"}],
        "no_output": False,
    }, "components/server/callbacks.py"


def test_dashs_polyfill_has_one_module_that_defines_the_generator_runtime(client):
    assert "regeneratorRuntime=" in generator_runtime(), "components/server/dash_app.py"
    assert len(generator_runtime()) < 10_000, "components/server/dash_app.py"
    assert "polyfill" not in client.get("/about").text, "components/server/dash_app.py"


@pytest.mark.parametrize(
    ("name", "user"),
    [
        ("_dash-update-component", "assets/scripts/widgets.js"),
        ("_dash-loading", "assets/styles/base.css"),
        ("useDashContext", "assets/scripts/form.js"),
        ("useLoading", "assets/scripts/form.js"),
    ],
)
def test_dashs_renderer_has(name, user):
    renderer = resources.files("dash") / "dash-renderer/build/dash_renderer.min.js"
    assert name in renderer.read_text(encoding="utf-8"), user


def test_gunicorn_gives_a_request_its_socket():
    wsgi = pytest.importorskip("gunicorn.http.wsgi", reason="gunicorn")
    assert "gunicorn.socket" in inspect.getsource(wsgi.default_environ), (
        "components/server/waiting.py"
    )


def test_gunicorn_caps_an_address_with_a_constant_that_we_can_raise():
    message = pytest.importorskip("gunicorn.http.message", reason="gunicorn")
    assert ">= MAX_REQUEST_LINE" in inspect.getsource(message), "components/server/serving.py"


def test_cachelib_retries_refused_files_in_one_method():
    assert "self._run_safely" in inspect.getsource(FileSystemCache), "components/server/cache.py"


def test_waitress_has_the_parts_that_let_it_finish_its_requests():
    user, sockets = "components/server/serving.py", {}
    server = create_server(print, sockets, listen="127.0.0.1:0", threads=1)
    try:
        listeners = [each for each in sockets.values() if isinstance(each, BaseWSGIServer)]
        assert [each.accepting for each in listeners] == [True], user
    finally:
        server.close()
        server.task_dispatcher.shutdown()
    assert {"map", "count"} <= inspect.signature(wasyncore.loop).parameters.keys(), user
    for name in ("request", "requests", "total_outbufs_len"):
        assert f"self.{name}" in inspect.getsource(HTTPChannel), user
