"""A response to an outbreak in each run: excluding the unvaccinated, and a vaccine clinic."""

from collections.abc import Sequence

import numpy as np

from simulator.branching.community import Community
from simulator.branching.susceptibles import WithImmunity
from simulator.scenario.response import Exclusion
from simulator.scenario.scenario import Scenario
from simulator.values import NO_LIMIT, Counts


class Responder:
    """Acts as each day ends, on the reports so far."""

    def __init__(self, scenario: Scenario, communities: Sequence[Community], runs: int) -> None:
        self._response, self._vaccine = scenario.response, scenario.immunity
        self._groups = [
            (each, each.susceptibles)
            for each in communities
            if isinstance(each.susceptibles, WithImmunity)
        ]
        self._first_report = np.full(runs, NO_LIMIT, np.int64)
        self._excluded_from = np.full(runs, NO_LIMIT, np.int64)
        self._last_report = np.zeros(runs, np.int64)
        self.days_excluded = np.zeros(runs, np.int64)
        """The total over people, weekends included."""

    def review(self, day: int, reports: Counts) -> None:
        reported = reports > 0
        self._first_report[reported] = np.minimum(self._first_report[reported], day)
        self._last_report[reported] = day
        clinic = self._response.clinic
        if clinic and (due := self._first_report + clinic.after == day).any():
            for _, people in self._groups:
                people.vaccinate(clinic.uptake * due, self._vaccine.fully_protected)
        if exclusion := self._response.exclusion:
            self._excluded_from[reported & (self._excluded_from == NO_LIMIT)] = (
                day + exclusion.after
            )
            self._exclude(day, exclusion)

    def _exclude(self, day: int, exclusion: Exclusion) -> None:
        starting = self._excluded_from == day
        ending = (self._excluded_from <= day) & (day >= self._last_report + exclusion.days)
        self._excluded_from[ending] = NO_LIMIT
        shares = exclusion.share * (starting & ~ending)
        for community, people in self._groups:
            self.days_excluded += people.excluded
            if ending.any():
                people.readmit(ending)
                community.spread.restore(ending)
            if shares.any():
                people.exclude(shares)
                # Those who are already infected leave too, and take their spread with them.
                unvaccinated = community.unprotected_so_far / community.local.sum(axis=0).clip(1)
                community.spread.set_aside(day + 1, shares * unvaccinated)
