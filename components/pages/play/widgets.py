"""The Python side of `assets/scripts/play.js`."""

from components.widgets.base import Widget


class Turn(Widget):
    """The week's figures, chart and four choices, from the enclosing form's `server_state`.

    A choice adds to the form's `levels`, and Finish sets its `ended_early`.
    """

    props = ()


class LinkBox(Widget):
    """A box to copy the whole address of `href` from."""

    props = ("label", "href")


class PageHeading(Widget):
    """A heading that takes the focus as it appears, since the button that led to it has gone."""

    props = ()
