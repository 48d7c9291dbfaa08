"""The branching process one person at a time, as Hendy 2021's appendix words it.

This is the oracle for the engine, and shares none of its code. Every delay is drawn in continuous
time, and day d is the time from d - 1/2 to d + 1/2.
"""

from collections import defaultdict

import numpy as np

SERIES = ("infections", "reported", "hospital", "deaths")


def simulate_individuals(scenario, runs, seed=0):
    """Counts by [run, day] for each series."""
    rng = np.random.default_rng(seed)
    epidemics = [Epidemic(scenario, rng).run() for _ in range(runs)]
    return {name: np.array([epidemic[name] for epidemic in epidemics]) for name in SERIES}


class People:
    """Everyone's own dates of vaccination and of losing protection."""

    def __init__(self, scenario, rng):
        self.immunity, self.rng, size = scenario.immunity, rng, scenario.population
        immunity, rollout, waning = self.immunity, self.immunity.rollout, self.immunity.waning
        self.vaccine_days, self.infection_days = (
            (waning.vaccine, waning.infection) if waning else (None, None)
        )
        vaccinated, immune = round(immunity.vaccinated * size), round(immunity.immune * size)
        self.dosed, self.recovers = np.full(size, np.inf), np.full(size, -np.inf)
        self.dosed[:vaccinated] = -0.5
        self.recovers[vaccinated : vaccinated + immune] = self.lasts(self.infection_days, immune)
        if rollout:
            place = rng.uniform(0, 1 - immunity.vaccinated, size - vaccinated)
            day = scenario.day(rollout.start) + rollout.delay + 7 * place / rollout.weekly_share
            reached = immunity.vaccinated + place < rollout.ceiling
            self.dosed[vaccinated:] = np.where(reached, np.floor(day) - 0.5, np.inf)
        self.takes, self.vaccine_lasts = rng.random(size), self.lasts(self.vaccine_days, size)

    def lasts(self, mean, count=None):
        return self.rng.exponential(mean, count) if mean else np.full(count or (), np.inf)

    def expose(self, time):
        """Whether someone chosen at random catches it, and whether a vaccine is at work in them."""
        who, immunity = self.rng.integers(len(self.dosed)), self.immunity
        if time < self.recovers[who]:
            return False, False
        vaccinated = self.dosed[who] <= time < self.dosed[who] + self.vaccine_lasts[who]
        luck = self.rng.random() if immunity.kind == "leaky" else self.takes[who]
        if vaccinated and luck < immunity.against_infection:
            return False, True
        self.recovers[who] = time + self.lasts(self.infection_days)
        return True, vaccinated


class Epidemic:
    def __init__(self, scenario, rng):
        self.s, self.rng = scenario, rng
        self.control = scenario.daily_transmission
        self.max_control = max(self.control)
        self.contacts = defaultdict(list)
        self.people = People(scenario, rng) if scenario.immunity.matters else None
        self.events = defaultdict(lambda: np.zeros(scenario.days, int))

    def run(self):
        s, rng = self.s, self.rng
        if s.seeding.imports:
            self.import_cases(s.seeding.imports)
        infected = 0
        for day in range(s.days):
            if self.people:
                self.meet_people(day)
                continue
            chance = self.control[day] / self.max_control * (1 - infected / s.population)
            infected += self.events["infections"][day]
            for _ in range(
                s.seeding.infections * (day == 0) + rng.poisson(s.seeding.arrivals_per_day)
            ):
                self.infect(day)
                infected += 1
            for time in self.contacts[day]:
                if rng.random() < chance and infected < s.population:
                    self.infect(time)
                    infected += 1
            del self.contacts[day]

        patients = np.cumsum(self.events["admitted"] - self.events["left"])
        without_bed = np.maximum(0, 1 - s.hospital_capacity / np.maximum(patients, 1e-9))
        fatality = s.fatality + (s.fatality_without_bed - s.fatality) * without_bed
        deaths = rng.binomial(
            self.events["left"], fatality / (1 - s.subclinical_share) / s.hospital_share
        )
        return {
            **self.events,
            "reported": self.events["reported"],
            "hospital": patients,
            "deaths": deaths,
        }

    def meet_people(self, day):
        """Each contact is with a named person, who may be protected."""
        seeds = self.s.seeding.infections * (day == 0)
        while seeds:
            seeds -= self.expose(day)
        for time in self.contacts.pop(day, []):
            if self.rng.random() < self.control[day] / self.max_control:
                self.expose(time)

    def expose(self, time):
        caught, vaccinated = self.people.expose(time)
        if caught:
            self.infect(time, vaccinated)
        return caught

    def infect(self, time, vaccinated=False):
        s, rng = self.s, self.rng
        self.record("infections", time)
        r = s.r_clinical * (1 - s.immunity.against_spread * vaccinated)
        if rng.random() < s.subclinical_share:
            self.spread(time, r * s.subclinical_infectiousness)
            return
        onset = time + rng.gamma(s.incubation.shape, s.incubation.scale)
        isolation = np.inf
        if rng.random() < s.detection:
            isolation = onset + rng.exponential(s.isolation_delay)
            self.record("reported", isolation + rng.exponential(s.reporting_delay))
        if not vaccinated or rng.random() >= s.immunity.against_severe:
            self.maybe_admit(onset)
        self.spread(time, r, isolation)

    def import_cases(self, imports):
        s, rng = self.s, self.rng
        quarantine = s.day(imports.quarantine_from) if imports.quarantine_from else np.inf
        journeys = []
        for report in np.repeat(np.arange(len(imports.daily)), imports.daily) + s.day(
            imports.start
        ):
            # The data's own delays date the case. The scenario's says only when it isolates.
            wait = rng.exponential()
            onset = (
                report - rng.exponential(imports.reporting_delay) - wait * imports.isolation_delay
            )
            isolation = onset + wait * s.isolation_delay
            time = onset - rng.gamma(s.incubation.shape, s.incubation.scale)
            arrival = report - imports.arrival_to_report
            journeys.append((time, arrival))
            self.record("infections", max(time, arrival, 0))
            self.record("reported", report)
            self.maybe_admit(max(onset, arrival, 0))
            if arrival < quarantine:
                self.spread(time, s.r_clinical, isolation, arrival)
        subclinical = rng.poisson(len(journeys) * s.subclinical_share / (1 - s.subclinical_share))
        for index in rng.integers(len(journeys), size=subclinical):
            time, arrival = journeys[index]
            self.record("infections", max(time, arrival, 0))
            if arrival < quarantine:
                self.spread(time, s.r_clinical * s.subclinical_infectiousness, arrival=arrival)

    def spread(self, time, r, isolation=np.inf, arrival=-np.inf):
        s, rng = self.s, self.rng
        if s.dispersion is not None:
            r *= rng.gamma(s.dispersion, 1 / s.dispersion)
        for _ in range(rng.poisson(r * self.max_control)):
            contact = time + s.generation_time.scale * rng.weibull(s.generation_time.shape)
            if contact > arrival and (
                contact < isolation or rng.random() < s.isolated_infectiousness
            ):
                self.contacts[round(contact)].append(contact)

    def maybe_admit(self, onset):
        if self.rng.random() < self.s.hospital_share:
            self.record("admitted", onset)
            self.record("left", onset + self.rng.exponential(self.s.hospital_stay))

    def record(self, event, time):
        if 0 <= round(time) < self.s.days:
            self.events[event][round(time)] += 1
