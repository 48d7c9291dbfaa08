"""An outbreak on the network, exactly and in continuous time.

Every event waits in one queue, so a delay may have any distribution. An infected person's contacts
are drawn at their full rate, and each is then kept with the chance that the level and isolation
leave at that moment, which is the same process as Gillespie's. Only the groups of infected people
are ever read, so a realisation costs what its outbreak costs.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable
from itertools import accumulate, count
from random import Random
from typing import Any

from simulator.network.infection import Case
from simulator.network.population.graph import Contact, Context, Population
from simulator.network.settings import Disease, Measures

# Plain integers, because enumerations are slow in a loop as hot as this.
DWELLING, SCHOOL, WORKPLACE, COMMUNITY = map(int, Context)
CLOSE, CASUAL = map(int, Contact)


class Network:
    """A population's arrays as memory views, which Python indexes far faster than NumPy does."""

    def __init__(self, population: Population) -> None:
        self.people = population.people
        self.age, self.context, self.contact = (
            each.data for each in (population.age, population.context, population.contact)
        )
        self._group_starts, self._groups = population.group_starts.data, population.groups.data
        self._member_starts, self._members = population.member_starts.data, population.members.data

    def groups(self, person: int) -> memoryview:
        return self._groups[self._group_starts[person] : self._group_starts[person + 1]]

    def members(self, group: int) -> memoryview:
        return self._members[self._member_starts[group] : self._member_starts[group + 1]]


class Outbreak:
    """The state and event queue of one outbreak, which starts from one person chosen at random."""

    def __init__(self, network: Network, disease: Disease, measures: Measures, rng: Random) -> None:
        self.network, self.measures, self.rng = network, measures, rng
        self.now = 0.0
        self.cases: dict[int, Case] = {}
        self.confirmed: list[Case] = []
        self.isolation: dict[int, list[tuple[float, float]]] = defaultdict(list)
        self.on_infection: Callable[[Case], None] = lambda case: None
        self.on_confirmation: Callable[[Case], None] = lambda case: None
        self._disease = disease
        self._events: list[tuple[float, int, Callable[..., object], tuple[Any, ...]]] = []
        self._order = count()
        self._infect(rng.randrange(network.people), None, None)

    def at(self, time: float, happen: Callable[..., object], *arguments: object) -> None:
        heapq.heappush(self._events, (time, next(self._order), happen, arguments))

    def run(self, last_day: float, most_cases: float, *, until_detected: bool = False) -> bool:
        """Process events until none is left, or until detection. True if a cap came first."""
        while self._events and not (until_detected and self.confirmed):
            if len(self.cases) >= most_cases:
                return True
            if self._events[0][0] > last_day:
                self.now = last_day
                return any(case.ends > last_day for case in self.cases.values())
            self.now, _, callback, arguments = heapq.heappop(self._events)
            callback(*arguments)
        return False

    def is_isolated(self, person: int) -> bool:
        return person in self.isolation and self.isolation[person][-1][1] > self.now

    def consider_test(self, case: Case) -> None:
        """Test a case with symptoms, if they seek a test or are already isolating as a contact."""
        measures = self.measures
        test_share = (
            measures.severe_seek_test if case.course == "severe" else measures.mild_seek_test
        )
        if not case.sought_test and (case.reluctance < test_share or self.is_isolated(case.person)):
            case.sought_test = True
            self.swab(case, self.rng.expovariate(1 / measures.test_delay))

    def swab(self, case: Case, wait: float) -> None:
        """Test a case. A test finds only people who are infectious at the time, and not all."""
        if (
            case.infectious <= self.now < case.discharged
            and self.rng.random() < self.measures.sensitivity
        ):
            self.at(self.now + wait, self._confirm, case)

    def last_at_large(self) -> float:
        """When the last infected person outside isolation recovered or was isolated."""

        def until(case: Case) -> float:
            time = min(case.ends, self.now)
            for start, stop in reversed(self.isolation.get(case.person, ())):
                time = start if start < time <= stop else time
            return time if time > case.exposed else 0

        return max(map(until, self.cases.values()))

    def _infect(self, person: int, infector: Case | None, context: Context | None) -> None:
        rng = self.rng
        case = Case.draw(
            person, self.network.age[person], self.now, infector, context, self._disease, rng
        )
        self.cases[person] = case
        groups = self.network.groups(person)
        rates = list(accumulate(map(self._rate, groups)))
        time = case.infectious
        while rates and rates[-1] and (time := time + rng.expovariate(rates[-1])) < case.ends:
            self.at(time, self._meet, case, rng.choices(groups, cum_weights=rates)[0])
        # An empty event keeps the queue from running out while anyone is infected.
        self.at(case.ends, _noop)
        if case.course != "asymptomatic":
            self.at(case.onset, self.consider_test, case)
        self.on_infection(case)

    def _rate(self, group: int) -> float:
        """Infectious contacts a day with the rest of a group, before any measures."""
        disease, context, contact = (
            self._disease,
            self.network.context[group],
            self.network.contact[group],
        )
        others = len(self.network.members(group)) - 1
        if context == DWELLING:
            return disease.dwelling_rate * others * (1 if contact & CLOSE else disease.casual_risk)
        rate = disease.community_rate if context == COMMUNITY else disease.institution_rate
        return (
            rate
            * min(others, disease.most_contacts)
            * (1 if contact & CLOSE else disease.casual_risk)
        )

    def _meet(self, case: Case, group: int) -> None:
        members, context = self.network.members(group), self.network.context[group]
        other = members[self.rng.randrange(len(members) - 1)]
        other = members[-1] if other == case.person else other
        chance = 1 - self._cut(context, bool(self.network.contact[group] & CLOSE))
        if context != DWELLING and (self.is_isolated(case.person) or self.is_isolated(other)):
            chance *= self.measures.leak
        if self.rng.random() < chance and other not in self.cases:
            self._infect(other, case, Context(context))

    def _cut(self, context: int, close: bool) -> float:
        measures = self.measures
        if context == WORKPLACE:
            return measures.work_close_cut if close else measures.work_casual_cut
        if context == COMMUNITY:
            return measures.community_close_cut if close else measures.community_casual_cut
        return measures.school_cut if context == SCHOOL else 0

    def _confirm(self, case: Case) -> None:
        """A confirmed case stays in managed isolation until they recover."""
        if case.confirmed == math.inf:
            case.confirmed = self.now
            self.confirmed.append(case)
            self.isolation[case.person].append((self.now, math.inf))
            self.on_confirmation(case)


def _noop() -> None:
    pass
