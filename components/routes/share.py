"""What a shared address will hold: only what its chart needs, listed for the user."""

from dataclasses import replace
from urllib.parse import urlencode

from flask import Blueprint, current_app, request

from components.routes.publishing import SIMULATOR_PARAMETERS
from components.server import privacy
from components.view import Pins, View, parameters
from components.widgets.answers import PublishedQuestion
from components.widgets.choices import Contents, Sharing
from simulator import Game, InputError, Scenario
from simulator.text import plural
from simulator.wording.sharing import scenario_contents

share = Blueprint("share", __name__)


@share.post("/share")
def describe() -> dict[str, object]:
    """The query comes in the body, so that no log sees it before the user agrees."""
    asked = Sharing.parse(request.get_json(silent=True))
    question: PublishedQuestion | None = current_app.extensions["questions"].get(asked.chart)
    needed = question.parameters if question else SIMULATOR_PARAMETERS
    given = {name: text for name, text in parameters(asked.query).items() if name in needed}
    contents = Contents()
    if given.keys() & {"s", "t"}:
        given = _with_scenario(given, asked, contents, needed=set(needed))
    if "g" in given and (scenario := Game.from_token(given["g"]).scenario):
        given["g"] = (
            Game.from_token(given["g"])
            .replace(scenario=_shared(scenario, asked, contents))
            .to_token()
        )
    if question and question.choices and question.choices.parameter in given:
        chosen = question.choices.from_query(urlencode(given)).for_sharing(asked, contents)
        given[chosen.parameter] = chosen.token
    return {
        "query": f"?{urlencode(given)}",
        "holds": list(dict.fromkeys(contents.holds)),
        "optional": contents.optional,
    }


@share.errorhandler(InputError)
def refuse(error: InputError) -> tuple[dict[str, str], int]:
    return {"error": str(error)}, 400


def _with_scenario(
    given: dict[str, str], asked: Sharing, contents: Contents, needed: set[str]
) -> dict[str, str]:
    view = View.from_query(urlencode(given))
    if not view.is_private:
        return given
    pinned = tuple(_shared(each, asked, contents) for each in view.pins.pinned)
    view = replace(
        view,
        scenario=_shared(view.scenario, asked, contents),
        start=view.start and _shared(view.start, asked, contents),
        pins=Pins(pinned=pinned, overlay=view.pins.overlay),
    )
    rewritten = {name: text for name, text in parameters(view.to_query()).items() if name in needed}
    return {name: text for name, text in given.items() if name != "s"} | rewritten


def _shared(scenario: Scenario, asked: Sharing, contents: Contents) -> Scenario:
    if not privacy.is_from_a_file(scenario):
        return scenario
    contents.holds += scenario_contents(scenario)
    imports = scenario.seeding.imports
    if imports and imports.dated:
        people = plural(sum(each.count for each in imports.dated), "imported case")
        contents.optional["dates"] = f"The arrival and onset dates of {people}"
        if not asked.dates:
            return scenario.replace(seeding=scenario.seeding.replace(imports=imports.undated()))
    return scenario
