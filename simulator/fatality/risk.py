"""Each group's risk of death once infected, relative to a reference group's.

This is our own reading of Steyn et al. 2020, from its outline in Hendy et al. 2021.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from simulator.errors import InputError
from simulator.fatality.tables import ByAge, FatalityTables, PopulationGroup, read_tables
from simulator.presets.severity import AGE_BANDS, FATALITY, POPULATION_SHARE
from simulator.tables.cells import as_text, folded
from simulator.text import listed, quoted
from simulator.values import ASSUMPTION, FrozenModel, Real, Text, quantity

DEFAULT_RATIO = 2.0

_DECADE = 10
_EXCESS_SCALES = (0.5, 1, 2)
# Held flat after 85, the curve would ignore life expectancy in the band where most deaths are.
_AGES = [*(first + _DECADE / 2 for first in AGE_BANDS), 105]
_LOG_FATALITY = np.log([*FATALITY, FATALITY[-1] * (FATALITY[-1] / FATALITY[-2]) ** 2])
_SHARE_OF_DECADE = dict(zip(AGE_BANDS, POPULATION_SHARE, strict=True))


class FatalityOptions(FrozenModel):
    """The reference group and the risk ratios.

    The ratios stay above 1, since 1 would switch an adjustment off.
    """

    reference: Text = ""
    unmet_need_ratio: Real = quantity(
        DEFAULT_RATIO, 1.1, 10, "Risk with unmet need", "times", ASSUMPTION
    )
    comorbidity_ratio: Real = quantity(
        DEFAULT_RATIO, 1.1, 10, "Risk with a comorbidity", "times", ASSUMPTION
    )


class GroupRisk(NamedTuple):
    """One group's relative risk of death, and its range over other risk ratios."""

    group: str
    relative_risk: float
    low: float
    high: float


class RelativeFatality(NamedTuple):
    """Every group's relative risk of death, with the options used and notes on the method."""

    options: FatalityOptions
    """The options, with `reference` set to the group that was used."""
    risks: tuple[GroupRisk, ...]
    notes: tuple[str, ...]

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.to_dict()["groups"]).set_index("group")

    def to_dict(self) -> dict[str, Any]:
        groups = [risk._asdict() for risk in self.risks]
        return self.options.to_dict() | {"groups": groups, "notes": list(self.notes)}


def relative_fatality(
    paths: str | Path | Iterable[str | Path],
    *,
    reference: str | None = None,
    unmet_need_ratio: float = DEFAULT_RATIO,
    comorbidity_ratio: float = DEFAULT_RATIO,
) -> RelativeFatality:
    """Compare the groups in one or more CSV, TSV or xlsx files, of 200 KB in all."""
    options = FatalityOptions().replace(
        reference=reference or "",
        unmet_need_ratio=unmet_need_ratio,
        comorbidity_ratio=comorbidity_ratio,
    )
    return compare_groups(read_tables([paths] if isinstance(paths, str | Path) else paths), options)


def compare_groups(tables: FatalityTables, options: FatalityOptions) -> RelativeFatality:
    reference = _reference(tables.groups, options.reference)
    chosen = options.unmet_need_ratio, options.comorbidity_ratio
    unmet, comorbid = ([1 + (ratio - 1) * scale for scale in _EXCESS_SCALES] for ratio in chosen)
    # The reference's own factors are 1, whatever the ratios.
    base = _fatality(reference, reference, *chosen)
    risks = []
    for group in tables.groups:
        risk = _fatality(group, reference, *chosen) / base
        if _differ_only_in_age(group, reference) and not math.isclose(risk, 1):
            raise InputError(
                f"{quoted(group.name)} and {quoted(reference.name)} differ only in age structure, "
                "and a figure from age alone would mislead; give each its own life expectancy, "
                "unmet need and comorbidity"
            )
        alternatives = [
            _fatality(group, reference, *each) / base for each in product(unmet, comorbid)
        ]
        risks.append(
            GroupRisk(group.name, risk, min(risk, *alternatives), max(risk, *alternatives))
        )
    notes = (
        "This is our own reading of the method of Steyn et al. 2020. It allows for age structure, "
        "life expectancy, unmet need and comorbidity, but not for the chance of being infected.",
        f"The risk ratios are assumptions: {chosen[0]:g} for unmet need and {chosen[1]:g} for "
        f"comorbidity. The range tries {unmet[0]:g} to {unmet[-1]:g} and {comorbid[0]:g} to "
        f"{comorbid[-1]:g}; it is not a confidence interval.",
        *tables.notes,
    )
    return RelativeFatality(options.replace(reference=reference.name), tuple(risks), notes)


def fatality_at(age: float) -> float:
    """Verity's rates, placed at the middle of each decade and joined on a log scale."""
    return math.exp(np.interp(age, _AGES, _LOG_FATALITY))


def _reference(groups: Sequence[PopulationGroup], name: str) -> PopulationGroup:
    if not name:
        sizes = [sum(group.population.values()) for group in groups]
        # Age structures given as shares say nothing of size, and differ only by rounding.
        if any(np.allclose(sizes, whole, rtol=0.02) for whole in (1, 100)):
            return groups[0]
        return groups[sizes.index(max(sizes))]
    for group in groups:
        if (folded(group.name) or group.name) == (folded(name) or as_text(name)):
            return group
    names = listed([quoted(group.name) for group in groups], len(groups))
    raise InputError.in_fields({"reference": f"must be one of {names}, not {quoted(name)}"})


def _differ_only_in_age(one: PopulationGroup, other: PopulationGroup) -> bool:
    return one._replace(name=other.name, population=other.population) == other


def _fatality(
    group: PopulationGroup, reference: PopulationGroup, unmet_ratio: float, comorbid_ratio: float
) -> float:
    ageing = reference.life_expectancy / group.life_expectancy
    return sum(
        share
        * fatality_at(age * ageing)
        * _factor(
            unmet_ratio, _value_at(group.unmet_need, age), _value_at(reference.unmet_need, age)
        )
        * _factor(
            comorbid_ratio, _value_at(group.comorbidity, age), _value_at(reference.comorbidity, age)
        )
        for age, share in _age_structure(group)
    )


def _factor(ratio: float, prevalence: float, in_reference: float) -> float:
    return (1 + (ratio - 1) * prevalence) / (1 + (ratio - 1) * in_reference)


def _value_at(values: ByAge, age: float) -> float:
    return values[max((first for first in values if first <= age), default=min(values))]


def _age_structure(group: PopulationGroup) -> Iterator[tuple[float, float]]:
    """Middle ages and their shares of the group.

    Risk triples in a decade, so the middle of a band like 65+ cannot stand for all of it. Bands are
    cut at each decade and each change of prevalence, and shared out as in New Zealand.
    """
    people, total = group.population, sum(group.population.values())
    end = max(*people, AGE_BANDS[-1]) + _DECADE
    cuts = sorted({*AGE_BANDS, *people, *group.unmet_need, *group.comorbidity, end})
    for first, stop in pairwise([*people, end]):
        pieces = list(pairwise(cut for cut in cuts if first <= cut <= stop))
        weights = [(high - low) * _value_at(_SHARE_OF_DECADE, low) for low, high in pieces]
        for (low, high), weight in zip(pieces, weights, strict=True):
            yield (low + high) / 2, people[first] / total * weight / sum(weights)
