"""`python -m tests.benchmarks [NAME ...]` prints each figure beside its target and a baseline."""

import os
import platform
import sys
from importlib import import_module

NAMES = [
    "engine",
    "tracing",
    "peer",
    "cases",
    "fit",
    "forecast",
    "strategy",
    "population",
    "network",
    "page",
    "presses",
    "play",
    "load",
    "visits",
    "cost",
    "limits",
    "hosting",
]

print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
print("| What | Measured | Target | Met | Baseline, in the same run |\n|---|---|---|---|---|")
for name in sys.argv[1:] or NAMES:
    for row in import_module(f"tests.benchmarks.{name}").measure():
        print(row, flush=True)
