"""Why a control would have no effect on a scenario, or would mislead, to be said beside it."""

from simulator.branching.resurgence import can_lock_down_again
from simulator.presets.new_zealand import OBSERVED
from simulator.scenario.parameters import FAST_ISOLATION, SLOW_ISOLATION
from simulator.scenario.scenario import Scenario
from simulator.wording.formats import amount

_ISOLATION_CHOICES = (FAST_ISOLATION, SLOW_ISOLATION)


def idle_controls(scenario: Scenario) -> dict[str, str]:
    """A note for each setting that is idle or easy to misread, by its path."""
    reasons = {}
    if not scenario.detection:
        reasons["isolation_delay"] = "This changes nothing while no cases are found."
    elif scenario.isolated_infectiousness == 1:
        reasons["isolation_delay"] = "Isolation stops no spread here, so this only moves reports."
    elif scenario.focus == "totals" and scenario.isolation_delay not in _ISOLATION_CHOICES:
        days = amount(scenario.isolation_delay, "days")
        reasons["isolation_delay"] = f"Neither is chosen: here cases isolate after {days}."
    if scenario.uncertainty:
        reasons["immunity.immune"] = (
            "Best left at 0%: your file's counts already reflect real immunity."
        )
    immunity = scenario.immunity
    if not immunity.vaccinates:
        for name in ("against_infection", "against_spread", "against_severe"):
            reasons[f"immunity.{name}"] = "This changes nothing until someone is vaccinated."
    if immunity.vaccinated + immunity.immune >= 1:
        for measure in ("response.exclusion", "response.clinic"):
            reasons[measure] = "This changes nothing while everyone is vaccinated or immune."
    if immunity.rollout and immunity.rollout.ceiling <= immunity.vaccinated:
        reasons["immunity.rollout.ceiling"] = (
            "As many are already vaccinated, so the roll-out does nothing until you raise this."
        )
    if immunity.rollout and sum(immunity.rollout.second_doses) > sum(immunity.rollout.doses):
        reasons["immunity.rollout.second_doses"] = (
            "There are more of these than first doses. The extra ones protect nobody."
        )
    if not scenario.detection:
        reasons["tracing.share"] = "This changes nothing while no cases are found."
    elif includes_tracing(scenario):
        reasons["tracing.share"] = (
            "This scenario's R was measured with real tracing at work, so this is on top of that."
        )
    else:
        reasons["tracing.share"] = "Their own contacts are traced in turn."
    return reasons


def includes_tracing(scenario: Scenario) -> bool:
    """True where R was fitted to real cases with no tracing in the model, and so takes it in."""
    is_2020 = scenario.observed is not None and scenario.observed.counts == OBSERVED.counts
    return is_2020 or scenario.uncertainty is not None


def why_no_second_lockdown(scenario: Scenario) -> str:
    """Why there is no choice of what happens if the virus returns. Empty if there is one."""
    if can_lock_down_again(scenario):
        return ""
    if scenario.rules:
        return "The rules decide what happens if the virus comes back."
    return "This plan never lifts a lockdown down to Level 2, so there is no second one to count."
