"""Tracing, and spread timed from onset, against other people's simulators.

Their distributions are translated into our gamma distributions by matching moments.
"""

from collections.abc import Iterator

from simulator.branching.ensemble import simulate
from simulator.branching.exact.elimination import exact_chance
from simulator.parallel.tasks import Runner
from simulator.presets.scenarios import preset
from simulator.reproduction.theory import r_eff
from simulator.scenario.scenario import Scenario
from simulator.validation.check import Check, near, within_errors

_RINGBP = {
    (0.0, False): (2.027, 0.011, 0.155, 0.003),
    (0.4, False): (1.450, 0.013, 0.093, 0.002),
    (0.8, False): (0.798, 0.006, 0.003, 0.002),
    (0.4, True): (1.340, 0.008, 0.067, 0.002),
}
"""R and the chance of an outbreak, with standard errors, by the share traced and quarantine.

They are from epiforecasts/ringbp at e024efd. Its chance at 80% has the next row's error.
"""
_CDC = {
    "no measures": (2286, 60),
    "isolation": (1814, 60),
    "isolation and quarantine": (1132, 60),
    "a campaign": (1732, 60),
    "all three": (360, 100),
}
"""Mean further cases, and the number of runs, from CDCgov/metapop-model at 41d4381."""
_ERRORS = 3


def checks(run: Runner) -> Iterator[Check]:
    yield from _ringbp()
    yield from _cdc(run)


def _ringbp() -> Iterator[Check]:
    """Its incubation and wait are Weibull, and its spread is skew-normal about onset."""
    theirs = Scenario.parse(
        {
            "r_clinical": 2.5,
            "dispersion": 0.16,
            "subclinical_share": 0,
            "detection": 1,
            "isolated_infectiousness": 0,
            "incubation": {"mean": 5.752, "sd": 2.629},
            "isolation_delay": 3.834,
            "isolation_shape": 2.59,
            "onset_to_spread": {"earliest": -4.93, "mean": 1.422, "sd": 1.407},
            "timeline": [{"level": 1}],
            "days": 400,
            "population": None,
            "seeding": {"infections": 1},
        }
    )
    for (share, quarantine), (r, r_error, chance, chance_error) in _RINGBP.items():
        tracing = {"share": share, "delay": 0, "quarantined_infectiousness": int(not quarantine)}
        scenario = theirs.replace(tracing=tracing)
        what = f"{share:.0%} traced{', with quarantine' if quarantine else ''}"
        yield near("ringbp", f"{what}: R", [r], [r_eff(scenario)], round(_ERRORS * r_error, 3))
        exact = exact_chance(scenario)
        ours = [round(1 - exact.share, 4) if exact else float("nan")]
        within = round(_ERRORS * chance_error, 3)
        yield near("ringbp", f"{what}: chance of an outbreak", [chance], ours, within)


def _cdc(run: Runner) -> Iterator[Check]:
    """Its isolation halves spread after the rash, and its quarantine takes 30% off before it.

    Its campaign of 449 doses at 93% is taken as that many more vaccinated from the start.
    """
    town = preset("measles-school").replace(
        runs=500,
        days=377,
        population=15_000,
        seeding={"infections": 5},
        r_clinical=13.38,
        dispersion=2,
        incubation={"mean": 17.06, "sd": 9.2},
        onset_to_spread={"earliest": -30, "mean": 0, "sd": 7.1},
        isolation_delay=0,
        isolated_infectiousness=1,
    )
    dosed = town.immunity.vaccinated + 449 * 0.93 / town.immunity.against_infection / 15_000
    campaign = {"immunity": town.immunity.replace(vaccinated=dosed)}
    both = {"isolated_infectiousness": 0.5 / 0.7, "transmission": {1: 0.7}}
    measures: list[dict[str, object]] = [
        {},
        {"isolated_infectiousness": 0.5},
        both,
        {**campaign},
        {**both, **campaign},
    ]
    for changes, (name, (mean, runs)) in zip(measures, _CDC.items(), strict=True):
        further = simulate(town.replace(**changes), run).series["infections"].sum(axis=1) - 5
        yield within_errors("CDC", f"Measles in a town, {name}: further cases", mean, runs, further)
