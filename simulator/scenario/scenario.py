"""The scenario: one validated value that serves the page, links, files and the command line."""

import datetime as dt
from collections.abc import Iterator
from itertools import accumulate, pairwise, takewhile
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import (
    Field,
    field_validator,
    model_validator,
)

from simulator import documents
from simulator.displayable import Displayable
from simulator.errors import InputError
from simulator.scenario.economy import Economy, usual_economy
from simulator.scenario.groups import Groups
from simulator.scenario.immunity import Immunity
from simulator.scenario.parameters import Parameters
from simulator.scenario.response import OutbreakResponse
from simulator.scenario.rules import Rules
from simulator.scenario.seeding import MAX_DAYS, Seeding
from simulator.scenario.timeline import (
    LEVELS,
    LOCKDOWN,
    MAX_STAGES,
    MAX_TRANSMISSION,
    Span,
    Stage,
    Transmission,
)
from simulator.scenario.uncertainty import Uncertainty
from simulator.values import (
    NO_LIMIT,
    Count,
    Date,
    Floats,
    FrozenModel,
    Text,
    Whole,
    field_error,
    quantity,
)

FORMAT_VERSION = 1


class Observed(FrozenModel):
    """Reported cases as they really were, to draw beside the simulation. They do not affect it."""

    start: Date = Field(title="First day of the first count")
    days_each: Whole = quantity(1, 1, 31, "Days that each count covers", "days")
    counts: tuple[Count, ...] = Field(min_length=1, max_length=MAX_DAYS, title="Reported cases")
    hospital_peak: Count | None = Field(None, title="Most people in hospital")
    deaths: Count | None = Field(None, title="Deaths")


class _Plan(FrozenModel):
    """The scenario's leading fields, in a base class so they are written before the parameters."""

    version: Whole = quantity(FORMAT_VERSION, 1, FORMAT_VERSION, "Format version")
    title: Text = Field("", title="Title")
    start: Date = Field(dt.date(2020, 3, 1), title="First day")
    days: Whole = quantity(180, 1, MAX_DAYS, "Days to simulate", "days")
    runs: Whole = quantity(50, 1, 1_000_000, "Futures to simulate")
    seed: Whole = quantity(1, 0, 2**32 - 1, "Random seed")
    timeline: tuple[Stage, ...] = Field(
        (Stage(level=2, days=25), Stage(level=4, days=21), Stage(level=3)),
        min_length=1,
        max_length=MAX_STAGES,
        title="Alert-level timeline",
    )
    transmission: Transmission = Field(Transmission(), title="Transmission by level")

    @field_validator("timeline")
    @classmethod
    def _only_last_stage_is_open(cls, stages: tuple[Stage, ...]) -> tuple[Stage, ...]:
        for index, stage in enumerate(stages[:-1]):
            if stage.days is None:
                raise field_error(f"{index}.days", "must be given for every stage but the last")
        return (*stages[:-1], stages[-1].replace(days=None))


class Scenario(Displayable, Parameters, _Plan):
    """What to simulate. Every field is optional."""

    seeding: Seeding = Field(
        default_factory=lambda fields: Seeding(infections=min(20, fields["population"])),
        title="Seeding",
    )
    observed: Observed | None = Field(None, title="Observed cases")
    rules: Rules | None = Field(None, title="Rules")
    groups: Groups | None = Field(None, title="Groups")
    uncertainty: Uncertainty | None = Field(None, title="Uncertainty from the data")
    place: Text = Field("", title="Place")
    immunity: Immunity = Field(Immunity(), title="Immunity")
    economy: Economy = Field(default_factory=usual_economy, title="Economy")
    focus: Literal["elimination", "outbreak", "totals", "habits", "beds"] = Field(
        "elimination", title="Focus"
    )
    """What the headline is about."""
    response: OutbreakResponse = Field(OutbreakResponse(), title="Response to an outbreak")

    @field_validator("immunity", "response", mode="before")
    @classmethod
    def _null_is_none_at_all(cls, given: object) -> object:
        return {} if given is None else given

    @model_validator(mode="before")
    @classmethod
    def _from_this_version(cls, given: object) -> object:
        return documents.unless_newer(given, FORMAT_VERSION)

    @model_validator(mode="after")
    def _seeds_fit_in_population(self) -> Self:
        seeds = self.seeding.people
        if seeds > self.population:
            raise field_error(
                "population", f"must be at least the {seeds:,} people infected by seeding"
            )
        return self

    @model_validator(mode="after")
    def _doses_are_a_share_of_something(self) -> Self:
        if self.immunity.rollout and self.immunity.rollout.doses and self.population == NO_LIMIT:
            raise field_error(
                "population", "must be given, since counts of doses need a population"
            )
        return self

    @model_validator(mode="after")
    def _groups_deaths_are_among_patients(self) -> Self:
        for index, group in enumerate(self.groups.members if self.groups else ()):
            own = group.parameters(self)
            if own.fatality > own.admitted_share:
                most = (
                    f"must be at most the {own.admitted_share:.2%} of the group's infections that "
                    "need hospital"
                )
                raise field_error(f"groups.members.{index}.fatality", most)
        return self

    @model_validator(mode="after")
    def _names_only_what_it_has(self) -> Self:
        groups = [group.name for group in self.groups.members] if self.groups else []
        for name in self.immunity.rollout.order if self.immunity.rollout else ():
            if name not in groups:
                raise field_error("immunity.rollout.order", f"names “{name}”, which is not a group")
        for way in ("up", "down"):
            trigger = getattr(self.rules, way, None)
            if trigger and trigger.signal == "intensive_care" and not self.intensive_care:
                raise field_error(f"rules.{way}.signal", "needs intensive care in the assumptions")
        return self

    @classmethod
    def from_json(cls, document: str | bytes) -> Self:
        return cls.parse(documents.read_json(document, "scenario"))

    @classmethod
    def load(cls, path: str | Path) -> Self:
        return cls.from_json(documents.read_file(path))

    @property
    def lockdown_length(self) -> int | None:
        """The days of the first Level 4 stage, or None if there is no such stage with an end."""
        return next((stage.days for stage in self.timeline if stage.level == LOCKDOWN), None)

    @property
    def lockdown_start(self) -> int:
        """The day on which the first Level 4 stage starts, if the timeline has one."""
        before = takewhile(lambda stage: stage.level != LOCKDOWN, self.timeline)
        return sum(stage.days or 0 for stage in before)

    def with_lockdown(self, days: int) -> Self:
        """A copy whose first Level 4 stage has this length. Later stages keep theirs."""
        if self.lockdown_length is None:
            needed = "must have a Level 4 stage with another stage after it"
            raise InputError.in_fields({"timeline": needed})
        timeline = [stage.to_dict() for stage in self.timeline]
        next(stage for stage in timeline if stage["level"] == LOCKDOWN)["days"] = days
        return self.replace(timeline=timeline)

    def with_groups(self, groups: object) -> Self:
        """A copy with other groups. A roll-out keeps its order among those that are left."""
        immunity = self.immunity
        if rollout := immunity.rollout:
            immunity = immunity.replace(rollout=rollout.replace(order=()))
        changed = self.replace(groups=groups, immunity=immunity)
        if not (rollout and changed.groups):
            return changed
        names = [group.name for group in changed.groups.members]
        order = [name for name in rollout.order if name in names]
        return changed.replace(immunity=immunity.replace(rollout=rollout.replace(order=order)))

    def with_level_scaled(self, level: int, factor: float) -> Self:
        """A copy with transmission at a level multiplied, also in stages that set their own."""
        fields = self.to_dict()
        own = [s for s in fields["timeline"] if s["level"] == level and "transmission" in s]
        for part, name in [
            (fields["transmission"], str(level)),
            *((s, "transmission") for s in own),
        ]:
            part[name] = min(part[name] * factor, MAX_TRANSMISSION)
        return self.parse(fields)

    @property
    def reacts(self) -> bool:
        """Whether any rule could move a run off the timeline."""
        rules = self.rules
        return bool(rules and (rules.up or rules.down) and rules.from_day < self.days)

    @property
    def group_parameters(self) -> list[Parameters]:
        return [group.parameters(self) for group in self.groups.members] if self.groups else [self]

    @property
    def seeding_shares(self) -> Floats:
        """The share of seeds and imported cases that falls on each group."""
        if self.groups and (first := self.groups.first_infected):
            return np.array([group.name == first for group in self.groups.members], float)
        return np.asarray(np.divide(self.group_sizes, self.population))

    @property
    def group_sizes(self) -> list[int]:
        """Whole people, adding up to the population."""
        running = (
            list(accumulate(group.share for group in self.groups.members)) if self.groups else [1]
        )
        edges = [round(self.population * share / running[-1]) for share in [0, *running]]
        return [b - a for a, b in pairwise(edges)]

    def date(self, day: int) -> dt.date:
        return self.start + dt.timedelta(day)

    def day(self, date: dt.date) -> int:
        return (date - self.start).days

    @property
    def dates(self) -> list[dt.date]:
        return [self.date(day) for day in range(self.days)]

    @property
    def end(self) -> dt.date:
        """The last day simulated."""
        return self.date(self.days - 1)

    def _stages_in_force(self) -> Iterator[tuple[Stage, Span]]:
        start = 0
        for stage in self.timeline:
            stop = self.days if stage.days is None else min(start + stage.days, self.days)
            if stop > start:
                yield stage, Span(stage.level, start, stop)
            start = stop

    def transmission_at(self, level: int) -> float:
        """C(t) in the latest stage at a level, which may have its own, or else the level's."""
        if level not in LEVELS:
            raise InputError.in_fields({"level": f"must be 1, 2, 3 or 4, not {level!r}"})
        stages = [stage for stage, _ in self._stages_in_force() if stage.level == level]
        own = stages[-1].transmission if stages else None
        return self.transmission.at(level) if own is None else own

    def first_day_at(self, level: int) -> int:
        """The first day of the latest stage at a level, or else day 0.

        A level's R is quoted for that day.
        """
        return max((span.start for span in self.spans() if span.level == level), default=0)

    def spans(self) -> list[Span]:
        """The stages that are in force for at least one simulated day."""
        return [span for _, span in self._stages_in_force()]

    @property
    def daily_levels(self) -> list[int]:
        return [span.level for span in self.spans() for _ in range(span.start, span.stop)]

    @property
    def daily_transmission(self) -> list[float]:
        """C(t) on each day of the timeline."""
        daily = []
        for stage, (level, start, stop) in self._stages_in_force():
            own = stage.transmission
            daily += [self.transmission.at(level) if own is None else own] * (stop - start)
        return daily
