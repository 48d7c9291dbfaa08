"""Diseases, vaccines and coverage in words."""

from collections.abc import Callable, Sequence

import numpy as np

from simulator.presets.diseases import DiseasePreset, Sourced, T
from simulator.scenario.distributions import GenerationTime, Incubation
from simulator.scenario.immunity import Vaccine
from simulator.scenario.protection import protection
from simulator.scenario.scenario import Scenario
from simulator.strategy.coverage import Coverage
from simulator.text import listed
from simulator.wording.formats import Table, share_words


def coverage_words(scenario: Scenario) -> str:
    """The scenario's immunity in words, such as "85% vaccinated"."""
    immunity = scenario.immunity
    last = round(np.average(protection(scenario).coverage[-1], weights=scenario.group_sizes), 2)
    first = share_words(immunity.vaccinated)
    words = f"{first} vaccinated" if immunity.vaccinated else "nobody vaccinated"
    if immunity.rollout and last > immunity.vaccinated:
        start = f" from {first}" if immunity.vaccinated else ""
        words = f"vaccination rising{start} to {share_words(last)}"
    if immunity.immune:
        immune = f"{share_words(immunity.immune)} immune"
        words = f"{words} and {immune}" if immunity.vaccinates else immune
    if immunity.waning and (immunity.waning.vaccine or immunity.waning.infection):
        words += " but protection waning"
    return words


def vaccine_words(vaccine: Vaccine) -> str:
    return (
        f"{share_words(vaccine.against_infection)} against infection ({vaccine.kind}), then "
        f"{share_words(vaccine.against_spread)} against spread and "
        f"{share_words(vaccine.against_severe)} against severe disease"
    )


def disease_table(disease: DiseasePreset) -> Table:
    def days(delay: GenerationTime | Incubation) -> str:
        return f"{delay.mean:.3g} days (sd {delay.sd:.2g})"

    def row(name: str, figure: Sourced[T], write: Callable[[T], str]) -> list[str]:
        return [name, write(figure.value), figure.source]

    rows = [
        row("R0", disease.r0, "{:.3g}".format),
        row("Generation time", disease.generation_time, days),
        row("Incubation period", disease.incubation, days),
        row("Subclinical", disease.subclinical_share, share_words),
        row("Their spread", disease.subclinical_infectiousness, share_words),
        row("Superspreading, k", disease.dispersion, "{:g}".format),
        row("Need hospital", disease.admitted, share_words),
        row("Hospital stay", disease.hospital_stay, "{:g} days".format),
        row("Fatal", disease.fatality, share_words),
        row("Fatal with no bed", disease.fatality_without_bed, share_words),
        row("Vaccine", disease.vaccine, vaccine_words),
    ]
    spread, source = disease.onset_to_spread
    if spread:
        timing = (
            f"{spread.mean:g} days after onset (sd {spread.sd:g}), from day {spread.earliest:g}"
        )
        rows.insert(3, ["Time of spread", timing, source])
    return Table(["Figure", "Value", "Source"], rows)


def coverage_sentence(found: Sequence[Coverage]) -> str:
    """A sentence on the coverage that brings R under 1. A single level goes unnamed."""
    if len(found) == 1:
        [only] = found
        if only.needed is None:
            return f"No coverage is enough: R is {only.r_with_most:.2f} even with all vaccinated."
        if not only.needed:
            return f"R is {only.r_with_none:.2f} with nobody vaccinated, which is already under 1."
        return f"R falls under 1 once {only.percent_needed}% of people are vaccinated."
    never = [each for each in found if each.needed is None]
    already = [each for each in found if each.needed == 0]
    shares = [f"{each.percent_needed}% at Level {each.level}" for each in found if each.needed]
    sentences = []
    if never:
        sentences.append(f"No coverage is enough at {_levels(never)}.")
    if shares:
        sentences.append(f"To bring R under 1, vaccinate {listed(shares)}.")
    if already:
        sentences.append(f"At {_levels(already)}, R is under 1 with no vaccine.")
    return " ".join(sentences)


def coverage_table(found: Sequence[Coverage]) -> Table:
    rows = [
        [
            f"Level {each.level}" if len(found) > 1 else "As things are",
            f"{each.r_with_none:.2f}",
            f"{each.r_with_most:.2f}",
            "none is enough" if each.needed is None else f"{each.percent_needed}%",
        ]
        for each in found
    ]
    return Table(["When", "R, nobody vaccinated", "R, all vaccinated", "Coverage needed"], rows)


def coverage_notes(scenario: Scenario) -> list[str]:
    immunity = scenario.immunity
    notes = [
        f"The vaccine gives {vaccine_words(immunity)}.",
        "Coverage is of everyone, children too, and spread evenly. A pocket of unvaccinated "
        "people can still have an outbreak.",
        "R counts the scenario's case isolation. Under 1, a case can still start a chain, but it "
        "dies out.",
    ]
    if immunity.immune:
        notes.append(f"Coverage is on top of the {share_words(immunity.immune)} who are immune.")
    if immunity.waning:
        notes.append("This is before any protection wanes.")
    return notes


def _levels(found: Sequence[Coverage]) -> str:
    noun = "Levels" if len(found) > 1 else "Level"
    return f"{noun} {listed([str(each.level) for each in found])}"
