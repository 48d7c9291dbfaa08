import pytest

from simulator.figures import style
from simulator.figures.svg.plot import SvgPlot
from simulator.figures.svg.support import UnsupportedFigureError

LINE = style.line([1, 2], "red", 1)
AXES = {"xaxis": {"range": [0, 1]}, "yaxis": {"range": [0, 2]}}


@pytest.mark.parametrize(
    ("trace", "layout", "named"),
    [
        ({}, {"annotations": [{"text": "Note"}]}, "layout.annotations"),
        ({}, {"shapes": []}, "layout.shapes"),
        ({}, {"yaxis": {}}, "yaxis unless"),
        ({"fill": "tozeroy"}, {}, "fill = 'tozeroy'"),
        ({"type": "heatmap"}, {}, "'heatmap'"),
        ({"yaxis": "y2"}, {}, "scatter.yaxis"),
        ({"line": {"shape": "spline"}}, {}, "'spline'"),
    ],
)
def test_what_cannot_be_drawn_is_refused(trace, layout, named):
    assert "<path" in SvgPlot({"data": [LINE], "layout": style.layout(**AXES)}).svg()
    with pytest.raises(UnsupportedFigureError, match=named):
        SvgPlot({"data": [LINE | trace], "layout": style.layout(**AXES | layout)})
