"""What a page must provide, and what it is told about a visit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dash import Dash

from components.view import View
from components.widgets.answers import PublishedQuestion
from components.widgets.base import Component
from simulator import InputError, preset


@dataclass(frozen=True)
class Visit:
    """A reader's arrival at a page."""

    query: str
    last_good_query: str = ""
    """The last query that opened in this tab."""

    def linked_view(self) -> tuple[View, str | None]:
        """The view in the address or, failing that, the tab's last good one and what went wrong."""
        try:
            return View.from_query(self.query), None
        except InputError as error:
            problem = f"This link could not be opened: {error}."
        try:
            if self.last_good_query:
                last_good = View.from_query(self.last_good_query)
                return last_good, f"{problem} Your last scenario is shown instead."
        except InputError:
            pass
        return View(preset()), f"{problem} “{preset().title}” is shown instead."


@dataclass(frozen=True)
class Page:
    """One page of the app. Add it to `components/shell/registry.py` to serve it."""

    path: str
    """The address without its slash. The landing page's is empty."""
    label: str
    """The text of its link in the header."""
    layout: Callable[[Visit], Component]
    register: Callable[[Dash], None] | None = None
    """Adds the page's callbacks to the app."""
    questions: Sequence[PublishedQuestion] = ()
    """The answers whose charts can be embedded and downloaded."""

    @property
    def charts(self) -> list[str]:
        return [chart for question in self.questions for chart in question.charts]
