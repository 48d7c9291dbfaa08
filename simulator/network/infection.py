"""One person's infection. Its whole course is drawn when it starts."""

import math
from dataclasses import dataclass
from random import Random
from typing import Literal

from simulator.network.population.graph import Context
from simulator.network.settings import ASYMPTOMATIC, SEVERE_IF_SYMPTOMATIC, Disease
from simulator.presets import severity

Course = Literal["asymptomatic", "mild", "severe"]


@dataclass(slots=True, eq=False)
class Case:
    """One infection. Times are in days since the first infection, or infinite for never."""

    person: int
    infector: "Case | None"
    context: Context | None
    course: Course
    exposed: float
    infectious: float
    onset: float
    """The time when symptoms start, unless the course is asymptomatic."""
    ends: float
    """The end of spread, by recovery or by admission to hospital."""
    discharged: float
    dies: bool
    reluctance: float
    """A uniform draw. The person seeks a test if the measures' share of test seekers is higher."""
    sought_test: bool = False
    confirmed: float = math.inf

    @classmethod
    def draw(
        cls,
        person: int,
        age: int,
        now: float,
        infector: "Case | None",
        context: Context | None,
        disease: Disease,
        rng: Random,
    ) -> "Case":
        decade = min(age // 10, 8)
        course: Course = "asymptomatic"
        if rng.random() >= ASYMPTOMATIC[decade]:
            course = "severe" if rng.random() < SEVERE_IF_SYMPTOMATIC[decade] else "mild"
        infectious = now + rng.expovariate(1 / disease.latent_days)
        shape = disease.stage_shape
        onset = infectious + rng.gammavariate(shape, disease.early_days / shape)
        ends = discharged = onset + rng.gammavariate(shape, disease.late_days / shape)
        dies = False
        if course == "severe":
            # Only the severe are admitted or die, in numbers that give the ratios of Verity 2020.
            outcome_draw = rng.random() * (1 - ASYMPTOMATIC[decade]) * SEVERE_IF_SYMPTOMATIC[decade]
            dies = outcome_draw < severity.FATALITY[decade]
            if dies or outcome_draw < severity.HOSPITALISED[decade]:
                discharged += rng.expovariate(1 / disease.hospital_days)
        return cls(
            person,
            infector,
            context,
            course,
            now,
            infectious,
            onset,
            ends,
            discharged,
            dies,
            rng.random(),
        )

    def state(self, time: float) -> str:
        if time < self.infectious:
            return "susceptible" if time < self.exposed else "exposed"
        if time < self.ends:
            return (
                "pre-symptomatic"
                if time < self.onset and self.course != "asymptomatic"
                else self.course
            )
        if time < self.discharged:
            return "hospitalised"
        return "dead" if self.dies else "recovered"
