"""Questions of strategy, for the scenario brought from the simulator."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Self

from dash import Dash, Input, dcc, get_relative_path, html
from pydantic import Field

from components.pages.strategy import coverage, equity, fatality, lifting, lockdown
from components.report import report_of, result_of
from components.server.limits import BusyError
from components.server.waiting import timeout
from components.view import View
from components.widgets import sections
from components.widgets.answers import Answer, PublishedQuestion
from components.widgets.base import Json
from components.widgets.cards import Cards, card_json
from components.widgets.choices import Choices, Contents, Sharing
from components.widgets.page import Page, Visit
from simulator import GROUP_SETS, RULE_SETS, InputError, Scenario
from simulator.fatality.risk import FatalityOptions
from simulator.parallel.tasks import Runner
from simulator.scenario.groups import Groups
from simulator.scenario.parameters import ORIGINAL
from simulator.scenario.rules import Rules
from simulator.text import quoted
from simulator.values import FrozenModel
from simulator.wording.context import context, levels_from_a_file
from simulator.wording.questions.base import Assessment
from simulator.wording.results import headline, nobody_is_infected, outlook


class PickedFile(FrozenModel):
    """A file from a `FilePicker`, with its content in base64."""

    name: str = ""
    size: int = 0
    content: str = ""


class StrategyChoices(Choices):
    """The settings that the Strategy page keeps in its address.

    Rules and groups that are left out are the scenario's own, or else the usual ones.
    """

    parameter = "q"

    sweep: lockdown.SweepOptions = Field(lockdown.SweepOptions(), title="Lockdown")
    rules: Rules | None = Field(None, title="Rules")
    groups: Groups | None = Field(None, title="Groups")
    risks: FatalityOptions = Field(FatalityOptions(), title="Risk of death")
    tables: PickedFile | None = Field(None, title="Tables for the risk of death")

    @property
    def holds_a_file(self) -> bool:
        return self.tables is not None

    def for_sharing(self, asked: Sharing, contents: Contents) -> Self:
        if self.tables is None:
            return self
        if asked.chart != "fatality":
            return self.replace(tables=None, risks=self.risks.replace(reference=""))
        contents.holds.append("The whole file of tables, with every cell in it")
        contents.optional["name"] = f"The file's name, {quoted(self.tables.name)}"
        unnamed = self.tables.replace(name=f"tables{PurePath(self.tables.name).suffix}")
        return self if asked.name else self.replace(tables=unnamed)

    def about(self, scenario: Scenario) -> "StrategyChoices":
        """The choices with rules and groups filled in, so no later default can change a link."""
        return self.replace(
            rules=self.rules or scenario.rules or RULE_SETS["containment"],
            groups=self.groups or scenario.groups or GROUP_SETS["unequal-access"],
        )


def _named(view: View) -> str:
    where = context([view.scenario])
    return where if view.name in where else f"{where}: “{view.name}”"


def _question(
    charts: list[str], answer: Callable[[Runner, Json, Json], Answer], form: str = ""
) -> PublishedQuestion:
    def ask(run: Runner, query: str) -> tuple[str, Answer]:
        view = View.from_query(query)
        settings = StrategyChoices.from_query(query).about(view.scenario).to_dict()
        return _named(view), answer(run, settings.get(form, settings), view.scenario.to_dict())

    return PublishedQuestion(
        charts, "Hendy et al. 2021", ask, ["s", "t", "preset", "q"], StrategyChoices
    )


def _risk_of_death(_run: Runner, query: str) -> tuple[str, Answer]:
    settings = StrategyChoices.from_query(query)
    if not settings.tables:
        raise InputError("the link does not hold its tables, which may have been too large")
    answer = fatality.compared(settings.tables.to_dict(), settings.risks.to_dict())
    return f"{ORIGINAL}, from a reader's own tables", answer


_QUESTIONS = [
    _question(["sweep", "cost"], lockdown.how_long, "sweep"),
    _question(["levers"], lockdown.what_matters),
    _question(["case-free"], lifting.when_to_lift),
    _question(["levels", "strategies", "trade-off"], lifting.under_each_rule),
    _question(["coverage"], coverage.what_coverage),
    _question(["found", "burden"], equity.who_is_left_behind),
    PublishedQuestion(["fatality"], "Steyn et al. 2020", _risk_of_death, ["q"], StrategyChoices),
]


def layout(visit: Visit) -> html.Div:
    view, problem = visit.linked_view()
    settings, own_problem = StrategyChoices.opened(visit.query)
    settings = settings.about(view.scenario)
    assert settings.rules
    assert settings.groups
    # The scenario that is shown, whether or not the link's own could be opened.
    query = view.to_query()
    if empty := _why_there_is_nothing_to_ask(view.scenario):
        button = html.A(
            "Change it in the simulator",
            href=get_relative_path("/") + query,
            className="button primary",
        )
        return sections.page("Strategy", empty, html.Div(html.P(button), className="question"))
    introduction = f"{_named(view)}. Change the scenario in the simulator, and it follows you here."
    if view.scenario.uncertainty:
        introduction += f" {levels_from_a_file(view.scenario)}"
    store = dcc.Store("strategy-scenario", data=view.scenario.to_dict())
    if view.scenario.focus == "outbreak":  # The other questions are about alert levels.
        return sections.page("Strategy", introduction, store, coverage.layout())
    return sections.page(
        "Strategy",
        introduction,
        settings.writer(query, problem or own_problem),
        store,
        _plan_so_far(view),
        lockdown.layout(settings.sweep),
        lifting.case_free_layout(),
        lifting.rules_layout(settings.rules),
        coverage.layout(),
        equity.layout(settings.groups),
        fatality.layout(settings.risks, settings.to_dict()["tables"]),
    )


def _plan_so_far(view: View) -> html.Div:
    """The simulator's answer, which is ready at once, for the questions below to improve on."""
    try:
        with timeout(4):
            [found] = report_of(View(view.scenario, view.display, habits=view.habits)).findings
    except InputError:
        return html.Div()
    cards = Cards(cards=[card_json("", found.numbers, found.odds)])
    return html.Div([html.P(found.headline), cards], className="plan-so-far")


def _why_there_is_nothing_to_ask(scenario: Scenario) -> str:
    if scenario.seeding.infections or scenario.seeding.arrivals_per_day:
        return ""
    try:
        with timeout(1):
            summary = result_of(scenario).summary
    except BusyError:
        return ""
    if not nobody_is_infected(scenario, summary):
        return ""
    return f"{headline(scenario, summary)} {outlook(Assessment(scenario, summary))}"


def register(app: Dash) -> None:
    def choose(
        sweep: Json, rules: Json, groups: Json, risks: Json, file: Json | None
    ) -> StrategyChoices:
        chosen = StrategyChoices.parse({"sweep": sweep, "risks": risks} | rules | groups)
        if not isinstance(file, dict):
            return chosen
        whole = chosen.replace(tables={name: file.get(name) for name in PickedFile.model_fields})
        return whole if whole.fits_in_a_link else chosen

    for panel in (lockdown, lifting, coverage, equity, fatality):
        panel.register(app)
    forms = (Input(form, "value") for form in ("lockdown", "rules", "groups", "fatality"))
    StrategyChoices.register(app, choose, *forms, Input("fatality-loaded", "data"))


STRATEGY_PAGE = Page("strategy", "Strategy", layout, register, _QUESTIONS)
