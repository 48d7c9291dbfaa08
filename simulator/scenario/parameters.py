"""The disease and the health system. Each default carries its unit and its source."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from simulator.scenario.distributions import HENDY, GenerationTime, Incubation, OnsetToSpread
from simulator.values import (
    ASSUMPTION,
    NO_LIMIT,
    FrozenModel,
    Real,
    Text,
    Whole,
    described,
    field_error,
    optional_limit,
    quantity,
)

FAST_ISOLATION, SLOW_ISOLATION = 2.18, 6.0
"""Mean days from onset to isolation: New Zealand's early cases, and Plank 2020's slow case."""

REPORTING_DELAY = 3.48


ORIGINAL = "COVID-19"
TIMED_LIKE = f"{ORIGINAL}, timed like "
"""Starts the name of a disease that has its own generation time, and otherwise these figures."""
DELTA_MODEL = "Plank's Delta model"

MAX_DAYS_INFECTIOUS, MAX_DAYS_TRACED = 120, 60
"""The longest that anyone may be infectious, and the longest with tracing, whose cost is square."""


class IntensiveCare(FrozenModel):
    """Intensive care for a share of patients, for their whole stay. Deaths are not affected."""

    share: Real = quantity(0.25, 0, 1, "Patients who need intensive care", "share", ASSUMPTION)
    capacity: Annotated[Whole, *optional_limit(0)] = Field(
        default_factory=lambda: NO_LIMIT,
        title="Intensive care capacity",
        json_schema_extra={"unit": "beds", "source": ""},
    )


class Tracing(FrozenModel):
    """Tracing of the people whom a detected case infected, and then of those whom they infected.

    A traced person is quarantined until their onset, real or notional, and isolated from then on.
    """

    share: Real = quantity(0.7, 0, 1, "Contacts traced", "share", DELTA_MODEL)
    delay: Real = quantity(3.0, 0, 14, "Mean time to trace a contact", "days", DELTA_MODEL)
    """From the case's isolation. It has a gamma distribution with shape 3."""
    quarantined_infectiousness: Real = quantity(
        0.5, 0, 1, "Infectiousness in quarantine", "share", DELTA_MODEL
    )
    capacity: Annotated[Whole, *optional_limit(0)] = Field(
        default_factory=lambda: NO_LIMIT,
        title="Cases that tracers can take each day",
        json_schema_extra={"unit": "", "source": "Not given. Its effect is approximate"},
    )


class Parameters(FrozenModel):
    """Everything that the branching process needs to know about one infection."""

    isolation_delay: Real = quantity(
        FAST_ISOLATION, 0, 30, "Mean time from symptoms to isolation", "days", HENDY
    )
    detection: Real = quantity(0.75, 0, 1, "Clinical cases found and isolated", "share", HENDY)
    dispersion: Real | None = quantity(0.5, 0.01, 1000, "Superspreading, k", source=HENDY)
    population: Annotated[Whole, *optional_limit(10)] = described(
        5_000_000, "Population", "people", HENDY
    )
    r_clinical: Real = quantity(3.0, 0, 40, "R of a clinical case, with no control", source=HENDY)
    subclinical_share: Real = quantity(
        0.33, 0, 0.95, "Infections that are subclinical", "share", HENDY
    )
    subclinical_infectiousness: Real = quantity(
        0.5, 0, 1, "Infectiousness when subclinical", "share", HENDY
    )
    isolated_infectiousness: Real = quantity(
        0.65, 0, 1, "Infectiousness once isolated", "share", HENDY
    )
    reporting_delay: Real = quantity(
        REPORTING_DELAY, 0, 30, "Mean time from isolation to report", "days", HENDY
    )
    generation_time: GenerationTime = Field(GenerationTime(), title="Generation time")
    incubation: Incubation = Field(Incubation(), title="Incubation period")
    hospital_share: Real = quantity(
        0.078, 0, 1, "Clinical cases who need hospital", "share", "Plank 2020, Methods"
    )
    hospital_stay: Real = quantity(10.0, 1, 60, "Mean hospital stay", "days", "Plank 2020, Table 1")
    hospital_capacity: Annotated[Whole, *optional_limit(0)] = described(
        2100, "Hospital capacity", "beds", ASSUMPTION
    )
    fatality: Real = quantity(
        0.0088, 0, 1, "Infections that are fatal", "share", "Plank 2020, Figure 8"
    )
    fatality_without_bed: Real = quantity(
        0.0165, 0, 1, "Fatal when hospitals are overrun", "share", "Plank 2020, Figure 8"
    )
    intensive_care: IntensiveCare | None = Field(None, title="Intensive care")
    disease: Text = Field(ORIGINAL, min_length=1, title="Disease")
    """The disease's name, as a label only. The other fields say how the disease behaves."""
    tracing: Tracing | None = Field(None, title="Contact tracing")
    onset_to_spread: OnsetToSpread | None = Field(None, title="Spread timed from onset")
    """In place of `generation_time`, which takes no account of when someone falls ill."""
    isolation_shape: Real = quantity(
        1.0, 1, 100, "Times to isolation, from varied (1) to fixed (100)", "", HENDY
    )
    """The shape of their gamma distribution: 1 is exponential, and 100 is all but fixed."""

    def replace(self, **changes: object) -> Self:
        """A validated copy. A new generation time takes over from any spread timed from onset."""
        if changes.get("generation_time", self.generation_time) != self.generation_time:
            changes = {"onset_to_spread": None} | changes
        return super().replace(**changes)

    @model_validator(mode="after")
    def _spread_can_be_followed(self) -> Self:
        if self.onset_to_spread and self.onset_to_spread.mean <= -self.incubation.mean:
            earliest = f"{self.incubation.mean:.3g} days before onset"
            raise field_error("onset_to_spread.mean", f"must be after infection, {earliest}")
        name, most = "onset_to_spread", MAX_DAYS_INFECTIOUS
        if self.tracing:
            name, most = "tracing", MAX_DAYS_TRACED
        if self.quiet_days > most:
            limit = f"needs spread to end within {most} days of infection, not {self.quiet_days}"
            raise field_error(name, limit)
        return self

    @model_validator(mode="after")
    def _deaths_are_among_patients(self) -> Self:
        for name in ("fatality", "fatality_without_bed"):
            if getattr(self, name) > self.admitted_share:
                raise field_error(
                    name,
                    f"must be at most the {self.admitted_share:.2%} of infections that need "
                    "hospital, because deaths are among those patients",
                )
        return self

    @property
    def clinical_share(self) -> float:
        return 1 - self.subclinical_share

    @property
    def r0(self) -> float:
        return self.clinical_share * self.r_clinical + self.subclinical_share * self.r_subclinical

    @property
    def quiet_days(self) -> int:
        """The number of days with no infection after which nobody is left to pass the virus on."""
        if self.onset_to_spread:
            return max(self.onset_to_spread.last_day(self.incubation), 30)
        return self.generation_time.longest

    @property
    def traces(self) -> bool:
        return bool(self.tracing and self.tracing.share)

    @property
    def is_timed(self) -> bool:
        """Whether spread needs each person's own times of onset, quarantine and isolation."""
        return bool(self.traces or self.onset_to_spread or self.isolation_shape != 1)

    def untimed(self) -> Self:
        """A copy in the papers' own terms, which is how case counts are fitted and forecast."""
        return self.replace(tracing=None, onset_to_spread=None, isolation_shape=1)

    @property
    def reported_share(self) -> float:
        return self.clinical_share * self.detection

    @property
    def r_subclinical(self) -> float:
        return self.r_clinical * self.subclinical_infectiousness

    @property
    def admitted_share(self) -> float:
        """The share of all infections that need hospital."""
        return self.clinical_share * self.hospital_share
