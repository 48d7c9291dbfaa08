"""The coming weeks' cases, with the forecast's record on this file."""

from functools import partial
from urllib.parse import quote

from dash import Dash, Input, get_relative_path, html

from components.pages.data.details import prepared, timing_caveat
from components.view import View
from components.widgets import job, sections
from components.widgets.answers import Answer, Link, Plot
from components.widgets.base import Json
from components.widgets.forms import Choice, Form, entry_for, naming_controls, options
from simulator import Cases, InputError, forecast
from simulator.figures.forecast import weekly_forecast
from simulator.forecasting.forecast import NO_POLICY, ForecastOptions
from simulator.parallel.tasks import Runner
from simulator.scenario.parameters import Parameters
from simulator.values import NO_LIMIT
from simulator.wording.forecasts import (
    ENTER_A_POPULATION,
    continuation_notes,
    forecast_sentence,
    forecast_table,
    record_sentence,
    record_table,
)

_WEEKS, _RECORD = "The forecast for each week", "How it would have done on this file"


def layout(chosen: ForecastOptions) -> html.Section:
    weeks = options((str(n), n) for n in (1, 2, 3, 4))
    settings = [
        Choice(id="weeks", path="weeks", label="Weeks ahead", options=weeks),
        entry_for(ForecastOptions, "last"),
        html.P("Leave that empty for the latest, or try a past date against what really happened."),
    ]
    return sections.question(
        "What is likely next?",
        Form(settings, id="forecast", value=chosen.to_dict(), className="fields"),
        job.layout("forecast"),
    )


def register(app: Dash) -> None:
    job.register(app, "forecast", answer, Input("cases", "data"), Input("details", "value"))


def answer(run: Runner, settings: Json, counts: Json, details: Json) -> Answer:
    cases, disease = prepared(counts, details)
    with naming_controls(ForecastOptions):
        task = partial(
            _answer, ForecastOptions.parse(settings), cases, disease, get_relative_path("/")
        )
        [found] = run([task], "Forecasting")
    return found


def _answer(chosen: ForecastOptions, cases: Cases, disease: Parameters | None, root: str) -> Answer:
    result = forecast(cases, chosen.weeks, chosen.last, chosen.population, disease)
    notes = [note for note in result.notes if note not in (NO_POLICY, result.fading)]
    table = "data:text/csv;charset=utf-8," + quote(result.hub_csv())
    name = f"take-control-forecast-{result.cases.end}.csv"
    links = [Link("hub", "Download for a forecast hub", table, name)]
    method = []
    try:
        scenario = result.scenario
    except InputError as error:
        notes.append(f"It cannot be continued in the simulator: the {error}.")
    else:
        address = root + View(scenario).to_query()
        links.insert(0, Link("continue", "Continue in the simulator", address))
        method = continuation_notes(result)
        if scenario.population == NO_LIMIT:
            notes.append(ENTER_A_POPULATION)
    key = "Bands: the 50% and 90% ranges, if policy stays and any trend fades"
    caveats = [timing_caveat(result.generation_time), NO_POLICY, result.fading]
    figure = weekly_forecast(result, cases)
    return Answer(
        forecast_sentence(result),
        [Plot("forecast", "Forecast of reported cases a week", figure, _WEEKS, key)],
        notes,
        {_WEEKS: forecast_table(result)}
        | ({_RECORD: record_table(result.record)} if result.record else {}),
        open_table=_WEEKS,
        method=method,
        caveat=" ".join(filter(None, [*caveats, record_sentence(result.record)])),
        links=links,
    )
