"""The drawer for the disease, and for who is protected from it."""

from collections.abc import Mapping

from dash import html

from components.server.limits import web_scenario
from components.view import View
from components.widgets.base import Component, Json
from components.widgets.display import drawer
from components.widgets.forms import (
    Choice,
    Entry,
    GroupOrder,
    Select,
    StateTable,
    StateText,
    Switch,
    When,
    entry_for,
    options,
    slider_for,
)
from components.widgets.policy import DISEASE_OPTIONS
from simulator import PRESETS, InputError, Scenario, preset, with_disease
from simulator.presets import auckland, new_zealand
from simulator.presets.diseases import DiseasePreset, disease_named
from simulator.presets.groups import with_own_severity, with_severity_by_age
from simulator.scenario.distributions import OnsetToSpread
from simulator.scenario.immunity import Rollout, Waning
from simulator.scenario.parameters import ORIGINAL
from simulator.strategy.timely import with_a_timely_lockdown
from simulator.wording.immunity import disease_table

_ASKED = "apply_disease"
"""The key that the scripts add to the form's value when its disease is changed."""

_OWN, _NEW_ZEALAND = "Your own", "New Zealand's own cases in 2020 (Hendy 2021)"
_AUCKLAND = "Calibrated to Auckland's outbreak"
_DELAYS = ("generation_time", "incubation")
_FIGURES = {"r_clinical": "r0", "hospital_share": "admitted"}
"""The figure that a field comes from, where their names differ."""


def layout() -> html.Details:
    def slider(name: str, **overrides: object) -> Component:
        return slider_for(Scenario, f"immunity.{name}", id=name.rpartition(".")[2], **overrides)

    kinds = options([("All or nothing", "all-or-nothing"), ("Leaky", "leaky")])
    rollout = [
        entry_for(Scenario, "immunity.rollout.start"),
        When(
            slider("rollout.weekly_share", max=20, step=0.5),
            path="immunity.rollout.doses",
            absent=True,
        ),
        Entry(
            id="doses",
            path="immunity.rollout.doses",
            label="Or real doses in each week",
            kind="numbers",
            placeholder="Paste a row or a column",
        ),
        When(
            Entry(
                path="immunity.rollout.second_doses",
                label="Second doses, if it takes two",
                kind="numbers",
            ),
            path="immunity.rollout.doses",
        ),
        When(slider("rollout.first_dose_share"), path="immunity.rollout.second_doses"),
        slider("rollout.ceiling"),
        entry_for(Scenario, "immunity.rollout.delay"),
        GroupOrder(id="order"),
    ]
    waning = [
        entry_for(Scenario, f"immunity.waning.{name}", "For ever") for name in Waning.model_fields
    ]
    usual = Rollout(start=Scenario().start).model_dump(exclude={"start"})
    return drawer(
        "Disease and immunity",
        Select(
            id="disease",
            path="disease",
            label="Disease",
            options=DISEASE_OPTIONS,
            placeholder="Your own",
        ),
        StateText(name="disease_note", className="hint"),
        drawer("Its figures and sources", StateTable(name="disease_table"), id="sources"),
        html.H3("On the first day"),
        slider("vaccinated"),
        slider("immune"),
        html.H3("As time goes on"),
        Switch(
            id="rollout",
            path="immunity.rollout",
            label="Roll out a vaccine",
            on=usual,
            editable=True,
        ),
        When(rollout, path="immunity.rollout"),
        Switch(
            id="waning",
            path="immunity.waning",
            label="Protection wanes",
            editable=True,
        ),
        When(waning, path="immunity.waning"),
        html.H3("The vaccine"),
        *map(slider, ["against_infection", "against_spread", "against_severe"]),
        Choice(
            id="kind",
            path="immunity.kind",
            label="Against infection, it is",
            options=kinds,
            hint="All or nothing fully protects that share of people. Leaky cuts everyone's risk.",
        ),
        id="immunity",
    )


def read_form(fields: Json, earlier: View) -> tuple[Scenario, bool]:
    """The form's scenario, and whether it must be rewritten. `earlier` is what was last drawn."""
    if not isinstance(fields, Mapping):
        return web_scenario(fields), False
    scenario = web_scenario({name: each for name, each in fields.items() if name != _ASKED})
    if _ASKED not in fields:
        by_moments = any({"mean", "sd"} & set(fields.get(name, ())) for name in _DELAYS)
        suited = with_own_severity(scenario)
        return suited, by_moments or suited != scenario
    disease, start = disease_named(scenario.disease), earlier.start or earlier.scenario
    # Another disease starts afresh, so only the title still says which preset it came from.
    presets = (each.scenario for each in PRESETS.values() if not each.scenario.observed)
    start = next(
        (p for p in presets if (p.title, p.disease) == (start.title, disease.title)), start
    )
    if disease.title != start.disease and _is_a_real_outbreak(scenario):
        return with_a_timely_lockdown(with_disease(preset("your-town"), disease.title)), True
    as_it_was = scenario.replace(disease=earlier.scenario.disease)
    changed = with_severity_by_age(with_disease(as_it_was, disease.title))
    vaccine = disease.vaccine.value
    if disease.title == start.disease:  # Going back brings back the figures that it had.
        changed, vaccine = (
            changed.replace(**start.model_dump(include=set(disease.fields))),
            start.immunity.vaccine,
        )
    # The vaccine changes too, since the last one was for another disease.
    changed = changed.replace(immunity=changed.immunity.replace(**vaccine.to_dict()))
    return with_a_timely_lockdown(changed), True


def _is_a_real_outbreak(scenario: Scenario) -> bool:
    """True if its cases and dates were COVID-19's, and so would say nothing of another disease."""
    return scenario.observed is not None and not scenario.uncertainty


def server_state(scenario: Scenario) -> Json:
    derived = {
        f"{name}.{moment}": round(getattr(getattr(scenario, name), moment), 2)
        for name in _DELAYS
        for moment in ("mean", "sd")
    }
    try:
        disease = disease_named(scenario.disease)
    except InputError:
        hints = dict.fromkeys(_sources(scenario, disease_named(ORIGINAL)), "")
        own = {"hints": hints, "disease_note": scenario.disease, "waning": Waning().to_dict()}
        return {"derived": derived, **own}
    sources, table = _sources(scenario, disease), disease_table(disease)
    changed = " You have changed some of its figures." if _OWN in sources.values() else ""
    return {
        "derived": derived,
        "hints": sources,
        "disease_note": disease.note + changed,
        "disease_table": {"name": disease.title, "columns": table.columns, "rows": table.rows},
        "waning": disease.waning.value.to_dict(),
    }


def _sources(scenario: Scenario, disease: DiseasePreset) -> dict[str, str]:
    """The source of each figure that the disease sets, by the path of its control."""
    sources: dict[str, str] = {}
    for name, value in disease.fields.items():
        if name != "disease":
            figure = getattr(disease, _FIGURES.get(name, name))
            known = {new_zealand.HOSPITAL.get(name, ()): _NEW_ZEALAND, value: figure.source}
            known[auckland.SEVERITY.get(name, ())] = _AUCKLAND
            source = known.get(getattr(scenario, name), _OWN)
            paths = [f"{name}.mean", f"{name}.sd"] if name in _DELAYS else [name]
            if name == "onset_to_spread":
                paths = [f"{name}.{part}" for part in OnsetToSpread.model_fields]
            sources |= dict.fromkeys(paths, source)
    for name in ("against_infection", "against_spread", "against_severe"):
        same = getattr(scenario.immunity, name) == getattr(disease.vaccine.value, name)
        sources[f"immunity.{name}"] = disease.vaccine.source if same else _OWN
    return sources | {
        f"immunity.waning.{name}": disease.waning.source for name in Waning.model_fields
    }
