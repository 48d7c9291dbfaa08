import json
import os
import signal
import subprocess
import sys
from concurrent.futures import Future
from contextlib import ExitStack
from functools import partial
from unittest.mock import MagicMock, Mock

import psutil
import pytest

from simulator import InputError, Scenario, summarise, sweep, workers
from simulator.parallel import pools
from tests.support.servers import TAKE_CONTROL, free_port, running, wait_until

SCENARIO = Scenario(days=70, runs=1200, transmission={3: 0.2})


def test_results_are_identical_on_any_number_of_processes(tmp_path):
    (tmp_path / "s.json").write_text(SCENARIO.to_json())
    command = [TAKE_CONTROL, "run", tmp_path / "s.json", "--json", "--summary", "--workers", "3"]
    assert json.loads(subprocess.check_output(command))["summary"] == summarise(SCENARIO).to_dict()


def test_by_default_there_is_a_process_for_each_core(monkeypatch):
    for cores in (1, 2):
        monkeypatch.setattr("loky.cpu_count", Mock(return_value=cores))
        with workers() as run:
            processes = set(run([os.getpid] * 4, "Working"))
        assert (os.getpid() in processes) == (cores == 1)


UNGUARDED = """
import functools, os, threading
from simulator import InputError, workers
try:
    with workers(2) as run:
        list(run([functools.partial(os._exit, 1)] * 2, "Dying"))
except InputError as error:
    print(error)
threading.Thread(target=threading.Event().wait, daemon=True).start()  # As in a notebook.
with workers(2) as run:
    print(next(run([os.getpid] * 2, "Working")), flush=True)
    threading.Event().wait(30)
"""


def test_workers_in_an_unguarded_script_cope_with_ctrl_c_and_with_being_killed(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    with subprocess.Popen([sys.executable, tmp_path / "script.py"], stdout=subprocess.PIPE) as main:
        assert b"a worker was killed" in main.stdout.readline()
        worker = psutil.Process(int(main.stdout.readline()))
        worker.send_signal(signal.SIGINT)
        with pytest.raises(psutil.TimeoutExpired):
            worker.wait(0.3)
        assert worker.status() != psutil.STATUS_ZOMBIE
        main.kill()
    wait_until(lambda: has_ended(worker), 10)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_dask_survives_losing_one_worker_but_not_all_or_the_scheduler(tmp_path, monkeypatch):
    port, late_port, *worker_ports = (free_port() for _ in range(4))
    address = f"tcp://127.0.0.1:{port}"
    dask, local = [sys.executable, "-m", "dask"], ["--host", "127.0.0.1", "--no-dashboard"]
    quiet = ["--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        scheduler = stack.enter_context(
            running([*dask, "scheduler", *local, *quiet, "--port", str(port)], port, tmp_path)
        )
        worker = [
            *dask,
            "worker",
            address,
            *local,
            *quiet,
            "--nthreads",
            "1",
            "--no-nanny",
            "--worker-port",
        ]
        victim, survivor = (
            stack.enter_context(running([*worker, str(n)], n, tmp_path)) for n in worker_ports
        )
        connection = stack.enter_context(ExitStack())
        run = connection.enter_context(workers(scheduler=address))

        def killing(server, tasks, doing):
            for done, result in enumerate(run(tasks, doing)):
                if done == 3:
                    server.process.kill()
                yield result

        on_dask = sweep(SCENARIO, range(7, 36, 7), run=partial(killing, victim))
        assert victim.process.poll() == -9

        tasks = [partial(abs, n) for n in range(100)]
        with monkeypatch.context() as impatient:
            impatient.setattr(pools, "_NO_WORKERS_SECONDS", 0.3)
            with pytest.raises(InputError, match="has no workers"):
                list(killing(survivor, tasks, "Working"))

        late = stack.enter_context(running([*worker, str(late_port)], late_port, tmp_path))
        with pytest.raises(InputError, match="lost the Dask scheduler"), connection:
            list(killing(scheduler, tasks, "Working"))
        late.process.kill()
    assert on_dask == sweep(SCENARIO, range(7, 36, 7))


@pytest.mark.parametrize("status", ["closed", "running"])
def test_a_task_that_dask_never_settles_does_not_hang(status, monkeypatch):
    """The client may not yet know that its scheduler has gone."""
    client = MagicMock(status=status)
    client.wait_for_workers.side_effect = [None, OSError("connection closed")]
    client.__exit__.return_value = False
    client.get_executor().submit.return_value = Future()
    monkeypatch.setattr("distributed.Client", Mock(return_value=client))
    with pytest.raises(InputError, match="lost the Dask"), workers(scheduler="tcp://gone") as run:
        list(run([int], "Working"))


def test_a_scheduler_that_is_not_there_is_explained(monkeypatch):
    monkeypatch.setattr(pools, "_CONNECT_SECONDS", 0.3)
    with (
        pytest.raises(InputError, match="cannot reach a Dask scheduler"),
        workers(scheduler=f"tcp://127.0.0.1:{free_port()}"),
    ):
        pass
