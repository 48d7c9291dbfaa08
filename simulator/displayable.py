"""Short reprs, HTML summaries and charts for results, as a notebook expects them.

`simulator.notebook` does the work. It is imported on first use, because it needs every model's
wording and figures, and those import the results.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Displayable:
    """A result that describes itself in one line, and as HTML in a notebook."""

    def __repr__(self) -> str:
        from simulator.notebook.summaries import short_repr

        return short_repr(self)

    def _repr_html_(self) -> str:
        from simulator.notebook.summaries import as_html

        return as_html(self)


class Plottable(Displayable):
    """A result that also has a chart."""

    def plot(self, *args: object, **options: object) -> "Figure":
        """The chart that the web app draws for this result, as a Plotly figure.

        An ensemble takes `series`, `log` and `mean`. A sweep takes `measure`.
        """
        from simulator.notebook.plots import plot

        return plot(self, *args, **options)
