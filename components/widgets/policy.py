"""Controls for a form's `rules` and `groups`, on the simulator and on the strategy page."""

from dash import html

from components.widgets.base import Component, Json
from components.widgets.display import drawer
from components.widgets.forms import (
    Choice,
    Entry,
    GroupList,
    Select,
    When,
    entry_for,
    options,
    slider_for,
)
from simulator import DISEASES, GROUP_SETS, RULE_SETS, Scenario
from simulator.presets.rules import RULE_NAMES
from simulator.scenario.groups import MAX_GROUPS, Group
from simulator.scenario.rules import LOCK_DOWN_AGAIN

LOCK_DOWN_AGAIN_NAME = "Lock down again if it comes back"
DISEASE_OPTIONS = options((each.title, each.title) for each in DISEASES.values())
_GROUP_NAMES = {
    "unequal-access": "Unequal access to care",
    "schools-closed": "Ages: schools closed",
    "schools-open": "Ages: schools open",
    "schools-and-work-open": "Ages: schools open, adults mix more",
}
_SIGNALS = {
    "up": {
        "Cases a day reach": "reported",
        "Patients reach": "hospital",
        "Intensive care patients reach": "intensive_care",
        "Case-free days are under": "case_free_days",
    },
    "down": {
        "Cases a day are under": "reported",
        "Patients are under": "hospital",
        "Intensive care patients are under": "intensive_care",
        "Case-free days reach": "case_free_days",
    },
}


def rules(*, optional: bool) -> list[Component]:
    offered = [(RULE_NAMES[name], each.to_dict()) for name, each in RULE_SETS.items()]
    offered.append((LOCK_DOWN_AGAIN_NAME, LOCK_DOWN_AGAIN.to_dict()))
    no_rules = [("None: keep to the dates", None)] if optional else []
    choice = Select(
        id="rule-set",
        path="rules",
        label="Rules",
        hint="Each future follows the timeline until a rule moves it. The figures are assumptions.",
        options=options([*no_rules, *offered]),
        placeholder="Your own",
    )
    levels = options((str(level), level) for level in (1, 2, 3, 4))
    details = [
        *map(_trigger, _SIGNALS),
        html.H3("Limits"),
        Choice(path="rules.lowest", label="Lowest level", options=levels),
        Choice(path="rules.highest", label="Highest level", options=levels),
        *(
            entry_for(Scenario, f"rules.{name}")
            for name in ("decision_delay", "minimum_stay", "from_day")
        ),
    ]
    return [choice, When(drawer("Change the rules", *details, id="rule-details"), path="rules")]


def groups(*, optional: bool) -> list[Component]:
    offered = [(_GROUP_NAMES[name], each.to_dict()) for name, each in GROUP_SETS.items()]
    no_groups = [("None: everyone alike", None)] if optional else []
    choice = Select(
        id="group-set",
        path="groups",
        label="Groups",
        hint="Illustrative. Make your own on the Strategy page." if optional else "Illustrative.",
        options=options([*no_groups, *offered]),
        placeholder="Your own",
    )
    within = When(
        slider_for(Scenario, "groups.within", id="within"), path="groups.matrix", absent=True
    )
    return [choice, When(within, path="groups")]


def group_editor() -> html.Details:
    def setting(name: str) -> Json:
        field = Group.describe(name)
        unit = {"share": " (%)", "days": " (days)"}[field["unit"]]
        return {
            "name": name,
            "label": field["title"] + unit,
            "scale": 100 if field["unit"] == "share" else 1,
            "placeholder": "The scenario's own" if field.get("nullable") else "",
        }

    names = [name for name in Group.model_fields if name not in ("name", "share")]
    editor = GroupList(id="group-list", settings=list(map(setting, names)), limit=MAX_GROUPS)
    return drawer("Change the groups", editor, id="group-editor")


def _trigger(direction: str) -> When:
    path = f"rules.{direction}"
    return When(
        [
            html.H3(f"Going {direction}"),
            Select(
                path=f"{path}.signal",
                label=f"Go {direction} when",
                options=options(_SIGNALS[direction].items()),
            ),
            Entry(path=f"{path}.threshold", label="This many", kind="number"),
            Choice(
                path=f"{path}.steps",
                label="Levels at a time",
                options=options((str(n), n) for n in (1, 2, 3)),
            ),
        ],
        path=path,
    )
