"""Each kind of result as a sentence and a small table, for its repr and its HTML."""

import textwrap
from collections.abc import Sequence
from functools import singledispatch
from typing import NamedTuple

from markupsafe import Markup

from simulator.branching.ensemble import Ensemble
from simulator.branching.summary import Summary
from simulator.cases.data import Cases
from simulator.figures.svg.markup import element
from simulator.fitting.fit import Fit
from simulator.forecasting.forecast import Forecast
from simulator.network.results import Prepared, Stamped
from simulator.play.debrief import Debrief
from simulator.play.situation import Situation
from simulator.reproduction.windows import Estimates
from simulator.scenario.scenario import Scenario
from simulator.strategy.case_free import CaseFreeCurve
from simulator.strategy.lockdown import Sweep
from simulator.text import plural
from simulator.wording import estimates as estimate_words
from simulator.wording import network as network_words
from simulator.wording.context import context
from simulator.wording.forecasts import forecast_sentence, forecast_table
from simulator.wording.formats import Table, long_date
from simulator.wording.kinds import totals_table
from simulator.wording.play.briefing import trend_sentence
from simulator.wording.play.debrief import verdict
from simulator.wording.play.lessons import lessons
from simulator.wording.results import headline
from simulator.wording.settings import settings
from simulator.wording.strategy import case_free_sentence, sweep_sentence, sweep_table

_MAX_REPR = 240
_MAX_ROWS = 40
_LATEST_WINDOWS = 5
_TOTALS = ("infections", "reported", "hospital_peak", "deaths")


class Description(NamedTuple):
    sentence: str
    table: Table | None = None


def short_repr(result: object) -> str:
    """One line: the result's type and its finding."""
    sentence = textwrap.shorten(describe(result).sentence, _MAX_REPR, placeholder="…")
    return f"<{type(result).__name__}: {sentence}>"


def as_html(result: object) -> str:
    """The finding above the first rows of its table. A user's text is escaped."""
    sentence, table = describe(result)
    parts = [element("p", element("strong", sentence))]
    if table:
        rows = [_row("td", row) for row in table.rows[:_MAX_ROWS]]
        parts.append(element("table", _row("th", table.columns), *rows))
        if len(table.rows) > _MAX_ROWS:
            parts.append(element("p", f"And {plural(len(table.rows) - _MAX_ROWS, 'more row')}."))
    return str(element("div", *parts))


def _row(tag: str, cells: Sequence[object]) -> Markup:
    return element("tr", *(element(tag, str(cell)) for cell in cells))


@singledispatch
def describe(result: object) -> Description:
    """What a result says."""
    raise TypeError(f"a {type(result).__name__} has no description")


@describe.register
def _scenario(scenario: Scenario) -> Description:
    name = scenario.title or context([scenario])
    sentence = f"{name}, {plural(scenario.days, 'day')} from {scenario.start}"
    return Description(sentence, Table(["Setting", "Value"], list(settings(scenario).items())))


@describe.register
def _ensemble(ensemble: Ensemble) -> Description:
    scenario, summary = ensemble.scenario, ensemble.summary
    sentence = f"{plural(scenario.runs, 'run')}. {headline(scenario, summary)}"
    return Description(sentence, totals_table(summary, _TOTALS))


@describe.register
def _summary(summary: Summary) -> Description:
    return Description(headline(summary.scenario, summary), totals_table(summary, _TOTALS))


@describe.register
def _cases(cases: Cases) -> Description:
    return Description(estimate_words.cases_sentence(cases, cases.location or "The file"))


@describe.register
def _estimates(estimates: Estimates) -> Description:
    latest = estimate_words.windows_table(estimates.windows[-_LATEST_WINDOWS:])
    return Description(estimate_words.windows_sentence(estimates), latest)


@describe.register
def _forecast(forecast: Forecast) -> Description:
    return Description(forecast_sentence(forecast), forecast_table(forecast))


@describe.register
def _fit(fit: Fit) -> Description:
    periods = fit.periods
    return Description(
        estimate_words.periods_sentence(periods), estimate_words.periods_table(periods)
    )


@describe.register
def _sweep(sweep: Sweep) -> Description:
    return Description(sweep_sentence(sweep.points), sweep_table(sweep.points))


@describe.register
def _case_free(curve: CaseFreeCurve) -> Description:
    return Description(case_free_sentence(curve))


@describe.register
def _outbreaks(outbreaks: Prepared) -> Description:
    table = network_words.summary_table(outbreaks, None)
    if isinstance(outbreaks, Stamped):
        return Description(network_words.stamped(outbreaks, None), table)
    return Description(network_words.prepared(outbreaks, None), table)


@describe.register
def _situation(seen: Situation) -> Description:
    return Description(f"{long_date(seen.today)}. {trend_sentence(seen)}")


@describe.register
def _debrief(found: Debrief) -> Description:
    rows = [[each.week + 1, each.judgement, each.text] for each in lessons(found)]
    return Description(verdict(found), Table(["Week", "Decision", "What happened"], rows))
