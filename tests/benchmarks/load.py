"""A server with default settings under load from this process, all on loopback."""

import hashlib
import http.client
import itertools
import json
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from simulator import preset, simulate
from tests.benchmarks.measuring import Row
from tests.support.servers import app_server


def crowd(server, clients, seconds, ask):
    """Count what `ask(connection)` returns, from clients that each repeat it until time is up."""
    deadline = time.monotonic() + seconds

    def client(number):
        outcomes = Counter()
        connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
        connection.client_address = f"192.0.2.{number}"
        while time.monotonic() < deadline:
            try:
                outcomes[ask(connection)] += 1
            except (OSError, http.client.HTTPException):
                outcomes["lost"] += 1
                connection.close()
                time.sleep(0.05)
        connection.close()
        return outcomes

    with ThreadPoolExecutor(clients) as pool:
        return sum(pool.map(client, range(clients)), Counter())


def fetch(connection, path, body=None, encoding="br"):
    """Each client has its own address, since one address may not fill a queue."""
    headers = {"Accept-Encoding": encoding, "X-Forwarded-For": connection.client_address}
    connection.request("POST" if body else "GET", path, body, headers)
    response = connection.getresponse()
    return response.status, response.read()


def rate(server, ask, seconds=8):
    crowd(server, 16, 1, ask)
    start = time.monotonic()
    return crowd(server, 16, seconds, ask)[200] / (time.monotonic() - start)


def throughput(server):
    seeds = itertools.count()
    fields = preset().to_dict()

    def uncached(connection):
        return fetch(connection, "/api/v1/simulate", json.dumps(fields | {"seed": next(seeds)}))[0]

    health = rate(server, lambda connection: fetch(connection, "/healthz")[0], 3)
    embeds = rate(server, lambda connection: fetch(connection, "/embed?preset=nz-2020")[0])
    yield Row(
        "Cached embeds",
        embeds,
        "a second",
        at_least=500,
        baseline=f"`/healthz`: {health:,.0f} a second",
    )
    yield Row(
        "Distinct uncached `nz-2020` scenarios, through the API",
        rate(server, uncached),
        "a second",
        at_least=20,
    )


def endurance(server):
    """One request in eight is for a new scenario. Every answer is checked afterwards."""
    tickets, answers = itertools.count(), set()
    fields = preset().replace(days=90).to_dict()

    def ask(connection):
        ticket = next(tickets)
        seed = ticket if ticket % 8 == 0 else ticket % 8
        status, body = fetch(
            connection, "/api/v1/simulate", json.dumps(fields | {"seed": seed}), "identity"
        )
        if status == 200:  # Any other counts as lost.
            answers.add((seed, hashlib.sha256(body).digest()))
        return status

    master = psutil.Process(server.process.pid)
    victim, survivor = master.children()
    memory, held = [], []

    def watch():
        for second in range(60):
            time.sleep(1)
            memory.append(survivor.memory_info().rss / 1e6)
            if second == 30:
                held.extend(each for each in victim.net_connections() if each.raddr)
                victim.kill()

    watcher = threading.Thread(target=watch)
    watcher.start()
    outcomes = crowd(server, 50, 60, ask)
    watcher.join()

    def right(seed):
        text = "".join(simulate(preset().replace(days=90, seed=seed)).json_chunks())
        return hashlib.sha256(text.encode()).digest()

    wrong = sum(right(seed) != digest for seed, digest in answers)
    yield Row(
        "50 clients for a minute, a worker killed midway: wrong answers",
        wrong,
        "",
        0,
        baseline=f"{outcomes.total():,} requests",
    )
    yield Row(
        "The same: requests lost",
        outcomes.total() - outcomes[200],
        "",
        len(held),
        baseline="the target is the killed worker's connections",
    )
    yield Row(
        "The same: the other worker's growth over the last 25 s",
        memory[-1] - memory[34],
        "MB",
        10,
        baseline=f"{memory[-1]:.0f} MB in all",
    )


def measure():
    with (
        tempfile.TemporaryDirectory() as folder,
        app_server(Path(folder), trusted_proxies=1) as server,
    ):
        yield from throughput(server)
        yield from endurance(server)
