"""Dash with two changes: a page of our own around its scripts, and checked callback arguments."""

import re
from collections.abc import Callable
from functools import cache
from importlib import resources
from typing import Any

from dash import Dash

from components.server.callbacks import checking_objects

_POLYFILL_TAG = r"<script[^>]*/polyfill@[^>]*></script>"
_GENERATOR_MODULE = (
    r":\[(function\(\w,\w,\w\)\{(?:(?!:\[function\().)*regeneratorRuntime=.*?\}\}),\{\}\]"
)


class TakeControlDash(Dash):
    """A Dash app that writes its own HTML document and checks its callbacks' arguments."""

    document: Callable[..., str]
    """Writes the whole page around the parts that start Dash."""

    def interpolate_index(self, *args: Any, **parts: Any) -> Any:
        """Leave out Dash's polyfill, which swaps fast built-in functions for slow ones."""
        if generator_runtime():
            parts["scripts"] = re.sub(_POLYFILL_TAG, "", parts["scripts"])
        return self.document(**parts)

    def callback(self, *args: Any, **options: Any) -> Callable[..., Any]:
        register = super().callback(*args, **options)
        return lambda function: register(checking_objects(function))


@cache
def generator_runtime() -> str:
    """The one module of Dash's polyfill that its components need: `regeneratorRuntime`.

    It is empty if this version of Dash has no such module. The page then keeps the whole polyfill.
    """
    for file in (resources.files("dash") / "deps").iterdir():
        if file.name.startswith("polyfill@") and file.name.endswith(".js"):
            module = re.search(_GENERATOR_MODULE, file.read_text(encoding="utf-8"))
            if module:
                return f"({module[1]})();\n"
    return ""
