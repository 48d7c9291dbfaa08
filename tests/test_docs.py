"""The manual's examples, run as a reader would run them."""

import re
import shlex
from pathlib import Path

import pytest

from simulator import Scenario, simulate
from tests.support.command import take_control
from tests.support.docs import PAGES, examples

pytestmark = pytest.mark.warm


@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page)], ids=lambda page: page.name
)
def test_examples_run(page, tmp_path, monkeypatch, client):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TAKE_CONTROL_CACHE_DIR", str(tmp_path))
    variables = {}
    for language, name, text in examples(page):
        if name:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, variables)
        elif language == "json":
            assert simulate(Scenario.from_json(text)).summary.infections.median > 0
        elif language == "html":
            assert client.get(re.search(r'your\.server([^"]+)', text)[1]).status_code == 200
        elif language in ("sh", "console"):
            commands = re.findall(r"^(?:\$ )?take-control (\w.*)", text, re.MULTILINE)
            finished = [take_control(*shlex.split(command, comments=True)) for command in commands]
            assert [each.err for each in finished if each.status] == []
            if language == "console":
                assert text.partition("\n")[2] in finished[0].out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    for target, heading in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        file = page.parent / target if target else page
        assert file.is_file(), target
        if heading:
            titles = re.findall(r"^#+ (.+)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [
                re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in titles
            ]
