"""Who is protected, by what, and for how long."""

from typing import Literal, Self

from pydantic import Field, model_validator

from simulator.scenario.groups import MAX_GROUPS
from simulator.values import (
    ASSUMPTION,
    Count,
    Date,
    FrozenModel,
    Real,
    Text,
    Whole,
    field_error,
    quantity,
)

_STEYN = "Steyn 2022"
_DAEDALUS = "DAEDALUS's assumption for respiratory viruses"
_MAX_WEEKS = 210


class Vaccine(FrozenModel):
    """A vaccine's protection against infection, onward spread and severe disease."""

    kind: Literal["all-or-nothing", "leaky"] = Field("all-or-nothing", title="Kind of protection")
    """How `against_infection` acts: fully on that share of people, or by that share on everyone."""
    against_infection: Real = quantity(0.7, 0, 1, "Protection against infection", "share", _STEYN)
    against_spread: Real = quantity(0.5, 0, 1, "Against spread, if infected", "share", _STEYN)
    against_severe: Real = quantity(
        0.8, 0, 1, "Against severe disease, if infected", "share", _STEYN
    )

    @property
    def fully_protected(self) -> float:
        """The share of vaccinated people who cannot be infected."""
        return self.against_infection if self.kind == "all-or-nothing" else 0.0

    @property
    def susceptibility(self) -> float:
        """Relative susceptibility of vaccinated people who are not fully protected."""
        return 1 - self.against_infection if self.kind == "leaky" else 1.0


class Rollout(FrozenModel):
    """A vaccination schedule. Doses go to people who have had none, even if once infected."""

    start: Date = Field(title="First day of vaccination")
    weekly_share: Real = quantity(0.05, 0, 1, "People vaccinated each week", "share", ASSUMPTION)
    ceiling: Real = quantity(0.9, 0, 1, "Most who will be vaccinated", "share", ASSUMPTION)
    delay: Whole = quantity(
        14, 0, 120, "Time from dose to protection", "days", "Plank's Delta model"
    )
    doses: tuple[Count, ...] = Field((), max_length=_MAX_WEEKS, title="Doses in each week")
    """Real counts from `start`, in place of `weekly_share`."""
    second_doses: tuple[Count, ...] = Field((), max_length=_MAX_WEEKS, title="Second doses")
    first_dose_share: Real = quantity(0.5, 0, 1, "Protection from a first dose", "share")
    """The share of a vaccination that a first dose counts as, if there are second doses.

    A second dose counts as the rest.
    """
    order: tuple[Text, ...] = Field((), max_length=MAX_GROUPS, title="Order of groups")
    """The groups to vaccinate, each to the ceiling in turn. Unlisted groups come last, together."""


class Waning(FrozenModel):
    """Mean days until someone is fully susceptible again. With null, that protection lasts."""

    vaccine: Real | None = quantity(270.0, 30, 36_500, "A vaccine lasts", "days", _DAEDALUS)
    infection: Real | None = quantity(
        365.0, 30, 36_500, "Immunity from infection lasts", "days", _DAEDALUS
    )


class Immunity(Vaccine):
    """Prior immunity, vaccination and waning. `immune` and `vaccinated` are different people."""

    immune: Real = quantity(0.0, 0, 1, "Immune from earlier infection", "share")
    vaccinated: Real = quantity(0.0, 0, 1, "Vaccinated at the start", "share")
    rollout: Rollout | None = Field(None, title="Roll-out")
    waning: Waning | None = Field(None, title="Waning")

    @model_validator(mode="after")
    def _within_the_population(self) -> Self:
        if self.immune + self.vaccinated > 1 + 1e-9:
            left = f"must be at most the {100 * (1 - self.immune):.6g}% who are not already immune"
            raise field_error("vaccinated", left)
        return self

    @property
    def vaccinates(self) -> bool:
        return bool(self.vaccinated or self.rollout)

    @property
    def matters(self) -> bool:
        """True if the scenario has prior immunity, vaccination or waning."""
        return bool(self.vaccinates or self.immune or self.waning)

    @property
    def vaccine(self) -> Vaccine:
        return Vaccine.parse(self.model_dump(include=set(Vaccine.model_fields)))
