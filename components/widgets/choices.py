"""A page's choices, kept in its address as one token."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar, Self
from urllib.parse import urlencode

from dash import Dash, Input, Output, State, html
from dash.exceptions import PreventUpdate
from pydantic import model_validator

from components.server import privacy
from components.server.callbacks import checking_objects
from components.view import parameters
from components.widgets.display import UrlWriter, notice
from simulator import InputError, documents
from simulator.scenario.links import pack, unpack
from simulator.values import FrozenModel, Text, Whole, quantity

LONGEST_TOKEN = 24_000
"""The longest token of choices, in characters.

With a scenario beside the token, an address stays under the 32 KB that proxies must pass.
"""

_MAX_UNPACKED = 8 * documents.MAX_DOCUMENT_BYTES


class Sharing(FrozenModel):
    """A request for the address of one chart, with what the user lets it hold."""

    query: str
    chart: Text = ""
    whole_page: bool = False
    """Whether the address opens the chart's page, whose other answers must be the same too."""
    name: bool = False
    dates: bool = False


@dataclass
class Contents:
    """What an address holds of a user's file, in words."""

    holds: list[str] = field(default_factory=list)
    optional: dict[str, str] = field(default_factory=dict)
    """What it holds only if asked, by the field of `Sharing` that asks."""


class Choices(FrozenModel):
    """The base class of a page's settings, which its address holds under `parameter`."""

    parameter: ClassVar[str]
    version: Whole = quantity(1, 1, 1, "Format version")

    @model_validator(mode="before")
    @classmethod
    def _from_this_version(cls, given: object) -> object:
        return documents.unless_newer(given, 1)

    @classmethod
    def from_query(cls, query: str) -> Self:
        token = parameters(query).get(cls.parameter)
        chosen = cls() if token is None else cls.parse(unpack(token, _MAX_UNPACKED))
        if chosen.holds_a_file:
            privacy.mark()
        return chosen

    @property
    def holds_a_file(self) -> bool:
        return False

    def for_sharing(self, asked: Sharing, contents: Contents) -> Self:
        """The choices with no more of a file than is asked for, which is added to `contents`."""
        return self

    @property
    def token(self) -> str:
        return pack(self.to_json())

    @classmethod
    def opened(cls, query: str) -> tuple[Self, str | None]:
        """The link's choices or, failing that, the usual ones and what went wrong."""
        try:
            return cls.from_query(query), None
        except InputError as error:
            return cls(), f"This link could not be opened: {error}. The usual choices are shown."

    @property
    def fits_in_a_link(self) -> bool:
        written = self.to_json()
        return len(written.encode()) <= _MAX_UNPACKED and len(pack(written)) <= LONGEST_TOKEN

    def added_to(self, query: str) -> str:
        """The query with the choices added.

        The simulator's own parameters stay, so that its scenario is there on the way back.
        """
        kept = {name: each for name, each in parameters(query).items() if name != "show"}
        given = kept | {self.parameter: self.token}
        return "?" + urlencode(
            privacy.with_marker(given, self.parameter, is_private=self.holds_a_file)
        )

    def writer(self, query: str, problem: str | None) -> html.Div:
        """A component that keeps the choices in the address, and says why a link did not open."""
        writer = UrlWriter(
            id=f"url-{self.parameter}", query=self.added_to(query), keep_address=bool(problem)
        )
        return html.Div([problem and notice(problem), writer])

    @classmethod
    def register(cls, app: Dash, choose: Callable[..., Self], *inputs: Input) -> None:
        """Write `choose(*inputs)` to the address whenever an input changes."""
        writer, checked = f"url-{cls.parameter}", checking_objects(choose)

        @app.callback(Output(writer, "query"), *inputs, State(writer, "query"))
        def write(*values: object) -> str:
            try:
                chosen: Choices = checked(*values[:-1])
                return chosen.added_to(str(values[-1]))
            except InputError:
                raise PreventUpdate from None  # The answer beside the control explains.
