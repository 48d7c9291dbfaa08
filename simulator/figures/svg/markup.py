"""SVG elements as text. All markup is written here, so that a user's words are always escaped."""

import html

from markupsafe import Markup


def element(name: str, *children: str, **attributes: object) -> Markup:
    """An SVG element. A child that is not `Markup` is escaped.

    Underscores in attributes' names become hyphens.
    """
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{html.escape(str(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    if not children:
        return Markup(f"<{name}{written}/>")
    return Markup(f"<{name}{written}>{Markup().join(children)}</{name}>")


def css(**properties: object) -> str:
    """A `style` attribute's value. Colours go there, where every browser reads their variables."""
    return ";".join(
        f"{name.replace('_', '-')}:{value}"
        for name, value in properties.items()
        if value is not None
    )


def percent(share: float) -> str:
    return f"{round(100 * share, 2):g}%"
