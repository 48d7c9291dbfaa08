"""Who infected whom in one outbreak, where, and when each was known."""

import math
from typing import NamedTuple

from simulator.network.experiments import Experiment, OutbreakHistory, network_of
from simulator.network.infection import Case
from simulator.network.population.graph import Context
from simulator.network.settings import Measures


class Branch(NamedTuple):
    """One infection. Times are in days since the first, and None for what did not happen."""

    infector: int | None
    """The infector's index, earlier in the list of branches, or None for the first case."""
    context: Context | None
    course: str
    exposed: float
    ends: float
    isolated: float | None
    confirmed: float | None
    outcome: str


def transmission_tree(
    experiment: Experiment, index: int, before: Measures, after: Measures
) -> list[Branch]:
    """The infections of one run of `stamp`, in the order that they happened."""
    outbreak = OutbreakHistory.of(network_of(experiment), experiment, index, before, after).outbreak
    position = {person: n for n, person in enumerate(outbreak.cases)}

    def branch(case: Case) -> Branch:
        spells = outbreak.isolation.get(case.person, ())
        isolated = next((start for start, stop in spells if stop > case.exposed), None)
        outcome = case.state(case.discharged)
        return Branch(
            infector=position[case.infector.person] if case.infector else None,
            context=case.context,
            course=case.course,
            exposed=case.exposed,
            ends=case.ends,
            isolated=None if isolated is None else max(isolated, case.exposed),
            confirmed=case.confirmed if case.confirmed < math.inf else None,
            outcome=f"{outcome} after hospital" if case.discharged > case.ends else outcome,
        )

    return [branch(case) for case in outbreak.cases.values()]
