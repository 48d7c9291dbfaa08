"""What the small Dash components of `assets/scripts/` share.

They wrap the browser's own inputs. Dash's sliders cannot be given a name for screen readers, and
its graphs cannot take their colours from CSS.
"""

from typing import Any, ClassVar

from dash.development.base_component import Component as Component

from components.server.callbacks import Json as Json


class Widget(Component):
    """The base class of the Dash components that `assets/scripts/` implements."""

    # Dash imports the namespace for every property, so a name that is no module costs time.
    _namespace = "components"
    _children_props: ClassVar[list[str]] = []  # type: ignore[misc]
    _base_nodes: ClassVar[list[str]] = ["children"]  # type: ignore[misc]
    props: ClassVar[tuple[str, ...]]

    def __init__(self, children: object = None, **props: object) -> None:
        self._type = type(self).__name__
        self._prop_names = self.available_properties = ["id", "children", *self.props]
        self._valid_wildcard_attributes = self.available_wildcard_properties = []
        super().__init__(children=children, **props)  # type: ignore[no-untyped-call]


def aria(**attributes: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}
