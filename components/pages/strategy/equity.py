"""Who is left behind?"""

from dash import Dash, Input, get_relative_path, html

from components.server.limits import web_scenario
from components.view import View
from components.widgets import job, policy, sections
from components.widgets.answers import Answer, Link, Plot
from components.widgets.base import Json
from components.widgets.forms import Form, naming_controls
from simulator import Scenario, by_group
from simulator.branching.summarising import summarise
from simulator.figures import strategy
from simulator.parallel.tasks import Runner
from simulator.presets.groups import with_own_severity
from simulator.scenario.groups import Groups
from simulator.strategy.equity import while_restricted
from simulator.wording.context import calibration_caveat
from simulator.wording.groups import (
    CAVEAT,
    groups_added,
    groups_method,
    groups_sentence,
    groups_table,
)

_RUNS = 1000


def layout(groups: Groups) -> html.Section:
    value = {"groups": groups.to_dict()}
    form = Form(
        [*policy.groups(optional=False), policy.group_editor()],
        id="groups",
        value=value,
        adjust="adjustGroups",
        className="fields",
    )
    return sections.question("Who is left behind?", form, job.layout("groups"))


def register(app: Dash) -> None:
    job.register(app, "groups", who_is_left_behind, Input("strategy-scenario", "data"))


def who_is_left_behind(run: Runner, settings: Json, fields: Json) -> Answer:
    with naming_controls(Scenario):
        own = web_scenario(fields)
        scenario = with_own_severity(own.with_groups(settings["groups"]).replace(title=""))
    outcomes = by_group(scenario.replace(runs=_RUNS), run)
    sizes = {each.name: each.mean_size_when_found or 0 for each in outcomes}
    deaths = {each.name: each.burden["deaths"] for each in outcomes}
    charts = {
        "found": ("Infections when first found", strategy.by_group(sizes, "var(--infections)")),
        "burden": ("Deaths per 100,000", strategy.by_group(deaths, "var(--deaths)")),
    }
    notes, method = [CAVEAT], groups_method(scenario, _RUNS)
    if scenario.groups != own.groups:
        as_it_was = summarise(while_restricted(own).replace(runs=_RUNS), run)
        notes.append(groups_added(outcomes, as_it_was, _RUNS))
    address = get_relative_path("/") + View(scenario).to_query()
    return Answer(
        groups_sentence(outcomes),
        [
            Plot(name, *chart, "Each group", "Illustrative", " ".join([*notes, method]))
            for name, chart in charts.items()
        ],
        notes,
        {"Each group": groups_table(outcomes)},
        caveat=calibration_caveat([scenario]),
        side_by_side=True,
        method=[method],
        links=[Link("open-groups", "Open these groups in the simulator", address)],
    )
