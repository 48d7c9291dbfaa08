"""The three questions of the outbreak page, each a job on the network model."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeVar

from dash import Dash, Input, html
from flask import current_app

from components.widgets import job, sections
from components.widgets.answers import Answer, Plot
from components.widgets.base import Component, Json
from components.widgets.display import drawer
from components.widgets.forms import Form, Select, options, slider_for
from simulator.figures import network as figures
from simulator.network import PREPARE, STAMP, Experiment, Measures, PopulationSpec, prepare, stamp
from simulator.network.experiments import count_people
from simulator.network.results import Prepared
from simulator.network.settings import cuts
from simulator.network.tree import transmission_tree
from simulator.parallel.tasks import Runner
from simulator.values import FrozenModel, Whole, quantity
from simulator.wording import network as wording

PEOPLE, OUTBREAK_RUNS, MAX_CASES = 500_000, 400, 1500
_MAX_DRAWN = 250
_WORTH_DRAWING = (8, 40)

_PREPARE_NAMES = {
    "baseline": "Baseline: usual testing",
    "lower-transmission": "Less spread",
    "faster-testing": "Faster testing",
    "medium-testing": "More people tested",
    "high-testing": "Many more people tested",
    "medium-faster-testing": "More tested, and faster",
    "high-faster-testing": "Many more tested, and faster",
}
_STAMP_NAMES = {
    "baseline": "Baseline: Level 3",
    "stronger": "Stronger Level 3",
    "weaker": "Weaker Level 3",
    "faster-tracing": "Faster tracing",
    "tracer-app": "Wide use of the tracer app",
    "bluetooth": "Bluetooth tracing",
    "level-2.5": "Level 2.5 (assumed)",
}
_CUTS = set(cuts(0, 0, 0))

R = TypeVar("R", bound=Prepared)


class Example(FrozenModel):
    """The choice of which simulated outbreak to draw as a transmission tree."""

    number: Whole = quantity(1, 1, 30, "Outbreak to show")


def layout(before: Measures, after: Measures, example: Example) -> list[html.Section]:
    def presets(name: str, labels: dict[str, str], known: Mapping[str, Measures]) -> Select:
        offered = options((labels[key], each.to_dict()) for key, each in known.items())
        return Select(
            id=f"{name}-scenario",
            path="",
            label="What to try",
            options=offered,
            placeholder="Your own",
        )

    def level(labels: dict[str, Measures]) -> Select:
        offered = options((label, each.model_dump(include=_CUTS)) for label, each in labels.items())
        return Select(
            path="", label="Alert level", options=offered, placeholder="Your own", merge=True
        )

    def sliders(name: str, *paths: str) -> list[Component]:
        return [slider_for(Measures, path, id=f"{name}-{path}", hint=None) for path in paths]

    testing = ("mild_seek_test", "severe_seek_test", "test_delay")
    unseen = [
        presets("prepare", _PREPARE_NAMES, PREPARE),
        level(
            {
                "Level 1": PREPARE["baseline"],
                "Level 1, with masks and distancing": PREPARE["lower-transmission"],
            }
        ),
        drawer("Change the testing", *sliders("prepare", *testing)),
    ]
    response = [
        presets("stamp", _STAMP_NAMES, STAMP),
        level(
            {
                "Level 3": STAMP["baseline"],
                "Stronger Level 3": STAMP["stronger"],
                "Weaker Level 3": STAMP["weaker"],
                "Level 2.5 (assumed)": STAMP["level-2.5"],
            }
        ),
        drawer(
            "Change the testing and tracing",
            *sliders("stamp", *testing, "community_known", "community_casual_tested"),
            slider_for(
                Measures,
                "tracing_scale",
                id="stamp-tracing_scale",
                label="Time to trace most contacts",
                hint=None,
                digits=1,
            ),
        ),
    ]
    choosing = [
        slider_for(Example, "number", id="example", step=1, unit=""),
        html.P(
            "Each line is one infection, coloured by where it was caught. It fades when the "
            "person isolates. A diamond marks a positive test."
        ),
    ]
    return [
        sections.question(
            title,
            Form(controls, id=name, value=value.to_dict(), className="fields"),
            job.layout(name),
        )
        for title, name, controls, value in [
            ("How far does it get before we notice?", "prepare", unseen, before),
            ("How long does it take to stamp out?", "stamp", response, after),
            ("Who infected whom?", "tree", choosing, example),
        ]
    ]


def register(app: Dash) -> None:
    job.register(app, "prepare", until_noticed)
    job.register(app, "stamp", until_ended, Input("prepare", "value"))
    job.register(app, "tree", one_outbreak, Input("prepare", "value"), Input("stamp", "value"))


def _experiment(run: Runner) -> Experiment:
    experiment = Experiment(
        population=PopulationSpec(people=PEOPLE),
        runs=OUTBREAK_RUNS,
        most_cases=MAX_CASES,
        cache_dir=current_app.config["CACHE_FOLDER"],
    )
    list(run([partial(count_people, experiment)], "Building the population"))
    return experiment


def until_noticed(run: Runner, before: Json) -> Answer:
    measures, experiment = Measures.parse(before), _experiment(run)
    ours, baseline = (prepare(each, experiment, run) for each in (measures, PREPARE["baseline"]))
    units = {"days_to_detection": "days", "size_at_detection": "infections"}
    return _answer("Before detection", wording.prepared, ours, baseline, units)


def until_ended(run: Runner, after: Json, before: Json) -> Answer:
    response, unseen, experiment = Measures.parse(after), Measures.parse(before), _experiment(run)
    ours, baseline = (
        stamp(response, experiment, unseen, run),
        stamp("baseline", experiment, run=run),
    )
    answer = _answer(
        "After detection",
        wording.stamped,
        ours,
        baseline,
        {"days_to_isolation": "days", "total": "infections"},
    )
    if unseen == PREPARE["baseline"]:
        return answer
    return replace(answer, caveat=wording.HEAD_START)


def _answer(
    name: str,
    describe: Callable[[R, R | None], str],
    ours: R,
    baseline: R,
    units: dict[str, str],
) -> Answer:
    # Set beside itself, the baseline would only add columns of zeros.
    other = None if ours.runs.equals(baseline.runs) else baseline
    plots = [
        Plot(
            figure,
            wording.FIGURES[figure],
            figures.distribution(ours.detected[figure], baseline.detected[figure], unit),
            name,
            "Share of outbreaks",
        )
        for figure, unit in units.items()
    ]
    tables = {
        name: wording.summary_table(ours, other),
        f"{name}, by size": wording.bands_table(ours),
    }
    return Answer(
        describe(ours, other),
        plots,
        tables=tables,
        side_by_side=True,
        numbers=wording.large_numbers(ours, other),
        method=wording.notes(ours),
    )


def one_outbreak(run: Runner, example: Json, before: Json, after: Json) -> Answer:
    number, unseen, response = (
        Example.parse(example).number,
        Measures.parse(before),
        Measures.parse(after),
    )
    experiment = _experiment(run)
    found = prepare(unseen, experiment, run).detected
    middling = found[found["size_at_detection"].between(*_WORTH_DRAWING)]
    candidates = found if middling.empty else middling
    if candidates.empty:
        return Answer("No outbreak was ever detected.")
    index = int(candidates.index[(number - 1) % len(candidates)])
    detected, size = candidates["days_to_detection"][index], candidates["size_at_detection"][index]
    [branches] = run(
        [partial(transmission_tree, experiment, index, unseen, response)], "Following one outbreak"
    )

    sentence = wording.one_outbreak(branches, detected, size, MAX_CASES)
    drawn = branches[:_MAX_DRAWN]
    note = f"The first {_MAX_DRAWN} infections" if len(drawn) < len(branches) else ""
    return Answer(
        sentence,
        [
            Plot(
                "tree",
                "The chain of infection",
                figures.tree(drawn, detected),
                "Each infection",
                note,
            )
        ],
        wording.example_notes(*_WORTH_DRAWING),
        {"Each infection": figures.tree_table(drawn)},
    )
