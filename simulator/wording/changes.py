"""How one scenario's policy differs from another's, as phrases that can follow "With"."""

from collections.abc import Iterator, Mapping

from simulator.presets import auckland
from simulator.presets.groups import GROUP_SETS
from simulator.presets.rules import RULE_NAMES, RULE_SETS
from simulator.presets.scenarios import CONTROL_TABLES, LEVELS_WORK
from simulator.reproduction.behaviour import Behaviour
from simulator.reproduction.theory import trend
from simulator.scenario.groups import Groups
from simulator.scenario.parameters import FAST_ISOLATION, SLOW_ISOLATION, Parameters, Tracing
from simulator.scenario.response import Clinic, Exclusion, OutbreakResponse
from simulator.scenario.rules import LOCK_DOWN_AGAIN, Rules
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS, LOCKDOWN
from simulator.text import listed, plural
from simulator.values import NO_LIMIT
from simulator.wording.controls import includes_tracing
from simulator.wording.formats import amount, arrivals_words, duration, long_date, share_words
from simulator.wording.immunity import coverage_words

Phrases = dict[str, str]
"""By the part of the policy that each phrase describes."""

_GROUPS = {
    "unequal-access": "unequal access to care",
    "schools-closed": "schools closed",
    "schools-open": "schools open",
    "schools-and-work-open": "schools open and adults mixing more",
}
_HABITS = {
    "hygiene": ("hand washing", "less hand washing"),
    "masks": ("mask wearing", "less mask wearing"),
    "isolation_share": ("more of the sick staying home", "fewer of the sick staying home"),
    "isolation_delay": ("staying home later", "staying home sooner"),
    "isolation_effect": ("stricter isolation", "looser isolation"),
    "tracing_share": ("contact tracing", "less contact tracing"),
    "season": ("winter weather", "summer weather"),
}
"""The words for a rise in each habit, and for a fall."""
_NAMED_ELSEWHERE = {
    *("isolation_delay", "detection", "isolated_infectiousness", "tracing"),
    *("disease", "population", "hospital_capacity", "intensive_care"),
}
_ASSUMPTIONS = [name for name in Parameters.model_fields if name not in _NAMED_ELSEWHERE]


def policy_changes(
    scenario: Scenario, other: Scenario, habits: Mapping[int, Behaviour] | None = None
) -> Phrases:
    """What `scenario` has wherever `other` differs. `habits` explain any change in R."""
    phrases = {}
    if scenario.daily_levels[: other.days] != other.daily_levels[: scenario.days]:
        phrases["timeline"] = timeline_words(scenario, other)
    phrases |= _spread(scenario, other, habits or {})
    phrases |= _isolation(scenario, other)
    if scenario.tracing != other.tracing:
        phrases["tracing"] = _tracing(scenario, other)
    phrases |= _immunity(scenario, other)
    phrases |= _response(scenario.response, other.response)
    if scenario.rules != other.rules and (scenario.reacts or other.reacts):
        phrases["rules"] = _rules(scenario.rules if scenario.reacts else None)
    if scenario.groups != other.groups:
        phrases["groups"] = _groups(scenario.groups)
    if scenario.seeding != other.seeding:
        phrases["seeding"] = _seeding(scenario, other)
    same_place = scenario.population == other.population and scenario.focus != "beds"
    if same_place and scenario.hospital_capacity != other.hospital_capacity:
        phrases["beds"] = "a different number of hospital beds"
    if scenario.disease == other.disease:
        changed = [name for name in _ASSUMPTIONS if getattr(scenario, name) != getattr(other, name)]
        if len(changed) == 1:
            phrases["assumptions"] = f"a change to “{Parameters.model_fields[changed[0]].title}”"
        elif changed:
            phrases["assumptions"] = "other assumptions about the disease"
    return phrases


def lockdown_words(days: int) -> str:
    return f"{plural(days, 'day')} of lockdown" if days else "no lockdown"


def timeline_words(scenario: Scenario, other: Scenario) -> str:
    """The scenario's lockdown, and whatever else sets its levels apart from the other's."""
    levels = scenario.daily_levels
    if len(set(levels)) == 1 and not (scenario.reacts or scenario.lockdown_length == 0):
        return "no restrictions" if levels[0] == 1 else f"Level {levels[0]} throughout"
    if set(levels) == {1}:
        return "no restrictions"
    words = lockdown_words(levels.count(LOCKDOWN))
    if LOCKDOWN in levels and scenario.lockdown_start != other.lockdown_start:
        words += f" from {long_date(scenario.date(levels.index(LOCKDOWN)), year=False)}"
    if _has_the_same_stages(scenario, other):
        return ", ".join([words, *_other_stages(scenario, other)])
    order = listed([span.level for span in scenario.spans()])
    return f"{words} (Levels {order} in turn)"


def timeline_moves(scenario: Scenario, other: Scenario, days: int | None = None) -> list[str]:
    """How the timeline has moved from the other's. `days` stands in for its lockdown's length."""
    days = scenario.lockdown_length if days is None else days
    if not (_has_the_same_stages(scenario, other) and days is not None and other.lockdown_length):
        scenario = scenario if days is None else scenario.with_lockdown(days)
        changed = scenario.daily_levels[: other.days] != other.daily_levels[: scenario.days]
        return [timeline_words(scenario, other)] if changed else []
    start = scenario.lockdown_start - other.lockdown_start
    end = start + days - other.lockdown_length
    moves = []
    if start:
        moves.append(f"starting {duration(abs(start))} {'later' if start > 0 else 'earlier'}")
    if end:
        moves.append(f"lifted {duration(abs(end))} {'later' if end > 0 else 'early'}")
    lockdown = [f"lockdown {' and '.join(moves)}"] if moves else []
    return [*(lockdown if days else ["no lockdown"]), *_other_stages(scenario, other)]


def _has_the_same_stages(scenario: Scenario, other: Scenario) -> bool:
    return [each.level for each in scenario.timeline] == [each.level for each in other.timeline]


def _other_stages(scenario: Scenario, other: Scenario) -> Iterator[str]:
    """Changed stages, but for the first lockdown and the one whose end is that lockdown's start."""
    levels = [stage.level for stage in scenario.timeline]
    first = levels.index(LOCKDOWN) if LOCKDOWN in levels else -1
    for index, (ours, theirs) in enumerate(zip(scenario.timeline, other.timeline, strict=True)):
        more = (ours.days or 0) - (theirs.days or 0)
        if more and index not in (first, first - 1):
            yield f"{duration(abs(more))} {'longer' if more > 0 else 'less'} at Level {ours.level}"


def _spread(scenario: Scenario, other: Scenario, habits: Mapping[int, Behaviour]) -> Phrases:
    """Changes in transmission: as habits, as a published table, or else as values of R."""
    changed = [n for n in LEVELS if scenario.transmission_at(n) != other.transmission_at(n)]
    in_force = [n for n in changed if scenario.reacts or n in scenario.daily_levels]
    if not in_force:
        return {}
    table = next((n for n, each in CONTROL_TABLES.items() if each == scenario.transmission), "")
    has_own = any(stage.transmission is not None for stage in scenario.timeline)
    if table and not (has_own or habits or scenario.focus == "habits"):
        return {"spread": f"levels that {LEVELS_WORK[table]}"}
    named: dict[str, list[int]] = {}
    unexplained = []
    for level in in_force:
        behaviour = habits.get(level)
        if behaviour is None and scenario.focus == "habits":
            # A change of contacts alone is not saved, since the scenario's R says it all.
            behaviour = Behaviour.at_level(scenario, level)
        words = list(_habit_words(behaviour, scenario, other, level))
        for each in words:
            named.setdefault(each, []).append(level)
        if not words:
            unexplained.append(f"{trend(scenario, level).r:.2f} at Level {level}")
    used = set(scenario.daily_levels)
    phrases = {
        words: words if used <= set(levels) else f"{words} at Level {listed(levels)}"
        for words, levels in named.items()
    }
    if unexplained and scenario.focus == "habits" and len(used) == 1:
        phrases["spread"] = "other habits"
    elif unexplained:
        phrases["spread"] = f"R of {listed(unexplained)}"
    return phrases


def _habit_words(
    behaviour: Behaviour | None, scenario: Scenario, other: Scenario, level: int
) -> Iterator[str]:
    """The calculator starts from the scenario's own isolation, and from the level's contacts."""
    if behaviour is None:
        return
    before = Behaviour(
        distancing=1 - min(other.transmission_at(level), 1),
        isolation_share=scenario.detection,
        isolation_delay=scenario.isolation_delay,
        isolation_effect=1 - scenario.isolated_infectiousness,
        tracing_share=scenario.tracing.share if scenario.tracing else 0,
    )
    contacts, contacts_before = 1 - behaviour.distancing, 1 - before.distancing
    if contacts < contacts_before - 1e-6:
        yield f"{share_words(1 - contacts / contacts_before)} fewer contacts"
    elif contacts > contacts_before + 1e-6:
        yield "more contacts"
    for name, (more, less) in _HABITS.items():
        gap = getattr(behaviour, name) - getattr(before, name)
        if abs(gap) > 1e-6:
            yield more if gap > 0 else less


def _isolation(scenario: Scenario, other: Scenario) -> Phrases:
    phrases = {}
    delay, left = scenario.isolation_delay, scenario.isolated_infectiousness
    if scenario.focus == "outbreak":
        if (delay, left) != (other.isolation_delay, other.isolated_infectiousness):
            phrases["isolation"] = staying_home(scenario)
    else:
        if delay != other.isolation_delay:
            named = {FAST_ISOLATION: "fast isolation", SLOW_ISOLATION: "slow isolation"}
            phrases["isolation"] = named.get(delay, f"isolation after {amount(delay, 'days')}")
        if left != other.isolated_infectiousness:
            phrases["stopped"] = f"isolation that stops {share_words(1 - left)} of spread"
    if scenario.detection != other.detection:
        phrases["detection"] = f"{share_words(scenario.detection)} of the sick found"
    return phrases


def _tracing(scenario: Scenario, other: Scenario) -> str:
    tracing, usual = scenario.tracing, other.tracing or Tracing()
    if tracing is None:
        return "no contact tracing"
    further = "a further " if includes_tracing(scenario) else ""
    when = f"in {amount(tracing.delay, 'days')}" if tracing.delay else "at once"
    words = f"{further}{share_words(tracing.share)} of contacts traced {when}"
    if tracing.quarantined_infectiousness != usual.quarantined_infectiousness:
        words += f" (quarantine {share_words(1 - tracing.quarantined_infectiousness)} effective)"
    if tracing.capacity != NO_LIMIT:
        words += f" for up to {plural(tracing.capacity, 'case')} a day"
    return words


def _response(ours: OutbreakResponse, theirs: OutbreakResponse) -> Phrases:
    def when(days: int) -> str:
        return f"after {plural(days, 'day')}" if days else "at once"

    phrases = {}
    if ours.exclusion != theirs.exclusion:
        phrases["exclusion"] = "nobody excluded"
        if exclusion := ours.exclusion:
            who = "the" if exclusion.share == 1 else f"{share_words(exclusion.share)} of the"
            length = (
                "" if exclusion.days == Exclusion().days else f" for {duration(exclusion.days)}"
            )
            phrases["exclusion"] = f"{who} unvaccinated excluded {when(exclusion.after)}{length}"
    if ours.clinic != theirs.clinic:
        phrases["clinic"] = "no clinic"
        if clinic := ours.clinic:
            phrases["clinic"] = f"a clinic {when(clinic.after)}"
            if clinic.uptake != Clinic().uptake:
                phrases["clinic"] += f" ({share_words(clinic.uptake)} uptake)"
    return phrases


def staying_home(scenario: Scenario) -> str:
    if scenario.isolated_infectiousness == 1:
        return "nobody staying home"
    delay = scenario.isolation_delay
    words = "the sick staying home " + (f"after {amount(delay, 'days')}" if delay else "at once")
    if scenario.isolated_infectiousness:
        words += f" ({share_words(1 - scenario.isolated_infectiousness)} effective)"
    return words


def _immunity(scenario: Scenario, other: Scenario) -> Phrases:
    ours, theirs = scenario.immunity, other.immunity
    if ours == theirs or not (ours.matters or theirs.matters):
        return {}
    phrases = {}
    if ours.replace(**theirs.vaccine.to_dict()) != theirs:
        phrases["immunity"] = vaccination_words(scenario)
    if ours.vaccinates and ours.vaccine != theirs.vaccine and scenario.disease == other.disease:
        phrases["vaccine"] = f"another vaccine ({share_words(ours.against_infection)} effective)"
    return phrases


def vaccination_words(scenario: Scenario) -> str:
    """The scenario's coverage or, for Auckland's real doses, how far they were moved."""
    shift, immunity = auckland.days_shifted(scenario), scenario.immunity
    only_moved = immunity.rollout and immunity.rollout.replace(start=auckland.ROLLOUT.start)
    other = immunity.vaccinated or immunity.immune or immunity.waning
    if shift is None or other or only_moved != auckland.ROLLOUT:
        return coverage_words(scenario)
    named = {days: name for name, days in auckland.SHIFTS.items()} | {0: "on its real dates"}
    moved = f"{duration(abs(shift))} {'later' if shift > 0 else 'sooner'}"
    return f"vaccination {named.get(shift, moved)}"


def _rules(rules: Rules | None) -> str:
    if rules is None:
        return "fixed dates"
    if rules == LOCK_DOWN_AGAIN:
        return "a rule to lock down again"
    for name, each in RULE_SETS.items():
        if rules == each.replace(from_day=rules.from_day):
            return f"rules that aim to {RULE_NAMES[name].lower()}"
    return "your own rules"


def _groups(groups: Groups | None) -> str:
    if groups is None:
        return "everyone alike"
    name = next((name for name, each in GROUP_SETS.items() if each == groups), "")
    return _GROUPS.get(name, "your own groups")


def _seeding(scenario: Scenario, other: Scenario) -> str:
    ours, theirs = scenario.seeding, other.seeding
    if ours.arrivals_per_day != theirs.arrivals_per_day:
        return arrivals_words(ours.arrivals_per_day)
    if ours.people != theirs.people:
        return f"{plural(ours.people, 'infection')} brought in"
    return "other dates for the imported cases"
