"""A saved file, which may keep several scenarios together."""

from collections.abc import Mapping
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from simulator import documents
from simulator.scenario.scenario import FORMAT_VERSION, Scenario
from simulator.values import FrozenModel, Whole, quantity

MAX_PINNED = 4
MAX_SAVED_FILE_BYTES = (MAX_PINNED + 1) * documents.MAX_DOCUMENT_BYTES


class ScenarioSet(FrozenModel):
    """A saved file: the scenario in hand, and those pinned beside it."""

    version: Whole = quantity(FORMAT_VERSION, 1, FORMAT_VERSION, "Format version")
    scenario: Scenario = Field(Scenario(), title="Scenario")
    pinned: tuple[Scenario, ...] = Field((), max_length=MAX_PINNED, title="Pinned scenarios")

    @model_validator(mode="before")
    @classmethod
    def _from_this_version(cls, given: object) -> object:
        return documents.unless_newer(given, FORMAT_VERSION)

    @classmethod
    def from_json(cls, document: str | bytes) -> Self:
        """Reads a set, or a single scenario as a set with nothing pinned."""
        fields = documents.read_json(document, "file of scenarios", MAX_SAVED_FILE_BYTES)
        if isinstance(fields, Mapping) and fields.keys() & {"scenario", "pinned"}:
            return cls.parse(fields)
        return cls(scenario=Scenario.from_json(document))

    @classmethod
    def load(cls, path: str | Path) -> Self:
        return cls.from_json(documents.read_file(path, MAX_SAVED_FILE_BYTES))
