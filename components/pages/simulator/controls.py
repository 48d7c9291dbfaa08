"""The everyday controls: preset, timeline, isolation, and R at each level."""

import datetime as dt
import random

from dash import Dash, Input, Output, State, html

from components.widgets.base import Component, Json
from components.widgets.display import drawer
from components.widgets.forms import (
    Choice,
    LevelR,
    Select,
    Slider,
    Stages,
    StateText,
    Switch,
    When,
    options,
    slider_for,
)
from components.widgets.policy import LOCK_DOWN_AGAIN_NAME
from simulator import CONTROL_TABLES, LOCK_DOWN_AGAIN, PRESETS, Scenario
from simulator.presets import auckland
from simulator.presets.scenarios import DAYS_TO_RASH
from simulator.scenario.parameters import FAST_ISOLATION, SLOW_ISOLATION
from simulator.scenario.timeline import LEVELS, MAX_STAGES

ISOLATION = {"Fast": FAST_ISOLATION, "Slow": SLOW_ISOLATION}
ISOLATION_HINT = (
    f"People who fall ill isolate after about {FAST_ISOLATION:.0f} days when it is fast, and "
    f"{SLOW_ISOLATION:.0f} when it is slow."
)


def everyday() -> html.Div:
    """The controls that appear in a phone's first screen."""
    presets = options((each.scenario.title, each.scenario.to_dict()) for each in PRESETS.values())
    controls = [
        Select(id="preset", path="", label="Scenario", options=presets, placeholder="Your own"),
        StateText(name="description", className="hint description"),
        Choice(
            id="isolation",
            path="isolation_delay",
            label="Case isolation",
            options=options(ISOLATION.items()),
            className="isolation",
        ),
        html.P(ISOLATION_HINT, className="hint isolation"),
        When(_vaccination_dates(), mode="real-doses"),
        When(_outbreak_controls(), mode="outbreak"),
    ]
    return html.Div(controls, className="everyday")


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
            hint=f"Measles's rash shows about {DAYS_TO_RASH} days after the first symptoms.",
        ),
    ]


def lock_down_again() -> Switch:
    rules = LOCK_DOWN_AGAIN.to_dict()
    return Switch(id="lock-down-again", path="rules", label=LOCK_DOWN_AGAIN_NAME, on=rules)


def stages_drawer() -> html.Details:
    """The drawer of stages. It starts closed on a phone, where it only repeats the timeline."""
    stages = Stages(id="stages", most=MAX_STAGES)
    return drawer("Stages of the timeline", stages, id="stages-drawer", open_if_wide=True)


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
