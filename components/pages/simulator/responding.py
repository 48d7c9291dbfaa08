"""Controls for responding to cases: contact tracing, exclusion and a vaccine clinic."""

from dash import html

from components.widgets.base import Component
from components.widgets.display import drawer
from components.widgets.forms import Choice, Switch, When, entry_for, options, slider_for
from simulator import Scenario
from simulator.scenario.parameters import Tracing
from simulator.scenario.response import Clinic, Exclusion


def school_controls() -> list[Component]:
    """A few starting days for each measure. The drawer has all their settings."""
    exclusions = [(f"In {n} days", Exclusion(after=n).to_dict()) for n in (2, 14)]
    clinics = [(f"In {n} days", Clinic(after=n).to_dict()) for n in (5, 14)]
    return [
        Choice(
            id="exclusion",
            path="response.exclusion",
            label="Exclude the unvaccinated",
            options=options([("No", None), *exclusions]),
            hint=f"From the first report, until {Exclusion().days} days pass with no case.",
        ),
        Choice(
            id="clinic",
            path="response.clinic",
            label="Hold a vaccine clinic",
            options=options([("No", None), *clinics]),
            hint=f"From the first report. We assume that {Clinic().uptake:.0%} take a dose.",
        ),
    ]


def layout() -> html.Details:
    tracing = [
        slider_for(Scenario, "tracing.share", id="traced"),
        slider_for(Scenario, "tracing.delay", id="tracing-delay"),
        slider_for(Scenario, "tracing.quarantined_infectiousness", id="quarantine"),
        entry_for(Scenario, "tracing.capacity", "No limit"),
    ]
    exclusion = [
        entry_for(Scenario, "response.exclusion.after"),
        entry_for(Scenario, "response.exclusion.days"),
        slider_for(Scenario, "response.exclusion.share"),
    ]
    clinic = [
        entry_for(Scenario, "response.clinic.after"),
        slider_for(Scenario, "response.clinic.uptake"),
    ]
    return drawer(
        "Tracing and response",
        Switch(
            id="tracing",
            path="tracing",
            label="Trace contacts",
            on=Tracing().to_dict(),
            editable=True,
        ),
        When(tracing, path="tracing"),
        When([html.H3("Exclusion"), *exclusion], path="response.exclusion"),
        When([html.H3("The clinic"), *clinic], path="response.clinic"),
        id="responding",
    )
