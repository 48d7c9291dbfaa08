"""The query of a page's address, which holds everything that the page shows."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from urllib.parse import parse_qsl, urlencode

from pydantic import Field

from components.main_control import MainControl
from components.server import privacy
from components.server.limits import check_runs, web_scenario
from simulator import PRESETS, Behaviour, InputError, Scenario, preset
from simulator.documents import MAX_DOCUMENT_BYTES
from simulator.figures.display import Display
from simulator.scenario.files import MAX_PINNED, ScenarioSet
from simulator.scenario.links import PUNCTUATION, pack, unpack
from simulator.scenario.seeding import MAX_DAYS
from simulator.scenario.short_links import from_short_token, to_short_token
from simulator.scenario.timeline import LEVELS
from simulator.values import FrozenModel
from simulator.wording.names import described, is_alike, is_generated
from simulator.wording.questions import question_of


class Pins(FrozenModel):
    """The scenarios that the user has pinned for comparison."""

    pinned: tuple[Scenario, ...] = Field((), max_length=MAX_PINNED, title="Pinned scenarios")
    overlay: bool = True
    """Whether the pinned scenarios are drawn together."""


class _Slider(FrozenModel):
    lockdown: int | None = Field(None, ge=0, le=MAX_DAYS)
    """Where the reader of an embed has put its slider."""


@dataclass(frozen=True)
class View:
    """Everything that the simulator shows: the scenario, the display switches and the pins."""

    scenario: Scenario
    display: Display = field(default_factory=Display)
    pins: Pins = field(default_factory=Pins)
    start: Scenario | None = None
    """Where the user started, if that is not the scenario itself."""
    habits: Mapping[int, Behaviour] = field(default_factory=dict)
    """The R calculator's sliders, for each level whose R they set."""

    def __post_init__(self) -> None:
        if self.start == self.scenario:
            object.__setattr__(self, "start", None)
        for scenario in (self.scenario, self.start or self.scenario, *self.pins.pinned):
            check_runs(scenario.runs)
        if self.is_private:
            privacy.mark()

    @property
    def is_private(self) -> bool:
        """Whether any of its scenarios was made from a user's file."""
        scenarios = (self.scenario, self.start or self.scenario, *self.pins.pinned)
        return any(map(privacy.is_from_a_file, scenarios))

    @classmethod
    def from_query(cls, query: str) -> "View":
        """The view in a query.

        Unknown parameters are ignored, because sites that pass on a link add their own.
        """
        given = parameters(query)
        pins = fields_in(Pins, given)
        pins["pinned"] = unpack(given["c"], MAX_PINNED * MAX_DOCUMENT_BYTES) if "c" in given else ()
        scenario, start = _scenarios(given)
        if "preset" in given and not given.keys() & {"s", "t", "c"}:
            pins["pinned"] = PRESETS[given["preset"]].beside
        display = fields_in(Display, given)
        if not given.keys() & {"s", "t"}:
            # A token's link spells these out, so that an older link means what it always did.
            display = {"again": True, "chart": question_of(scenario).chart} | display
        view = cls(
            scenario,
            Display.parse(display),
            Pins.parse(pins),
            start,
            _habits(given),
        )
        days = _Slider.parse(fields_in(_Slider, given)).lockdown
        if days is None or view.adjustable_days in (None, days):
            return view
        moved = view.moved_to(days)
        return replace(moved, scenario=moved.scenario.replace(title=""))

    @cached_property
    def control(self) -> MainControl | None:
        """The main control, unless several scenarios are drawn."""
        return MainControl.of(self.scenario) if len(self.drawn) == 1 else None

    @property
    def adjustable_days(self) -> int | None:
        """The length of lockdown, if a slider could change it."""
        return self.control.value if self.control and self.control.is_lockdown else None

    def moved_to(self, value: int) -> "View":
        """The view once its main control has been moved to a value."""
        if self.control is None:
            raise InputError("this scenario has no lockdown or coverage to move")
        scenario = self.control.moved(self.scenario, value)
        return View(scenario, self.display, start=self.start or self.scenario, habits=self.habits)

    @cached_property
    def unmoved(self) -> "View":
        """The view with its main control back where the user started. A drag never changes it."""
        ours, theirs = self.control, self.start and MainControl.of(self.start)
        if not (ours and theirs) or ours.path != theirs.path or ours.value == theirs.value:
            return self
        if not ours.is_lockdown and theirs.value > ours.last:
            return self
        return self.moved_to(theirs.value)

    def to_query(self, **more: object) -> str:
        given: dict[str, object] = {"t": to_short_token(self.scenario, self.start or self.scenario)}
        if self.habits:
            moved = {n: each.model_dump(exclude_defaults=True) for n, each in self.habits.items()}
            given["h"] = pack(json.dumps(moved, separators=(",", ":")))
        if self.pins.pinned:
            given["c"] = pack(json.dumps(self.pins.to_dict()["pinned"], separators=(",", ":")))
            given |= self.pins.model_dump(include={"overlay"}, exclude_defaults=True)
        given |= self.display.model_dump(exclude_defaults=True) | more
        if self.is_private:
            given[privacy.MARKER] = "t"
        return "?" + urlencode({k: int(v) if isinstance(v, bool) else v for k, v in given.items()})

    def following(self, earlier: "View") -> "View":
        """The view as an edit of `earlier`, unless a preset, a pin or a file has replaced that.

        An edit that describes a new situation, such as another population, starts afresh too.
        """
        view, start = self, earlier.start or earlier.scenario
        question = question_of(self.scenario)
        if question is not question_of(earlier.scenario):
            view = replace(view, display=self.display.replace(chart=question.chart))
        chosen = next((each for each in PRESETS.values() if each.scenario == self.scenario), None)
        if not chosen:
            is_edit = self.scenario.title == start.title and _same_situation(self.scenario, start)
            return replace(view, start=start) if is_edit else view
        # A preset brings its own pins, but never in place of the user's.
        theirs = any(self.pins.pinned == each.beside for each in PRESETS.values())
        arriving = theirs and self.scenario.title != start.title and self.pins == earlier.pins
        return replace(view, pins=Pins(pinned=chosen.beside)) if arriving else view

    @property
    def baseline(self) -> Scenario | None:
        """The starting scenario, to show a change against, with the same costs as the scenario.

        New dice or another table of losses is no change of policy.
        """
        start, scenario = self.start, self.scenario
        if start is None or is_alike(start, scenario) or not _same_situation(scenario, start):
            return None
        return start.replace(economy=scenario.economy)

    @cached_property
    def name(self) -> str:
        """The scenario's title, unless that belongs to a preset or a pin that it has moved from."""
        title = self.scenario.title
        namesakes = [each for each in self.pins.pinned if each.title == title] + [
            each.scenario
            for each in PRESETS.values()
            if title in (each.scenario.title, each.former_title)
        ]
        if self.start and is_generated(title, self.start):
            namesakes.append(self.start)  # The app named it; it was then saved and opened again.
        if title and (not namesakes or any(is_alike(each, self.scenario) for each in namesakes)):
            return title
        return described(self.scenario, self.habits)

    @property
    def file_name(self) -> str:
        drawn = self.drawn
        return "comparison" if len(drawn) > 1 else drawn[0].title

    @property
    def saved(self) -> ScenarioSet:
        return ScenarioSet(scenario=self.scenario.replace(title=self.name), pinned=self.pins.pinned)

    @cached_property
    def drawn(self) -> list[Scenario]:
        """The scenarios on the charts, each with a title: the pins, then any unpinned changes."""
        pinned = self.pins.pinned if self.pins.overlay else ()
        titled = [each.replace(title=each.title or described(each)) for each in pinned]
        if _settings(self.scenario) in map(_settings, pinned):
            return titled
        return [*titled, self.saved.scenario]


def parameters(query: str) -> dict[str, str]:
    """A query's parameters, by name.

    A link may come with a sentence's punctuation, or another site's query after a second "?", and
    both are allowed for.
    """
    query = re.sub(r"\?(?=\w+=)", "&", query.removeprefix("?"))
    given = parse_qsl(query, keep_blank_values=True)
    return {name: text if name == "title" else text.rstrip(PUNCTUATION) for name, text in given}


def fields_in(model: type[FrozenModel], given: Mapping[str, str]) -> dict[str, object]:
    return {name: given[name] for name in model.model_fields if name in given}


def _scenarios(given: Mapping[str, str]) -> tuple[Scenario, Scenario | None]:
    if "s" in given:
        return web_scenario(unpack(given["s"])), None
    if "t" in given:
        return from_short_token(given["t"])
    return preset(given["preset"]) if "preset" in given else preset(), None


def _habits(given: Mapping[str, str]) -> dict[int, Behaviour]:
    by_level = unpack(given["h"]) if "h" in given else {}
    if not isinstance(by_level, dict) or by_level.keys() - set(map(str, LEVELS)):
        raise InputError("the link's calculator settings must be by alert level")
    return {int(level): Behaviour.parse(each) for level, each in by_level.items()}


def _same_situation(scenario: Scenario, other: Scenario) -> bool:
    question = question_of(scenario)
    return question is question_of(other) and question.situation(scenario) == question.situation(
        other
    )


def _settings(scenario: Scenario) -> str:
    return scenario.model_dump_json(exclude={"title"})
