"""The drawer in which the user chooses what each alert level costs."""

from dash import html

from components.widgets.display import drawer
from components.widgets.forms import Entry, Select, entry_for, options, slider_for
from simulator import LOSS_TABLES, Scenario
from simulator.scenario.timeline import LEVELS
from simulator.wording.costs import LEFT_OUT, TABLE_NAMES


def layout() -> html.Details:
    tables = [(TABLE_NAMES[name], each.to_dict()) for name, each in LOSS_TABLES.items()]
    losses = [
        Entry(
            id=f"loss-{level}",
            path=f"economy.losses.{level}",
            label=f"Output lost at Level {level} (%)",
            kind="number",
            scale=100,
        )
        for level in LEVELS
    ]
    return drawer(
        "Costs",
        html.P(LEFT_OUT),
        Select(
            id="loss-table",
            path="economy.losses",
            label="Table of losses",
            options=options(tables),
            placeholder="Your own",
        ),
        *losses,
        entry_for(Scenario, "economy.gdp_per_person", "Empty for percentages"),
        Entry(id="currency", path="economy.currency", label="Currency", kind="text"),
        slider_for(Scenario, "economy.share", min=1, digits=1),
        entry_for(Scenario, "economy.charged_from"),
        id="costs",
    )
