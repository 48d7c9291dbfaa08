"""`make mutations` breaks the model on purpose, one way at a time. Each way must fail a test.

Snapshots of our own results are left out, since they would notice any change at all.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
SNAPSHOTS = "not results_change_only and not record"
ENGINE = ["tests/simulator/branching", "tests/reference/test_individual_based.py"]

IMMUNITY = ["tests/simulator/branching/test_immunity.py"]


class Mutation(NamedTuple):
    name: str
    file: str
    right: str
    wrong: str
    tests: list[str] = ENGINE


MUTATIONS = [
    Mutation(
        "Generation time half a day late",
        "scenario/delays.py",
        "np.arange(time.longest + 1) + 0.5",
        "np.arange(time.longest + 1) + 0.0",
        ["tests/reference/test_individual_based.py"],
    ),
    Mutation(
        "Weibull shape and scale swapped",
        "scenario/delays.py",
        "(edges / time.scale) ** time.shape",
        "(edges / time.shape) ** time.scale",
        ["tests/reference/test_individual_based.py"],
    ),
    Mutation(
        "Reports a day late",
        "branching/community.py",
        "_testing.book(day,",
        "_testing.book(day + 1,",
    ),
    Mutation(
        "The vaccinated spread as much as others",
        "branching/community.py",
        "(1 - self._vaccine.against_spread) * others",
        "others",
        IMMUNITY,
    ),
    Mutation(
        "Protection without its delay",
        "scenario/protection.py",
        " - rollout.delay)",
        ")",
        IMMUNITY,
    ),
    Mutation(
        "Doses only for the susceptible",
        "scenario/protection.py",
        "for a, b, chance in moves]",
        "for a, b, chance in moves[:3]]",
        IMMUNITY,
    ),
    Mutation(
        "The exact chance ignores a vaccine's effect on spread",
        "branching/exact/elimination.py",
        "if vaccinates:",
        "if False:",
        IMMUNITY,
    ),
    Mutation(
        "Dispersion dropped",
        "branching/infectiousness.py",
        "if dispersion is None:\n        return people",
        "if True:\n        return people",
    ),
    Mutation(
        "Isolation counted twice in the engine",
        "branching/infectiousness.py",
        "(1 - parameters.isolated_infectiousness) * isolated",
        "(1 - parameters.isolated_infectiousness**2) * isolated",
    ),
    Mutation(
        "Isolation counted twice by the calculator",
        "reproduction/behaviour.py",
        "r / r_eff(scenario,",
        "r / r_eff(scenario.replace(detection=0),",
        ["tests/simulator/reproduction/test_behaviour.py"],
    ),
    Mutation(
        "Susceptibles never depleted",
        "branching/susceptibles.py",
        "pressure * self._left /",
        "pressure * self._size /",
    ),
    Mutation(
        "Subclinical infections admitted",
        "branching/spread.py",
        "people - classes[:, Classes.SUBCLINICAL]",
        "people.copy()",
    ),
    Mutation(
        "Imports spread before arrival",
        "branching/history.py",
        "self.infection, self.arrival - self.infection,",
        "self.infection, 0 * self.infection,",
    ),
    Mutation("Burning out counts as elimination", "branching/totals.py", " & ~runaway", ""),
    Mutation(
        "A policy moves the imports' infections",
        "branching/history.py",
        "to_isolation * imports.isolation_delay",
        "to_isolation * isolation_delay",
    ),
    Mutation(
        "The exact chance ignores the imports' companions",
        "branching/exact/imports.py",
        "np.exp(-self._companions * companion)",
        "1",
    ),
    Mutation(
        "Contacts traced a day late",
        "reproduction/timed_classes.py",
        "[:, None] + delay, 0)",
        "[:, None] + delay + 1, 0)",
        ["tests/reference/test_tracing.py"],
    ),
    Mutation(
        "Spread timed from infection, not onset",
        "reproduction/timed_classes.py",
        "np.minimum(onset, self._end",
        "np.minimum(onset.mean(), self._end",
        ["tests/reference/test_tracing.py"],
    ),
    Mutation(
        "Excluded cases go on spreading",
        "branching/responder.py",
        "shares * unvaccinated",
        "0 * unvaccinated",
        ["tests/simulator/branching/test_response.py"],
    ),
    Mutation(
        "An easing's odds forget the infectious",
        "branching/exact/elimination.py",
        "np.exp(-chains - arrivals)",
        "np.exp(-chains / 2 - arrivals)",
        ["tests/simulator/play/test_debrief.py"],
    ),
    Mutation(
        "The forecast learns the seasons backwards",
        "forecasting/history.py",
        "expected = own[-1] + inputs[-1] @ coefficients",
        "expected = own[-1] - inputs[-1] @ coefficients",
        ["tests/simulator/forecasting/test_other_diseases.py"],
    ),
    Mutation(
        "Incomplete counts are believed",
        "reporting/reports.py",
        "if self._cases.incomplete_from is not None:",
        "if self._cases.incomplete_from == -1:",
        ["tests/simulator/cases/test_calendars.py"],
    ),
    Mutation(
        "Rules act a day early",
        "branching/controller.py",
        "day + 1 + rules.decision_delay",
        "day + rules.decision_delay",
    ),
    Mutation(
        "Imports counted as local offspring",
        "reproduction/renewal.py",
        "PRIOR_SHAPE + _in_windows(local)",
        "PRIOR_SHAPE + _in_windows(local + imported)",
        ["tests/simulator/reproduction/test_estimates.py"],
    ),
    Mutation(
        "Traced contacts do not isolate",
        "network/tracing.py",
        "outbreak.now + ISOLATION_DAYS",
        "outbreak.now",
        ["tests/simulator/network/test_contagion.py"],
    ),
    Mutation(
        "The exposed test positive",
        "network/contagion.py",
        "case.infectious <= self.now <",
        "case.exposed <= self.now <",
        ["tests/simulator/network/test_contagion.py"],
    ),
]


def first_failure(mutation):
    with tempfile.TemporaryDirectory() as folder:
        for name in ("assets", "components", "simulator", "tests"):
            shutil.copytree(ROOT / name, Path(folder, name))
        shutil.copy(ROOT / "pyproject.toml", folder)
        file = Path(folder, "simulator", mutation.file)
        file.write_text(file.read_text().replace(mutation.right, mutation.wrong))
        command = [sys.executable, "-m", "pytest", "-xq", "-k", SNAPSHOTS, *mutation.tests]
        printed = subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout
    return next(iter(re.findall(r"^FAILED \S+::(\w+)", printed, re.MULTILINE)), None)


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(first_failure, MUTATIONS))
    for mutation, failure in zip(MUTATIONS, failures, strict=True):
        print(f"{mutation.name}: {failure or 'NO TEST FAILED'}")
    sys.exit(not all(failures))
