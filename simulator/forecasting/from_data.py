"""Scenario fields taken from a user's file, so that none silently defaults to New Zealand's."""

from collections.abc import Sequence

from simulator.cases.data import Cases
from simulator.presets.diseases import DISEASES
from simulator.scenario.parameters import Parameters
from simulator.scenario.timeline import LOCKDOWN, Transmission
from simulator.values import NO_LIMIT

NO_POPULATION = "No population was given, so the virus never runs short of people to infect."
NOTABLY_INFECTED = 0.02
"""The share of people infected from which immunity changes R by enough to mention."""
PROJECTION_RUNS = 500
"""The runs in a projection. With uncertainty in R as well as chance, 50 would give ragged bands."""


def place_and_disease(
    cases: Cases, disease: Parameters, population: int | None
) -> dict[str, object]:
    """The scenario fields for the disease and the place.

    Population and hospital capacity are unlimited unless they were given.
    """
    beds = disease.hospital_capacity
    fields = disease.model_dump(include=set(Parameters.model_fields))
    for known in DISEASES.values():
        if known.title == disease.disease:
            fields["immunity"] = known.vaccine.value.to_dict()
    return fields | {
        "place": cases.location,
        "population": population or cases.population or NO_LIMIT,
        "hospital_capacity": NO_LIMIT if beds == Parameters().hospital_capacity else beds,
    }


def nearest_level(transmission: float, levels: Sequence[int]) -> int:
    """The alert level whose usual transmission is nearest to `transmission`."""
    usual = Transmission()
    return min(levels, key=lambda level: abs(usual.at(level) - transmission))


def lockdown_from(transmission: float) -> float:
    """A lockdown's C(t): New Zealand's at Level 4, or half of `transmission` if that is lower."""
    return float(f"{min(Transmission().at(LOCKDOWN), transmission / 2):.6g}")
