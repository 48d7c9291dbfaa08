"""R over time, for the cases in hand."""

from functools import partial

from dash import Dash, Input, Output, html

from components.pages.data.details import prepared, timing_caveat
from components.server.limits import BusyError
from components.server.work import compute_once
from components.widgets import sections
from components.widgets.answers import Answer, Plot
from components.widgets.base import Component, Json
from components.widgets.display import notice
from components.widgets.forms import Choice, Form, options
from simulator import InputError
from simulator.branching.cost import Cost
from simulator.cases.data import Cases
from simulator.figures import cases as figures
from simulator.figures.style import Calendar
from simulator.reproduction.estimates import MAX_ESTIMATED_DAYS, Method, estimate_r
from simulator.scenario.delays import ages_infectious, days_to_report
from simulator.scenario.parameters import TIMED_LIKE, Parameters
from simulator.wording.estimates import (
    another_method,
    dating_note,
    windows_sentence,
    windows_table,
    with_gaps_joined,
)

_SECONDS_A_DAY = {"smooth": 8e-4, "renewal": 1e-4, "growth": 1e-4}


def layout(method: Method, cases: Json, details: Json) -> html.Section:
    settings = [
        Choice(
            id="method",
            path="method",
            label="Method",
            hint="Smooth allows for noise and weekdays. The others are the published methods.",
            options=options([("Smooth", "smooth"), ("Renewal", "renewal"), ("Growth", "growth")]),
        ),
        Choice(
            id="series",
            path="series",
            label="Estimate from",
            options=options([("Cases", "cases"), ("Deaths", "deaths")]),
        ),
    ]
    return sections.question(
        "What was R?",
        Form(settings, id="estimate", value=method.to_dict(), className="fields"),
        html.Div(
            _shown(method.to_dict(), cases, details), id="estimate-result", className="answer"
        ),
    )


def register(app: Dash) -> None:
    @app.callback(
        Output("estimate-result", "children"),
        Input("estimate", "value"),
        Input("cases", "data"),
        Input("details", "value"),
    )
    def estimate(method: Json, cases: Json, details: Json) -> list[Component]:
        return _shown(method, cases, details)


def _shown(method: Json, cases: Json, details: Json) -> list[Component]:
    try:
        return sections.answer(answer(Method.parse(method), *prepared(cases, details)))
    except BusyError:
        raise  # The page asks again by itself.
    except InputError as error:
        return [notice(f"R cannot be estimated: {error}.")]


def answer(method: Method, cases: Cases, chosen: Parameters | None) -> Answer:
    disease, days = chosen or Parameters(), min(cases.days, MAX_ESTIMATED_DAYS)
    series = "deaths" if cases.only_deaths else method.series
    estimates = compute_once(
        f"estimate {method.method} {series} {cases.to_json()} {chosen and chosen.to_json()}",
        partial(estimate_r, cases, method.method, series, chosen),
        Cost(
            _SECONDS_A_DAY[method.method] * days * max(ages_infectious(disease) / 20, 1) ** 2,
            50,
        ),
    )
    sentence = windows_sentence(estimates)
    notes = [note for note in estimates.notes if note != estimates.caveat]
    if not any(window.trend for window in estimates.windows):
        return Answer(sentence, notes=notes, caveat=another_method(estimates, method.method))
    if series == "cases" and chosen and not chosen.disease.startswith(TIMED_LIKE):
        notes.append(dating_note(days_to_report(disease)))
    figure = figures.r_over_time(Calendar(cases.start, cases.days), estimates.windows)
    meaning = "People infected by each case"
    return Answer(
        sentence,
        [Plot("r", "R, with its 90% interval", figure, "R in each window", meaning)],
        notes,
        {"R in each window": windows_table(with_gaps_joined(estimates.windows))},
        caveat=f"{timing_caveat(estimates.generation_time)} {estimates.caveat}".strip(),
    )
