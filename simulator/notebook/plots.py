"""Each kind of result as a Plotly figure, from the same code that draws the pages."""

import textwrap
from functools import singledispatch

import plotly.graph_objects as go

from simulator.branching.ensemble import Ensemble
from simulator.cases.data import Cases
from simulator.errors import InputError
from simulator.figures import cases as case_figures
from simulator.figures import strategy, style
from simulator.figures.display import Display
from simulator.figures.forecast import weekly_forecast
from simulator.figures.play import the_truth
from simulator.figures.report import Report
from simulator.figures.style import INK, PAPER, Calendar, Figure
from simulator.figures.theme import fill_figure
from simulator.fitting.fit import Fit
from simulator.forecasting.forecast import Forecast
from simulator.notebook.summaries import describe
from simulator.play.debrief import Debrief
from simulator.reporting.reports import Reports
from simulator.reproduction.windows import Estimates
from simulator.strategy.case_free import CaseFreeCurve
from simulator.strategy.lockdown import Sweep

_TITLE_WIDTH = 75


@singledispatch
def plot(result: object, *args: object, **options: object) -> go.Figure:
    """The chart of a result."""
    raise TypeError(f"a {type(result).__name__} has no chart")


@plot.register
def _ensemble(
    ensemble: Ensemble, series: str = "reported", *, log: bool = False, mean: bool = False
) -> go.Figure:
    ensemble.check_has(series)
    display = Display.parse({"chart": series, "log": log, "mean": mean})
    chart = Report.of_ensemble(ensemble, display).publication()
    return _titled(chart.figure, chart.headline, f"{chart.title} · {chart.context}")


@plot.register
def _cases(cases: Cases) -> go.Figure:
    series = "deaths" if cases.only_deaths else "cases"
    figure = case_figures.counts(cases, Reports.of(cases, series).quirks)
    return _titled(figure, describe(cases).sentence, f"Reported {series} a day")


@plot.register
def _estimates(estimates: Estimates) -> go.Figure:
    windows = estimates.windows
    if not windows:
        raise InputError("the counts are too few to estimate R, so there is nothing to plot")
    calendar = Calendar(windows[0].start, (windows[-1].end - windows[0].start).days + 1)
    figure = case_figures.r_over_time(calendar, windows)
    return _titled(figure, describe(estimates).sentence, "R, with its 90% interval")


@plot.register
def _forecast(forecast: Forecast) -> go.Figure:
    figure = weekly_forecast(forecast, forecast.cases)
    return _titled(figure, describe(forecast).sentence, "Cases a week, with 50% and 90% ranges")


@plot.register
def _fit(fit: Fit) -> go.Figure:
    figure = case_figures.fit_over_data(fit)
    return _titled(figure, describe(fit).sentence, "Reported cases a day, and the fit")


@plot.register
def _sweep(sweep: Sweep, measure: str = "elimination") -> go.Figure:
    if measure not in strategy.MEASURES:
        raise InputError(f"measure must be one of {', '.join(strategy.MEASURES)}, not {measure!r}")
    points = sorted(sweep.points, key=lambda point: (point.start, point.lockdown_days))
    lengths = [point.lockdown_days for point in points]
    shifts = [(point.start - points[0].start).days for point in points]
    if not any(shifts):
        x, axis = lengths, style.titled_axis("Days at Level 4")
    elif len(set(lengths)) == 1:
        x, axis = shifts, strategy.start_axis(points[0].start, shifts)
    else:
        raise InputError("plot() needs a sweep of lengths or of starts, not both; use frame()")
    figure = strategy.sweep(points, x, measure, axis)
    return _titled(figure, describe(sweep).sentence, strategy.MEASURES[measure])


@plot.register
def _case_free(curve: CaseFreeCurve) -> go.Figure:
    figure = strategy.case_free({"95% sure": curve})
    return _titled(figure, describe(curve).sentence, "Chance of elimination")


@plot.register
def _debrief(found: Debrief) -> go.Figure:
    return _titled(the_truth(found), describe(found).sentence, "Infections and reports a day")


def _titled(figure: Figure, finding: str, what: str) -> go.Figure:
    """A page has the words around its chart. A figure on its own needs them in its title."""
    lines = [style.as_text(line) for line in textwrap.wrap(finding, _TITLE_WIDTH)]
    title = {
        "text": "<br>".join(lines),
        "subtitle": {"text": style.as_text(what)},
        "font": {"size": 16, "color": INK},
        "x": 0.01,
        "y": 1,
        "yanchor": "top",
        "pad": {"t": 24},
    }
    margin = figure["layout"].get("margin", {}) | {"t": 52 + 21 * len(lines)}
    layout = figure["layout"] | {"title": title, "margin": margin, "paper_bgcolor": PAPER}
    return go.Figure(fill_figure({"data": figure["data"], "layout": layout}))
