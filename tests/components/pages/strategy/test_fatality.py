import base64
import json
import re
from urllib.parse import unquote_to_bytes

import pytest
from dash import Dash
from plotly.io.json import to_json_plotly

from components.pages.strategy import fatality
from simulator.fatality.risk import FatalityOptions, relative_fatality
from tests.support.callbacks import call_back
from tests.support.command import as_json, refusal, take_control

TABLE = (
    "group,age,population,life expectancy,unmet need,comorbidity\n"
    "A,0,80,80,0,0\nA,60,20,80,0,0\n<b>B</b>,0,8,80,50%,0\n<b>B</b>,60,2,80,50%,0\n"
)
AGES_ONLY = "group,age,population\nA,0,8\nA,60,2\nB,0,9\nB,60,1\n"
SENTENCE = "risk of death for <b>B</b> is 1.50 times that for A (1.25 to 2.00)."
SETTINGS = FatalityOptions().to_dict()


@pytest.fixture
def panel():
    app = Dash(__name__, prevent_initial_callbacks=True)
    app.layout = fatality.layout(FatalityOptions(), None)
    fatality.register(app)
    return app.server.test_client()


@pytest.fixture
def path(tmp_path):
    (tmp_path / "groups.csv").write_text(TABLE)
    return tmp_path / "groups.csv"


def picked(text):
    return {"name": "t.csv", "size": len(text), "content": base64.b64encode(text.encode()).decode()}


def load(panel, text, **settings):
    values = {"fatality_file": picked(text), "fatality": SETTINGS | settings}
    return call_back(panel, "fatality-loaded.data", **values)


def test_without_a_file_the_finding_is_quoted_and_nothing_is_charted():
    shown = json.dumps(json.loads(to_json_plotly(fatality.layout(FatalityOptions(), None))))
    assert all(words in shown for words in ("50% higher", "300%", "Steyn", "Group A"))
    assert "Chart" not in shown


def test_a_file_gives_a_sentence_and_a_chart_whose_names_stay_text(panel):
    loaded = load(panel, TABLE, reference="From the last file")
    assert loaded["fatality"]["value"] == SETTINGS
    file = loaded["fatality-loaded"]["data"]
    answer = call_back(panel, "fatality-result", fatality_loaded=file, fatality=SETTINGS)
    finding, chart, *_ = answer["fatality-result"]["children"]
    assert finding["props"]["children"].endswith(SENTENCE)
    bars, _, names = chart["props"]["children"][1]["props"]["figure"]["data"]
    assert bars["x"] == pytest.approx([1, 1.5])
    assert names["text"][1] == "&lt;b&gt;B&lt;/b&gt;: 1.50"


def test_a_bad_file_changes_nothing_but_the_message(panel):
    [(changed, message)] = load(panel, AGES_ONLY).items()
    assert changed == "fatality-problem"
    assert "would mislead" in message["children"]["props"]["children"]


def test_the_command_agrees_with_python(path):
    assert SENTENCE in take_control("fatality", path).out
    expected = relative_fatality(path, reference="<b>B</b>", unmet_need_ratio=3).to_dict()
    assert as_json("fatality", path, "--reference", "<b>B</b>", "--unmet-need-ratio", 3) == expected
    assert expected["groups"][0]["relative_risk"] == pytest.approx(0.5)


def test_the_command_names_what_is_wrong(path):
    assert '--reference must be one of "A"' in refusal("fatality", path, "--reference", "Z")
    assert "--comorbidity-ratio must be" in refusal("fatality", path, "--comorbidity-ratio", 1)
    assert "cannot read" in refusal("fatality", path.with_name("absent.csv"))


def test_the_example_can_be_loaded():
    page = to_json_plotly(fatality.layout(FatalityOptions(), None))
    [example] = re.findall(r'charset=utf-8,([^"]+)', page)
    content = unquote_to_bytes(example)
    file = {"name": "a.csv", "size": len(content), "content": base64.b64encode(content).decode()}
    assert "Group B" in fatality.compared(file, SETTINGS).finding
