"""The public functions that take a scenario, wrapped so that a preset's name will do instead."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import simulator.branching.ensemble
import simulator.branching.summarising
import simulator.fitting.fit
import simulator.forecasting.forecast
import simulator.presets.diseases
import simulator.reproduction.behaviour
import simulator.reproduction.estimates
import simulator.reproduction.theory
import simulator.scenario.links
import simulator.strategy.case_free
import simulator.strategy.coverage
import simulator.strategy.equity
import simulator.strategy.levers
import simulator.strategy.lockdown
import simulator.strategy.rules
import simulator.strategy.shortest
from simulator.presets.diseases import DISEASES
from simulator.presets.generation_times import SERIAL_INTERVALS, disease_for_counts
from simulator.presets.scenarios import preset
from simulator.scenario.parameters import Parameters

P = ParamSpec("P")
R = TypeVar("R")

_SCENARIO_ARGUMENTS = ("scenario", "parameters", "disease")


def _accepting_names(function: Callable[P, R]) -> Callable[P, R]:
    signature = inspect.signature(function)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        bound = signature.bind(*args, **kwargs)
        for argument in _SCENARIO_ARGUMENTS:
            if isinstance(name := bound.arguments.get(argument), str):
                bound.arguments[argument] = _named(argument, name)
        return function(*bound.args, **bound.kwargs)

    call.__module__ = __name__  # Pickle finds a function by its module and name.
    return call


def _named(argument: str, name: str) -> Parameters:
    """A preset or, for an argument that asks only for a disease, a disease's key."""
    if argument == "disease" and name in (*DISEASES, *SERIAL_INTERVALS):
        return disease_for_counts(name)
    return preset(name)


simulate = _accepting_names(simulator.branching.ensemble.simulate)
summarise = _accepting_names(simulator.branching.summarising.summarise)
fit = _accepting_names(simulator.fitting.fit.fit)
forecast = _accepting_names(simulator.forecasting.forecast.forecast)
with_disease = _accepting_names(simulator.presets.diseases.with_disease)
calculate_r = _accepting_names(simulator.reproduction.behaviour.calculate_r)
with_r = _accepting_names(simulator.reproduction.behaviour.with_r)
estimate_r = _accepting_names(simulator.reproduction.estimates.estimate_r)
r_eff = _accepting_names(simulator.reproduction.theory.r_eff)
to_token = _accepting_names(simulator.scenario.links.to_token)
case_free_curve = _accepting_names(simulator.strategy.case_free.case_free_curve)
coverage_needed = _accepting_names(simulator.strategy.coverage.coverage_needed)
by_group = _accepting_names(simulator.strategy.equity.by_group)
levers = _accepting_names(simulator.strategy.levers.levers)
sweep = _accepting_names(simulator.strategy.lockdown.sweep)
compare_rules = _accepting_names(simulator.strategy.rules.compare_rules)
shortest_lockdown = _accepting_names(simulator.strategy.shortest.shortest_lockdown)
