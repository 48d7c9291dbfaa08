"""Who infects how many, and when: the terms of equation A1 that belong to the infected."""

import numpy as np
from numpy.random import Generator

from simulator.scenario.delays import Delays, after
from simulator.scenario.parameters import Parameters
from simulator.values import Counts, Floats


def total_infectiousness(people: Counts, dispersion: float | None, rng: Generator) -> Floats:
    """The sum of each person's superspreading factor Y, at the cost of one draw per count.

    Each Y is Gamma(k, 1/k), so m of them add up to Gamma(mk, 1/k).
    """
    if dispersion is None:
        return people.astype(float)
    totals, occupied = np.zeros(people.shape), people > 0
    totals[occupied] = rng.standard_gamma(people[occupied] * dispersion) / dispersion
    return totals


def chance_of_any(mean: Floats, dispersion: float | None) -> Floats:
    """The chance that someone with this mean number of offspring has at least one."""
    if dispersion is None:
        return -np.expm1(-mean)
    return -np.expm1(-dispersion * np.log1p(mean / dispersion))


class Classes:
    """The kinds of infection: subclinical, undetected, and isolated at age 0, 1, 2 and so on.

    People in one class differ only in their superspreading factor, so a class can stand in for
    all its members. That is the individual-based model in distribution, at a fixed cost a day.
    """

    SUBCLINICAL, UNDETECTED, ISOLATED = 0, 1, 2

    def __init__(self, parameters: Parameters, delays: Delays) -> None:
        detected = parameters.clinical_share * parameters.detection
        self.shares = np.concatenate(
            [
                [parameters.subclinical_share, parameters.clinical_share - detected],
                detected * delays.isolation,
            ]
        )
        # A clinical case's infections by age, for each age of isolation. The last row is never.
        isolated = after(np.arange(len(delays.ages) + 1)[:, None], delays.ages)
        reach = 1 - (1 - parameters.isolated_infectiousness) * isolated
        clinical = parameters.r_clinical * reach * delays.generation
        profiles = np.vstack(
            [parameters.r_subclinical * delays.generation, clinical[-1], clinical[:-1]]
        )
        self._profiles = profiles[: len(self.shares)]
        self.profiles = profiles
        """Mean infections by [class, age]. Isolation after the last age is no isolation."""
        self._dispersion = parameters.dispersion
        self.ages, self.types, self.import_types = len(delays.ages), 1, np.ones(1)
        """As in `TimedClasses`, but with nobody traced there is only one type of infection."""

    @property
    def shares_by_type(self) -> Floats:
        """The share of infections with each of the `profiles`, in a row for the only type."""
        count = len(self.profiles)
        shares = np.pad(self.shares, (0, count))[:count]
        shares[self.UNDETECTED] += self.shares[count:].sum()
        return shares[None]

    def infectiousness(self, people: Counts, rng: Generator) -> Floats:
        """The total of people's superspreading factors. Both are by [run, class]."""
        spreading = people[:, : len(self._profiles)].copy()
        # Those who are isolated only after their last infectious day spread like the undetected.
        spreading[:, self.UNDETECTED] += people[:, len(self._profiles) :].sum(axis=1)
        return total_infectiousness(spreading, self._dispersion, rng)

    def future_force(self, infectiousness: Floats) -> Floats:
        """The expected infections that this infectiousness will cause, by [age, run]."""
        return self._profiles.T @ infectiousness.T
