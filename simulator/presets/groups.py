"""Ready-made groups. They are assumptions, apart from the shares and severity by age."""

from types import MappingProxyType

import numpy as np

from simulator.presets import severity
from simulator.presets.diseases import severity_for
from simulator.scenario.groups import Group, Groups
from simulator.scenario.parameters import ORIGINAL, SLOW_ISOLATION, Parameters
from simulator.scenario.scenario import Scenario


def _aged(name: str, decades: slice, **settings: float) -> Group:
    shares = np.array(severity.POPULATION_SHARE[decades])
    admitted, fatal = (
        np.average(each[decades], weights=shares)
        for each in (severity.HOSPITALISED, severity.FATALITY)
    )
    figures = {
        "share": shares.sum(),
        "hospital_share": admitted / Parameters().clinical_share,
        "fatality": fatal,
    }
    return Group.parse(
        {"name": name, **settings, **{k: float(f"{v:.3g}") for k, v in figures.items()}}
    )


def _ages(children: float, adults: float) -> Groups:
    """Three age groups, given the share of the alert levels' effect on children and on adults."""
    return Groups(
        members=(
            _aged("Under 20", slice(0, 2), susceptibility=0.5, response=children),
            _aged("20 to 59", slice(2, 6), contact=1.25, response=adults),
            _aged("60 and over", slice(6, 9), contact=0.75),
        ),
        within=0.3,
    )


GROUP_SETS = MappingProxyType(
    {
        "unequal-access": Groups(
            members=(
                Group(name="Good access to care", share=0.8),
                Group(
                    name="Poor access to care",
                    share=0.2,
                    detection=0.25,
                    isolation_delay=SLOW_ISOLATION,
                    response=0.8,
                ),
            ),
            within=0.7,
        ),
        "schools-closed": _ages(children=1, adults=1),
        "schools-open": _ages(children=0.5, adults=1),
        "schools-and-work-open": _ages(children=0.5, adults=0.75),
    }
)


def with_own_severity(scenario: Scenario) -> Scenario:
    """Adjust the ready-made age groups' severity to the scenario's disease.

    The groups come with the severity of COVID-19 in 2020, which may not be the scenario's disease.
    """

    def severity_of(groups: Groups) -> list[tuple[float | None, float | None]]:
        return [(each.hospital_share, each.fatality) for each in groups.members]

    groups, by_age = scenario.groups, severity_of(GROUP_SETS["schools-closed"])
    if groups and scenario.disease != ORIGINAL and severity_of(groups) == by_age:
        return scenario.replace(groups=severity_for(scenario.disease, groups, ORIGINAL))
    return scenario


def with_severity_by_age(scenario: Scenario) -> Scenario:
    """Restore the ready-made age groups' severity, after a disease for which they had none."""
    groups, ages = scenario.groups, GROUP_SETS["schools-closed"].members
    if not groups or [(x.name, x.share) for x in groups.members] != [
        (x.name, x.share) for x in ages
    ]:
        return scenario
    if any(each.hospital_share or each.fatality for each in groups.members):
        return scenario
    members = [
        each.replace(hospital_share=age.hospital_share, fatality=age.fatality)
        for each, age in zip(groups.members, ages, strict=True)
    ]
    return with_own_severity(scenario.replace(groups=groups.replace(members=members)))
