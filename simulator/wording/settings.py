"""A scenario's settings in words, and those in which several differ."""

from collections.abc import Iterator, Sequence

from simulator.scenario.distributions import GenerationTime, Incubation
from simulator.scenario.economy import Economy
from simulator.scenario.groups import Groups
from simulator.scenario.immunity import Immunity
from simulator.scenario.rules import LOCK_DOWN_AGAIN, Rules, Trigger
from simulator.scenario.scenario import Scenario
from simulator.scenario.seeding import Imports
from simulator.scenario.timeline import LEVELS, Stage
from simulator.scenario.uncertainty import Uncertainty
from simulator.text import plural
from simulator.values import NO_LIMIT, FrozenModel
from simulator.wording.formats import amount, long_date
from simulator.wording.immunity import vaccine_words

_NO_EFFECT = {"version", "title", "place", "observed", "focus"}
_SAID_ONLY_IF_SET = {
    *("uncertainty", "intensive_care", "tracing", "onset_to_spread", "isolation_shape"),
    *("exclusion", "clinic"),
}


def settings(value: FrozenModel) -> dict[str, str]:
    """Every setting that can affect the result, in words, by its label."""
    return dict(_settings(value))


def differences(scenarios: Sequence[Scenario]) -> dict[str, list[str]]:
    """The settings that are not the same in all the scenarios, with each one's value."""
    described = [settings(scenario) for scenario in scenarios]
    labels = dict.fromkeys(label for each in described for label in each)
    rows = {label: [each.get(label, "none") for each in described] for label in labels}
    found = {label: row for label, row in rows.items() if len(set(row)) > 1}
    exact = [each.model_dump_json(exclude=_NO_EFFECT) for each in scenarios]
    if not found and len(set(exact)) > 1:
        return {"Finer details": [f"set {exact.index(each) + 1}" for each in exact]}
    return found


def _settings(value: FrozenModel) -> Iterator[tuple[str, str]]:
    for name, field in type(value).model_fields.items():
        if name in _NO_EFFECT:
            continue
        if name in _SAID_ONLY_IF_SET and getattr(value, name) == field.default:
            continue
        if name == "generation_time" and getattr(value, "onset_to_spread", None):
            continue
        if name in ("timeline", "transmission", "economy") and not _has_levels(value):
            continue
        setting, label = getattr(value, name), str(field.title)
        notes = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
        if isinstance(setting, Imports):
            yield label, _imports(setting)
            delays = f"{setting.isolation_delay:g} and {setting.reporting_delay:g} days"
            yield "Imports' real times to isolate and report", delays
        elif isinstance(setting, Economy):
            losses = ", ".join(amount(setting.losses.at(level), "share") for level in LEVELS)
            yield "Output lost at Levels 1 to 4", losses
            if setting.gdp_per_person:
                yield "GDP per person", f"{setting.currency}{setting.gdp_per_person:,.0f}"
        elif isinstance(setting, Rules):
            yield label, rules_sentence(setting)
        elif isinstance(setting, Uncertainty):
            yield label, f"each future's own start and R, drifting {setting.drift:.0%} a day"
        elif setting == NO_LIMIT:
            yield label, "not given"
        elif isinstance(setting, Groups):
            yield from _groups(setting)
        elif isinstance(setting, Immunity):
            yield from _immunity(setting)
        elif isinstance(setting, GenerationTime | Incubation):
            yield label, f"{setting.mean:.3g} days, sd {setting.sd:.3g}"
        elif isinstance(setting, FrozenModel):
            yield from _settings(setting)
        elif name == "earlier":
            yield label, f"{sum(setting):,}"
        elif name == "timeline":
            yield label, ", ".join(map(_stage, setting))
        else:
            yield label, amount(setting, str(notes.get("unit", "")))


def _has_levels(scenario: FrozenModel) -> bool:
    if not isinstance(scenario, Scenario) or scenario.focus != "outbreak":
        return True
    return scenario.reacts or set(scenario.daily_transmission) != {1}


def _immunity(immunity: Immunity) -> Iterator[tuple[str, str]]:
    if immunity.immune:
        yield "Immune from earlier infection", amount(immunity.immune, "share")
    if immunity.vaccinated:
        yield "Vaccinated at the start", amount(immunity.vaccinated, "share")
    if immunity.vaccinates:
        yield "Vaccine", vaccine_words(immunity)
    if rollout := immunity.rollout:
        pace = f"{amount(rollout.weekly_share, 'share')} a week"
        if rollout.doses:
            pace = f"{sum(rollout.doses) + sum(rollout.second_doses):,} doses"
        if rollout.second_doses:
            pace += f" (a first counts for {amount(rollout.first_dose_share, 'share')})"
        order = f", first to {', then '.join(rollout.order)}" if rollout.order else ""
        most = f"up to {amount(rollout.ceiling, 'share')}, acting in {plural(rollout.delay, 'day')}"
        yield "Roll-out", f"{pace} from {long_date(rollout.start)}{order}, {most}"
    if waning := immunity.waning:
        vaccine, infection = (
            f"after {amount(days, 'days')}" if days else "never"
            for days in (waning.vaccine, waning.infection)
        )
        yield "Waning", f"a vaccine {vaccine}, immunity from infection {infection}"


def _groups(groups: Groups) -> Iterator[tuple[str, str]]:
    first = f"; “{groups.first_infected}” is infected first" if groups.first_infected else ""
    mixing = f"{groups.within:.0%} of contacts kept within"
    if groups.matrix:
        mixing = "contacts " + " / ".join(
            " ".join(f"{x:.3g}" for x in row) for row in groups.matrix
        )
    yield "Groups", f"{len(groups.members)}, with {mixing}{first}"
    for group in groups.members:
        own = group.model_dump(exclude={"name"}, exclude_defaults=True)
        yield (
            f"Group “{group.name}”",
            ", ".join(f"{k.replace('_', ' ')} {v:g}" for k, v in own.items()),
        )


def _stage(stage: Stage) -> str:
    length = "to the end" if stage.days is None else f"for {plural(stage.days, 'day')}"
    own = "" if stage.transmission is None else f" at {stage.transmission:.1%} transmission"
    return f"Level {stage.level} {length}{own}"


def _imports(imports: Imports) -> str:
    text = f"{imports.total:,} from {imports.start}, "
    text += (
        "with their own dates" if imports.dated else f"{imports.arrival_to_report} days to report"
    )
    return (
        f"{text}, quarantined from {imports.quarantine_from}" if imports.quarantine_from else text
    )


def resurgence_sentence(rules: Rules, *, waits: bool) -> str:
    if rules != LOCK_DOWN_AGAIN or not (rules.up and rules.down):
        return f"{rules_sentence(rules)}."
    start = "Once lockdown has ended, it returns" if waits else "Lockdown starts"
    return (
        f"{start} if local cases rise to {rules.up.threshold:g} a day, and lasts until "
        f"{rules.down.threshold:g} days pass with none."
    )


def rules_sentence(rules: Rules, scenario: Scenario | None = None) -> str:
    """The rules in words. With a scenario, the rules' first day is given as a date."""

    def move(trigger: Trigger, direction: str) -> str:
        below = (direction == "down") != (trigger.signal == "case_free_days")
        watched = {
            "reported": "cases a day",
            "hospital": "in hospital",
            "intensive_care": "in intensive care",
            "case_free_days": "case-free days",
        }
        when = f"{'below' if below else 'at'} {trigger.threshold:,.10g} {watched[trigger.signal]}"
        if rules.on_resurgence and direction == "down":
            return f"return to the timeline {when}"
        if rules.on_resurgence:
            when += " if cases are rising"
        return f"go {direction} {plural(trigger.steps, 'level')} {when}"

    moves = [
        move(trigger, way) for trigger, way in [(rules.up, "up"), (rules.down, "down")] if trigger
    ]
    day = long_date(scenario.date(rules.from_day)) if scenario else f"day {rules.from_day}"
    start = f"From {day}"
    if rules.on_resurgence:
        start = "After any first lockdown"
        if rules.from_day:
            start += f" and {day}"
    return (
        f"{start}, {' and '.join(moves) or 'no change'}, within Levels "
        f"{rules.lowest} to {rules.highest}. A change takes {plural(rules.decision_delay, 'day')} "
        f"to start and lasts at least {plural(rules.minimum_stay, 'day')}"
    )
