"""A scenario with each of its assumptions set low and high."""

from collections.abc import Sequence

from simulator.scenario.scenario import Scenario


def low_and_high(scenario: Scenario) -> dict[str, dict[str, Scenario]]:
    """The scenario with each assumption set low and high, by the labels of both.

    The values are those tried in Binny 2020's Table 1. Varying R by 25% is our assumption.
    """

    def each(field: str, words: str, values: Sequence[float]) -> dict[str, Scenario]:
        return {words.format(value): scenario.replace(**{field: value}) for value in values}

    def r_at(level: int) -> dict[str, Scenario]:
        return {
            "25% lower": scenario.with_level_scaled(level, 0.75),
            "25% higher": scenario.with_level_scaled(level, 1.25),
        }

    levels = set(scenario.daily_levels)
    if rules := scenario.rules:
        levels.update(range(min(rules.lowest, *levels), max(rules.highest, *levels) + 1))
    in_force = sorted(levels, reverse=True)
    members = scenario.groups.members if scenario.groups else ()
    overruled = {
        label
        for label, field in [("Cases found", "detection"), ("Days to isolate", "isolation_delay")]
        if members and all(getattr(group, field) is not None for group in members)
    }
    ranges = {f"R at Level {level}": r_at(level) for level in in_force} | {
        **_vaccine(scenario),
        "Cases found": each("detection", "{:.0%}", (0.5, 0.9)),
        "Days to isolate": each("isolation_delay", "{:.2g}", (2.18, 6)),
        "Spread once isolated": each("isolated_infectiousness", "{:.0%}", (0.3, 0.9)),
        "Subclinical spread": each("subclinical_infectiousness", "{:.0%}", (0.2, 0.8)),
        "Superspreading, k": each("dispersion", "{:g}", (0.1, 1)),
    }
    return {label: ends for label, ends in ranges.items() if label not in overruled}


def _vaccine(scenario: Scenario) -> dict[str, dict[str, Scenario]]:
    """The scenario with the vaccine's protection against infection 20 points lower and higher.

    The step matches that between Steyn 2022's lower, baseline and higher vaccines.
    """
    if not (immunity := scenario.immunity).vaccinates:
        return {}
    values = max(immunity.against_infection - 0.2, 0), min(immunity.against_infection + 0.2, 1)
    return {
        "Vaccine against infection": {
            f"{value:.0%}": scenario.replace(immunity=immunity.replace(against_infection=value))
            for value in values
        }
    }
