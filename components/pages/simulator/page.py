"""The landing page. Data flows one way: controls or link, scenario, cache, figures, address."""

from dash import Dash, Input, Output, State, ctx, html, no_update

from components.pages.simulator import (
    assumptions,
    calculator,
    comparing,
    controls,
    costs,
    immunity,
    responding,
    results,
    server_state,
    toolbar,
)
from components.pages.simulator.calculator_state import CalculatorState
from components.server import repeats
from components.server.limits import BusyError
from components.server.waiting import StillWorkingError, timeout
from components.view import Pins, View
from components.widgets import policy
from components.widgets.base import Component, Json, aria
from components.widgets.display import PinBar, Retry, UrlWriter, drawer, notice, waiting
from components.widgets.forms import Form, ResultDetails, ResultPanel, StateText
from components.widgets.page import Page, Visit
from simulator import InputError, Scenario, preset
from simulator.figures.display import Display
from simulator.wording.questions import question_of

TIMEOUT_SECONDS = 5
"""The wait before the page is told to ask again. Its user can try something else meanwhile."""
_DRAFTING_FORMS = ("scenario", "behaviour")


def layout(visit: Visit) -> Form:
    """The page with its result already drawn."""
    view, problem = visit.linked_view()
    known, wait = server_state.of_controls(view), None
    message: Component | None = notice(problem) if problem else None
    try:
        with timeout(TIMEOUT_SECONDS):
            known["result"] = results.of_result(view)
    except BusyError as busy:
        message, wait = _waiting(busy), _wait(busy)
    if message is None:
        repeats.mark()
    shown = [
        html.Div(message, id="notice", className="notices"),
        ResultPanel(),
        PinBar(id="pins", value=view.pins.to_dict()),
        toolbar.layout(view.display),
        ResultDetails(),
    ]
    more = [
        controls.stages_drawer(),
        controls.levels_drawer(),
        drawer("Rules in place of dates", *policy.rules(optional=True), id="rules-drawer"),
        responding.layout(),
        immunity.layout(),
        costs.layout(),
        assumptions.layout(view.scenario),
        html.Div([controls.buttons(), *comparing.file_picker()], className="fields"),
    ]
    sidebar = [
        controls.everyday(again=view.display.again),
        StateText(name="levels_key", className="hint levels-key"),
        calculator.layout(view.scenario, view.habits),
        drawer("More settings", html.Div(more, className="more"), id="more-settings"),
    ]
    return Form(
        [
            controls.doors(),
            html.Div(shown, id="results", className="results"),
            html.Section(sidebar, className="sidebar", **aria(label="Settings")),
            Retry(id="retry", wait=wait),
            UrlWriter(id="url", query=view.to_query(), keep_address=message is not None),
        ],
        id="scenario",
        value=view.scenario.to_dict(),
        server_state=known,
        live=True,
        drafting=False,
        adjust="adjustScenario",
        className="simulator",
    )


def register(app: Dash) -> None:
    for panel in (controls, comparing, toolbar):
        panel.register(app)

    # One callback for both forms, since each can change the other.
    @app.callback(
        output={
            "notice": Output("notice", "children"),
            "wait": Output("retry", "wait"),
            "problems": Output("scenario", "problems"),
            "scenario": Output("scenario", "value"),
            "server_state": Output("scenario", "server_state"),
            "query": Output("url", "query"),
            "pins": Output("pins", "value", allow_duplicate=True),
            "display": Output("display", "value"),
            "behaviour": Output("behaviour", "value"),
            "calculated": Output("behaviour", "server_state"),
            "calculator": Output("calculator-state", "data"),
            "drafting": [Output(form, "drafting") for form in _DRAFTING_FORMS],
        },
        inputs={
            "fields": Input("scenario", "value"),
            "switches": Input("display", "value"),
            "returns": Input("returns", "value"),
            "pins": Input("pins", "value"),
            "habits": Input("behaviour", "value"),
            "drafting": [Input(form, "drafting") for form in _DRAFTING_FORMS],
            "_again": Input("retry", "asked"),
        },
        state={
            "stored": State("calculator-state", "data"),
            "query": State("url", "query"),
        },
    )
    def redraw(
        fields: Json,
        switches: Json,
        returns: Json,
        pins: Json,
        habits: Json,
        drafting: list[bool],
        _again: float | None,
        stored: Json,
        query: str,
    ) -> Json:
        unchanged: Json = dict.fromkeys(ctx.outputs_grouping, no_update)
        unchanged["drafting"] = [no_update] * len(drafting)
        try:
            earlier = View.from_query(query)
            given, rewritten = immunity.read_form(fields, earlier)
            if question_of(given) is question_of(earlier.scenario):
                state, scenario = CalculatorState.parse(stored).after(habits, given)
            else:
                state, scenario = CalculatorState.opening(given), given
            display = Display.parse(switches | {"again": returns["again"]})
            view = View(scenario, display, Pins.parse(pins), habits=state.to_save(scenario))
            view = view.following(earlier)
            with timeout(TIMEOUT_SECONDS):
                result = results.of_draft(view) if any(drafting) else results.of_result(view)
        except BusyError as busy:
            return unchanged | {"notice": _waiting(busy), "wait": _wait(busy)}
        except InputError as error:
            return unchanged | {"notice": notice(_explained(error)), "problems": error.fields}
        is_whole = not result["is_draft"]
        if is_whole:
            repeats.mark()
        return unchanged | {
            "notice": None,
            "wait": None,
            "problems": {},
            "scenario": scenario.to_dict() if rewritten or scenario != given else no_update,
            "server_state": server_state.of_controls(view) | {"result": result},
            "query": view.to_query(),
            "pins": no_update if view.pins == Pins.parse(pins) else view.pins.to_dict(),
            "display": no_update if view.display == display else view.display.to_dict(),
            "behaviour": no_update if state.form == habits else state.form,
            "calculator": state.to_dict(),
            "calculated": calculator.server_state(state, scenario),
            "drafting": [False if each and is_whole else no_update for each in drafting],
        }

    @app.callback(
        Output("scenario", "value", allow_duplicate=True),
        Output("display", "value", allow_duplicate=True),
        Output("returns", "value"),
        Output("behaviour", "value", allow_duplicate=True),
        Output("calculator-state", "data", allow_duplicate=True),
        Input("reset", "n_clicks"),
    )
    def reset(_clicks: int) -> tuple[Json, ...]:
        state = CalculatorState.opening(preset())
        return preset().to_dict(), Display().to_dict(), {"again": True}, state.form, state.to_dict()


def _waiting(busy: BusyError) -> html.Div:
    if isinstance(busy, StillWorkingError):
        return waiting("Still working it out…")
    return waiting(f"Waiting for a turn, as {busy.reason}…")


def _wait(busy: BusyError) -> Json:
    return {"seconds": 0 if isinstance(busy, StillWorkingError) else busy.retry_after}


def _explained(error: InputError) -> str:
    """The fault in the page's own labels, for when its control is out of sight."""
    try:
        faults = [
            f"“{Scenario.describe(path)['title']}” {why}" for path, why in error.fields.items()
        ]
    except KeyError:
        faults = []
    return f"The charts show your last good settings: {'; '.join(faults) or error}."


SIMULATOR_PAGE = Page("", "Simulator", layout, register)
