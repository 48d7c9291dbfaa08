"""Under the charts: which to show and how, and the ways to take them elsewhere."""

from dash import Dash, Input, Output, State, html

from components.pages.simulator import comparing
from components.report import report_of
from components.view import View
from components.widgets.base import Component, Json
from components.widgets.display import Dialog, notice, publish, table
from components.widgets.forms import Buttons, Choice, Form, Select, Switch, options
from simulator import InputError
from simulator.figures.display import Display
from simulator.figures.fan import TITLES

CHARTS = options(
    ("ICU" if name == "intensive_care" else name.capitalize(), name) for name in TITLES
)
_SWITCHES = {"log": "Log axis", "mean": "Mean", "deaths": "Deaths"}


def layout(display: Display) -> Form:
    switches = [Switch(id=path, path=path, label=label) for path, label in _SWITCHES.items()]
    present, stop_presenting = (
        Buttons(id=name, options=[{"label": label, "path": "present", "value": name == "present"}])
        for name, label in {"present": "Present", "stop-presenting": "Exit"}.items()
    )
    large = Select(id="large-chart", path="chart", label="Large chart", options=CHARTS)
    menu = [publish(CHARTS, "embed", "download"), _table_dialog(), present, *switches, large]
    more = html.Details(
        [html.Summary("More", className="button"), html.Div(menu)], id="more", className="menu"
    )
    return Form(
        [
            Choice(path="chart", label="Chart", options=CHARTS, className="chart-tabs"),
            html.Div(
                [publish(CHARTS, "share"), comparing.pin_dialog(), more, stop_presenting],
                className="actions",
            ),
        ],
        id="display",
        value=display.to_dict(),
        className="toolbar",
    )


def _table_dialog() -> Dialog:
    choice = Choice(path="chart", label="Chart", options=CHARTS)
    form = Form(choice, id="table-form", value={"chart": "reported"}, className="fields")
    body = [form, html.Div(id="table-result")]
    return Dialog(body, id="table", label="Table", title="The charts as tables")


def register(app: Dash) -> None:
    @app.callback(
        Output("table-result", "children"),
        Input("table", "opened"),
        Input("table-form", "value"),
        State("url", "query"),
    )
    def data_table(_opened: int, choices: Json, query: str) -> Component:
        try:
            chart = report_of(View.from_query(query)).chart(Display.parse(choices).chart)
        except InputError as error:
            return notice(f"The table cannot be made: {error}.")
        return table(chart.title, *chart.table(), captioned=True)
