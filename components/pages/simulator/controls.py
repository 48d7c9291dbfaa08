"""The doors, the controls that each one shows, and those for the timeline and its levels."""

import datetime as dt
import random

from dash import Dash, Input, Output, State, html

from components.pages.simulator import responding
from components.widgets.base import Component, Json
from components.widgets.display import drawer
from components.widgets.forms import (
    Choice,
    Doors,
    Entry,
    Form,
    LevelR,
    Select,
    Slider,
    Stages,
    StateText,
    When,
    options,
    slider_for,
)
from components.widgets.policy import DISEASE_OPTIONS
from simulator import CONTROL_TABLES, PRESETS, Scenario, preset
from simulator.presets import auckland
from simulator.presets.scenarios import DAYS_TO_RASH, DOORS, group_of
from simulator.scenario.parameters import FAST_ISOLATION, SLOW_ISOLATION
from simulator.scenario.timeline import LEVELS, MAX_STAGES

ISOLATION = {"Fast": FAST_ISOLATION, "Slow": SLOW_ISOLATION}
ISOLATION_HINT = (
    f"People who fall ill stay home after about {FAST_ISOLATION:.0f} days if it is fast, and "
    f"{SLOW_ISOLATION:.0f} if it is slow."
)
IF_IT_RETURNS = {"Lock down": True, "Do nothing": False}
SHORT_DOOR_LABELS = {
    "nz-2020": "Lockdown",
    "your-habits": "Habits",
    "measles-school": "School",
    "your-town": "Town",
}


def doors() -> html.Div:
    """The four questions, and a menu of every other preset."""
    offered = [
        {"label": label, "short": SHORT_DOOR_LABELS[name], "value": preset(name).to_dict()}
        for name, label in DOORS.items()
    ]
    others = [
        {"label": each.scenario.title, "group": group_of(name), "value": each.scenario.to_dict()}
        for name, each in PRESETS.items()
        if name not in DOORS
    ]
    return html.Div(Doors(id="doors", doors=offered, others=others), className="doors")


def door_of(scenario: Scenario) -> str | None:
    """The door that is marked as open, by the same rule as in `doors.js`."""
    others = (each.scenario.title for name, each in PRESETS.items() if name not in DOORS)
    if scenario.title in others or (scenario.uncertainty and scenario.focus != "beds"):
        return None
    return next((name for name in DOORS if preset(name).focus == scenario.focus), None)


def everyday(*, again: bool) -> html.Div:
    """The controls that suit the scenario's question, which a phone shows on its first screen."""
    isolation = Choice(
        id="isolation",
        path="isolation_delay",
        label="Case isolation",
        hint=ISOLATION_HINT,
        options=options(ISOLATION.items()),
        className="isolation",
    )
    if_it_returns = Choice(
        id="again", path="again", label="If it comes back", options=options(IF_IT_RETURNS.items())
    )
    controls = [
        StateText(name="description", className="hint description"),
        When(When(_vaccination_dates(), mode="real-doses"), mode="show-vaccination"),
        When(isolation, mode="show-isolation"),
        Form(if_it_returns, id="returns", value={"again": again}, className="returns"),
        When(StateText(name="why_no_second_lockdown", className="hint"), mode="show-if-it-returns"),
        When(_outbreak_controls(), mode="show-school"),
        When(_town_controls(), mode="show-town"),
    ]
    return html.Div(controls, className="everyday")


def _town_controls() -> list[Component]:
    """With the timeline, these are all that it takes to set up a town."""
    return [
        Select(
            id="town-disease",
            path="disease",
            label="Disease",
            options=DISEASE_OPTIONS,
            placeholder="Your own",
        ),
        Entry(id="town-start", path="start", label="It arrives on", kind="date"),
        Entry(id="town-people", path="population", label="People", kind="number"),
        Entry(id="town-beds", path="hospital_capacity", label="Beds to spare", kind="number"),
        slider_for(
            Scenario,
            "immunity.immune",
            id="town-immune",
            label="Already immune",
            hint="Set this: most places have much immunity to measles, and some to the others.",
        ),
    ]


def _vaccination_dates() -> Choice:
    sooner, later = auckland.SHIFTS.values()
    shifts = {"Sooner": sooner, "As it was": 0, "Later": later}
    dates = [(name, str(auckland.ROLLOUT.start + dt.timedelta(n))) for name, n in shifts.items()]
    return Choice(
        id="vaccination",
        path="immunity.rollout.start",
        label="Move vaccination by three months",
        options=options(dates),
    )


def _outbreak_controls() -> list[Component]:
    isolation = {
        "Never": {"isolated_infectiousness": 1},
        f"In {DAYS_TO_RASH} days": {"isolated_infectiousness": 0, "isolation_delay": DAYS_TO_RASH},
        "At once": {"isolated_infectiousness": 0, "isolation_delay": 0},
    }
    return [
        slider_for(Scenario, "immunity.vaccinated", id="coverage", label="Vaccinated"),
        Slider(id="size", path="population", label="People", min=50, max=3000, step=50),
        Choice(
            id="stay-home",
            path="",
            label="The ill stay home",
            options=options(isolation.items()),
            merge=True,
            hint=f"The rash shows after about {DAYS_TO_RASH} days. "
            "“At once” means everyone, at the first cough.",
        ),
        *responding.school_controls(),
    ]


def stages_drawer() -> html.Details:
    return drawer(
        "Stages of the timeline", Stages(id="stages", limit=MAX_STAGES), id="stages-drawer"
    )


def buttons() -> html.Div:
    both = [html.Button("Roll the dice again", id="reroll"), html.Button("Reset", id="reset")]
    return html.Div(both, className="buttons")


def levels_drawer() -> html.Details:
    tables = [(name.capitalize(), table.to_dict()) for name, table in CONTROL_TABLES.items()]
    return drawer(
        "R at each level",
        Select(
            id="control-table",
            path="transmission",
            label="How well the levels work",
            hint="Fitted to New Zealand's cases by Hendy 2021, or as Plank 2020 foresaw it",
            options=options(tables),
            placeholder="Your own",
        ),
        *(LevelR(id=f"r-{level}", level=level) for level in LEVELS),
        id="levels",
    )


def register(app: Dash) -> None:
    @app.callback(
        Output("scenario", "value", allow_duplicate=True),
        Input("reroll", "n_clicks"),
        State("scenario", "value"),
    )
    def reroll(_clicks: int, fields: Json) -> Json:
        return fields | {"seed": random.randrange(2, 1_000_000)}
