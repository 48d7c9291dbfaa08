"""Immunity and other diseases, against closed forms, other projects and Auckland's outbreak."""

from collections.abc import Iterator

import numpy as np

from simulator.branching.engine import run_block
from simulator.branching.ensemble import simulate
from simulator.branching.exact.elimination import exact_chance
from simulator.branching.summarising import summarise
from simulator.parallel.tasks import Runner
from simulator.presets import auckland
from simulator.presets.diseases import DISEASES
from simulator.presets.scenarios import preset
from simulator.scenario.immunity import Immunity
from simulator.scenario.scenario import Scenario
from simulator.strategy.coverage import coverage_needed
from simulator.validation import tracing
from simulator.validation.check import Check, in_our_band, judged, near, within_errors

UNCONTROLLED = Scenario().replace(
    subclinical_share=0,
    detection=0,
    timeline=[{"level": 1}],
    days=700,
    runs=4,
    population=10**8,
    seeding={"infections": 500},
)
_PROTECTIONS = [
    Immunity(immune=0.2),
    *(
        Immunity.parse({"vaccinated": share, "kind": kind})
        for share in (0.2, 0.8)
        for kind in ("all-or-nothing", "leaky")
    ),
]
_TEXAS = {0.7: (0.781, 118.6), 0.85: (0.564, 35.8), 0.95: (0.05, 1.7)}
"""The University of Texas's measles model, by coverage, over 1,000 runs.

Each pair is the chance of 10 or more new cases, and the mean number of new cases.
"""

_CDC = {0.8: 3159, 0.9: 1311, 0.95: 98}
"""The mean number of new cases in 200 runs of CDC's measles model, by coverage."""


def checks(run: Runner) -> Iterator[Check]:
    yield from _final_sizes()
    yield _three_groups()
    yield from _chances_of_an_epidemic()
    yield _thresholds()
    yield from _texas(run)
    yield from _cdc(run)
    yield from tracing.checks(run)
    yield from _auckland(run)


def final_size(r0: float, immunity: Immunity) -> float:
    """The share infected, where everyone escapes a total force of infection exponentially."""
    unprotected = 1 - immunity.immune - immunity.vaccinated
    vaccinated = immunity.vaccinated * (1 - immunity.fully_protected)
    force = r0
    for _ in range(2000):
        first = -unprotected * np.expm1(-force)
        second = -vaccinated * np.expm1(-force * immunity.susceptibility)
        force = r0 * (first + second * (1 - immunity.against_spread))
    return float(first + second)


def _final_sizes() -> Iterator[Check]:
    for name in ("covid-19", "omicron"):
        disease, errors = DISEASES[name], []
        for r0 in (1.5, 2, 3, 6, 15):
            for immunity in _PROTECTIONS:
                if (expected := final_size(r0, immunity)) > 0.05:
                    scenario = UNCONTROLLED.replace(
                        r_clinical=r0,
                        immunity=immunity,
                        generation_time=disease.generation_time.value,
                    )
                    infected = run_block(scenario, 0).infections.sum(axis=0).mean()
                    errors.append(abs(infected / scenario.population / expected - 1))
        yield judged(
            "Final-size equation",
            f"R0 from 1.5 to 15, with immunity or either vaccine, at the speed of {disease.title}",
            f"{len(errors)} values",
            f"at worst {max(errors):.1%} out",
            "2%",
            max(errors) <= 0.02,
            "derived",
        )


def _three_groups() -> Check:
    sizes, published = (14_799_290, 16_526_302, 28_961_159), (0.3285, 0.10532, 0.06995)
    members = [
        {"name": str(n), "share": size / sum(sizes), "susceptibility": 0.5 if n else 1}
        for n, size in enumerate(sizes)
    ]
    matrix = [(0.66812, 0.26443, 0.25966), (0.2368, 0.41144, 0.38983), (0.13269, 0.22245, 0.42421)]
    scenario = UNCONTROLLED.replace(
        r_clinical=1.5, population=sum(sizes), groups={"members": members, "matrix": matrix}
    )
    ours = run_block(scenario, 0).by_group[..., 0].mean(axis=0) / sizes
    return judged(
        "finalsize",
        "Shares infected in three groups",
        ", ".join(f"{x:.4f}" for x in published),
        ", ".join(f"{x:.4f}" for x in ours),
        "2%",
        bool(np.allclose(ours, published, rtol=0.02, atol=0)),
        "derived",
    )


def _chances_of_an_epidemic() -> Iterator[Check]:
    """Check the chance of an epidemic against the superspreading package.

    The package's cut in everyone's spread is our prior immunity. Its cases who infect nobody are
    our vaccinated people.
    """
    silent = {"against_infection": 0, "against_spread": 1}
    both = {"immune": 0.1, "vaccinated": 0.09, **silent}
    cases = {
        0.2324081: (0.5, 1, {}),
        0.5828074: (None, 1, {}),
        0.1133825: (0.5, 1, {"immune": 0.2}),
        0.09070598: (0.5, 1, {"vaccinated": 0.2, **silent}),
        0.1084924: (0.5, 1, both),
        0.5792928: (1, 5, both),
    }
    ours = []
    for dispersion, seeds, immunity in cases.values():
        scenario = UNCONTROLLED.replace(
            r_clinical=1.5, dispersion=dispersion, seeding={"infections": seeds}, immunity=immunity
        )
        chance = exact_chance(scenario)
        ours.append(1 - chance.share if chance else np.nan)
    published = [round(each, 4) for each in cases]
    for start, rows in {"one seed": slice(-1), "five seeds": slice(-1, None)}.items():
        what = f"Chance of an epidemic from {start}"
        yield near("superspreading", what, published[rows], ours[rows], 0.0001, "derived")


def _thresholds() -> Check:
    ours = [coverage_needed(UNCONTROLLED.replace(r_clinical=r0))[0].needed or 0 for r0 in (4.5, 6)]
    what = "Coverage for R under 1 at R0 4.5 and 6 (its method, not its table)"
    return near("Steyn 2022", what, (0.915, 0.98), ours, 0.001, "derived")


def _texas(run: Runner) -> Iterator[Check]:
    """Check measles in a school against the University of Texas's model.

    That model's latent and infectious periods, of 10.5 and 5 days, are exponential, and so k is 1.
    """
    school = preset("measles-school").replace(runs=4000, isolated_infectiousness=1)
    theirs = school.untimed().replace(
        r_clinical=15, days=250, generation_time={"mean": 15.5, "sd": 11.6}
    )
    vaccine = {"kind": "leaky", "against_infection": 0.997, "against_spread": 0.95}
    source = "University of Texas"
    for share, (chance, mean) in _TEXAS.items():
        ensemble = simulate(theirs.replace(immunity={"vaccinated": share, **vaccine}), run)
        new_cases = ensemble.series["infections"].sum(axis=1) - 1
        what = f"Measles in a school, {share:.0%} vaccinated"
        yield within_errors(source, f"{what}: chance of an outbreak", chance, 1000, new_cases >= 10)
        yield within_errors(source, f"{what}: mean further cases", mean, 1000, new_cases)
    new_cases = simulate(school, run).series["infections"].sum(axis=1) - 1
    what = "Our own measles, 85% vaccinated, no isolation"
    chance, mean = _TEXAS[0.85]
    yield within_errors(source, f"{what}: chance of an outbreak", chance, 1000, new_cases >= 10)
    yield within_errors(source, f"{what}: mean further cases", mean, 1000, new_cases)


def _cdc(run: Runner) -> Iterator[Check]:
    """Check measles in a town against CDC's model.

    That model's daily steps stretch nine infectious days to 10.04, and so its R0 of 12 to 13.38.
    """
    town = (
        preset("measles-school")
        .untimed()
        .replace(
            runs=1000,
            days=730,
            population=15_000,
            seeding={"infections": 5},
            detection=0,
            r_clinical=13.38,
            dispersion=2,
            generation_time={"mean": 18.5, "sd": 10.2},
        )
    )
    for share, mean in _CDC.items():
        scenario = town.replace(immunity=town.immunity.replace(vaccinated=share))
        new_cases = simulate(scenario, run).series["infections"].sum(axis=1) - 5
        what = f"Measles in a town, {share:.0%} vaccinated: mean further cases"
        yield within_errors("CDC", what, mean, 200, new_cases)


def _auckland(run: Runner) -> Iterator[Check]:
    summary, real = summarise(auckland.SCENARIO.replace(runs=500), run), auckland.REAL_CASES
    cases, peak = sum(real.counts), real.hospital_peak or 0
    yield in_our_band("Auckland 2021: cases reported", cases, summary.reported, "calibrated")
    yield in_our_band("Auckland 2021: deaths", real.deaths or 0, summary.deaths, "calibrated")
    yield in_our_band("Auckland 2021: peak in hospital", peak, summary.hospital_peak, "informed")
