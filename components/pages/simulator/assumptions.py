"""The drawer of assumptions. Labels, limits and sources come from the scenario's own fields."""

from dash import html

from components.widgets import policy
from components.widgets.base import Component
from components.widgets.display import drawer
from components.widgets.forms import Entry, Select, Switch, When, entry_for, options, slider_for
from simulator import Scenario
from simulator.presets import new_zealand
from simulator.presets.diseases import INTENSIVE_CARE
from simulator.scenario.distributions import IncubationMoments, Moments, OnsetToSpread
from simulator.values import FrozenModel


def layout(scenario: Scenario) -> html.Details:
    def entry(path: str, placeholder: str = "") -> Component:
        return entry_for(Scenario, path, placeholder)

    def slider(path: str, **overrides: object) -> Component:
        return slider_for(Scenario, path, **overrides)

    return drawer(
        "Assumptions",
        html.H3("The simulation"),
        *map(entry, ["start", "days", "runs", "seed"]),
        entry("population", "Not given"),
        html.H3("How the virus gets in"),
        _imports(scenario),
        When(
            [
                entry(f"seeding.imports.{name}")
                for name in ("start", "quarantine_from", "isolation_delay", "reporting_delay")
            ],
            path="seeding.imports",
        ),
        *map(entry, ["seeding.infections", "seeding.arrivals_per_day"]),
        html.H3("Finding cases"),
        slider("detection"),
        slider("isolated_infectiousness"),
        *map(entry, ["isolation_delay", "isolation_shape", "reporting_delay"]),
        html.H3("The virus"),
        entry("r_clinical"),
        entry("dispersion", "Empty for no superspreading"),
        slider("subclinical_share"),
        slider("subclinical_infectiousness"),
        Switch(
            id="from-onset",
            path="onset_to_spread",
            label="Time its spread from the onset of symptoms",
            on=OnsetToSpread().to_dict(),
            editable=True,
        ),
        When(
            [entry(f"onset_to_spread.{name}") for name in OnsetToSpread.model_fields],
            path="onset_to_spread",
        ),
        When(_moments("generation_time", Moments), path="onset_to_spread", absent=True),
        *_moments("incubation", IncubationMoments),
        html.H3("People"),
        *policy.groups(optional=True),
        html.H3("Hospitals"),
        slider("hospital_share", max=30, step=0.1),
        entry("hospital_stay"),
        entry("hospital_capacity", "Not given"),
        slider("fatality", max=5, step=0.01),
        slider("fatality_without_bed", max=5, step=0.01),
        _intensive_care(),
        When(
            [
                slider("intensive_care.share", hint=""),
                entry("intensive_care.capacity", "Not given"),
            ],
            path="intensive_care",
        ),
        id="assumptions",
    )


def _moments(delay: str, model: type[FrozenModel]) -> list[Entry]:
    return [
        Entry(path=f"{delay}.{name}", label=f"{field.title} (days)", kind="number")
        for name, field in model.model_fields.items()
    ]


def _intensive_care() -> Select:
    offered = [
        (f"{each.share:.0%} of patients ({source})", each.to_dict())
        for source, each in INTENSIVE_CARE.items()
    ]
    return Select(
        id="intensive-care",
        path="intensive_care",
        label="Intensive care",
        hint="It adds a chart, and rules can watch it. It does not change deaths.",
        options=options([("Leave it out", None), *offered]),
        placeholder="Your own",
    )


def _imports(scenario: Scenario) -> Select:
    """The menu of imported cases. A link's own imports stay on offer after another is tried."""
    offered = {None: "None", new_zealand.IMPORTS: "New Zealand's, 2020"}
    offered.setdefault(scenario.seeding.imports, "Those in the link")
    return Select(
        id="imports",
        path="seeding.imports",
        label="Imported cases",
        hint="New Zealand's are the Ministry of Health's weekly figures",
        options=options((label, each and each.to_dict()) for each, label in offered.items()),
        placeholder="Your own",
    )
