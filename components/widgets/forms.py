"""A form whose value is one JSON object, and the controls that each edit a part of it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from components.widgets.base import Json, Widget
from simulator import InputError
from simulator.values import FrozenModel


class Form(Widget):
    """Holds a JSON object as `value`. Each control inside edits the part at its dotted `path`.

    `problems` maps a path to a message, which appears beside that path's control. `server_state`
    is what the controls need from the server: its `modes` become CSS classes, and its `hints` and
    `derived` values reach controls by path.

    A `live` form sends its value during a drag too, unless it has a frame for it. It sends one
    request at a time. If it starts with `drafting` false, it sets that with each edit to ask for
    a quick answer, and then clears it to ask for the whole. `adjust` names a function in the
    scripts that makes the changes which follow from an edit.
    """

    props = ("value", "problems", "server_state", "live", "drafting", "adjust", "className")


class Slider(Widget):
    """A slider, which shows its value times `scale`."""

    props = ("path", "label", "hint", "min", "max", "step", "scale", "unit", "digits")


class Entry(Widget):
    """A box for a `kind` of "number", "numbers", "text" or "date". It keeps whatever was typed."""

    props = ("path", "label", "hint", "kind", "placeholder", "scale")


class Select(Widget):
    """A drop-down menu. With `merge`, an option's value holds only some fields at the path."""

    props = ("path", "label", "hint", "options", "placeholder", "merge")


class Choice(Widget):
    """A row of radio buttons, which may `merge` as a `Select` does."""

    props = ("path", "label", "hint", "options", "className", "merge")


class Buttons(Widget):
    """A row of buttons, each of which sets its own path to its own value."""

    props = ("options",)


class Dates(Widget):
    """A list of dates to add to and remove from."""

    props = ("path", "label", "limit")


class When(Widget):
    """Shows its children only while there is a value at its path, or the form has a mode.

    With `absent`, it shows its children only while there is no such value or mode.
    """

    props = ("path", "mode", "absent")


class Switch(Widget):
    """An on-off switch.

    With `on`, it sets that value or null, and stands aside while the path holds another value.
    With `editable` it stays, and is on for any value.
    """

    props = ("path", "label", "on", "editable")


class StateText(Widget):
    """A paragraph with the text at `name` in the enclosing form's `server_state`."""

    props = ("name", "className")


class StateTable(Widget):
    """A table with the data at `name` in the enclosing form's `server_state`."""

    props = ("name",)


class GroupList(Widget):
    """The form's groups as a list to edit, each with its name, its share and its `settings`."""

    props = ("settings", "limit")


class GroupOrder(Widget):
    """Which of the scenario's groups a roll-out reaches first."""

    props = ()


class ResultPanel(Widget):
    """The simulator's words, timeline and charts, from the enclosing form's `server_state`."""

    props = ()


class ResultDetails(Widget):
    """The key, tables and printed assumptions that go under the `ResultPanel`."""

    props = ()


class Gauge(Widget):
    """R on a scale marked at 1, from the enclosing form's `server_state`."""

    props = ()


class Waterfall(Widget):
    """The steps from R0 down to R, from the enclosing form's `server_state`."""

    props = ()


class Doors(Widget):
    """A button for each of `doors` and a menu of `others`. Each replaces the whole scenario."""

    props = ("doors", "others")


class LevelR(Widget):
    """A slider for R at one of the enclosing scenario's levels."""

    props = ("level",)


class Stages(Widget):
    """The enclosing scenario's stages as a list to edit."""

    props = ("limit",)


def options(labelled: Iterable[tuple[str, object]]) -> list[Json]:
    return [{"label": label, "value": value} for label, value in labelled]


def entry_for(model: type[FrozenModel], path: str, placeholder: str = "") -> Entry:
    """A box labelled from the field's own description."""
    field = model.describe(path)
    unit = f" ({field['unit']})" if field.get("unit") not in (None, "", "people") else ""
    if unit[2:-1] in field["title"].lower():
        unit = ""
    return Entry(
        path=path,
        label=field["title"] + unit,
        hint=field.get("source"),
        kind="date" if field.get("format") == "date" else "number",
        placeholder=placeholder,
    )


def slider_for(model: type[FrozenModel], path: str, **overrides: object) -> Slider:
    """A slider labelled from the field's own description. Shares appear as percentages."""
    field = model.describe(path)
    scale, step, unit = (100, 1, "%") if field["unit"] == "share" else (1, 0.1, " " + field["unit"])
    limits = {"min": field["minimum"] * scale, "max": field["maximum"] * scale, "step": step}
    described = {"label": field["title"], "hint": field["source"], "scale": scale, "unit": unit}
    return Slider(path=path, **(limits | described | overrides))


@contextmanager
def naming_controls(form: type[FrozenModel]) -> Iterator[None]:
    """Reword an `InputError` to name each field by its control's label, and not by its path."""
    try:
        yield
    except InputError as error:
        faults = {path: why.replace(" or null", " or empty") for path, why in error.fields.items()}
        if not faults or not all(path.split(".")[0] in form.model_fields for path in faults):
            raise
        named = (
            f"“{form.describe(path.split('.')[0])['title']}” {why}" for path, why in faults.items()
        )
        raise InputError("; ".join(named), faults) from None
