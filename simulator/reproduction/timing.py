"""The generation time that an estimate or a forecast rests on, so that it can always be stated."""

from typing import NamedTuple, Self

from simulator.scenario.parameters import ORIGINAL, TIMED_LIKE, Parameters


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
        time = parameters.generation_time
        is_users_own = parameters.disease == ORIGINAL and time != Parameters().generation_time
        disease = None if is_users_own else parameters.disease.removeprefix(TIMED_LIKE)
        return cls(round(time.mean, 2), round(time.sd, 2), disease, assumed=chosen is None)
