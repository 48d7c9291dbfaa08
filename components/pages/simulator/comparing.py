"""Pinning scenarios to compare, and opening saved ones."""

from dataclasses import replace

from dash import Dash, Input, Output, State, html, no_update

from components.pages.simulator.immunity import read_form
from components.view import Pins, View
from components.widgets.base import Component, Json
from components.widgets.display import Dialog, FilePicker, notice, picked_file
from components.widgets.forms import Entry, Form
from simulator import InputError
from simulator.scenario.files import MAX_PINNED, MAX_SAVED_FILE_BYTES, ScenarioSet


def pin_dialog() -> Dialog:
    advice = (
        f"Pin this scenario, then change anything to see the two together. You can pin "
        f"{MAX_PINNED}. Using a pinned scenario's name replaces it."
    )
    name = Entry(id="pin-name", path="title", label="Name", kind="text")
    parts = [
        html.P(advice),
        Form(name, id="pin-form", value={"title": ""}),
        html.Div(html.Button("Pin it", id="pin", className="primary"), className="buttons"),
    ]
    return Dialog(parts, id="compare", label="Compare", title="Pin to compare")


def file_picker() -> list[Component]:
    picker = FilePicker(
        id="open-file", label="Open a saved file", accept=".json", max_bytes=MAX_SAVED_FILE_BYTES
    )
    return [picker, html.Div(id="open-problem")]


def register(app: Dash) -> None:
    view = State("url", "query"), State("scenario", "value")

    @app.callback(Output("pin-form", "value"), Input("compare", "opened"), *view)
    def suggest_name(_opened: int, query: str, fields: Json) -> Json:
        return {"title": _as_entered(query, fields).name}

    @app.callback(
        Output("pins", "value", allow_duplicate=True),
        Output("scenario", "value", allow_duplicate=True),
        Output("pin-form", "problems"),
        Output("compare", "done"),
        Input("pin", "n_clicks"),
        State("pin-form", "value"),
        *view,
    )
    def pin(clicks: int, named: Json, query: str, fields: Json) -> tuple[object, ...]:
        try:
            current = _as_entered(query, fields)
            scenario = current.scenario.replace(title=named["title"])
        except InputError as error:
            return no_update, no_update, error.fields, no_update
        scenario = scenario.replace(title=scenario.title or current.name)
        pinned = [
            scenario if each.title == scenario.title else each for each in current.pins.pinned
        ]
        if scenario not in pinned:
            pinned.append(scenario)
        if len(pinned) > MAX_PINNED:
            full = f"would be one more than the {MAX_PINNED} that fit: unpin one, or reuse its name"
            return no_update, no_update, {"title": full}, no_update
        return Pins(pinned=tuple(pinned)).to_dict(), scenario.to_dict(), {}, clicks

    @app.callback(
        Output("pins", "value", allow_duplicate=True),
        Output("scenario", "value", allow_duplicate=True),
        Output("open-problem", "children"),
        Input("open-file", "file"),
    )
    def open_file(file: Json) -> tuple[object, ...]:
        try:
            saved = ScenarioSet.from_json(picked_file(file, MAX_SAVED_FILE_BYTES))
            opened = View(saved.scenario, pins=Pins(pinned=saved.pinned))
        except InputError as error:
            return no_update, no_update, notice(f"That file could not be opened: {error}.")
        # A file of one scenario leaves the pins alone, so that several files can be compared.
        return opened.pins.to_dict() if saved.pinned else no_update, saved.scenario.to_dict(), None


def _as_entered(query: str, fields: Json) -> View:
    """The view with the scenario that is in the controls, if that scenario is valid.

    The address lags behind the controls while a slow scenario is being worked out.
    """
    drawn = View.from_query(query)
    try:
        return replace(drawn, scenario=read_form(fields, drawn)[0])
    except InputError:
        return drawn
