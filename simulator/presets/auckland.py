"""The Delta outbreak that began in Auckland in August 2021.

The levels are Auckland's. Cases, doses and people are all New Zealand's, as in Plank's Delta model,
which gives the dates, the cases and how they were found. Doses are the Ministry of Health's.
"""

import datetime as dt
from itertools import pairwise

from simulator.presets.diseases import DISEASES, with_disease
from simulator.scenario.economy import AUCKLAND_ECONOMY
from simulator.scenario.immunity import Immunity, Rollout
from simulator.scenario.parameters import Tracing
from simulator.scenario.scenario import Observed, Scenario
from simulator.scenario.timeline import Stage

START, END = dt.date(2021, 8, 10), dt.date(2022, 1, 17)

REAL_CASES = Observed(
    start=dt.date(2021, 8, 17),
    days_each=7,
    counts=(
        148, 474, 217, 128, 118, 96, 202, 278, 446, 660, 870,
        1053, 1319, 1304, 1149, 789, 620, 448, 346, 306, 209, 155,
    ),
    hospital_peak=93,
    deaths=30,
)  # fmt: skip

ROLLOUT = Rollout(
    start=dt.date(2021, 2, 15),
    ceiling=1,
    doses=(
        164, 6546, 8904, 7517, 9970, 11636, 22527, 27205, 38625, 37381, 36507, 49266,
        50194, 49294, 57982, 69450, 61922, 73530, 67035, 67562, 66179, 74992, 118508, 184854,
        192059, 202716, 193973, 399101, 388341, 294747, 228779, 145533, 87157, 118192, 124310,
        70154, 65478, 45778, 42215, 43654, 40454, 46367, 23098, 14420, 7435, 3442,
    ),
    second_doses=(
        1, 0, 3, 26, 3474, 8105, 6056, 9352, 11101, 18174, 21647, 32407,
        34549, 34836, 44102, 44325, 40916, 54779, 66073, 54877, 63322, 61084, 70796, 69913,
        73154, 97501, 90577, 153894, 164829, 137500, 156219, 187454, 212242, 367073, 387819,
        207865, 179073, 141419, 112426, 94977, 82006, 95879, 61685, 49022, 33319, 19548,
    ),
    first_dose_share=0.65,
)  # fmt: skip
"""New Zealand's real weekly doses.

In Plank's Delta model one dose takes 55% off R and two take 85%, which gives the first dose's
share.
"""

SHIFTS = {"three months sooner": -91, "three months later": 91}

REAL_ADMISSIONS = 908
SEVERITY = {
    "hospital_share": 0.0931,
    "hospital_stay": 7.5,
    "fatality": 0.00208,
    "fatality_without_bed": 0.00391,
}
"""Calibrated to the Ministry of Health's admissions, bed days and deaths.

They are below Delta's usual figures, probably because the cases were young and the old had doses.
"""

_CALIBRATED_SEEDS = 56
_STAGES = {
    START: (1, 1.0),
    dt.date(2021, 8, 18): (4, 0.2),
    dt.date(2021, 9, 22): (3, 0.567),
    dt.date(2021, 10, 6): (3, 0.463),
    dt.date(2021, 11, 10): (3, 0.409),
    dt.date(2021, 12, 3): (2, 0.439),
    dt.date(2021, 12, 31): (2, 0.454),
}
"""Each stage's first day, level and C(t). The traffic lights of December count as Level 2.

Every C(t) but the first is calibrated to the weekly cases, given the tracing of Plank's model.
"""


def _timeline() -> list[Stage]:
    lengths = [(b - a).days for a, b in pairwise([*_STAGES, END])]
    return [
        Stage(level=level, days=days, transmission=transmission if level > 1 else None)
        for (level, transmission), days in zip(_STAGES.values(), lengths, strict=True)
    ]


SCENARIO = with_disease(Scenario(), "delta").replace(
    title="Auckland, 2021",
    place="Auckland",
    economy=AUCKLAND_ECONOMY,
    focus="totals",
    start=START,
    days=(END - START).days + 1,
    timeline=_timeline(),
    transmission=dict(_STAGES.values()),
    population=5_112_280,
    seeding={"infections": _CALIBRATED_SEEDS},
    detection=0.45,
    isolation_delay=4,
    reporting_delay=0,
    isolated_infectiousness=0,
    tracing=Tracing(),
    **SEVERITY,
    observed=REAL_CASES,
    immunity=Immunity(rollout=ROLLOUT, **DISEASES["delta"].vaccine.value.to_dict()),
)


def days_shifted(scenario: Scenario) -> int | None:
    """Days from the real roll-out to the scenario's, or None if it lacks the real doses."""
    rollout = scenario.immunity.rollout
    if rollout and rollout.doses == ROLLOUT.doses:
        return (rollout.start - ROLLOUT.start).days
    return None
