"""The user's options for a fit."""

from typing import Literal

from pydantic import Field

from simulator.values import Date, FrozenModel, Whole, quantity

MAX_CHANGES = 11


class FitOptions(FrozenModel):
    """The options for a fit. With no dates, it covers the whole file or a long one's last part."""

    changes: tuple[Date, ...] = Field((), max_length=MAX_CHANGES, title="Dates when R changed")
    first: Date | None = Field(None, title="First day to fit")
    last: Date | None = Field(None, title="Last day to fit")
    seeding: Literal["auto", "imports", "fitted"] = "auto"
    """Whether imported cases alone start the outbreak, or its starting size is fitted too."""
    quarantine_from: Date | None = Field(None, title="Arrivals infect nobody from")
    population: Whole | None = quantity(None, 10, 2_000_000_000, "Population", "people")
    replicates: Whole = quantity(1000, 0, 100_000, "Bootstrap replicates")
    seed: Whole = quantity(1, 0, 2**32 - 1, "Random seed")
