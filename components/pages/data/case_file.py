"""Choosing a case file, answering what it leaves open, and seeing how it was read."""

import itertools
import re
from collections.abc import Sequence
from contextlib import suppress

from dash import Dash, Input, Output, State, dcc, get_relative_path, html, no_update

from components.pages.data import details
from components.pages.data.reading import Source, UploadQuestion, UploadReading
from components.server.limits import MAX_UPLOAD_BYTES
from components.widgets import sections
from components.widgets.answers import Answer, Plot
from components.widgets.base import Component, Json
from components.widgets.display import CaseUpload, drawer, notice
from components.widgets.forms import Form, Select, options
from simulator import FitOptions, InputError
from simulator.cases.counting.kinds import KIND, MEANINGS
from simulator.cases.data import Cases
from simulator.figures import cases as figures
from simulator.fitting.dates import with_suggestions
from simulator.reporting.notes import reporting_notes
from simulator.reporting.reports import Reports
from simulator.scenario.parameters import Parameters
from simulator.wording.estimates import cases_sentence, cases_table

_PUBLISHERS = {
    "New Zealand's line lists, archived by the NZ Herald": "https://github.com/nzherald/nz-covid19-data",
    "Johns Hopkins University's time series": "https://github.com/CSSEGISandData/COVID-19",
}
FORMS = ("details", "estimate", "forecast", "fit")
_NO_DATES: Json = {"first": None, "last": None, "changes": []}
_LINKED = "These counts were read from a file earlier, or came with a link."
_BUILT_IN = (
    "Until a file is read, this page uses New Zealand's weekly figures from the Ministry of "
    "Health, spread over days."
)


def layout(cases: Cases, source: Json, given: details.Details) -> html.Section:
    places = [html.Li(html.A(name, href=url)) for name, url in _PUBLISHERS.items()]
    settings = [
        CaseUpload(
            id="upload",
            url=get_relative_path("/upload"),
            max_bytes=MAX_UPLOAD_BYTES,
            linked=bool(source["name"]),
        ),
        html.Div(id="open-questions", className="fields"),
        html.P(
            f"A line list, or counts by day, week or month, as CSV or a workbook of up to "
            f"{MAX_UPLOAD_BYTES >> 20} MB. The server reads it in memory and never stores it. "
            "Its counts stay in this tab unless you choose to share them."
        ),
        drawer(
            "Where to find public files",
            html.Ul(places, className="notes"),
            html.P(
                "Our World in Data's and the World Health Organization's COVID-19 tables read as "
                "they are, too."
            ),
        ),
        dcc.Store("cases", data=cases.to_dict()),
        dcc.Store("source", data=source),
    ]
    shown, _ = _shown(cases.to_dict(), source, given.to_dict())
    answer = [
        html.Div(id="upload-problem"),
        html.Div(id="columns"),
        html.Div(shown, id="reading", className="answer"),
    ]
    return sections.question(
        "What was reported?",
        html.Div(
            [Form(settings, id="answers", value={}, className="fields"), details.layout(given)],
            className="fields",
        ),
        html.Div(answer),
    )


def register(app: Dash) -> None:
    @app.callback(
        Output("reading", "children"),
        Output("details", "problems"),
        Input("cases", "data"),
        Input("source", "data"),
        Input("details", "value"),
    )
    def show(cases: Json, source: Json, given: Json) -> tuple[list[Component], Json]:
        return _shown(cases, source, given)

    @app.callback(
        Output("upload-problem", "children"),
        Output("open-questions", "children"),
        Output("cases", "data"),
        Output("source", "data"),
        *(Output(form, "value") for form in FORMS),
        Input("upload", "reading"),
        State("cases", "data"),
        State("source", "data"),
        *(State(form, "value") for form in FORMS),
    )
    def take(given: Json, old: Json, old_source: Json, *forms: Json) -> tuple[object, ...]:
        reading, kept = UploadReading.parse(given), (no_update,) * (2 + len(FORMS))
        name = reading.name
        if reading.error is not None:
            return notice(f"“{name}” could not be read: {reading.error}."), no_update, *kept
        questions = _selects(reading.questions)
        if reading.cases is None:
            asked = " ".join(each.text for each in reading.questions if not each.chosen)
            needed = f"“{name}” needs your answer: {reading.cause}. {asked}"
            return notice(f"{needed} The charts are not yet from it."), questions, *kept
        try:
            cases = Cases.parse(reading.cases)
        except InputError as error:
            return notice(f"“{name}” could not be read: {error}."), questions, *kept
        source = {"name": name[:120], "review": reading.review, "notes": reading.notes}
        before, values = Cases.parse(old), dict(zip(FORMS, forms, strict=True))
        again = (Source.parse(old_source).name, before.location) == (name[:120], cases.location)
        if again and _is_as_suggested(before, values["fit"]):
            values["fit"] |= _NO_DATES
        if Source.parse(old_source).name not in ("", name[:120]):
            values["details"] |= {"disease": "", "mean": None, "sd": None}
        values = _forms_for(cases, values, again=again)
        return None, questions, reading.cases, source, *(values[form] for form in FORMS)


def _shown(counts: Json, source: Json, given: Json) -> tuple[list[Component], Json]:
    """The counts as they were read, and any faults in the details."""
    try:
        cases, faults = details.prepared(counts, given)[0], {}
    except InputError as error:
        cases, faults = Cases.parse(counts), error.fields
    known = Source.parse(source)
    notes = [_LINKED if known.name else _BUILT_IN] if known.notes is None else known.notes
    return sections.answer(overview(cases, known.name, notes)), faults


def _selects(questions: list[UploadQuestion]) -> list[Select]:
    """A menu for each upload question. Questions about rows can repeat, so are numbered."""

    def label(question: UploadQuestion, choice: str) -> str:
        if sample := dict(zip(question.choices, question.samples, strict=False)).get(choice):
            return f"{choice} ({sample})"
        return MEANINGS.get(choice, choice) if question.option == KIND.option else choice

    numbers = itertools.count(1)
    paths = [f"where{next(numbers)}" if q.option == "where" else q.option for q in questions]
    return [
        Select(
            id=f"answer-{path}",
            path=path,
            label=question.text,
            options=options((label(question, choice), choice) for choice in question.choices),
            placeholder=label(question, question.chosen or "Choose one"),
        )
        for path, question in zip(paths, questions, strict=True)
    ]


def overview(cases: Cases, name: str, notes: Sequence[str] = ()) -> Answer:
    series = "deaths" if cases.only_deaths else "cases"
    quirks = Reports.of(cases, series).quirks
    key = "Shaded: quirks of reporting, which the answers below allow for" if quirks else ""
    if quirks and all(each.kind == "coarse" for each in quirks):
        quirks, key = [], "Each month's count is spread evenly over its days"
    return Answer(
        cases_sentence(cases, cases.location or f"“{name}”"),
        [
            Plot(
                "cases",
                f"Reported {series} a day",
                figures.counts(cases, quirks),
                "Daily counts",
                key,
            )
        ],
        [*notes, *reporting_notes(cases, quirks)],
        {"Daily counts": cases_table(cases)},
    )


def _is_as_suggested(cases: Cases, fit: Json) -> bool:
    """Whether the fit's dates are the suggested ones, and not the user's own.

    Suggested dates must follow a new reading of the file.
    """
    try:
        chosen = FitOptions.parse(fit)
        return chosen == with_suggestions(cases, chosen.replace(**_NO_DATES), Parameters())
    except InputError:
        return False


def _forms_for(cases: Cases, forms: Json, *, again: bool) -> Json:
    """The forms' values for newly read cases.

    Another file keeps nothing from the last, and another place only the disease.
    The same file, read `again` in another way, keeps all that still lies within its dates.
    """

    def kept(each: object) -> object:
        if isinstance(each, list):
            return [date for date in each if kept(date)]
        is_date = isinstance(each, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", each)
        covered = again and str(cases.start) <= str(each) <= str(cases.end)
        return each if covered or not is_date else None

    forms = {
        form: {k: kept(v) if k != "place" else v for k, v in value.items()}
        for form, value in forms.items()
    }
    if not again:
        forms["details"] |= {"place": "", "population": None}
        forms["estimate"] = {"method": "smooth", "series": "cases"}
    if cases.only_deaths or cases.deaths is None:
        forms["estimate"]["series"] = "deaths" if cases.only_deaths else "cases"
    if not forms["fit"].get("changes"):
        with suppress(InputError):  # The fit says why, in its own place.
            suggested = with_suggestions(cases, FitOptions.parse(forms["fit"]), Parameters())
            forms["fit"] = suggested.to_dict()
    return forms
