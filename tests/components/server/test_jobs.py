import json
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from dash import Dash, html

from components.application import create_app
from components.server import cache, jobs
from components.server import work as server_work
from components.server.settings import Settings
from components.widgets import job
from components.widgets.answers import Answer
from simulator import FitOptions, fit
from simulator.presets import new_zealand
from tests.support.callbacks import call_back
from tests.support.servers import wait_until
from tests.support.tasks import wait_for


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """Or the time that a helper takes to start would add slices."""
    monkeypatch.setattr(jobs, "_TIMEOUT_SECONDS", 60)


@pytest.mark.parametrize("store", ["working", "down"])
def test_a_job_advances_a_slice_at_a_time_to_the_right_answer(tmp_path, monkeypatch, store):
    if store == "down":
        (tmp_path / "results").touch()
    monkeypatch.setattr(jobs, "_SLICE_SECONDS", 0)
    client = create_app(Settings(cache_dir=tmp_path)).server.test_client()
    options = FitOptions.parse(new_zealand.FIT_DATES | {"seed": len(store)})
    given = {"fit_progress": 1, "fit": options.to_dict(), "cases": new_zealand.CASES.to_dict()}
    given["details"] = {}

    answers = [call_back(client, "fit-result", **given) for _ in range(3)]
    progress = [answer["fit-progress"]["progress"] for answer in answers]
    assert [each and (each["done"], each["total"]) for each in progress] == [(0, 2), (1, 2), None]
    period = fit(new_zealand.CASES, options).periods[0]
    assert f"{period.low:.2f} to {period.high:.2f}" in str(answers[-1]["fit-result"])


def asking(folder, tasks, **settings):
    """A function that asks for one slice of a job, whose tasks are `tasks(value)`."""
    app = Dash(__name__)
    app.layout = html.Div()
    for part in (cache, server_work):
        part.install(app.server, Settings(cache_dir=folder, **settings))

    def work(run, value):
        return Answer(json.dumps(list(run(tasks(value), "Working"))))

    job.register(app, "job", work)

    def ask(value):
        answer = call_back(app.server.test_client(), "job-result", job_progress=1, job=value)
        if not answer.get("job-result", {}).get("children"):
            return str(answer)
        return json.loads(answer["job-result"]["children"][0]["props"]["children"])

    return ask


def test_all_threads_share_one_process(tmp_path):
    ask = asking(tmp_path, lambda n: [partial(eval, f"__import__('os').getpid() # {n}")])
    with ThreadPoolExecutor(1) as other_thread:
        assert other_thread.submit(ask, 1).result() == ask(2) != [os.getpid()]


def test_a_job_is_charged_once_even_if_its_first_task_is_cached(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "_SLICE_SECONDS", 0)
    ask = asking(tmp_path, lambda n: [partial(abs, 0), partial(abs, n)], costly_per_minute=1)
    assert "Working" in ask(-1)
    assert [ask(-1), ask(-2), ask(-1)] == [[0, 1], [0, 2], [0, 1]]
    # A short job is a tenth of a large request, so that a class can share an address.
    assert [ask(-n) for n in range(3, 11)] == [[0, n] for n in range(3, 11)]
    assert "10 large requests a minute" in ask(-11)


def test_a_long_job_finishes_without_the_shared_cache(tmp_path, monkeypatch):
    (tmp_path / "results").touch()
    monkeypatch.setattr(jobs, "_SLICE_SECONDS", 0)
    ask = asking(tmp_path, lambda _: [partial(abs, n) for n in range(10, 16)])
    assert [ask(1) for _ in range(6)][-1] == list(range(10, 16))


def test_a_task_that_kills_its_process_ends_that_job_and_no_other(tmp_path):
    ask = asking(tmp_path, lambda fatal: [partial(os._exit if fatal else abs, 20)])
    assert "could not be worked out: the work was interrupted" in ask(True)
    assert ask(False) == [20]


def test_a_slice_gives_its_progress_while_one_long_task_goes_on(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "_TIMEOUT_SECONDS", 0)
    flag, log = tmp_path / "flag", tmp_path / "log"
    ask = asking(tmp_path, lambda _: [partial(wait_for, str(flag), str(log))])
    assert wait_until(lambda: "Working" in ask(1) and log.exists())
    flag.touch()
    assert wait_until(lambda: ask(1) == ["done"])
    assert len(log.read_text().split()) == 1
