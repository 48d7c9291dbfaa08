"""The summary figures that a synthetic population is built to match.

Each share is a weight: a set of them is scaled to add up to 1, unless it says otherwise.
"""

import math
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from simulator.presets.severity import AGE_BANDS, POPULATION_SHARE
from simulator.values import ASSUMPTION, FrozenModel, Real, Text, Whole, field_error, quantity

ADULT = 18
OLDEST = 120
MAX_REGIONS = 255
MAX_DISTRICTS = 5000
MAX_COMPOSITIONS = 20_000
LARGEST_DWELLING = 500
LARGEST_GROUP = 1_000_000
NATION = 5_000_000
"""The population to which the built-in counts of pupils and employees belong."""

_PAPER = "Harvey et al. 2020"

Weight = Annotated[Real, Field(ge=0, le=1e12)]
Age = Annotated[Whole, Field(ge=0, le=OLDEST)]
Size = Annotated[Whole, Field(ge=1, le=LARGEST_GROUP)]
Occupants = Annotated[Whole, Field(ge=0, le=LARGEST_DWELLING)]


class Ages(FrozenModel):
    """The population's shares by age band. A band is given by its lowest age; the last is open."""

    bands: tuple[Age, ...] = Field(AGE_BANDS, min_length=2, max_length=OLDEST + 1)
    shares: tuple[Weight, ...] = Field(POPULATION_SHARE, min_length=2, max_length=OLDEST + 1)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_bands(self.bands)
        if len(self.shares) != len(self.bands) or not any(self.shares):
            raise field_error("shares", "must have one entry for each band, and not all 0")
        return self

    def by_year(self) -> NDArray[np.float64]:
        """The share of people at each year of age.

        Each band is assumed to be flat, except that the last tapers away by about 100.
        """
        last = self.bands[-1]
        taper = np.arange(min(max(100, last + 5), OLDEST + 1) - last, 0, -1)
        widths = np.diff(self.bands)
        flat = np.repeat(self.shares[:-1] / widths, widths)
        years = np.concatenate([flat, self.shares[-1] * taper / taper.sum()])
        return years / sum(self.shares)


class Composition(FrozenModel):
    """Kinds of household, each given as its number of occupants in every age band."""

    bands: tuple[Age, ...] = Field(min_length=2, max_length=30)
    occupants: tuple[tuple[Occupants, ...], ...] = Field(min_length=1, max_length=MAX_COMPOSITIONS)
    shares: tuple[Weight, ...] = Field(min_length=1, max_length=MAX_COMPOSITIONS)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_bands(self.bands)
        if any(len(kind) != len(self.bands) or not any(kind) for kind in self.occupants):
            raise field_error("occupants", "must each have one entry for each band, and not all 0")
        if len(self.shares) != len(self.occupants) or not any(self.shares):
            raise field_error(
                "shares", "must have one entry for each kind of household, and not all 0"
            )
        return self


class Region(FrozenModel):
    """A named region and its share of the population."""

    name: Text
    share: Weight


class SizeBand(FrozenModel):
    """Schools or workplaces in a range of sizes, and the share of the whole population in them."""

    smallest: Size
    largest: Size
    mean: Real = Field(ge=1, le=LARGEST_GROUP)
    share: Real = Field(ge=0, le=1)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.smallest <= self.mean <= self.largest:
            raise field_error("mean", f"must be from {self.smallest:,} to {self.largest:,}")
        return self


class Events(FrozenModel):
    """The number, size and kind of community events."""

    per_person: Real = quantity(1.4, 0, 5, "Mean events per person", source=_PAPER)
    mean_size: Real = quantity(2.4, 1, 50, "Mean size, counting events of one", "people", _PAPER)
    largest: Whole = quantity(350, 2, 2000, "Largest event", "people", _PAPER)
    close: Real = quantity(1 / 3, 0, 1, "Share of events that are close", source=_PAPER)
    long_range: Real = quantity(0.05, 0, 1, "Share of attendances in other districts", "", _PAPER)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.mean_size > self.largest:
            raise field_error("mean_size", "must be no more than the largest event")
        return self


def _check_bands(bands: tuple[int, ...]) -> None:
    if bands[0] or any(lower >= upper for lower, upper in pairwise(bands)):
        raise field_error("bands", "must start at 0 and rise")


_LARGE_REGIONS = {"Auckland": 0.33, "Canterbury": 0.13, "Wellington": 0.11, "Waikato": 0.10}
# Assumption: the other twelve regions are equal.
_REGIONS = (
    *(Region(name=name, share=share) for name, share in _LARGE_REGIONS.items()),
    *(Region(name=f"Other region {number}", share=0.33 / 12) for number in range(1, 13)),
)

# Assumption: the limits of a school's roll.
_SCHOOLS = (SizeBand(smallest=10, largest=3000, mean=800_000 / 2530, share=800_000 / NATION),)

# Assumptions: "200+" ends at 2,000, and a band's mean size is the geometric mean of its limits.
# The shares are rounded, and add up to 101%.
_EMPLOYEE_PERCENT = {
    (1, 5): 13,
    (6, 9): 9,
    (10, 19): 12,
    (20, 49): 15,
    (50, 99): 10,
    (100, 199): 9,
    (200, 2000): 33,
}
_WORKPLACES = tuple(
    SizeBand(
        smallest=smallest,
        largest=largest,
        mean=math.sqrt(smallest * largest),
        share=percent / sum(_EMPLOYEE_PERCENT.values()) * 1_900_000 / NATION,
    )
    for (smallest, largest), percent in _EMPLOYEE_PERCENT.items()
)


class Margins(FrozenModel):
    """The summary figures that a synthetic population is built to match.

    The defaults are New Zealand's 2018 census, 2017 school rolls and 2020 enterprise sizes.
    """

    ages: Ages = Ages()
    household_sizes: tuple[Weight, ...] = Field(
        (0.229, 0.335, 0.166, 0.158, 0.071, 0.028, 0.009, 0.004),
        min_length=1,
        max_length=LARGEST_DWELLING,
    )
    """The shares of households of 1, 2, 3 and so on. Assumption: "8+" is 8."""
    composition: Composition | None = None
    """Takes the place of `household_sizes`."""
    regions: tuple[Region, ...] = Field(_REGIONS, min_length=1, max_length=MAX_REGIONS)
    """The regions that `Population.region` indexes. Largest first, if built in or from tables."""
    districts: tuple[Weight, ...] = Field((), max_length=MAX_DISTRICTS)
    """The districts' shares. If empty, regions are cut into districts of about `district_size`."""
    district_size: Whole = quantity(75_000, 5000, 10**7, "District size", "people", ASSUMPTION)
    schools: tuple[SizeBand, ...] = Field(_SCHOOLS, min_length=1, max_length=100)
    workplaces: tuple[SizeBand, ...] = Field(_WORKPLACES, min_length=1, max_length=100)
    class_size: Whole = quantity(25, 2, 100, "Class size", "people", ASSUMPTION)
    team_size: Whole = quantity(8, 2, 100, "Team size", "people", ASSUMPTION)
    events: Events = Events()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not any(self.household_sizes):
            raise field_error("household_sizes", "must not all be 0")
        if not any(region.share for region in self.regions):
            raise field_error("regions", "must not all be empty")
        if sum(band.share for band in self.schools + self.workplaces) > 1:
            raise field_error(
                "workplaces", "and schools must not hold more than the whole population"
            )
        if self.ages.by_year()[ADULT:].sum() * self.mean_household_size() < 1:
            raise field_error("ages", "must include enough adults for every household to have one")
        return self

    def mean_household_size(self) -> float:
        if kinds := self.composition:
            return float(np.average(np.sum(kinds.occupants, axis=1), weights=kinds.shares))
        sizes = np.arange(len(self.household_sizes)) + 1
        return float(np.average(sizes, weights=self.household_sizes))
