"""Generation times for diseases that have no full preset. They are enough for R and a forecast."""

from types import MappingProxyType
from typing import NamedTuple

from simulator.errors import InputError
from simulator.presets.diseases import DISEASES, with_disease
from simulator.scenario.distributions import GenerationTime
from simulator.scenario.parameters import TIMED_LIKE, Parameters


class SerialInterval(NamedTuple):
    """The days between one case's symptoms and the next's, which stand in for a generation time."""

    title: str
    mean: float
    sd: float
    source: str


SERIAL_INTERVALS = MappingProxyType(
    {
        "flu": SerialInterval("Seasonal influenza", 2.2, 1.2, "Vink 2014, for H3N2; sd assumed"),
        "rsv": SerialInterval("RSV", 7.5, 2.1, "Vink 2014; sd assumed"),
        "mpox": SerialInterval("Mpox", 8.5, 5.0, "Madewell 2023"),
        "ebola": SerialInterval("Ebola", 14.2, 9.6, "WHO Ebola Response Team 2015"),
        "dengue": SerialInterval("Dengue", 16, 5, "Aldstadt 2012; sd assumed"),
        "pertussis": SerialInterval("Whooping cough", 22.8, 6.5, "Vink 2014"),
    }
)


def disease_for_counts(name: str) -> Parameters:
    """The parameters for a key or a title in `DISEASES` or `SERIAL_INTERVALS`, ignoring case."""
    for key, (title, mean, sd, _) in SERIAL_INTERVALS.items():
        if name.casefold() in (key, title.casefold()):
            time = GenerationTime.of(mean, sd)
            return Parameters(disease=TIMED_LIKE + title, generation_time=time)
    try:
        return with_disease(Parameters(), name)
    except InputError:
        names = ", ".join([*DISEASES, *SERIAL_INTERVALS])
        raise InputError(f"there is no disease {name[:40]!r}; the diseases are {names}") from None
