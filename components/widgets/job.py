"""A job on a page: its progress bar, and the callback that runs it until it is finished."""

import json
from collections.abc import Callable

from dash import Dash, Input, Output, ctx, get_relative_path, html, no_update
from dash.exceptions import PreventUpdate

from components.server.cache import cached
from components.server.jobs import TimeSlicedRunner, UnfinishedError
from components.server.limits import BusyError
from components.widgets import sections
from components.widgets.answers import Answer
from components.widgets.base import Json
from components.widgets.display import Progress, notice
from simulator import InputError


def layout(name: str) -> html.Div:
    """A job's progress bar and the place for its result."""
    return html.Div(
        [
            Progress(id=f"{name}-progress"),
            html.Div(id=f"{name}-problem"),
            html.Div(id=f"{name}-result", className="answer"),
        ],
        className="job",
    )


def register(app: Dash, name: str, work: Callable[..., Answer], *others: Input) -> None:
    """Run `work(runner, form_value, *others)` whenever the form `name` or another input changes."""

    @app.callback(
        Output(f"{name}-result", "children"),
        Output(f"{name}-problem", "children"),
        Output(name, "problems"),
        Output(f"{name}-progress", "progress"),
        Input(f"{name}-progress", "asked"),
        Input(name, "value"),
        *others,
    )
    def advance(asked: float | None, *values: Json) -> tuple[object, ...]:
        if asked is None:
            raise PreventUpdate  # Nobody has scrolled this far.
        afresh = {"afresh": ctx.triggered_id != f"{name}-progress"}
        try:
            job = [name, get_relative_path("/"), *values]
            answer = cached(
                json.dumps(job, sort_keys=True), lambda: work(TimeSlicedRunner(job), *values)
            )
            return sections.answer(answer), None, {}, None
        except UnfinishedError as unfinished:
            return no_update, None, {}, unfinished.args[0] | afresh
        except BusyError as busy:
            return (
                no_update,
                None,
                {},
                {"doing": f"Waiting: {busy.reason}", "wait": busy.retry_after, **afresh},
            )
        except InputError as error:
            # After a slip in the job's own form the last answer stays. After any other error it
            # is cleared, since it was about other inputs.
            last = no_update if error.fields and ctx.triggered_id == name else None
            return last, notice(f"This could not be worked out: {error}."), error.fields, None
