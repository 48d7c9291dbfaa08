"""The colours and sizes that figures name as CSS variables, in the light theme and the dark.

A page gets them as a style sheet. An image or a notebook gets a figure with the values filled in.
"""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

COLOURS = {
    "paper": ("#ffffff", "#14181d"),
    "panel": ("#f5f6f8", "#1c2229"),
    "ink": ("#1a2027", "#e9edf1"),
    "muted": ("#56616d", "#a3aeba"),
    "rule": ("#e2e6ea", "#2c343d"),
    "edge": ("#8591a0", "#6c7886"),
    "accent": ("#0b62a4", "#6db8f2"),
    "alarm": ("#a8321b", "#ff9d85"),
    "alarm-paper": ("#fdf1ed", "#38211c"),
    # After Okabe and Ito's colour-blind-safe set, dark or light enough to be read as text.
    "infections": ("#b84a00", "#f5a15d"),
    "reported": ("#0b62a4", "#6db8f2"),
    "hospital": ("#00775a", "#4fcfa6"),
    "intensive_care": ("#6b3fa0", "#c3a3f0"),
    "deaths": ("#9b3f7c", "#e59bcb"),
    "level-1": ("#eef0f4", "#232a33"),
    "level-2": ("#ccd3de", "#3a4555"),
    "level-3": ("#9aa7bb", "#586880"),
    "level-4": ("#4d5c75", "#a9b8cf"),
}
"""Each colour's light and dark value."""

_SCENARIO_COLOURS = ("reported", "infections", "hospital", "deaths", "ink")
COLOURS |= {f"scenario-{n}": COLOURS[name] for n, name in enumerate(_SCENARIO_COLOURS, 1)}

SIZES = {
    "typeface": "-apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Noto Sans', Arial, "
    "sans-serif",
    "chart-type": "12px",
    "gutter-left": "46px",
    "gutter-right": "16px",
    "gutter-bottom": "24px",
}

_USER_TEXT = {"text", "hovertext", "ticktext", "name"}
"""Parts of a figure that may hold a user's words, in which "var(" is only text."""


def style_sheet() -> str:
    """The variables as CSS. A page's own sheets come later, and may override the sizes."""
    colours = {name: f"light-dark({light}, {dark})" for name, (light, dark) in COLOURS.items()}
    return f":root{{{';'.join(f'--{k}:{v}' for k, v in (colours | SIZES).items())}}}"


@cache
def theme_values(scheme: str = "light") -> Mapping[str, str]:
    """The value of each variable, by its CSS name, for "dark" or else for the light theme."""
    colours = {name: dark if scheme == "dark" else light for name, (light, dark) in COLOURS.items()}
    return {f"--{name}": value for name, value in (colours | SIZES).items()}


def fill_text(text: str, scheme: str) -> str:
    """The text with each `var(--name)` replaced by the variable's value."""
    return re.sub(r"var\((--[\w-]+)\)", lambda name: theme_values(scheme)[name[1]], text)


def fill_figure(part: Any, scheme: str = "light") -> Any:
    """A copy of a figure, or of any part of one, with values in place of its variables."""
    if isinstance(part, dict):
        return {
            key: each if key in _USER_TEXT else fill_figure(each, scheme)
            for key, each in part.items()
        }
    if isinstance(part, list | tuple):
        return [fill_figure(each, scheme) for each in part]
    if isinstance(part, str) and "var(" in part:
        value = fill_text(part, scheme)
        return float(value.removesuffix("px")) if value.endswith("px") else value
    return part
