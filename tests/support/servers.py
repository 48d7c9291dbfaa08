"""Real servers on loopback, for as long as a `with` block lasts."""

import itertools
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

TAKE_CONTROL = str(Path(sys.executable).with_name("take-control"))

# The system may offer one port twice before a server binds it. So each process of the run counts
# through its own ports, below the range that the system picks from.
_PROCESS = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
_PORTS = itertools.count(20_000 + 200 * _PROCESS)


class Server(NamedTuple):
    process: subprocess.Popen
    port: int
    log: Path

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"


def free_port():
    """A port that nothing listens on, and that no other test of this run is given."""
    while True:
        port = next(_PORTS)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


def wait_until(condition, seconds=90):
    """The limit is generous, for a machine that is busy with other tests.

    A long wait checks less often, since each check takes processor time from what it waits for.
    """
    start = time.monotonic()
    while not (result := condition()):
        waited = time.monotonic() - start
        assert waited < seconds, f"still not true after {seconds} s"
        time.sleep(min(0.05 + waited / 10, 0.3))
    return result


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running(command, port, folder, environment=None):
    folder.mkdir(parents=True, exist_ok=True)
    log = folder / f"{port}.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=os.environ | (environment or {}), stdout=output, stderr=output
        )
    try:
        wait_until(lambda: process.poll() is not None or listening(port), 60)
        assert process.poll() is None, log.read_text()
        yield Server(process, port, log)
    finally:
        process.terminate()
        process.wait(40)


def app_server(folder, command=(TAKE_CONTROL,), **settings):
    """`take-control serve`, started in `folder` and with its cache there."""
    port = free_port()
    settings = {"cache_dir": folder / "cache", "warm": False, "frames": False} | settings
    environment = {f"TAKE_CONTROL_{name.upper()}": str(each) for name, each in settings.items()}
    return running([*command, "serve", "--port", str(port)], port, folder, environment)
