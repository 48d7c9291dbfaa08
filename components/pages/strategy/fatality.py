"""The published finding on unequal risk of death, and its method on a user's own tables."""

from urllib.parse import quote

from dash import Dash, Input, Output, State, dcc, html, no_update

from components.server import privacy
from components.widgets import sections
from components.widgets.answers import Answer, Link, Plot
from components.widgets.base import Component, Json
from components.widgets.display import FilePicker, notice, picked_file
from components.widgets.forms import Form, Select, options, slider_for
from simulator import InputError
from simulator.fatality.risk import FatalityOptions, compare_groups
from simulator.fatality.tables import MAX_FATALITY_BYTES, FatalityTables, parse_tables
from simulator.figures.fatality import relative_risks
from simulator.wording.fatality import (
    PUBLISHED_CAUSES,
    PUBLISHED_FINDING,
    PUBLISHED_NOTES,
    fatality_sentence,
    fatality_table,
)
from simulator.wording.formats import Table

_LARGEST = ("The largest group", "")
_EXAMPLE = Table(
    ["Group", "Age", "Population", "Life expectancy", "Unmet need", "Comorbidity"],
    [
        ["Group A", "0-59", "8000", "82", "10%", "10%"],
        ["Group A", "60+", "2000", "82", "10%", "40%"],
        ["Group B", "0-59", "1700", "76", "30%", "20%"],
        ["Group B", "60+", "300", "76", "30%", "60%"],
    ],
)


def layout(chosen: FatalityOptions, file: Json | None) -> Component:
    answer, names, problem = _published(), [], None
    try:
        if file:
            answer = sections.answer(compared(file, chosen.to_dict()))
            names = [group.name for group in _tables(file).groups]
    except InputError as error:
        file, problem = None, notice(f"The link's tables cannot be used: {error}.")
    settings = [
        html.P(
            "You can compare groups of your own, by our reading of the published method. Load one "
            f"table, or a workbook of several, of up to {MAX_FATALITY_BYTES >> 10} KB. "
            "It stays in this tab unless you share its chart."
        ),
        FilePicker(
            id="fatality-file",
            label="Load your tables",
            accept=".csv,.tsv,.txt,.xlsx",
            max_bytes=MAX_FATALITY_BYTES,
        ),
        html.Div(problem, id="fatality-problem"),
        html.Div(
            [
                Select(
                    id="fatality-reference",
                    path="reference",
                    label="Compare with",
                    options=options([_LARGEST, *zip(names, names, strict=True)]),
                ),
                slider_for(FatalityOptions, "unmet_need_ratio", id="fatality-unmet-need"),
                slider_for(FatalityOptions, "comorbidity_ratio", id="fatality-comorbidity"),
            ],
            className="fields once-loaded",
        ),
        dcc.Store(id="fatality-loaded", data=file),
    ]
    return sections.question(
        "Who is most at risk?",
        Form(settings, id="fatality", value=chosen.to_dict(), className="fields"),
        html.Div(answer, id="fatality-result", className="answer"),
    )


def register(app: Dash) -> None:
    @app.callback(
        Output("fatality-loaded", "data"),
        Output("fatality-reference", "options"),
        Output("fatality", "value"),
        Output("fatality-problem", "children"),
        Input("fatality-file", "file"),
        State("fatality", "value"),
    )
    def load(file: Json, settings: Json) -> tuple[object, ...]:
        """Load a file of tables. Only a file that gives a result replaces the one before."""
        try:
            tables, chosen = _tables(file), FatalityOptions.parse(settings)
            names = [group.name for group in tables.groups]
            if chosen.reference not in names:
                chosen = chosen.replace(reference="")
            compare_groups(tables, chosen)
        except InputError as error:
            return no_update, no_update, no_update, notice(f"That file cannot be used: {error}.")
        return file, options([_LARGEST, *zip(names, names, strict=True)]), chosen.to_dict(), None

    @app.callback(
        Output("fatality-result", "children"),
        Input("fatality-loaded", "data"),
        Input("fatality", "value"),
    )
    def answer(file: Json | None, settings: Json) -> object:
        if file is None:
            return no_update
        try:
            return sections.answer(compared(file, settings))
        except InputError as error:
            return [notice(f"The groups cannot be compared: {error}.")]


def _tables(file: Json) -> FatalityTables:
    privacy.mark()
    content = picked_file(file, MAX_FATALITY_BYTES)
    return parse_tables([(str(file.get("name", "your file")), content)])


def _published() -> list[Component]:
    lines = (",".join(map(str, row)) + "\n" for row in [_EXAMPLE.columns, *_EXAMPLE.rows])
    example = "data:text/csv;charset=utf-8," + quote("".join(lines))
    return [
        sections.finding(PUBLISHED_FINDING),
        # While this paragraph is shown, the settings would change nothing.
        html.P(PUBLISHED_CAUSES, className="published"),
        sections.notes(PUBLISHED_NOTES),
        sections.buttons([Link("example", "Download an example to load", example, "example.csv")]),
        sections.numbers("A made-up example", _EXAMPLE),
    ]


def compared(file: Json, settings: Json) -> Answer:
    result = compare_groups(_tables(file), FatalityOptions.parse(settings))
    name, key = "Relative risk of death", "Whiskers span lower and higher risk ratios"
    return Answer(
        fatality_sentence(result),
        [Plot("fatality", f"{name}, from your tables", relative_risks(result), name, key)],
        result.notes,
        {name: fatality_table(result)},
    )
