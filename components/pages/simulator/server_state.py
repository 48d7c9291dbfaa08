"""All that the page's standing components show of a view, as plain data."""

import numpy as np

from components.pages.simulator import immunity
from components.report import report_of, result_of
from components.server.cache import cached
from components.server.queues import is_quick
from components.server.work import compute_once
from components.view import View
from components.widgets.base import Json
from simulator import MODEL_VERSION, PRESETS, Scenario
from simulator.branching.cost import exact_cost
from simulator.branching.exact.elimination import exact_chances_by_length, may_be_exact
from simulator.branching.summary import Summary
from simulator.figures import levels
from simulator.figures.report import Report
from simulator.figures.result import Result
from simulator.figures.style import Calendar, Figure
from simulator.figures.svg.plot import framed
from simulator.presets import auckland
from simulator.reproduction.theory import left_by_immunity, r_under
from simulator.scenario.parameters import Parameters
from simulator.scenario.timeline import LEVELS, LOCKDOWN, MAX_TRANSMISSION
from simulator.strategy.equity import while_restricted
from simulator.strategy.lockdown import lockdown_day
from simulator.wording.focus import focus_of, outbreak
from simulator.wording.focus.elimination import headline_if
from simulator.wording.formats import Table
from simulator.wording.levels import level_meanings
from simulator.wording.results import nobody_is_infected
from simulator.wording.settings import differences, settings
from simulator.wording.strategy import burden_table

_LONGEST_ON_TRACK = 130


def of_controls(view: View) -> Json:
    """What the controls need to know, which takes no simulation."""
    scenario, drawn = view.scenario, view.drawn
    calendar = Calendar.covering(drawn)
    modes = {
        "presenting": view.display.present,
        "comparing": len(drawn) > 1,
        "ruled": scenario.reacts,
        "outbreak": focus_of(scenario) is outbreak,
        "real-doses": auckland.days_shifted(scenario) is not None,
        "intensive-care": all(each.intensive_care for each in drawn),
    }
    return {
        **immunity.server_state(scenario),
        "r": _r_curve(scenario),
        "left_by_level": _left_by_level(scenario),
        "left_by_stage": _left_by_stage(scenario),
        "own_r": "calibrated for Delta" if scenario.observed == auckland.REAL_CASES else "its own",
        "levels": level_meanings(scenario),
        "population": scenario.population,
        "beds_per_head": Parameters().hospital_capacity / Parameters().population,
        "description": _description(view),
        "days_before": calendar.first_day(scenario),
        "days_after": calendar.days - calendar.first_day(scenario) - scenario.days,
        "modes": [mode for mode, is_on in modes.items() if is_on],
    }


def _description(view: View) -> str:
    name = view.name
    chosen = next((each for each in PRESETS.values() if each.scenario.title == name), None)
    if not chosen:
        return ""
    crowded_out = any(each not in view.pins.pinned for each in chosen.beside)
    only = " Only the first is drawn. To see all, remove any pins and choose it afresh."
    return chosen.description + only if crowded_out else chosen.description


def of_result(view: View, *, with_svg: bool, for_plotly: bool = True) -> Json:
    """The result's words, tables and charts. A chart comes as SVG, as a Plotly figure, or both."""
    cache_key = f"drawn {view.to_query()} {with_svg} {for_plotly}"
    return cached(cache_key, lambda: _drawn(view, with_svg=with_svg, for_plotly=for_plotly))


def _drawn(view: View, *, with_svg: bool, for_plotly: bool) -> Json:
    report = report_of(view)
    scenario, summary = report.scenarios[0], report.results[0].summary

    def drawing(name: str, title: str, figure: Figure, note: str = "") -> Json:
        return {
            "name": name,
            "title": title,
            "note": note,
            "height": figure["layout"].get("height"),
            "figure": figure if for_plotly else None,
            "svg": str(framed(figure)) if with_svg else None,
        }

    strip = None
    if report.compares and (timelines := report.timelines()):
        strip = drawing("timelines", report.timelines_in_words, timelines)
    elif scenario.reacts and not report.compares:
        strip = drawing("levels", levels.TITLE, levels.strip(scenario, summary))
    charts = {name: report.chart(name) for name in report.shown}
    lockdown = None if report.compares else _by_length(view.scenario, summary)
    return {
        "context": report.context,
        "name": report.name,
        "headline": report.headline,
        "longest_headline": max([report.headline, *(lockdown or {}).get("headlines", ())], key=len),
        "outlook": report.outlook,
        "guide": report.change or focus_of(view.scenario).invitation(view.scenario),
        "changed": bool(report.change),
        "lockdown": lockdown,
        "strip": strip,
        "charts": [drawing(n, each.title, each.figure(), each.note) for n, each in charts.items()],
        "chosen": report.chosen,
        "key": report.key(),
        "tables": [_table(*each) for each in _tables(report).items()],
        "brief": _brief(report),
        **({} if report.compares else _key_figures(view, report.results[0])),
    }


def _key_figures(view: View, result: Result) -> Json:
    scenario, summary = view.drawn[0], result.summary
    if nobody_is_infected(scenario, summary):
        seeding = Scenario(population=scenario.population).seeding
        label = f"Start with {seeding.infections} infections instead"
        return {"remedy": {"label": label, "path": "seeding", "value": seeding.to_dict()}}
    totals = ["lockdown_days"] if scenario.reacts else []
    totals += ["reported", "hospital_peak"]
    if scenario.intensive_care:
        totals.append("intensive_care_peak")
    if view.display.deaths:
        totals.append("deaths")
    table = focus_of(scenario).key_figures(scenario, summary, totals)
    return {"figures": _table("Key figures", table), "basis": result.basis}


def _by_length(scenario: Scenario, summary: Summary) -> Json | None:
    """The chance and the headline for each length of lockdown, so that they can follow a drag."""
    if (
        scenario.lockdown_length is None
        or scenario.focus != "elimination"
        or not may_be_exact(scenario)
    ):
        return None
    without, start = scenario.with_lockdown(0), lockdown_day(scenario)
    lengths = range(min(max(scenario.days - start, 0), _LONGEST_ON_TRACK) + 1)
    if not is_quick(cost := exact_cost(scenario, len(lengths))):
        return None
    chances = compute_once(
        f"by length {without.model_dump_json(exclude={'title', 'observed', 'seed'})}",
        lambda: exact_chances_by_length(without, lengths),
        cost,
    )
    exact = [chance for chance in chances if chance]
    if len(exact) < max(len(chances), 2):
        return None
    # Any later lockdowns count too, as far as they still fall within the scenario.
    later = np.cumsum([0, *(level == LOCKDOWN for level in without.daily_levels)]).tolist()
    return {
        "stage": [stage.level for stage in scenario.timeline].index(LOCKDOWN),
        "days": scenario.lockdown_length,
        "without": without.to_dict(),
        "chances": [round(chance.share, 4) for chance in exact],
        "headlines": [
            headline_if(scenario, summary, days + later[scenario.days - days], chance)
            for days, chance in enumerate(exact)
        ],
    }


def _tables(report: Report) -> dict[str, Table]:
    scenario, summary = report.scenarios[0], report.results[0].summary
    if report.compares:
        summaries = [result.summary for result in report.results]
        changed = [[label, *values] for label, values in differences(report.scenarios).items()]
        rows = focus_of(*report.scenarios).comparison_rows(summaries)
        letters = [name[0] for name in report.names]
        return {
            "Outcomes, and differences from A": Table(["Result", *report.names], rows),
            "What differs in the settings": Table(["Setting", *letters], changed),
        }
    if not summary.groups:
        return {}
    restricted = while_restricted(scenario)
    return {"By group (illustrative)": burden_table(restricted, result_of(restricted).summary)}


def _brief(report: Report) -> list[str]:
    """The settings and the source, shown only in print.

    Settings that differ in a comparison are left out, since its own table has them.
    """
    differing = differences(report.scenarios) if report.compares else {}
    same = (f"{k}: {v}" for k, v in settings(report.scenarios[0]).items() if k not in differing)
    return ["\n".join(same), f"{report.source} Model version {MODEL_VERSION}."]


def _table(name: str, table: Table) -> Json:
    return {"name": name, "columns": table.columns, "rows": table.rows}


def _r_curve(scenario: Scenario) -> list[list[float]]:
    """Values of C(t), and R at each with nobody immune. With groups, R is not linear in C(t)."""
    controls = [0.0, MAX_TRANSMISSION]
    if scenario.groups:
        own = [*scenario.daily_transmission, *map(scenario.transmission.at, LEVELS)]
        controls = sorted(
            {*own, *(np.linspace(0, 1, 60) ** 3 * MAX_TRANSMISSION).round(4).tolist()}
        )
    return [controls, r_under(scenario.replace(immunity=None), controls, 0).round(9).tolist()]


def _left_by_level(scenario: Scenario) -> dict[int, float]:
    """The share of R that immunity leaves at each alert level."""
    controls, days = (
        [each(n) for n in LEVELS] for each in (scenario.transmission_at, scenario.first_day_at)
    )
    return dict(
        zip(LEVELS, left_by_immunity(scenario, controls, np.array(days)).tolist(), strict=True)
    )


def _left_by_stage(scenario: Scenario) -> list[list[float]]:
    """The share of R that immunity leaves on each stage's first and last day."""
    edges = np.cumsum(
        [0, *(scenario.days if s.days is None else s.days for s in scenario.timeline)]
    )
    ends = np.column_stack([edges[:-1], np.maximum(edges[1:] - 1, edges[:-1])])
    days = ends.ravel().clip(max=scenario.days - 1)
    left = left_by_immunity(scenario, np.take(scenario.daily_transmission, days), days)
    return list(left.reshape(-1, 2).tolist())
