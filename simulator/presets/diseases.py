"""Ready-made diseases. Each figure has a source, or says that it is assumed.

Shares that need hospital or die are per infection, unvaccinated. Where a source gives them by age,
they are weighted by New Zealand's ages in 2020.
"""

from types import MappingProxyType
from typing import Generic, NamedTuple, TypeVar

from simulator.errors import InputError
from simulator.scenario.distributions import HENDY, GenerationTime, Incubation, OnsetToSpread
from simulator.scenario.groups import Group, Groups
from simulator.scenario.immunity import Vaccine, Waning
from simulator.scenario.parameters import DELTA_MODEL, ORIGINAL, IntensiveCare, Parameters
from simulator.scenario.scenario import Scenario
from simulator.values import ASSUMPTION

T = TypeVar("T")
P = TypeVar("P", bound=Parameters)

OMICRON_MODEL = "Vattiato 2022"
_DAEDALUS, _CDC = "DAEDALUS", "CDC's measles model"
_USUAL = Parameters()


class Sourced(NamedTuple, Generic[T]):
    """A value and the source that it comes from."""

    value: T
    source: str


class DiseasePreset(NamedTuple):
    """A ready-made disease and its vaccine, with a source for each figure."""

    title: str
    r0: Sourced[float]
    generation_time: Sourced[GenerationTime]
    incubation: Sourced[Incubation]
    subclinical_share: Sourced[float]
    subclinical_infectiousness: Sourced[float]
    dispersion: Sourced[float]
    admitted: Sourced[float]
    hospital_stay: Sourced[float]
    fatality: Sourced[float]
    vaccine: Sourced[Vaccine]
    note: str
    waning: Sourced[Waning] = Sourced(Waning(), f"{ASSUMPTION}, as in {_DAEDALUS}")
    """The starting values for waning, if waning is turned on."""
    onset_to_spread: Sourced[OnsetToSpread | None] = Sourced(None, HENDY)
    """For a disease that spreads mostly once its symptoms start."""

    @property
    def fatality_without_bed(self) -> Sourced[float]:
        """Fatality with no hospital bed, raised in the original virus's proportion."""
        raised = self.fatality.value * _USUAL.fatality_without_bed / _USUAL.fatality
        return Sourced(_rounded(raised), "Plank 2020" if self.title == ORIGINAL else ASSUMPTION)

    @property
    def fields(self) -> dict[str, object]:
        """The scenario fields that the disease sets.

        Finding and isolating cases is policy, so those fields are left alone.
        """
        subclinical, relative = self.subclinical_share.value, self.subclinical_infectiousness.value
        return {
            "disease": self.title,
            "r_clinical": _rounded(self.r0.value / (1 - subclinical + subclinical * relative)),
            "generation_time": self.generation_time.value,
            "onset_to_spread": self.onset_to_spread.value,
            "incubation": self.incubation.value,
            "subclinical_share": subclinical,
            "subclinical_infectiousness": relative,
            "dispersion": self.dispersion.value,
            "hospital_share": _rounded(self.admitted.value / (1 - subclinical)),
            "hospital_stay": self.hospital_stay.value,
            "fatality": self.fatality.value,
            "fatality_without_bed": self.fatality_without_bed.value,
        }


def _rounded(number: float) -> float:
    return float(f"{number:.5g}")


_UNKNOWN_VACCINE = Sourced(
    Vaccine(kind="leaky", against_infection=0.5, against_spread=0, against_severe=0), ASSUMPTION
)

DISEASES = MappingProxyType(
    {
        "covid-19": DiseasePreset(
            ORIGINAL,
            r0=Sourced(_USUAL.r0, HENDY),
            generation_time=Sourced(_USUAL.generation_time, HENDY),
            incubation=Sourced(_USUAL.incubation, HENDY),
            subclinical_share=Sourced(0.33, HENDY),
            subclinical_infectiousness=Sourced(0.5, HENDY),
            dispersion=Sourced(0.5, HENDY),
            admitted=Sourced(_USUAL.admitted_share, "Plank 2020"),
            hospital_stay=Sourced(10, "Plank 2020"),
            fatality=Sourced(0.0088, "Plank 2020"),
            vaccine=Sourced(Vaccine(), "Steyn 2022"),
            note="The original virus of 2020.",
        ),
        "delta": DiseasePreset(
            "COVID-19 (Delta)",
            r0=Sourced(6, DELTA_MODEL),
            generation_time=Sourced(GenerationTime(shape=2.826, scale=5.665), DELTA_MODEL),
            incubation=Sourced(Incubation(shape=5.8, scale=0.95), DELTA_MODEL),
            subclinical_share=Sourced(0.33, DELTA_MODEL),
            subclinical_infectiousness=Sourced(0.5, DELTA_MODEL),
            dispersion=Sourced(0.5, DELTA_MODEL),
            admitted=Sourced(0.09, f"{DELTA_MODEL}, before its adjustment to Auckland"),
            hospital_stay=Sourced(8, DELTA_MODEL),
            fatality=Sourced(0.0131, DELTA_MODEL),
            vaccine=Sourced(Vaccine(kind="leaky"), f"{DELTA_MODEL}, two doses"),
            note="The variant of 2021: over twice as catching as the original, and more severe.",
        ),
        "omicron": DiseasePreset(
            "COVID-19 (Omicron)",
            r0=Sourced(3.3, OMICRON_MODEL),
            generation_time=Sourced(GenerationTime(shape=2.826, scale=3.7016), OMICRON_MODEL),
            incubation=Sourced(Incubation(shape=5.8, scale=0.62), OMICRON_MODEL),
            subclinical_share=Sourced(0.33, OMICRON_MODEL),
            subclinical_infectiousness=Sourced(0.5, OMICRON_MODEL),
            dispersion=Sourced(0.5, OMICRON_MODEL),
            admitted=Sourced(0.033, OMICRON_MODEL),
            hospital_stay=Sourced(4, OMICRON_MODEL),
            fatality=Sourced(0.0041, OMICRON_MODEL),
            vaccine=Sourced(
                Vaccine(
                    kind="leaky", against_infection=0.55, against_spread=0, against_severe=0.56
                ),
                f"{OMICRON_MODEL}, 5 to 10 weeks after two doses",
            ),
            note="The variant of 2022: milder, quicker, and less often stopped by vaccines.",
        ),
        "flu-2009": DiseasePreset(
            "2009 influenza",
            r0=Sourced(1.58, _DAEDALUS),
            generation_time=Sourced(GenerationTime.of(3.6, 2.73), _DAEDALUS),
            incubation=Sourced(Incubation.of(1.67, 0.92), "Nishiura 2011"),
            subclinical_share=Sourced(0.331, _DAEDALUS),
            subclinical_infectiousness=Sourced(0.58, _DAEDALUS),
            dispersion=Sourced(1, ASSUMPTION),
            admitted=Sourced(0.005, _DAEDALUS),
            hospital_stay=Sourced(5, _DAEDALUS),
            fatality=Sourced(0.0012, f"{_DAEDALUS} alone"),
            vaccine=_UNKNOWN_VACCINE,
            note="The swine flu pandemic: quick, but less catching and far milder than COVID-19.",
        ),
        "sars": DiseasePreset(
            "SARS",
            r0=Sourced(3, "Lipsitch 2003"),
            generation_time=Sourced(GenerationTime.of(8.4, 3.8), "Lipsitch 2003, serial interval"),
            incubation=Sourced(Incubation.of(4.8, 3.1), "Lessler 2009"),
            subclinical_share=Sourced(0.133, _DAEDALUS),
            subclinical_infectiousness=Sourced(0.58, _DAEDALUS),
            dispersion=Sourced(0.16, "Lloyd-Smith 2005"),
            admitted=Sourced(0.29, _DAEDALUS),
            hospital_stay=Sourced(22.75, _DAEDALUS),
            fatality=Sourced(0.074, _DAEDALUS),
            vaccine=_UNKNOWN_VACCINE,
            note="The virus of 2003: slow, very severe, and spread mostly by a few cases.",
            onset_to_spread=Sourced(
                OnsetToSpread(earliest=-2, mean=3.6, sd=2.2),
                "The serial interval less the incubation. Its start is assumed",
            ),
        ),
        "measles": DiseasePreset(
            "Measles",
            r0=Sourced(12, _CDC),
            generation_time=Sourced(GenerationTime.of(11.7, 2), "Vink 2014, serial interval"),
            incubation=Sourced(
                Incubation.of(11, 2.3),
                "CDC's guidance of 10 to 12 days, varying as in Lessler 2009",
            ),
            subclinical_share=Sourced(0, ASSUMPTION),
            subclinical_infectiousness=Sourced(0.5, ASSUMPTION),
            dispersion=Sourced(1, ASSUMPTION),
            admitted=Sourced(0.15, _CDC),
            hospital_stay=Sourced(5, ASSUMPTION),
            fatality=Sourced(0.0025, "CDC's surveillance manual, 2013"),
            vaccine=Sourced(
                Vaccine(against_infection=0.97, against_spread=0, against_severe=0),
                f"{_CDC}, two doses",
            ),
            note="Very catching, and slow from case to case. Its vaccine almost always works.",
            waning=Sourced(Waning(vaccine=None, infection=None), "Assumed to last for life"),
            onset_to_spread=Sourced(
                OnsetToSpread(earliest=-1, mean=3, sd=2.3),
                "CDC's guidance of four days either side of the rash, assumed even",
            ),
        ),
    }
)

INTENSIVE_CARE = MappingProxyType(
    {
        "assumed": IntensiveCare(),
        DELTA_MODEL: IntensiveCare(share=0.46),
        f"Omicron, {OMICRON_MODEL}": IntensiveCare(share=0.39),
    }
)
"""Ready-made intensive care settings, by source."""

_BY_TITLE = {disease.title: disease for disease in DISEASES.values()}


def disease_named(name: str) -> DiseasePreset:
    """The disease with this key in `DISEASES` or this title, ignoring case."""
    for key, disease in DISEASES.items():
        if name.casefold() in (key, disease.title.casefold()):
            return disease
    raise InputError(f"there is no disease {name[:40]!r}; the diseases are {', '.join(DISEASES)}")


def with_disease(scenario: P, name: str) -> P:
    """A copy with a disease from `DISEASES`, and its vaccine unless another has been made up."""
    disease = disease_named(name)
    changes = disease.fields
    if isinstance(scenario, Scenario) and disease.title != scenario.disease:
        immunity, before = scenario.immunity, _BY_TITLE.get(scenario.disease)
        if not immunity.vaccinates or (before and immunity.vaccine == before.vaccine.value):
            changes["immunity"] = immunity.replace(**disease.vaccine.value.to_dict())
        if scenario.groups:
            changes["groups"] = severity_for(disease.title, scenario.groups, scenario.disease)
    return scenario.replace(**changes)


def severity_for(disease: str, groups: Groups, measured_for: str) -> Groups:
    """The groups, with their severity rescaled from the disease `measured_for` to `disease`.

    Variants of COVID-19 are assumed to share one pattern of severity by group. For any other
    disease, the groups' own severity is cleared.
    """
    if not all(each in _BY_TITLE and each.startswith(ORIGINAL) for each in (disease, measured_for)):
        members = [each.replace(hospital_share=None, fatality=None) for each in groups.members]
        return groups.replace(members=members)
    new, old = _BY_TITLE[disease], _BY_TITLE[measured_for]

    def scaled(group: Group) -> Group:
        admitted, fatal = group.hospital_share, group.fatality
        admitted = admitted and min(_rounded(admitted * new.admitted.value / old.admitted.value), 1)
        fatal = fatal and min(_rounded(fatal * new.fatality.value / old.fatality.value), 1)
        return group.replace(hospital_share=admitted, fatality=fatal)

    return groups.replace(members=list(map(scaled, groups.members)))
