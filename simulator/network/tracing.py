"""The response to a known outbreak: a new level, a surge in testing, and contact tracing."""

from collections import defaultdict

from simulator.network.contagion import CASUAL, CLOSE, COMMUNITY, DWELLING, Outbreak
from simulator.network.infection import Case
from simulator.network.settings import ISOLATION_DAYS, Measures

MAX_ATTEMPTS = 6
ATTEMPTS_A_DAY = 4
CASUAL_TEST_DAYS = (2.5, 7.0)
CASUAL_TEST_BETA = (3, 5)


class Response:
    """The measures against a detected outbreak. Creating a `Response` puts them into effect."""

    def __init__(self, outbreak: Outbreak, measures: Measures) -> None:
        self._outbreak, self._measures = outbreak, measures
        self._network, self._rng = outbreak.network, outbreak.rng
        # A casual contact's test matters only if they are infected by then. So notices are kept by
        # group and given to the infected, and a school of two thousand costs no more than a cafe.
        self._notices: dict[int, list[float]] = defaultdict(list)
        self._infected: dict[int, list[Case]] = defaultdict(list)

        outbreak.measures = measures
        outbreak.on_infection, outbreak.on_confirmation = self._note_infection, self._trace
        for case in outbreak.cases.values():
            self._note_infection(case)
            if case.state(outbreak.now) in ("mild", "severe"):
                outbreak.consider_test(case)
        for case in outbreak.confirmed:
            self._trace(case)

    def _note_infection(self, case: Case) -> None:
        for group in self._network.groups(case.person):
            self._infected[group].append(case)
            for notice in self._notices.get(group, ()):
                self._notify(case, group, notice)

    def _trace(self, case: Case) -> None:
        now = self._outbreak.now
        for group in self._network.groups(case.person):
            contact, context = self._network.contact[group], self._network.context[group]
            if contact & CLOSE:
                for person in self._network.members(group):
                    if person != case.person and (delay := self.time_to_reach(context)) is not None:
                        self._outbreak.at(now + delay, self._reach, person)
            if contact & CASUAL:
                self._notices[group].append(now)
                for other in self._infected[group]:
                    self._notify(other, group, now)

    def time_to_reach(self, context: int) -> float | None:
        """The days to reach a close contact, or None if they are unknown or never answer."""
        measures, rng = self._measures, self._rng
        delay = rng.weibullvariate(measures.tracing_scale, measures.tracing_shape)
        if context == DWELLING:
            return delay
        known = measures.community_known if context == COMMUNITY else measures.institution_known
        for _ in range(MAX_ATTEMPTS if rng.random() < known else 0):
            if rng.random() >= measures.attempt_failure:
                return delay
            delay += rng.expovariate(ATTEMPTS_A_DAY)
        return None

    def _reach(self, person: int) -> None:
        """A close contact isolates from when they are first reached, and is tested."""
        outbreak = self._outbreak
        if not outbreak.is_isolated(person):
            outbreak.isolation[person].append((outbreak.now, outbreak.now + ISOLATION_DAYS))
            if case := outbreak.cases.get(person):
                outbreak.swab(case, self._rng.expovariate(1 / self._measures.test_delay))

    def _notify(self, case: Case, group: int, notice: float) -> None:
        """A casual contact may get a test, symptoms or not, but isolates only if it is positive."""
        earliest, latest = CASUAL_TEST_DAYS
        now, in_community = self._outbreak.now, self._network.context[group] == COMMUNITY
        share = (
            self._measures.community_casual_tested if in_community else self._measures.casual_tested
        )
        if now < min(notice + latest, case.discharged) and self._rng.random() < share:
            time = (
                notice + earliest + (latest - earliest) * self._rng.betavariate(*CASUAL_TEST_BETA)
            )
            if time >= now:
                self._outbreak.at(time, self._outbreak.swab, case, 0)
