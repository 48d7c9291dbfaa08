"""The R calculator: one level's R from everyday behaviour, with the charts following."""

from collections.abc import Mapping

from dash import dcc, html

from components.pages.simulator.calculator_state import CalculatorState
from components.pages.simulator.toolbar import CHARTS
from components.widgets.base import Component, Json
from components.widgets.display import drawer, publish
from components.widgets.forms import (
    Choice,
    Form,
    Gauge,
    Switch,
    Waterfall,
    When,
    options,
    slider_for,
)
from simulator import Behaviour, Scenario, calculate_r
from simulator.reproduction.theory import trend
from simulator.scenario.parameters import FAST_ISOLATION, SLOW_ISOLATION
from simulator.scenario.timeline import LEVELS
from simulator.wording.calculator import calculator_caveat
from simulator.wording.formats import pace

_QUESTIONS = {
    "distancing": (
        "How many people do you meet?",
        {"As usual": 0, "Fewer": 0.25, "Half": 0.5, "Very few": 0.85},
    ),
    "masks": ("Do you wear a mask in public?", {"Rarely": 0, "Sometimes": 0.5, "Usually": 1}),
    "hygiene": ("Do you wash your hands well?", {"Rarely": 0, "Sometimes": 0.5, "Always": 1}),
    "isolation_delay": (
        "If you fell ill, when would you stay home?",
        {"In a week": SLOW_ISOLATION, "In 2 days": FAST_ISOLATION, "At once": 0},
    ),
}


def layout(scenario: Scenario, habits: Mapping[int, Behaviour]) -> Form:
    state = CalculatorState.opening(scenario, habits)

    def slider(path: str, **limits: float) -> Component:
        return slider_for(Behaviour, path, id=f"habit-{path}", **limits)

    def questions() -> html.Div:
        asked = [
            Choice(path=path, label=text, options=options(answers.items()), className=path)
            for path, (text, answers) in _QUESTIONS.items()
        ]
        return html.Div(asked, className="fields everyday-questions")

    controls = [
        When(questions(), mode="habits", absent=True),
        Choice(
            id="calculator-level",
            path="level",
            label="Show R at",
            options=options((f"Level {level}", level) for level in LEVELS),
        ),
        Switch(id="everywhere", path="everywhere", label="Keep these habits at every level"),
        html.H3("Everyday habits"),
        *map(slider, ["distancing", "hygiene", "masks"]),
        html.H3("Case isolation"),
        slider("isolation_share"),
        slider("isolation_delay", max=10),
        slider("isolation_effect"),
        html.H3("Contact tracing"),
        slider("tracing_share"),
        slider("tracing_delay", max=10),
        html.H3("Time of year"),
        slider("season"),
    ]
    body = drawer(
        "R calculator",
        html.P("What people do changes R, and R changes the curve. Below 1, cases fall."),
        Gauge(id="r-reading"),
        *controls,
        html.H3("What each measure takes off R"),
        Waterfall(id="waterfall"),
        id="calculator",
        hint="R is how many people each case infects",
    )
    # The form stands outside the drawer, whose body hears of no change until it first opens.
    return Form(
        [
            When([questions(), publish(CHARTS, "card")], mode="habits"),
            body,
            dcc.Store("calculator-state", data=state.to_dict()),
        ],
        id="behaviour",
        value=state.form,
        server_state=server_state(state, scenario),
        live=True,
        drafting=False,
        className="calculator",
    )


def server_state(state: CalculatorState, scenario: Scenario) -> Json:
    """What the gauge and the waterfall show."""
    breakdown = calculate_r(state.behaviour, scenario, state.level)
    now = trend(scenario, state.level)
    return {
        "r": now.r,
        "pace": f"At Level {state.level}, {pace(now)}",
        "caveat": calculator_caveat(scenario, state.level, breakdown.r),
        "modes": ["habits"] if scenario.focus == "habits" else [],
        "r0": breakdown.r0,
        "steps": list(breakdown.steps.items()),
    }
