"""The outbreaks that can be played."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulator.presets import new_zealand
from simulator.presets.scenarios import preset
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import Stage
from simulator.values import WEEK

MAX_WEEKS = 26
_DAYS_AFTER = 120
"""The days counted after the last possible choice, so that a late lifting shows its effects."""

UNKNOWN_R0, UNKNOWN_FATALITY, UNKNOWN_SEEDS = (1.8, 3.5), (0.002, 0.02), (10, 80)
"""The ranges of an unknown outbreak, which are our assumptions. The last two are log-uniform."""
_PATIENTS_A_DEATH = 6
"""About the ratio of COVID-19's 5.2% admitted to its 0.88% fatal."""
_GDP_PER_PERSON = 50_000
"""In dollars, for the unknown outbreak's country. It is our assumption."""
_LONGEST_HEAD_START = 21


class Story(NamedTuple):
    """An outbreak up to the first decision. Its scenario has one stage, one run and no rules."""

    scenario: Scenario
    first_day: int

    def day(self, week: int) -> int:
        """The first day of a week of the game, counted from 0."""
        return self.first_day + WEEK * week

    def following(self, levels: Sequence[int]) -> Scenario:
        """The scenario with a level for each week. The last level runs to the end."""
        stages = [self.scenario.timeline[0].replace(days=self.first_day)]
        for level in levels:
            if len(stages) > 1 and stages[-1].level == level:
                stages[-1] = stages[-1].replace(days=(stages[-1].days or 0) + WEEK)
            else:
                stages.append(Stage(level=level, days=WEEK))
        return self.scenario.replace(timeline=stages)


def new_zealand_story(seed: int) -> Story:
    """The first decision is on 19 March 2020, a week before the real lockdown."""
    real = preset("nz-2020")
    return _story(real, real.day(new_zealand.LEVEL_4_FROM) - WEEK, seed)


def unknown_story(seed: int) -> Story:
    """A disease that is timed like COVID-19, with its own R0, severity and head start."""
    rng, usual = np.random.default_rng([seed, 1]), Scenario()
    r0 = round(rng.uniform(*UNKNOWN_R0), 2)
    fatality, seeds = (np.exp(rng.uniform(*np.log(x))) for x in (UNKNOWN_FATALITY, UNKNOWN_SEEDS))
    scenario = Scenario.parse(
        {
            "disease": "A new virus",
            "place": "a country of five million",
            "start": dt.date(2027, 3, 1),
            "economy": {"gdp_per_person": _GDP_PER_PERSON},
            "timeline": [{"level": 1}],
            "seeding": {"infections": round(seeds)},
            "r_clinical": round(usual.r_clinical * r0 / usual.r0, 4),
            "fatality": round(fatality, 4),
            "fatality_without_bed": round(
                fatality * usual.fatality_without_bed / usual.fatality, 4
            ),
            "hospital_share": round(_PATIENTS_A_DEATH * fatality / usual.clinical_share, 4),
        }
    )
    return _story(scenario, 2 * WEEK, seed)


def own_story(scenario: Scenario, seed: int) -> Story:
    """The player takes over as the scenario's first stage ends, or after three weeks at most."""
    first = next(stage for stage in scenario.timeline if stage.days != 0)
    head_start = min(max(first.days or 2 * WEEK, WEEK), _LONGEST_HEAD_START)
    return _story(scenario.replace(timeline=[first]), head_start, seed)


def _story(scenario: Scenario, first_day: int, seed: int) -> Story:
    played = scenario.replace(
        title="",
        focus="elimination",
        days=first_day + WEEK * MAX_WEEKS + _DAYS_AFTER,
        timeline=scenario.timeline[:1],
        runs=1,
        seed=seed,
        rules=None,
        response=None,
        uncertainty=None,
    )
    return Story(played, first_day)
