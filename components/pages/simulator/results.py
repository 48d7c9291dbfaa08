"""The words, numbers, tables and charts of a view's result, as plain data for the browser."""

from typing import cast

from flask import current_app

from components import frames
from components.pages.simulator.track import track_of
from components.report import assess_for_a_draft, basis_of, report_of, result_of
from components.server.cache import cached, storage_key, store
from components.view import View
from components.widgets.base import Json
from components.widgets.cards import card_json
from simulator import MODEL_VERSION, Scenario
from simulator.figures import levels
from simulator.figures.report import Report
from simulator.figures.result import Result
from simulator.figures.style import Figure
from simulator.figures.svg.plot import framed
from simulator.strategy.equity import while_restricted
from simulator.wording.costs import cost_basis, second_lockdown_method
from simulator.wording.formats import Table
from simulator.wording.groups import burden_table
from simulator.wording.levels import levels_key
from simulator.wording.questions import question_of
from simulator.wording.results import nobody_is_infected
from simulator.wording.settings import differences, settings


def of_result(view: View) -> Json:
    """The whole result. Each chart comes as SVG, and for Plotly too."""
    return cached(_cache_key(view), lambda: _whole(view))


def of_draft(view: View) -> Json:
    """The headline, numbers and charts alone, which are quick. The page then asks for the rest.

    The whole result is given in its place if that is already in the cache.
    """
    if found := store().get(storage_key(_cache_key(view))):
        return cast(Json, found[0])
    draft = _at_a_glance(view, report_of(view, assess_for_a_draft), for_plotly=False)
    return draft | {"is_draft": True}


def _cache_key(view: View) -> str:
    return f"drawn {view.to_query()} {current_app.config['FRAMES']}"


def _whole(view: View) -> Json:
    report, track = report_of(view), track_of(view)
    headlines = [step["headline"] for step in track["steps"]] if track else []
    return {
        **_at_a_glance(view, report, for_plotly=True),
        "is_draft": False,
        "longest_headline": max([report.headline, *headlines], key=len),
        "track": track,
        "frames": frames.offer(view),
        "method": _method(report),
        "key": report.key(),
        "tables": [_table(*each) for each in _tables(report).items()],
        "brief": _brief(report),
        **({} if report.compares else _key_figures(view, report.results[0])),
    }


def _at_a_glance(view: View, report: Report, *, for_plotly: bool) -> Json:
    scenario, summary = report.scenarios[0], report.results[0].summary

    def drawing(name: str, title: str, figure: Figure, note: str = "") -> Json:
        return {
            "name": name,
            "title": title,
            "note": note,
            "height": figure["layout"].get("height"),
            "figure": figure if for_plotly else None,
            "svg": str(framed(figure)),
        }

    strip = None
    if report.compares and (timelines := report.timelines()):
        strip = drawing("timelines", report.timelines_in_words, timelines)
    elif scenario.reacts and not report.compares:
        strip = drawing("levels", levels.TITLE, levels.strip(scenario, summary))
    charts = {name: report.chart(name) for name in report.shown}
    prompt = "" if report.compares else report.question.prompt(view.scenario)
    control = view.control
    return {
        "context": report.context,
        "name": report.name,
        "prompt": prompt,
        "context_is_repeated": scenario.disease in prompt and not report.name,
        "headline": report.headline,
        "cards": [card_json(*each) for each in report.cards],
        "change": "" if report.compares else report.findings[0].change,
        "outlook": report.outlook,
        "control": control._asdict() | {"scenario": view.scenario.to_dict()} if control else None,
        # Results that differ only in their main control share a track and frames.
        "family": storage_key(view.unmoved.to_query())[:16],
        "strip": strip,
        "charts": [
            drawing(name, each.title, each.figure(tooltips=for_plotly), each.note)
            for name, each in charts.items()
        ],
        "chosen": report.chosen,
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
    table = question_of(scenario).key_figures(scenario, summary, totals)
    return {"figures": _table("Key figures", table)}


def _method(report: Report) -> list[str]:
    """The paragraphs under "How this was worked out"."""
    paragraphs = [] if report.compares else [basis_of(report.plans[0])]
    if "timeline" in report.question.controls and not report.scenarios[0].uncertainty:
        paragraphs.append(levels_key(report.scenarios[0]))
        paragraphs += dict.fromkeys(map(cost_basis, report.scenarios))
    if resurgent := [plan for plan in report.plans if plan.resurgence]:
        paragraphs.append(second_lockdown_method(resurgent[0].scenario))
    return [each for each in paragraphs if each]


def _tables(report: Report) -> dict[str, Table]:
    scenario, summary = report.scenarios[0], report.results[0].summary
    if report.compares:
        changed = [[label, *values] for label, values in differences(report.scenarios).items()]
        rows = report.question.comparison_rows(report.plans)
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
    return [
        "\n".join(same),
        *_method(report)[-2:],
        f"{report.source} Model version {MODEL_VERSION}.",
    ]


def _table(name: str, table: Table) -> Json:
    return {"name": name, "columns": table.columns, "rows": table.rows}
