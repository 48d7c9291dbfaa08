import gc
import gzip
import json
import os
import socket
import tempfile
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from pathlib import Path

import psutil
import pytest
from flask import Flask

from components.server import cache, work, worker_process
from components.server.limits import MAX_UPLOAD_BYTES, BusyError
from components.server.queues import FairQueue
from components.server.settings import Settings
from components.server.waiting import StillWorkingError, timeout
from components.view import Pins, View
from simulator import Scenario, simulate
from simulator.branching.cost import Cost
from tests.support.servers import app_server, wait_until
from tests.support.tasks import wait_for

QUICK, SHORT, LONG = Cost(0.1, 1), Cost(1, 1), Cost(100, 1)


class Worker:
    """Its tasks wait for `finish`, and note each start."""

    def __init__(self, folder, **settings):
        self.server, self._flag, self._log = Flask(__name__), folder / "flag", folder / "log"
        self._log.touch()
        for part in (cache, work):
            part.install(self.server, Settings(cache_dir=folder, **settings))

    def ask(self, question, cost, client="192.0.2.1", task=None, seconds=60):
        task = task or partial(wait_for, self._flag, self._log)
        with (
            self.server.test_request_context(environ_base={"REMOTE_ADDR": client}),
            timeout(seconds),
        ):
            try:
                return work.compute_once(str(question), task, cost)
            except BusyError as busy:
                return type(busy)

    def started(self):
        return list(map(int, self._log.read_text().split()))

    def finish(self):
        self._flag.touch()


@pytest.mark.parametrize("cost", [QUICK, SHORT, LONG])
def test_a_crowd_shares_one_computation_one_place_and_one_charge(tmp_path, cost):
    worker = Worker(tmp_path, costly_per_minute=1)
    with ThreadPoolExecutor(50) as pool:
        answers = [pool.submit(worker.ask, "the same", cost) for _ in range(50)]
        wait_until(worker.started)
        worker.finish()
        assert {each.result() for each in answers} == {"done"}
    [process] = worker.started()
    assert (process == os.getpid()) == (cost == QUICK)


def test_another_worker_waits_for_the_answer_and_keeps_it_wanted(tmp_path):
    first, second = Worker(tmp_path), Worker(tmp_path)
    wait_until(lambda: first.ask("slow", SHORT, seconds=0) and first.started())
    # Only the second worker's reader is left, for longer than the work would outlast the first's.
    assert second.ask("slow", LONG, seconds=3) is StillWorkingError
    second.finish()
    assert second.ask("slow", LONG) == "done"
    assert len(first.started()) == 1


def test_work_that_nobody_wants_is_killed(tmp_path):
    worker = Worker(tmp_path)
    [process] = wait_until(lambda: worker.ask("slow", LONG, seconds=0) and worker.started())
    wait_until(lambda: not psutil.pid_exists(process))
    assert worker.ask("next", LONG, task=partial(abs, -1)) == 1


def test_a_closed_connection_ends_its_work(tmp_path):
    members = [{"name": str(n), "share": 1 / 9} for n in range(9)]
    slow = Scenario(
        days=1095,
        runs=1000,
        isolation_delay=30,
        groups={"members": members},
        seeding={"arrivals_per_day": 900},
    )
    with app_server(tmp_path, workers=1) as server:
        [worker] = wait_until(psutil.Process(server.process.pid).children)

        def helpers():
            return [each for each in worker.children() if each.nice()]

        with socket.create_connection(("127.0.0.1", server.port)) as connection:
            connection.sendall(
                f"GET /chart.svg{View(slow).to_query()} HTTP/1.1\r\nHost: x\r\n\r\n".encode()
            )
            [helper_process] = wait_until(helpers)
        wait_until(lambda: not helper_process.is_running(), 15)


def test_one_client_cannot_take_every_place_or_hold_up_quicker_work(tmp_path):
    worker = Worker(tmp_path, costly_per_minute=5)
    with ThreadPoolExecutor(7) as pool:
        greedy = as_completed([pool.submit(worker.ask, n, LONG) for n in range(6)])
        assert [next(greedy).result() for _ in range(2)] == [BusyError] * 2
        other = pool.submit(worker.ask, "other", LONG, "192.0.2.2")
        for cost in (QUICK, SHORT):
            assert worker.ask(cost, cost, task=partial(abs, -1)) == 1
        worker.finish()
        assert [each.result() for each in (*greedy, other)] == ["done"] * 5
    assert worker.ask("fifth", LONG) == "done", "those turned away were charged"


def test_clients_take_turns():
    queue, order, threads = FairQueue(9, 9), [], []

    def take(client):
        with queue.turn(client):
            order.append(client)

    with queue.turn("greedy"):
        for client in ("greedy", "greedy", "other"):
            threads.append(threading.Thread(target=take, args=(client,)))
            threads[-1].start()
            wait_until(lambda: len(queue._line) == 1 + len(threads))
    for thread in threads:
        thread.join()
    assert order == ["other", "greedy", "greedy"]


def test_work_that_overruns_gives_way_and_is_finished_in_the_long_queue(tmp_path, monkeypatch):
    worker = Worker(tmp_path)
    worker.ask("start the helper", SHORT, task=partial(abs, 0))
    monkeypatch.setattr(work, "_OVERRUN_SECONDS", 1)
    with ThreadPoolExecutor(1) as pool:
        answer = pool.submit(worker.ask, "underrated", SHORT)
        wait_until(lambda: len(set(worker.started())) == 2)
        worker.finish()
        assert answer.result() == "done"


def test_a_helper_with_other_code_does_no_work(monkeypatch):
    monkeypatch.setattr(worker_process, "release", lambda: "before the upgrade")
    assert worker_process.WorkerProcess(0).run(os.getpid, lambda: None) == os.getpid()


def test_uploads_that_wait_have_only_so_much_room(client):
    def upload(address):
        content = b"date,cases\n2020-03-01,1\n2020-03-02,2\n"
        return client.post("/upload", data=content, environ_base={"REMOTE_ADDR": address})

    room = client.application.extensions["work"].uploads
    with room.taken("192.0.2.1", MAX_UPLOAD_BYTES + 2**20):
        assert [upload(f"192.0.2.{n}").status_code for n in (1, 2)] == [429, 200]


def test_a_large_table_is_streamed_in_little_memory_and_leaves_no_file(
    client, tmp_path, monkeypatch
):
    monkeypatch.setattr(tempfile, "tempdir", str(spool := tmp_path / "spool"))
    spool.mkdir()
    first = Scenario(title="🦠" * 120, days=300, runs=200)
    second = first.replace(title="=Two", intensive_care={})
    query = View(second, pins=Pins(pinned=[first])).to_query(table="realisations")
    address = f"/api/v1/simulate.csv{query}"
    tracemalloc.start()
    with client.get(address) as response:
        size = sum(map(len, response.iter_encoded()))
        with client.get(address, headers={"Accept-Encoding": "gzip"}) as again:
            packed = again.data
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size / 4
    del response, again
    assert wait_until(lambda: not gc.collect() and not list(Path(spool).glob("take-control*")))

    lines = gzip.decompress(packed).decode().splitlines()
    assert lines[0] == "\ufeffscenario,run,date,infections,reported,hospital,deaths,intensive_care"
    assert len(lines) == 1 + 2 * 300 * 200
    assert {line.count(",") for line in lines} == {7}
    last = [str(counts[-1, -1]) for counts in simulate(second).series.values()]
    assert lines[-1].split(",") == ["'=Two", "199", "2020-12-25", *last]


def test_large_json_is_the_same_as_the_commands(client):
    scenario = Scenario(days=200, runs=600)
    with client.post("/api/v1/simulate", data=scenario.to_json()) as response:
        assert response.is_streamed
        assert json.loads(response.data) == simulate(scenario).to_dict()
