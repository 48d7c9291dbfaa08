"""The forecast's weeks, after the weeks that led to it."""

from itertools import compress

from simulator.cases.data import Cases
from simulator.figures import style
from simulator.figures.style import INK, MUTED, Calendar, Figure, Label
from simulator.forecasting.forecast import Forecast
from simulator.wording.forecasts import forecast_table
from simulator.wording.formats import short_date

_COLOUR = "var(--reported)"
_WEEKS_BEFORE = 8
_MAX_HEADROOM = 2.5
"""The axis follows the 90% range only to this many times the highest count or median."""


def weekly_forecast(forecast: Forecast, whole_file: Cases) -> Figure:
    """A chart of past and forecast weeks, each drawn on its last day.

    If the file goes on beyond the forecast's start, what happened is drawn too.
    """
    before = min(forecast.cases.days // 7, _WEEKS_BEFORE)
    ahead, today = len(forecast.weeks), 7 * before - 4
    calendar = Calendar(forecast.cases.date(forecast.cases.days - 1 - today), today + 7 * ahead + 4)
    past = forecast.reports.total[-7 * before :].reshape(-1, 7).sum(axis=1).round().tolist()
    rest = whole_file.total[whole_file.day(forecast.weeks[0].start) :][: 7 * ahead]
    later = rest[: len(rest) // 7 * 7].reshape(-1, 7).sum(axis=1).tolist()
    past_days, days = list(range(3, today + 1, 7)), list(range(today, today + 7 * ahead + 1, 7))

    def at(level: float) -> list[float]:
        return [past[-1], *(week.quantiles[level] for week in forecast.weeks)]

    def band(name: str, low: float, opacity: float) -> Figure:
        area = style.band(at(low), at(1 - low), _COLOUR, opacity)
        return {"name": name, **area, "x": [*days, *reversed(days)]}

    def tips(on: list[int], counts: list[float], what: str) -> list[str]:
        return [
            f"<b>Week to {short_date(calendar.date(day), year=True)}</b><br>{what} {count:,.0f}"
            for day, count in zip(on, counts, strict=False)
        ]

    def dots(name: str, on: list[int], counts: list[float], *, hollow: bool) -> Figure:
        drawn = style.points(name, on, counts, INK, tips(on, counts, f"{name}:"))
        return drawn | {"marker": drawn["marker"] | {"symbol": "circle-open"}} if hollow else drawn

    def weeks_before(*, estimated: bool) -> tuple[list[int], list[float]]:
        chosen = forecast.reports.unknown[-7 * before :].reshape(-1, 7).any(axis=1) == estimated
        return list(compress(past_days, chosen)), list(compress(past, chosen))

    highest = max(*past, *later, *at(0.5), 4)
    top = 1.12 * max(highest, min(max(at(0.95)), _MAX_HEADROOM * highest))
    forecasts = [
        f"<b>{week}</b><br>Median {median}<br>50%: {inner}<br>90%: {outer}"
        for week, median, inner, outer in forecast_table(forecast).rows
    ]
    traces = [
        band("90% range", 0.05, 0.12),
        band("50% range", 0.25, 0.22),
        {"x": [today] * 2, **style.line([0, top], MUTED, 1, "dot")},
        {"name": "Median", "x": days, **style.line(at(0.5), _COLOUR, 2.5)},
        {"x": past_days, **style.line(past, INK, 1.5)},
        dots("Reported", *weeks_before(estimated=False), hollow=False),
        style.points("Forecast", days[1:], at(0.5)[1:], _COLOUR, forecasts),
    ]
    labels = [
        Label("Reported", today, top, INK, "bottom left"),
        Label("Forecast", today, top, _COLOUR, "bottom right"),
    ]
    on, filled_in = weeks_before(estimated=True)
    if on:
        traces.append(dots("Estimated", on, filled_in, hollow=True))
        labels.append(Label("Estimated", on[-1], filled_in[-1], INK, "top left"))
    if later:
        on = days[1 : len(later) + 1]
        traces.append(dots("What happened", on, later, hollow=True))
        labels.append(Label("What happened", on[-1], later[-1], INK, "top left"))
    layout = style.layout(xaxis=style.date_axis(calendar), yaxis=style.count_axis(top, log=False))
    return {"data": [*traces, style.labels(labels)], "layout": layout}
