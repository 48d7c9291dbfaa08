"""How long should lockdown be?"""

from typing import Literal

from dash import Dash, Input, get_relative_path, html

from components.server.limits import web_scenario
from components.view import View
from components.widgets import job, sections
from components.widgets.answers import Answer, Plot
from components.widgets.base import Json
from components.widgets.display import drawer
from components.widgets.forms import Choice, Form, Select, options, slider_for
from simulator import levers, shortest_lockdown, sweep
from simulator.branching.chance import ExactChance
from simulator.branching.resurgence import cheapest_of, resurgence_of
from simulator.figures import strategy as figures
from simulator.figures.costs import cost_by_length, cost_title, top_of
from simulator.figures.display import Display
from simulator.figures.style import titled_axis
from simulator.parallel.tasks import Runner
from simulator.strategy.lockdown import days_before_lockdown, lockdown_day
from simulator.strategy.nearest import with_a_lockdown_to_vary
from simulator.values import FrozenModel, Real, quantity
from simulator.wording.context import calibration_caveat
from simulator.wording.costs import (
    LEFT_OUT,
    cheapest_length,
    cheapest_sentence,
    cost_basis,
    prospects_table,
)
from simulator.wording.formats import last_day, percent
from simulator.wording.results import NOBODY_REACTS
from simulator.wording.strategy import (
    ENDS_EARLIER,
    beds_sentence,
    cheapest_numbers,
    data_caveat,
    elimination_caveat,
    levers_basis,
    levers_sentence,
    levers_table,
    medians_table,
    shortest_basis,
    shortest_sentence,
    starts_sentence,
    sweep_method,
    sweep_table,
)

_RUNS = 500
_COSTS = "The cost of each length"
_LENGTHS = range(7, 85, 7)
_SHIFTS = range(-12, 13, 3)


class SweepOptions(FrozenModel):
    """The settings of the lockdown sweep: the target chance, what to vary and what to show."""

    target: Real = quantity(0.9, 0.5, 0.99, "Chance to aim for", "share")
    vary: Literal["length", "start"] = "length"
    measure: Literal["elimination", "reported", "deaths", "hospital_peak"] = "elimination"


def layout(chosen: SweepOptions) -> html.Section:
    settings = [
        slider_for(SweepOptions, "target", id="target"),
        Choice(
            id="vary",
            path="vary",
            label="What to vary",
            options=options([("Its length", "length"), ("Its start", "start")]),
        ),
        Select(
            id="measure",
            path="measure",
            label="Show",
            options=options((v, k) for k, v in figures.MEASURES.items()),
        ),
        html.P("Choose a dot to open that lockdown in the simulator."),
    ]
    more = drawer(
        "Which assumptions matter most?",
        Form(id="levers", value={}),
        job.layout("levers"),
        id="levers-drawer",
    )
    return sections.question(
        "How long should lockdown be?",
        Form(settings, id="lockdown", value=chosen.to_dict(), className="fields"),
        html.Div([job.layout("lockdown"), more], className="answer"),
    )


def register(app: Dash) -> None:
    job.register(app, "lockdown", how_long, Input("strategy-scenario", "data"))
    job.register(app, "levers", what_matters, Input("strategy-scenario", "data"))


def how_long(run: Runner, settings: Json, fields: Json) -> Answer:
    choices, nearest = SweepOptions.parse(settings), with_a_lockdown_to_vary(web_scenario(fields))
    scenario = nearest.scenario
    start = lockdown_day(scenario)
    if choices.vary == "length":
        points = sweep(scenario.replace(runs=_RUNS), _LENGTHS, run=run).points
        x = list(_LENGTHS)
        axis = titled_axis("Days of lockdown", dtick=14)
        finding, caveats, notes = "", [], []
        if scenario.focus != "beds":
            answer = shortest_lockdown(scenario.replace(runs=_RUNS), choices.target, run)
            finding, notes = shortest_sentence(scenario, answer), [shortest_basis(answer)]
    else:
        earliest = -days_before_lockdown(scenario)
        latest = scenario.days - 1 - start if earliest else 0
        x = [shift for shift in _SHIFTS if earliest <= shift <= latest]
        points = sweep(scenario.replace(runs=_RUNS), None, x, run).points
        axis = figures.start_axis(scenario.date(start), x)
        finding, caveats, notes = starts_sentence(scenario, points), [ENDS_EARLIER], []

    if scenario.focus == "beds":  # A town asks about its hospital, and not about elimination.
        finding, caveats = beds_sentence(points), []
        if choices.measure == "elimination":
            choices = choices.replace(measure="hospital_peak")

    home = get_relative_path("/")
    links = [
        home
        + View(
            point.scenario.replace(runs=scenario.runs), Display(again=True), start=scenario
        ).to_query()
        for point in points
    ]
    table = sweep_table(points)
    linked = [
        [{"text": name, "href": link}, *cells]
        for (name, *cells), link in zip(table.rows, links, strict=True)
    ]
    tables = {"Each lockdown": table._replace(rows=linked)}
    title, drawn = figures.MEASURES[choices.measure], "Each lockdown"
    if choices.measure == "elimination":
        exact = [isinstance(point.summary.chance, ExactChance) for point in points]
        estimates = "Exact, or estimates" if any(exact) else "Estimates,"
        band = "Exact, within the model" if all(exact) else f"{estimates} with their 95% intervals"
    else:
        band, drawn = f"To {last_day(scenario)}. Bands hold 90% of futures, on a log axis", title
        tables[drawn] = medians_table(points, choices.measure)
        if any(point.summary.runaway.hits for point in points):
            caveats.append(NOBODY_REACTS)
        caveats.append(calibration_caveat([scenario]))
    figure = figures.sweep(points, x, choices.measure, axis, links, choices.target)
    plots = [Plot("sweep", title, figure, drawn, band)]
    resurgence = resurgence_of(scenario, run) if choices.vary == "length" else None
    numbers = []
    if resurgence and (curve := resurgence.curve(scenario)):
        cheapest = cheapest_of(curve)
        finding = f"{cheapest_length(cheapest)}. {finding}"
        numbers = cheapest_numbers(scenario, cheapest)
        shown = curve[: max(_LENGTHS[-1], cheapest.lockdown_days) + 1]
        name, chart = cost_title(scenario, top_of(shown)), cost_by_length(scenario, shown)
        detail = f"{cheapest_sentence(scenario, cheapest)} {LEFT_OUT}"
        plots[0] = plots[0]._replace(detail=cheapest_sentence(scenario, cheapest))
        plots.append(Plot("cost", name, chart, _COSTS, "On average", detail))
        tables[_COSTS] = prospects_table(scenario, curve[::7])
    return Answer(
        finding,
        plots,
        tables=tables,
        numbers=numbers,
        method=[*notes, cost_basis(scenario), sweep_method(_RUNS)],
        caveat=" ".join(filter(None, [*caveats, elimination_caveat(nearest)])),
        side_by_side=len(plots) > 1,
    )


def what_matters(run: Runner, _settings: Json, fields: Json) -> Answer:
    scenario = web_scenario(fields)
    base, found = levers(scenario.replace(runs=_RUNS), run)
    key = "Blue bars try a lower value, and orange a higher one"
    figure = figures.levers(base, found)
    return Answer(
        levers_sentence(base, found),
        [Plot("levers", "One assumption changed at a time", figure, "Each assumption", key)],
        [f"The dotted line is your scenario, at {percent(base.share)}.", levers_basis(base, found)],
        {"Each assumption": levers_table(found)},
        caveat=data_caveat(scenario),
    )
