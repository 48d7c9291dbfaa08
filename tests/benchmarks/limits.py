"""The costliest requests that are allowed, and crowds, against a server on loopback."""

import itertools
import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil
import requests

from components.view import Pins, View
from simulator import Scenario, preset
from tests.benchmarks.measuring import Row
from tests.benchmarks.visitor import Visitor
from tests.support.servers import app_server, wait_until

LONGEST = Scenario(
    title="🦠" * 119,
    days=1095,
    runs=1000,
    population=2 * 10**9,
    timeline=[{"level": 3, "days": 5}, {"level": 4, "days": 5}, {"level": 3}],
    seeding={"arrivals_per_day": 1000},
    intensive_care={},
)
EVERY_LIMIT = LONGEST.replace(
    timeline=[{"level": 3 + n % 2, "days": 20} for n in range(50)],
    groups={"members": [{"name": str(n), "share": 1 / 9} for n in range(9)]},
    immunity={"vaccinated": 0.1, "rollout": {"start": "2020-04-01"}, "waning": {}},
    seeding={
        "arrivals_per_day": 30,
        "earlier": [1] * 60,
        "imports": {
            "start": "2020-03-01",
            "daily": [18] * 1095,
            "dated": [{"report": 0, "onset": day} for day in (-1095, 1095)],
        },
    },
)
SLOWEST = EVERY_LIMIT.replace(runs=50, isolation_delay=30, incubation={"shape": 20, "scale": 3})


def family(server):
    return psutil.Process(server.process.pid).children(recursive=True)


class Watch(threading.Thread):
    """The peak resident memory of each of a server's processes, in megabytes."""

    def __init__(self, server):
        super().__init__(daemon=True)
        self._server, self.workers, self.helpers, self.done = server, 0, 0, False

    def run(self):
        while not self.done:
            for each in family(self._server):
                with suppress(psutil.Error, OSError, IndexError):
                    status = Path(f"/proc/{each.pid}/status").read_text()
                    peak = int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
                    kind = "workers" if each.ppid() == self._server.process.pid else "helpers"
                    setattr(self, kind, max(getattr(self, kind), peak))
            time.sleep(0.5)


def costliest(server):
    five = [LONGEST.replace(title=f"{LONGEST.title}{n}", seed=n) for n in range(5)]
    together = View(five[0], pins=Pins(pinned=five[1:]))
    places = "".join(f"2020-03-0{day},Place {n},{n % 9}\n" for n in range(25_000) for day in (1, 2))
    people = "".join(f"2020-03-{1 + n % 28:02},{n:013}\n" for n in range(1_000_000))
    asks = [
        ("GET", "/api/v1/simulate.csv" + together.to_query(table="realisations"), None),
        ("POST", "/api/v1/simulate", EVERY_LIMIT.to_json().encode()),
        (
            "GET",
            "/chart.png" + View(LONGEST.replace(runs=50)).to_query(width=3000, height=3000),
            None,
        ),
        ("POST", "/upload", f"date,region,cases\n{places}".encode()),
        ("POST", "/upload", f"Date of report,id\n{people}".encode()),
    ]

    def ask(number):
        method, path, body = asks[number]
        headers = {"X-Forwarded-For": f"192.0.2.{number}"}
        with requests.request(
            method, server.url + path, data=body, headers=headers, stream=True, timeout=1800
        ) as answer:
            assert answer.status_code == 200, answer.text
            return sum(map(len, answer.raw.stream(2**20, decode_content=False)))

    reader, seeds = Visitor(server), itertools.count(100)

    def drag():
        time.sleep(0.1)
        start = time.perf_counter()
        reader.move(preset().replace(seed=next(seeds)), drafting=True)
        return 1000 * (time.perf_counter() - start)

    usual, during, watch = statistics.median(drag() for _ in range(41)), [], Watch(server)
    watch.start()
    with ThreadPoolExecutor(len(asks)) as pool:
        running = [pool.submit(ask, number) for number in range(len(asks))]
        while not all(each.done() for each in running):
            during.append(drag())
        assert all(each.result() for each in running)
    time.sleep(0.6)
    watch.done = True
    yield Row("Requests at every limit at once: a worker's peak memory", watch.workers, "MB", 600)
    yield Row("The same: a helper's", watch.helpers, "MB", 600)
    slowest = statistics.quantiles(during, n=20)[-1]
    yield Row(
        "Meanwhile, another reader's drag",
        statistics.median(during) / usual,
        "times as long",
        2,
        baseline=f"usually {usual:.0f} ms; one in 20 took over {slowest:.0f} ms",
    )


def closed_tab(server):
    """The page asks for slices of a job whose tasks take minutes, and then stops asking."""

    def slow_helpers():
        slowest = max(each.nice() for each in family(server))
        return [each for each in family(server) if each.nice() == slowest]

    tab, start = Visitor(server), time.monotonic()
    while time.monotonic() < start + 15:
        tab.job("case-free", SLOWEST, {})
    helpers, closed = wait_until(slow_helpers), time.monotonic()
    working = [each for each in helpers if each.cpu_percent(0.1) > 20]
    assert working
    wait_until(lambda: not any(each.is_running() for each in working))
    yield Row("A closed tab's work stops after", time.monotonic() - closed, "s", 3)


def crowds(server):
    def processor_seconds():
        return sum(sum(each.cpu_times()[:2]) for each in family(server))

    def together(readers, ask):
        before, start = processor_seconds(), time.monotonic()
        with ThreadPoolExecutor(readers) as pool:
            answered = sum(pool.map(ask, range(readers)))
        return answered, time.monotonic() - start, processor_seconds() - before

    def embed(seed):
        address = f"{server.url}/embed{View(preset().replace(runs=1000, seed=seed)).to_query()}"
        return lambda _: requests.get(address, timeout=60).status_code == 200

    def strategy(seed):
        def visit(_):
            visitor = Visitor(server)
            while not visitor.job("lockdown", preset().replace(seed=seed), {}):
                pass
            return True

        return visit

    for seed in range(6):  # Until both workers have started their helpers.
        together(4, lambda n, seed=seed: embed(1000 + 4 * seed + n)(n))
    one, fifty = together(1, embed(2)), together(50, embed(3))
    yield Row("Fifty identical cold embeds of 1,000 runs: answered", fifty[0], "", at_least=50)
    baseline = f"one reader: {one[2]:.2f} s of processor time"
    yield Row(
        "The same: the server's work", fifty[2] / one[2], "times one reader's", baseline=baseline
    )
    one, twenty = together(1, strategy(2)), together(20, strategy(3))
    baseline = f"one visitor: {one[1]:.1f} s"
    yield Row(
        "Twenty visitors' wait for one cold sweep",
        twenty[1] / one[1],
        "times as long",
        baseline=baseline,
    )


def measure():
    with (
        tempfile.TemporaryDirectory() as folder,
        app_server(Path(folder), trusted_proxies=1) as server,
    ):
        yield from crowds(server)
        yield from closed_tab(server)
        yield from costliest(server)
