"""Rules that change the alert level in response to what officials can see."""

from typing import Annotated, Literal

from pydantic import Field, Strict

from simulator.scenario.seeding import MAX_DAYS
from simulator.values import FrozenModel, Real, Whole, quantity


class Trigger(FrozenModel):
    """When to move, and how far. "Worse" is more cases or patients, or fewer case-free days."""

    signal: Literal["reported", "hospital", "case_free_days", "intensive_care"] = Field(
        title="Watch"
    )
    """Local reported cases a day over the last week, patients now, or days since a report."""
    threshold: Real = Field(ge=0, le=2_000_000_000, title="Threshold")
    steps: Whole = quantity(1, 1, 3, "Levels at a time")


class Rules(FrozenModel):
    """Rules for changing level. Once a rule first moves a run, the timeline no longer applies."""

    up: Trigger | None = Field(None, title="Go up")
    """Fires when cases or patients reach the threshold, or case-free days are below it."""
    down: Trigger | None = Field(None, title="Go down")
    """Fires when cases or patients are below the threshold, or case-free days reach it."""
    lowest: Whole = quantity(1, 1, 4, "Lowest level")
    highest: Whole = quantity(4, 1, 4, "Highest level")
    from_day: Whole = quantity(0, 0, MAX_DAYS, "Days before the rules apply", "days")
    decision_delay: Whole = quantity(2, 0, 60, "Days from decision to change", "days")
    minimum_stay: Whole = quantity(14, 0, 365, "Fewest days at a level", "days")
    on_resurgence: Annotated[bool, Strict()] = Field(False, title="Only if the virus comes back")
    """If true, the timeline stays in charge and the rules respond only to a resurgence.

    The rules wait until the timeline's first lockdown is over, `up` fires only while reported cases
    are rising, and `down` hands a run back to the timeline.
    """


LOCK_DOWN_AGAIN = Rules(
    up=Trigger(signal="reported", threshold=5, steps=3),
    down=Trigger(signal="case_free_days", threshold=14),
    minimum_stay=0,
    on_resurgence=True,
)
"""A second lockdown if the virus comes back. The thresholds are our assumptions."""
