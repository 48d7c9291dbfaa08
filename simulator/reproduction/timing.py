"""The generation time that an estimate or a forecast rests on, so that it can always be stated."""

from typing import NamedTuple, Self

from simulator.errors import InputError
from simulator.presets.generation_times import TIMED_LIKE, disease_for_counts
from simulator.scenario.parameters import Parameters


class Timing(NamedTuple):
    """A generation time in days, and whose it is."""

    mean: float
    sd: float
    disease: str | None
    """None for a generation time of the user's own."""
    assumed: bool
    """Whether the user chose none, so that COVID-19's was used."""

    @classmethod
    def of(cls, chosen: Parameters | None) -> Self:
        parameters = chosen or Parameters()
        name = parameters.disease.removeprefix(TIMED_LIKE)
        time = parameters.generation_time
        try:
            is_its_own = disease_for_counts(name).generation_time == time
        except InputError:
            is_its_own = True  # The user named it too.
        disease = name if is_its_own else None
        return cls(round(time.mean, 2), round(time.sd, 2), disease, assumed=chosen is None)
