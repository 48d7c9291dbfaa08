"""Output lost to alert levels, as a percentage of one year's output."""

import numpy as np
from numpy.typing import ArrayLike

from simulator.scenario.economy import Economy
from simulator.scenario.scenario import Scenario
from simulator.scenario.timeline import LEVELS
from simulator.values import Floats

DAYS_A_YEAR = 365


def daily_losses(economy: Economy) -> Floats:
    """The percentage of a year's output that one day at each level loses, by level - 1."""
    return np.array([economy.losses.at(level) * 100 / DAYS_A_YEAR for level in LEVELS])


def first_charged_day(scenario: Scenario) -> int:
    date = scenario.economy.charged_from
    return max(scenario.day(date), 0) if date else 0


def output_lost(scenario: Scenario, levels: ArrayLike) -> float:
    """The loss from one run's level on each day."""
    charged = np.asarray(levels, int)[first_charged_day(scenario) :]
    return float(daily_losses(scenario.economy)[charged - 1].sum())


def mean_output_lost(scenario: Scenario, level_shares: Floats) -> float:
    """The mean loss, from the share of runs at each level by [level - 1, day]."""
    days = level_shares[:, first_charged_day(scenario) :].sum(axis=1)
    return float(daily_losses(scenario.economy) @ days)
