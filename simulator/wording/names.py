"""What sets a scenario apart, as a cause for its headline and as a name."""

import re
from collections.abc import Mapping

from simulator.presets.scenarios import DOORS, PRESETS, Preset
from simulator.reproduction.behaviour import Behaviour
from simulator.scenario.scenario import Scenario
from simulator.text import listed
from simulator.wording.changes import (
    Phrases,
    policy_changes,
    staying_home,
    timeline_words,
    vaccination_words,
)
from simulator.wording.formats import capitalised

_REFERENCES = [PRESETS[name].scenario for name in (*DOORS, "auckland-2021")]
_USUAL = Scenario().model_dump(
    include={
        "isolation_delay",
        "detection",
        "isolated_infectiousness",
        "rules",
        "groups",
        "tracing",
        "response",
    }
)
_MAX_TITLE = 120
_EARLIER_NAMES = r"(\d+ days? at|No) Level 4|Rules in place of dates|[\d.]+% vaccinated"


def is_alike(scenario: Scenario, other: Scenario) -> bool:
    """True if the two differ at most in their titles, their dice and their costs."""
    ignored = {"title", "seed", "runs", "economy"}
    return all(value == getattr(other, name) for name, value in scenario if name not in ignored)


def is_reference(scenario: Scenario) -> bool:
    """True for a door's preset, and for Auckland as it was."""
    return any(each.days == scenario.days and is_alike(each, scenario) for each in _REFERENCES)


def reference_for(scenario: Scenario) -> Scenario:
    """What a reader would assume: the real or ready-made case, or else no special measures."""
    for each in _REFERENCES:
        is_new_zealand = each.seeding.imports and scenario.seeding.imports
        if (each.focus, each.place) == (scenario.focus, scenario.place) and (
            is_new_zealand or each.place
        ):
            return each
    usual = _USUAL | {"immunity": None}
    if not scenario.uncertainty:  # A fit's transmission is a fact about its data.
        usual["transmission"] = {}
    return scenario.replace(**usual)


def preset_like(scenario: Scenario) -> Preset | None:
    candidates = (each for each in PRESETS.values() if each.scenario.days == scenario.days)
    return next((each for each in candidates if is_alike(each.scenario, scenario)), None)


def causes(
    scenario: Scenario,
    baseline: Scenario | None = None,
    habits: Mapping[int, Behaviour] | None = None,
) -> Phrases:
    """The scenario's main policy, then all that differs from its reference or from a baseline."""
    if (preset := preset_like(scenario)) and preset.cause:
        return {"preset": preset.cause}
    reference = reference_for(scenario)
    main = {"timeline": timeline_words(scenario, reference)}
    if scenario.focus == "outbreak" or reference.immunity.rollout:
        main = {"immunity": vaccination_words(scenario)}
        if scenario.focus == "outbreak":
            main["isolation"] = staying_home(scenario)
    elif scenario.focus == "habits":
        main = {}
    since = policy_changes(scenario, baseline, habits) if baseline else {}
    phrases = main | since | policy_changes(scenario, reference, habits)
    if scenario.reacts and scenario.rules and not scenario.rules.on_resurgence:
        phrases.pop("timeline", None)  # The rules replace the dates.
    return phrases


def joined(phrases: Phrases) -> str:
    return listed(list(phrases.values()), len(phrases)) or "life as usual"


def described(scenario: Scenario, habits: Mapping[int, Behaviour] | None = None) -> str:
    """A name for a scenario that has none, or that has moved on from the one that it had."""
    phrases = list(causes(scenario, habits=habits).values()) or ["life as usual"]
    names = (listed(phrases, kept) for kept in range(len(phrases), 0, -1))
    name = next((each for each in names if len(each) <= _MAX_TITLE), "your scenario")
    return capitalised(name)


def is_generated(title: str, scenario: Scenario) -> bool:
    """True if this release or an earlier one would have made up this title for the scenario."""
    return title == described(scenario) or bool(re.match(_EARLIER_NAMES, title))
