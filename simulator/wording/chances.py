"""Chances in words, and what each rests on."""

import math

from simulator.branching.chance import AnyChance, Chance, ExactChance
from simulator.branching.exact.elimination import exact_chance
from simulator.scenario.scenario import Scenario
from simulator.wording.formats import article, count, long_date, percent


def a_chance(chance: AnyChance) -> str:
    """A chance as a phrase, such as "a 73% chance", or "about an 80% chance" for an estimate."""
    text = percent(chance.share)
    if not text[0].isdigit():
        return "less than a 1% chance" if chance.share < 0.5 else "more than a 99% chance"
    about = "about " if isinstance(chance, Chance) else ""
    return f"{about}{article(int(text[:-1]))} {text} chance"


def a_chance_of(share: float) -> str:
    return a_chance(ExactChance(share))


def chance_cell(chance: AnyChance) -> str:
    text = percent(chance.share)
    return f"about {text}" if isinstance(chance, Chance) and text[0].isdigit() else text


def likely_range(chance: AnyChance) -> str:
    low, high = chance.interval
    return f"{math.floor(100 * low)}% to {math.ceil(100 * high)}%"


def basis(scenario: Scenario, chance: AnyChance) -> str:
    """How a chance was found, and how far it leans on the way that the virus gets in."""
    if isinstance(chance, Chance):
        return (
            f"The chance is an estimate from {chance.runs:,} futures ({likely_range(chance)}), "
            "and depends on how the virus got in."
        )
    # Chains are independent, so twice the seeding squares the chance that all of them end.
    factor, amount = (2, "twice") if chance.share >= 0.1 else (0.5, "half")
    others = {f"With {amount} as many infections brought in": chance.share**factor}
    imports = scenario.seeding.imports
    if imports and imports.quarantine_from:
        seeding = scenario.seeding.replace(imports=imports.replace(quarantine_from=None))
        if unguarded := exact_chance(scenario.replace(seeding=seeding)):
            since = long_date(imports.quarantine_from, year=False)
            others[f"Without the quarantine from {since}"] = unguarded.share
    moved = [
        f"{how}: {percent(share)}."
        for how, share in others.items()
        if percent(share) != percent(chance.share)
    ]
    if not moved:
        return "The chance is worked out exactly from the model."
    return f"The chance is worked out exactly from the model. {' '.join(moved)}"


def complement(chance: AnyChance) -> AnyChance:
    if isinstance(chance, Chance):
        return Chance(chance.runs - chance.hits, chance.runs)
    return ExactChance(1 - chance.share)


def how_often(share: float) -> str:
    """Such as "about 1 time in 4"."""
    if share < 0.005:
        return "less than 1 time in 200"
    if share > 0.95:
        return "nearly every time"
    if share < 0.45:
        return f"about 1 time in {count(1 / share, figures=1 if 0.01 < share < 0.05 else 2)}"
    return (
        "about half the time" if share < 0.55 else f"about {min(round(10 * share), 9)} times in 10"
    )
