"""A game: its story, its seed and the choices so far. Its token is a stored format."""

import json
from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from simulator import documents
from simulator.branching.engine import MODEL_VERSION
from simulator.errors import InputError
from simulator.play.stories import MAX_WEEKS, Story, new_zealand_story, own_story, unknown_story
from simulator.scenario.links import pack, unpack
from simulator.scenario.scenario import Scenario
from simulator.values import FrozenModel, Whole, field_error, quantity

GAME_FORMAT = 1


class Game(FrozenModel):
    """Everything needed to replay a game. Each move gives a new game."""

    version: Whole = quantity(GAME_FORMAT, 1, GAME_FORMAT, "Format version")
    model_version: Whole = quantity(MODEL_VERSION, 1, 1_000_000, "Model version")
    """The version that the game began under. It is always replayed with the current one."""
    story: Literal["nz-2020", "unknown", "own"] = Field("nz-2020", title="Story")
    scenario: Scenario | None = Field(None, title="Scenario")
    """For the story "own" alone."""
    seed: Whole = quantity(1, 0, 2**32 - 1, "Random seed")
    levels: tuple[Annotated[Whole, Field(ge=1, le=4)], ...] = Field(
        (), max_length=MAX_WEEKS, title="The level of each week"
    )
    ended_early: Annotated[bool, Strict()] = Field(False, title="Ended by the player")

    @model_validator(mode="before")
    @classmethod
    def _from_this_version(cls, given: object) -> object:
        return documents.unless_newer(given, GAME_FORMAT)

    @model_validator(mode="after")
    def _has_a_scenario_if_it_needs_one(self) -> Self:
        if (self.story == "own") != (self.scenario is not None):
            raise field_error("scenario", 'must be given if, and only if, the story is "own"')
        return self

    @classmethod
    def from_token(cls, token: str) -> Self:
        fields = unpack(token, 2 * documents.MAX_DOCUMENT_BYTES)
        if not isinstance(fields, dict) or "story" not in fields:
            raise InputError("the link does not hold a game")
        return cls.parse(fields)

    def to_token(self) -> str:
        """The `g` of a link such as `/play?g=TOKEN`."""
        fields = {name: each for name, each in self.to_dict().items() if each is not None}
        return pack(json.dumps(fields, separators=(",", ":")))

    @property
    def finished(self) -> bool:
        return self.ended_early or len(self.levels) == MAX_WEEKS

    @property
    def outbreak(self) -> Story:
        """The story's hidden truth."""
        if self.scenario:
            return own_story(self.scenario, self.seed)
        return new_zealand_story(self.seed) if self.story == "nz-2020" else unknown_story(self.seed)

    @property
    def strictest_level(self) -> int:
        return max(self.levels, default=self.outbreak.scenario.timeline[0].level)

    def play(self, level: int, weeks: int = 1) -> Self:
        """The game after some weeks at a level, or as many as are left."""
        if self.finished:
            raise InputError("the game is over; rewind it to play on")
        return self.replace(levels=[*self.levels, *[level] * min(weeks, MAX_WEEKS)][:MAX_WEEKS])

    def finish(self) -> Self:
        return self.replace(ended_early=len(self.levels) < MAX_WEEKS)

    def rewind(self, weeks: int = 0) -> Self:
        """The same outbreak, with only the first weeks played."""
        return self.replace(levels=self.levels[:weeks], ended_early=False)
