"""The public interface, as one line for each thing that a program may rely on.

`python -m tests.released.interface > tests/released/N.txt` records release N.
"""

import inspect
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

import typer
from pydantic import BaseModel

import simulator
from components.command import commands
from components.server.settings import Settings
from simulator import network
from tests.support.callbacks import call_back
from tests.support.command import as_json
from tests.support.scenarios import with_rough_chances

CASES = "date,local,imported,deaths\n" + "\n".join(
    f"2020-03-{day:02},{10 * day},1,{day % 2}" for day in range(1, 31)
)
GROUPS = (
    "group,age,population,life expectancy,unmet need,comorbidity\n"
    "A,0,80,80,0,0\nA,60,20,80,0,0\nB,0,8,80,50%,0\nB,60,2,80,50%,0\n"
)
FEW = "--runs 20 --workers 1"
TOWN = "--people 20000 --runs 30 --workers 1"
JSON_COMMANDS = [
    "run --runs 2",
    "run --runs 2 --summary",
    "run --runs 2 --preset rules-containment",
    "run --runs 2 --preset unequal-access",
    "cases cases.csv",
    "estimate cases.csv",
    "fit cases.csv --replicates 30",
    "fit cases.csv --sensitivity",
    f"sweep --lockdown 28 {FEW}",
    *(f"{name} {FEW}" for name in ("shortest", "levers", "elimination", "rules", "groups")),
    "fatality groups.csv",
    f"network prepare --scenario high-testing {TOWN}",
    f"network stamp --scenario stronger {TOWN}",
    "forecast cases.csv",
    "coverage",
    "diseases",
    "run --runs 2 --preset measles-school",
    "validate --only data --data nowhere --workers 1",
]
EMBED_PARAMETERS = (
    "s t c preset log mean deaths present overlay chart title theme slider lockdown height m"
)


def python_names():
    for module in (simulator, network):
        for name in module.__all__:
            yield from described(f"{module.__name__}.{name}", getattr(module, name))


def described(name, thing):
    yield f"python {name}"
    if isinstance(thing, Mapping):
        yield from (f"python {name}[{key}]" for key in thing)
    elif inspect.isclass(thing) and issubclass(thing, BaseModel):
        yield from (f"python {name}({field}=)" for field in thing.model_fields)
        needed = [field for field, info in thing.model_fields.items() if info.is_required()]
        yield f"python {name} needs ({', '.join(needed)})"
    elif inspect.isroutine(thing):
        # A new argument without a default changes the last line, and so counts as a break.
        needed = []
        for place, each in enumerate(inspect.signature(thing).parameters.values(), 1):
            yield f"python {name}({each.name}=)"
            if each.kind == each.POSITIONAL_OR_KEYWORD:
                yield f"python {name} takes {each.name} in place {place}"
                if each.default is each.empty:
                    needed.append(each.name)
        yield f"python {name} needs ({', '.join(needed)})"


def python_results():
    """The attributes that the manual names, on real results."""
    scenario = simulator.preset("unequal-access").replace(runs=20)
    futures, reading = simulator.simulate(scenario), simulator.read_cases("cases.csv")
    fitted = simulator.fit(reading.cases, simulator.FitOptions(replicates=0))
    chance, [lever, *_] = simulator.levers(scenario)
    town = network.Experiment(population={"people": 20_000}, runs=5)
    saving = "parse from_json load replace to_dict to_json"
    results = {
        "Scenario": (scenario, f"{saving} with_lockdown"),
        "ScenarioSet": (simulator.ScenarioSet(), saving),
        "Ensemble": (futures, "scenario series summary to_dict frame quantiles realisations"),
        "summary": (futures.summary, "r_eff elimination_probability outcome to_dict"),
        "calculate_r()": (simulator.calculate_r(simulator.Behaviour()), "r0 steps r"),
        "read_cases()": (reading, "notes questions cases"),
        "Cases": (reading.cases, "start local imported deaths frame until overruled"),
        "GenerationTime": (simulator.GenerationTime(), "of mean sd"),
        "forecast()": (simulator.forecast(reading.cases), "weeks notes scenario to_dict hub_csv"),
        "coverage_needed()": (simulator.coverage_needed(scenario)[0], "to_dict"),
        "estimate_r()": (simulator.estimate_r(reading.cases), "frame notes"),
        "fit()": (fitted, "periods curve scenario notes"),
        "period": (fitted.periods[0], "start end r low high"),
        "sweep()": (simulator.sweep(scenario), "frame"),
        "case_free_curve()": (simulator.case_free_curve(scenario), "frame days_to_95"),
        "shortest_lockdown()": (simulator.shortest_lockdown(scenario, 0.5), "to_dict"),
        "levers()[0]": (chance, "share interval"),
        "lever": (lever, "to_dict"),
        "compare_rules()": (simulator.compare_rules(scenario)["fixed dates"], "to_dict"),
        "by_group()": (simulator.by_group(scenario)[0], "to_dict"),
        "relative_fatality()": (simulator.relative_fatality("groups.csv"), "frame notes to_dict"),
        "InputError": (simulator.InputError(""), "fields"),
        "prepare()": (network.prepare("baseline", town), "runs detected to_dict shifts"),
        "stamp()": (network.stamp("baseline", town), "runs detected to_dict shifts"),
    }
    for label, (result, names) in results.items():
        for name in names.split():
            if hasattr(result, name):
                yield from described(f"{label}.{name}", _without_keys(getattr(result, name)))
        if hasattr(result, "frame"):
            columns = [each for each in result.frame().columns if isinstance(each, str)]
            yield from (f"python {label}.frame()[{column}]" for column in columns)


def _without_keys(attribute):
    """A result's keys are data, such as dates, and not part of the interface."""
    return attribute if inspect.isroutine(attribute) else None


def flags(command, name="take-control"):
    yield f"command {name}"
    for parameter in command.params:
        yield from (f"command {name} {flag}" for flag in parameter.opts)
    if hasattr(command, "commands"):
        for word in command.list_commands(None):
            yield from flags(command.get_command(None, word), f"{name} {word}")


def json_keys(value, path):
    if isinstance(value, dict):
        for key, each in value.items():
            yield f"{path}.{key}"
            yield from json_keys(each, f"{path}.{key}")
    elif isinstance(value, list) and value:
        yield from json_keys(value[0], f"{path}[]")


def http(server):
    for rule in server.url_map.iter_rules():
        if "<" not in rule.rule and not rule.rule.startswith(("/_", "/plotly", "/scripts-")):
            yield from (f"route {method} {rule.rule}" for method in rule.methods - {"OPTIONS"})
    client = server.test_client()
    for page in ("/", "/strategy", "/data", "/outbreak", "/about"):
        visited = {"origin": "", "path": page, "query": "", "last_good": ""}
        if "There is no page here" not in str(call_back(client, "page.children", address=visited)):
            yield f"page {page}"
    for name in EMBED_PARAMETERS.split():
        # A parameter that is no longer read would be ignored, and not refused.
        if client.get(f"/embed?{name}={'x' * 200}").status_code == 400:
            yield f"route /embed?{name}"
    for table in ("quantiles", "realisations"):
        heading = client.get(f"/api/v1/simulate.csv?table={table}").text.partition("\n")[0]
        yield from (f"csv {table} {column}" for column in heading.split(","))
    for name, body in {"simulate": {"days": 2}, "refusal": {"days": 0}}.items():
        yield from json_keys(client.post("/api/v1/simulate", json=body).json, f"json {name}")


@with_rough_chances
def interface():
    """It writes sample files to the current folder."""
    from app import server  # It reads its settings as it is imported.

    Path("cases.csv").write_text(CASES)
    Path("groups.csv").write_text(GROUPS)
    lines = {*python_names(), *python_results(), *flags(typer.main.get_command(commands))}
    lines.update(f"setting TAKE_CONTROL_{name.upper()}" for name in Settings.model_fields)
    for command in JSON_COMMANDS:
        name = command.partition(" -")[0]
        lines.update(json_keys(as_json(*command.split()), f"json {name}"))
    return lines | set(http(server))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["TAKE_CONTROL_CACHE_DIR"] = folder
        print(*sorted(interface()), sep="\n")
