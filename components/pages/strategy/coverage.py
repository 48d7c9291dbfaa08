"""How many must be vaccinated?"""

from dash import Dash, Input, get_relative_path, html

from components.server.limits import web_scenario
from components.view import View
from components.widgets import job, sections
from components.widgets.answers import Answer, Link, Plot
from components.widgets.base import Json
from components.widgets.forms import Form
from simulator import coverage_needed
from simulator.figures import strategy
from simulator.parallel.tasks import Runner
from simulator.strategy.coverage import with_coverage
from simulator.wording.immunity import coverage_notes, coverage_sentence, coverage_table


def layout() -> html.Section:
    about = html.P(
        "The more people are vaccinated, the fewer each case infects. Choose the disease and the "
        "vaccine in the simulator, under “Disease and immunity”."
    )
    form = Form(about, id="coverage-form", value={}, className="fields")
    return sections.question("How many must be vaccinated?", form, job.layout("coverage-form"))


def register(app: Dash) -> None:
    job.register(app, "coverage-form", what_coverage, Input("strategy-scenario", "data"))


def what_coverage(_run: Runner, _settings: Json, fields: Json) -> Answer:
    scenario = web_scenario(fields)
    found, links = coverage_needed(scenario), []
    if percent := max(each.percent_needed for each in found):
        share = min(percent / 100, found[0].most)
        view = View(with_coverage(scenario, share), start=scenario)
        address = get_relative_path("/") + view.to_query()
        links.append(Link("open-coverage", f"Try {share:.0%} in the simulator", address))
    return Answer(
        coverage_sentence(found),
        [Plot("coverage", "R against the share vaccinated", strategy.coverage(found), "Coverage")],
        coverage_notes(scenario),
        {"Coverage": coverage_table(found)},
        links=links,
    )
