"""Groups that differ in how they mix, are found and fare (the structured model of Hendy 2021)."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from simulator.scenario.parameters import Parameters
from simulator.values import FrozenModel, Real, SparseModel, Text, field_error, quantity

MAX_GROUPS = 9

_Row = Annotated[tuple[Annotated[Real, Field(ge=0, le=100)], ...], Field(max_length=MAX_GROUPS)]


class Group(SparseModel):
    """One group of people. A setting that is left out takes the scenario's value."""

    name: Text = Field(title="Name")
    share: Real = Field(ge=0.001, le=1, title="Share of the population")
    contact: Real = quantity(1.0, 0, 10, "Contacts, relative to the usual", "share")
    susceptibility: Real = quantity(1.0, 0, 10, "Susceptibility, relative to the usual", "share")
    response: Real = quantity(1.0, 0, 2, "Effect of alert levels, relative to the usual", "share")
    detection: Real | None = quantity(None, 0, 1, "Clinical cases found and isolated", "share")
    isolation_delay: Real | None = quantity(None, 0, 30, "Mean time to isolation", "days")
    hospital_share: Real | None = quantity(None, 0, 1, "Clinical cases who need hospital", "share")
    fatality: Real | None = quantity(None, 0, 1, "Infections that are fatal", "share")

    def parameters(self, usual: Parameters) -> Parameters:
        """The scenario's parameters, overridden by the group's own settings.

        A lack of beds raises the group's fatality in the same proportion as the scenario's.
        """
        own = self.model_dump(include=set(Parameters.model_fields))
        merged = usual.model_copy(update=own)
        raised = usual.fatality_without_bed
        if self.fatality is not None:
            in_proportion = self.fatality * raised / (usual.fatality or 1)
            raised = in_proportion if usual.fatality else max(self.fatality, raised)
        return merged.model_copy(
            update={"fatality_without_bed": min(raised, merged.admitted_share)}
        )


class Groups(FrozenModel):
    """The groups that make up the population, and how they mix."""

    members: tuple[Group, ...] = Field(min_length=1, max_length=MAX_GROUPS, title="Groups")
    within: Real = quantity(0.5, 0, 1, "Contacts kept within one's own group", "share")
    """The share of contacts kept within a group. The rest go to all groups, by their contacts."""
    first_infected: Text | None = Field(None, title="The group that the virus reaches first")
    """The group that gets all seeds and imported cases. With None, they fall on all alike."""
    matrix: tuple[_Row, ...] | None = Field(None, max_length=MAX_GROUPS, title="Contact matrix")
    """In place of `within`: row i has the contacts that someone in group i has with each group."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        names = [group.name for group in self.members]
        if len(set(names)) < len(names):
            raise field_error("members", "must each have a different name")
        if abs((total := sum(group.share for group in self.members)) - 1) > 0.011:
            raise field_error("members", f"must have shares that add up to 1, not {total:.3g}")
        if self.first_infected not in (None, *names):
            raise field_error("first_infected", f"must be one of {', '.join(names)}")
        if self.matrix is not None and {len(self.matrix), *map(len, self.matrix)} != {len(names)}:
            raise field_error("matrix", f"must have {len(names)} rows of {len(names)} numbers")
        return self
