"""Each group's relative risk of death as a bar, with its range as a whisker."""

from simulator.fatality.risk import RelativeFatality
from simulator.figures import style
from simulator.figures.style import INK, MUTED, Figure, Label
from simulator.wording.fatality import fatality_table

_ROW_HEIGHT = 58
_LONGEST_LABEL = 32


def relative_risks(result: RelativeFatality) -> Figure:
    """A bar chart of relative risks. Names go above their bars, where they fit on a phone."""
    risks = result.risks
    rows, written = list(range(len(risks))), fatality_table(result).rows
    is_reference = [risk.group == result.options.reference for risk in risks]
    bars = {
        "name": "Relative risk",
        "type": "bar",
        "orientation": "h",
        "x": [risk.relative_risk for risk in risks],
        "y": rows,
        "width": 0.36,
        "marker": {
            "color": ["var(--level-3)" if each else "var(--deaths)" for each in is_reference],
            "opacity": 0.7,  # So that the whiskers show against the bars in both themes.
        },
        "error_x": {
            "array": [risk.high - risk.relative_risk for risk in risks],
            "arrayminus": [risk.relative_risk - risk.low for risk in risks],
            "color": INK,
            "thickness": 1.5,
        },
        "hovertext": [style.as_text(f"{risk} ({span})") for _, risk, span in written],
        "hoverinfo": "text",
    }
    names = [
        Label(f"{_short(str(name))}: {risk}", 0, row - 0.38, INK, "middle right")
        for row, (name, risk, _) in enumerate(written)
    ]
    same = {"name": "Same risk", "x": [1, 1], **style.line([-1, len(rows)], MUTED, 1, "dot")}
    layout = style.layout(
        height=_ROW_HEIGHT * len(rows) + 40,
        margin={"l": 8},
        hovermode="closest",
        xaxis={"range": [0, 1.08 * max(risk.high for risk in risks)]},
        yaxis={"range": [len(rows) - 0.6, -0.6], "visible": False},
    )
    return {"data": [bars, same, style.labels(names, gap=0)], "layout": layout}


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"
