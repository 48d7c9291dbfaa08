"""What a scenario takes from someone's file, so that nothing is silently New Zealand's."""

from collections.abc import Sequence

from simulator.cases.data import Cases
from simulator.scenario.parameters import Parameters
from simulator.scenario.timeline import LOCKDOWN, Transmission
from simulator.values import NO_LIMIT

NO_POPULATION = "No population was given, so the virus never runs short of people to infect."
NOTABLY_INFECTED = 0.02
"""From this share of people, their immunity changes R by enough to mention."""
PROJECTION_RUNS = 500
"""With doubt about R as well as chance, 50 futures would give ragged bands."""


def place_and_disease(
    cases: Cases, disease: Parameters, population: int | None
) -> dict[str, object]:
    """The disease's fields and the place's, with no population or capacity that nobody gave."""
    beds = disease.hospital_capacity
    return disease.model_dump(include=set(Parameters.model_fields)) | {
        "place": cases.location,
        "population": population or cases.population or NO_LIMIT,
        "hospital_capacity": NO_LIMIT if beds == Parameters().hospital_capacity else beds,
    }


def nearest_level(transmission: float, levels: Sequence[int]) -> int:
    """The alert level whose usual transmission is most like it."""
    usual = Transmission()
    return min(levels, key=lambda level: abs(usual.at(level) - transmission))


def lockdown_from(transmission: float) -> float:
    """Level 4's C(t) in New Zealand, or half of today's where that is already as low."""
    return float(f"{min(Transmission().at(LOCKDOWN), transmission / 2):.6g}")
