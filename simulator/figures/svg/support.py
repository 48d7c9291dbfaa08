"""The parts of Plotly's format that the SVG writer understands.

Anything else is refused, since an embed that silently lacked it would differ from the page.
"""

from collections.abc import Collection, Mapping

from simulator.figures.style import Figure

_LAYOUT = {
    "template",
    "xaxis",
    "yaxis",
    "width",
    "height",
    "margin",
    "hovermode",
    "barmode",
    "bargap",
}
_AXIS = {
    *("range", "type", "visible", "showgrid", "title"),
    *("tickvals", "ticktext", "tickformat", "tickangle", "dtick"),
    *("showspikes", "spikemode", "spikethickness", "spikedash", "spikecolor"),
}
_ANY_TRACE = {
    *("type", "name", "x", "x0", "y", "marker", "opacity"),
    *("text", "hovertext", "hoverinfo", "customdata", "cliponaxis"),
}
_TRACE = {
    "scatter": _ANY_TRACE | {"mode", "line", "fill", "fillcolor", "textposition", "textfont"},
    "bar": _ANY_TRACE | {"orientation", "base", "width", "error_x"},
}
_VALUES: dict[str, Collection[str]] = {
    "fill": ("toself",),
    "barmode": ("stack", "overlay"),
    "shape": ("linear", "hv"),
    "dash": ("solid", "dot", "dash", "dashdot", "longdash"),
    "symbol": ("circle", "circle-open", "diamond"),
}


class UnsupportedFigureError(ValueError):
    """The figure uses a part of Plotly's format that the SVG writer cannot draw."""

    def __init__(self, what: str) -> None:
        super().__init__(f"the SVG writer cannot draw {what}")


def check_supported(figure: Figure) -> None:
    """Raise `UnsupportedFigureError`, naming the first part that could not be drawn."""
    _check("layout", figure["layout"], _LAYOUT)
    for name in ("xaxis", "yaxis"):
        axis = figure["layout"].get(name, {})
        _check(name, axis, _AXIS)
        if "range" not in axis or axis.get("type", "linear") not in ("linear", "log"):
            raise UnsupportedFigureError(f"{name} unless it is linear or log, with a range")
    for trace in figure["data"]:
        kind = trace.get("type", "scatter")
        if kind not in _TRACE:
            raise UnsupportedFigureError(f"a trace of type {kind!r}")
        _check(kind, trace, _TRACE[kind])
        _check("line", trace.get("line", {}), {"color", "width", "dash", "shape"})
        _check("marker", trace.get("marker", {}), {"color", "size", "line", "opacity", "symbol"})


def _check(where: str, part: Mapping[str, object], known: Collection[str]) -> None:
    for key, value in part.items():
        if key not in known:
            raise UnsupportedFigureError(f"{where}.{key}")
        if key in _VALUES and value not in _VALUES[key]:
            raise UnsupportedFigureError(f"{where}.{key} = {value!r}")
