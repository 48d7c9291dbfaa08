"""What each alert level costs in lost output, and the size of the economy that loses it."""

import datetime as dt
from types import MappingProxyType
from typing import Any

from pydantic import Field

from simulator.scenario.timeline import ByLevel
from simulator.values import Date, FrozenModel, Real, Text, quantity

_TREASURY = "New Zealand Treasury's revised estimates, as reported in August 2021 (midpoints)"


class Losses(ByLevel):
    """The share of normal output that is lost while at each level."""

    level_1: Real = quantity(0.0, 0, 1, "Output lost at Level 1", "share", "Taken as normal")
    level_2: Real = quantity(0.05, 0, 1, "Output lost at Level 2", "share", _TREASURY)
    level_3: Real = quantity(0.125, 0, 1, "Output lost at Level 3", "share", _TREASURY)
    level_4: Real = quantity(0.275, 0, 1, "Output lost at Level 4", "share", _TREASURY)


LOSS_TABLES = MappingProxyType(
    {
        "treasury": Losses(),
        "reserve-bank": Losses.parse({1: 0.038, 2: 0.088, 3: 0.19, 4: 0.37}),
    }
)
"""The Reserve Bank's table is from its Analytical Note 2020/04, as the press reported it."""


class Economy(FrozenModel):
    """How the days at each level become a cost. None of this affects the epidemic."""

    losses: Losses = Field(Losses(), title="Output lost by level")
    gdp_per_person: Real | None = quantity(None, 1, 1e12, "GDP per person, a year")
    """Per person, so that the economy follows the population. With null, costs are percentages."""
    currency: Text = Field("$", max_length=12, title="Currency")
    share: Real = quantity(1.0, 0.001, 1, "Part of the economy under these levels", "share")
    charged_from: Date | None = Field(None, title="Levels cost nothing before")


NEW_ZEALAND_ECONOMY = Economy(
    gdp_per_person=62_800, currency="NZ$", charged_from=dt.date(2020, 3, 21)
)
"""NZ$314 billion in the year to March 2020 (Stats NZ), among five million people.

The model calls the days from 24 February Level 2, but alert levels began only on 21 March.
"""

AUCKLAND_ECONOMY = Economy(gdp_per_person=61_421, currency="NZ$", share=0.379)
"""Auckland's scenario has all 5,112,280 New Zealanders, but its levels were only Auckland's."""

_FIRST_IMPORTS = dt.date(2020, 2, 24)


def usual_economy(fields: dict[str, Any]) -> Economy:
    """The economy of a scenario that states none, such as one saved before there were costs.

    Saved files and links depend on this rule, so it must never change.
    """
    imports = fields["seeding"].imports
    if imports and imports.start == _FIRST_IMPORTS:
        return NEW_ZEALAND_ECONOMY
    if fields["place"] == "Auckland" and fields["observed"]:
        return AUCKLAND_ECONOMY
    return Economy()
