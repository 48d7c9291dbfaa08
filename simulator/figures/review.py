"""Charts of the international review. Each point carries a link, which a click opens."""

from collections.abc import Mapping, Sequence

from simulator.figures import style
from simulator.figures.style import INK, MUTED, Figure, Label
from simulator.reproduction.review import ReviewedPlace

_EARLY, _LATE = "var(--infections)", "var(--reported)"
_HEIGHT = 560


def before_and_after(
    places: Sequence[ReviewedPlace], links: Sequence[str], recomputed: Mapping[str, Sequence[float]]
) -> Figure:
    rows = list(range(len(places)))
    tips = [f"<b>{p.name}</b><br>R {p.early_r:.2f}, then {p.late_r:.2f}" for p in places]
    joins = {
        "x": [each for p in places for each in (p.early_r, p.late_r, None)],
        **style.line([each for row in rows for each in (row, row, None)], "var(--level-2)", 2),
    }
    traces = [
        {"name": "R = 1", "x": [1, 1], **style.line([-1, len(rows)], MUTED, 1, "dot")},
        {"name": "Change", **joins},
        style.points("Early", [p.early_r for p in places], rows, _EARLY, tips, links),
        style.points("Late", [p.late_r for p in places], rows, _LATE, tips, links),
        style.labels(
            [
                Label("Early", places[0].early_r, -1.1, _EARLY, "middle center"),
                Label("Late", places[0].late_r, -1.1, _LATE, "middle center"),
            ]
        ),
    ]
    rings = [(r, row) for row, p in enumerate(places) for r in recomputed.get(p.name, ())]
    if rings:
        x, y = map(list, zip(*rings, strict=True))
        marker = {"symbol": "circle-open", "size": 15, "color": INK}
        traces.append(
            {
                "name": "From your file",
                "x": x,
                "y": y,
                "mode": "markers",
                "marker": marker,
                "hoverinfo": "skip",
            }
        )
    layout = style.layout(
        height=60 + 20 * len(places),
        margin={"l": 112},
        hovermode="closest",
        xaxis={"range": [0, 5.7], "dtick": 1},
        yaxis={
            "range": [len(rows) - 0.4, -1.6],
            "tickvals": rows,
            "ticktext": [p.name for p in places],
            "showgrid": False,
        },
    )
    return {"data": traces, "layout": layout}


def fall_against_days(places: Sequence[ReviewedPlace], links: Sequence[str]) -> Figure:
    """A chart of the fall in R against days at a level. Each point shows its level's number."""
    falls = [round(p.early_r - p.late_r, 2) for p in places]
    tips = [
        f"<b>{p.name}</b><br>R {'fell' if fall > 0 else 'rose'} by {abs(fall):.2f}"
        f"<br>{p.days_at_level} days at Level {p.level}"
        for p, fall in zip(places, falls, strict=True)
    ]
    days = [p.days_at_level for p in places]
    dots = style.points("Places", days, falls, MUTED, tips, links)
    dots["marker"] |= {
        "size": 19,
        "color": [f"var(--level-{p.level})" for p in places],
        "line": {"color": MUTED, "width": 1},
    }
    inks = [style.on_level(p.level) for p in places]
    dots |= {
        "mode": "markers+text",
        "text": [str(p.level) for p in places],
        "textfont": {"color": inks, "size": 11},
    }
    extremes = {falls.index(min(falls)), falls.index(max(falls)), days.index(max(days))}
    names = [
        Label(
            places[i].name,
            days[i],
            falls[i],
            INK,
            "middle right" if days[i] < 20 else "middle left",
        )
        for i in sorted(extremes)
    ]
    layout = style.layout(
        height=_HEIGHT,
        margin={"b": 44},
        hovermode="closest",
        xaxis=style.titled_axis("Days at that alert level", range=[0, 58]),
        yaxis={"range": [-1, 4.9], "dtick": 1},
    )
    return {"data": [dots, style.labels(names, gap=22)], "layout": layout}
