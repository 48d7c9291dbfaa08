"""What the page's controls need to know of a view, as plain data. It takes no simulation."""

import numpy as np

from components.pages.simulator import immunity
from components.view import View
from components.widgets.base import Json
from simulator import PRESETS, Scenario
from simulator.branching.resurgence import can_lock_down_again
from simulator.figures.style import Calendar
from simulator.presets import auckland
from simulator.reproduction.theory import left_by_immunity, r_under
from simulator.scenario.parameters import Parameters
from simulator.scenario.timeline import LEVELS, MAX_TRANSMISSION
from simulator.wording.controls import idle_controls, why_no_second_lockdown
from simulator.wording.levels import level_meanings, levels_key
from simulator.wording.questions import question_of


def of_controls(view: View) -> Json:
    """What the controls need to know, which takes no simulation."""
    scenario, drawn = view.scenario, view.drawn
    calendar = Calendar.covering(drawn)
    modes = {
        "presenting": view.display.present,
        "comparing": len(drawn) > 1,
        "ruled": scenario.reacts,
        "can-lock-down-again": can_lock_down_again(scenario),
        **{f"show-{group}": True for group in question_of(scenario).controls},
        "real-doses": auckland.days_shifted(scenario) is not None,
        "intensive-care": all(each.intensive_care for each in drawn),
    }
    about_disease = immunity.server_state(scenario)
    return {
        **about_disease,
        "hints": about_disease["hints"] | idle_controls(scenario),
        "why_no_second_lockdown": why_no_second_lockdown(scenario),
        "r": _r_curve(scenario),
        "left_by_level": _left_by_level(scenario),
        "left_by_stage": _left_by_stage(scenario),
        "own_r": "calibrated for Delta" if scenario.observed == auckland.REAL_CASES else "its own",
        "levels": level_meanings(scenario),
        "levels_key": levels_key(scenario),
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
