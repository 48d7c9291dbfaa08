"""`python -m tests.support.calibration` prints the calibrated values of `auckland-2021`.

It is least squares on the logarithms of weekly cases, through the renewal equation for their mean.
"""

import numpy as np
from scipy.optimize import least_squares

from simulator import preset, simulate
from simulator.presets.auckland import REAL_ADMISSIONS
from simulator.reproduction.timed_classes import NEVER, UNTRACED, TimedClasses
from simulator.scenario.protection import protection

AUCKLAND = preset("auckland-2021")


def expected_weeks(seeds, transmissions):
    scenario, immunity, classes = AUCKLAND, protection(AUCKLAND), TimedClasses.of(AUCKLAND)
    control = np.repeat([1, *transmissions], [span.stop - span.start for span in scenario.spans()])
    force = np.zeros((scenario.days + classes.ages, classes.types))
    reports, found = np.zeros(2 * scenario.days), classes.isolation_day != NEVER
    left = 1
    for day, (susceptible, remaining) in enumerate(
        zip(immunity.susceptible[:, 0], immunity.remaining[:, 0], strict=True)
    ):
        pressure = left * control[day] * force[day]
        infections = pressure * susceptible
        infections[UNTRACED] += seeds * (day == 0)
        people = infections @ classes.shares_by_type
        spread = (people @ classes.profiles).reshape(classes.ages, -1)
        force[day : day + classes.ages] += remaining / susceptible * spread
        np.add.at(reports, day + classes.isolation_day[found], people[found])
        left -= pressure.sum() / scenario.population
    return reports[scenario.day(scenario.observed.start) : scenario.days].reshape(-1, 7).sum(axis=1)


def severity():
    """The shares that give the real admissions and deaths, on average."""
    series = simulate(AUCKLAND.replace(runs=2000)).series
    admissions = series["hospital"].sum(axis=1) / AUCKLAND.hospital_stay + series["hospital"][:, -1]
    return (
        AUCKLAND.hospital_share * REAL_ADMISSIONS / admissions.mean(),
        AUCKLAND.fatality * AUCKLAND.observed.deaths / series["deaths"].sum(axis=1).mean(),
    )


def calibrated():
    """The first day's infections, then C(t) in each stage but the first."""

    def misses(logs):
        seeds, *transmissions = np.exp(logs)
        return np.log(expected_weeks(seeds, transmissions) / AUCKLAND.observed.counts)

    return np.exp(least_squares(misses, np.log([100, 0.2, *[0.4] * 5])).x)


if __name__ == "__main__":
    print(*calibrated().round(3))
    print("With the present values, the shares admitted and fatal are", *np.round(severity(), 5))
