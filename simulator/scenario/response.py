"""What a school does about an outbreak. Each measure counts from the first report in its run."""

from pydantic import Field

from simulator.values import ASSUMPTION, FrozenModel, Real, Whole, quantity


class Exclusion(FrozenModel):
    """Unvaccinated people stay away, where they neither catch nor spread the virus."""

    after: Whole = quantity(
        2, 0, 120, "Time from the first report to exclusion", "days", ASSUMPTION
    )
    share: Real = quantity(1.0, 0, 1, "Unvaccinated who stay away", "share", ASSUMPTION)
    days: Whole = quantity(21, 1, 120, "Time away after the latest report", "days", ASSUMPTION)


class Clinic(FrozenModel):
    """One day of vaccination. A dose protects at once, but not those who are already infected."""

    after: Whole = quantity(5, 0, 120, "Time from the first report to a clinic", "days", ASSUMPTION)
    uptake: Real = quantity(0.5, 0, 1, "Unvaccinated who take a dose", "share", ASSUMPTION)


class OutbreakResponse(FrozenModel):
    """The measures that follow a report. People who take a dose are no longer excluded."""

    exclusion: Exclusion | None = Field(None, title="Exclusion")
    clinic: Clinic | None = Field(None, title="Vaccine clinic")

    @property
    def acts(self) -> bool:
        return bool(self.exclusion or self.clinic)
