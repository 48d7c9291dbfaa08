"""Why a control would have no effect on a scenario, to be said beside the control."""

from simulator.branching.resurgence import can_lock_down_again
from simulator.scenario.scenario import Scenario


def idle_controls(scenario: Scenario) -> dict[str, str]:
    """The reason that each idle setting is idle, by its path."""
    reasons = {}
    if not scenario.detection:
        reasons["isolation_delay"] = "This changes nothing while no cases are found."
    elif scenario.isolated_infectiousness == 1:
        reasons["isolation_delay"] = "Isolation stops no spread here, so this only moves reports."
    immunity = scenario.immunity
    if not immunity.vaccinates:
        for name in ("against_infection", "against_spread", "against_severe"):
            reasons[f"immunity.{name}"] = "This changes nothing until someone is vaccinated."
    if immunity.rollout and immunity.rollout.ceiling <= immunity.vaccinated:
        reasons["immunity.rollout.ceiling"] = (
            "As many are already vaccinated, so the roll-out does nothing until you raise this."
        )
    return reasons


def why_no_second_lockdown(scenario: Scenario) -> str:
    """Why there is no choice of what happens if the virus returns. Empty if there is one."""
    if can_lock_down_again(scenario):
        return ""
    if scenario.rules:
        return "The rules decide what happens if the virus comes back."
    return "This plan never lifts a lockdown down to Level 2, so there is no second one to count."
