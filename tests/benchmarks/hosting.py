"""Default pages beside other busy programs, and the memory of the small configuration."""

import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import requests

from components.server.static import PLOTLY
from components.shell.registry import PAGES
from tests.benchmarks.measuring import Row
from tests.support.servers import app_server

VISITS = {
    "The simulator": ["/"],
    "The school": ["/embed?preset=measles-school"],
    **{
        page.label: [
            f"/chart.csv?chart={each.charts[0]}"
            for each in page.questions
            if each.charts[0] not in ("fatality", "game")
        ]
        for page in PAGES
        if page.path in ("strategy", "data", "outbreak")
    },
}


@contextmanager
def busy(count):
    processes = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(count)]
    try:
        yield
    finally:
        for process in processes:
            process.kill()
            process.wait()


def seconds_for_each_page(server, visits):
    taken = {}
    for name, paths in visits.items():
        start = time.perf_counter()
        for path in paths:
            requests.get(server.url + path, timeout=600).raise_for_status()
        taken[name] = time.perf_counter() - start
    return taken


def cold(beside):
    with tempfile.TemporaryDirectory() as folder, app_server(Path(folder), workers=1) as server:
        requests.get(f"{server.url}/about", timeout=60)
        with busy(beside):
            return seconds_for_each_page(server, VISITS)


def peak_memory(**settings):
    """The peak of all the server's processes together, with shared memory counted once."""
    more = ["/?preset=your-town", "/chart.png", f"/{PLOTLY}", "/about", "/play"]
    with tempfile.TemporaryDirectory() as folder, app_server(Path(folder), **settings) as server:
        peaks, done = [0], threading.Event()

        def watch():
            main = psutil.Process(server.process.pid)
            while not done.wait(0.05):
                with suppress(psutil.NoSuchProcess):
                    family = [main, *main.children(recursive=True)]
                    peaks.append(sum(each.memory_full_info().pss for each in family))

        threading.Thread(target=watch).start()
        try:
            seconds_for_each_page(server, VISITS | {"more": more})
        finally:
            done.set()
    return max(peaks) / 2**20


def measure():
    quiet, loaded = cold(0), cold(3)
    for name, seconds in quiet.items():
        yield Row(
            f"{name}, uncached, beside three busy processes",
            loaded[name] / seconds,
            "times as long",
            4,
            baseline=f"alone: {seconds:.2f} s",
        )
    yield Row(
        "Peak memory of a small host, over every page",
        peak_memory(small=True),
        "MB",
        512,
        baseline=f"the defaults: {peak_memory(warm=True, frames=True):.0f} MB",
    )
