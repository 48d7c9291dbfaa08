"""Charts, tables, dialogs and the other components that stand outside any form."""

import base64
from collections.abc import Iterable, Sequence
from typing import Any

from dash import get_relative_path, html

from components.widgets.base import Component, Json, Widget, aria
from simulator import MODEL_VERSION
from simulator.errors import InputError, TooLargeError


class LazyBody(Widget):
    """A drawer's body, left out until it first opens, since every component slows every update.

    What is inside starts as it was first laid out, so no callback should change it before then.
    """

    props = ()


class Chart(Widget):
    """A Plotly figure whose colours may be CSS variables. A point's `customdata` is a link."""

    props = ("figure", "label")


class UrlReader(Widget):
    """Reads the address bar into `visited`, on loading the page and on going back or forward."""

    props = ("visited",)


class UrlWriter(Widget):
    """Writes its `query` to the address bar, as a step that Back can undo.

    With `keep_address`, a link that failed stays there until something is changed.
    """

    props = ("query", "keep_address")


class PinBar(Widget):
    """Holds the pinned scenarios as `value`, and loads one into the enclosing form on request."""

    props = ("value",)


class Dialog(Widget):
    """A button that opens a modal dialog. It sets `opened`; any change of `done` closes it."""

    props = ("label", "title", "wide", "opened", "done")


class Publish(Widget):
    """Share, Embed and Download for the page's address and one of `charts`.

    A choice of several charts means the simulator's, which has more to offer.
    """

    props = ("charts", "root", "model_version", "only")


class FilePicker(Widget):
    """A button for choosing a file. It sets `file`, which `picked_file` reads."""

    props = ("label", "accept", "max_bytes", "file")


class CaseUpload(Widget):
    """Posts a file to `url` with the enclosing form's value, and sets `reading` to the answer.

    It shows the file's columns in the element `columns`. Unless the page is `linked` to counts of
    its own, it starts with the tab's last reading.
    """

    props = ("url", "max_bytes", "linked", "reading")


class Progress(Widget):
    """A job's progress bar.

    It sets `asked` on first coming into view, and after each `progress` until cancelled.
    """

    props = ("progress", "asked")


class Retry(Widget):
    """A timer that sets `asked` after the `seconds` of each `wait`."""

    props = ("wait", "asked")


class Connection(Widget):
    """Shows a notice when a callback gets no answer, and resends the callback until one comes."""

    props = ()


class DataTable(Widget):
    """A table that is a single component, since each of Dash's own slows every update.

    A cell is text, or `{"text": ..., "href": ...}`.
    """

    props = ("name", "columns", "rows", "captioned")


def drawer(title: str, *children: Component, hint: str = "", **props: Any) -> html.Details:
    summary = html.Summary(html.Span([title, html.Span(hint, className="hint")]) if hint else title)
    body = LazyBody(list(children))
    return html.Details([summary, body], className="drawer", **props)


def publish(charts: list[Json], *only: str) -> Publish:
    """`only` picks buttons from "share", "embed", "download" and "card", which also shares."""
    return Publish(
        charts=charts,
        root=get_relative_path("/"),
        model_version=MODEL_VERSION,
        only=only or ("share", "embed", "download"),
    )


def notice(message: str) -> html.P:
    return html.P(message, className="notice", role="alert")


def waiting(message: str) -> html.Div:
    """For work that is under way or queued. It is no fault, and the page will ask again."""
    parts = [html.Span(message, role="status"), html.Progress(**aria(label="Working"))]
    return html.Div(parts, className="progress unfinished")


def table(
    name: str, columns: Sequence[str], rows: Iterable[Sequence[object]], *, captioned: bool = False
) -> DataTable:
    """A table whose first column names each row. If it is too wide it scrolls by itself."""
    return DataTable(name=name, columns=columns, rows=list(rows), captioned=captioned)


def picked_file(file: Json, max_bytes: int) -> bytes:
    try:
        size, content = int(file["size"]), base64.b64decode(file["content"])
    except (KeyError, TypeError, ValueError):
        raise InputError("the browser could not read it") from None
    if max(size, len(content)) > max_bytes:
        raise TooLargeError("file", max_bytes)
    return content
