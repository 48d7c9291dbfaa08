"""The network model's disease, and the measures against it in each of the paper's scenarios."""

import math
from functools import cached_property
from types import MappingProxyType

from simulator.values import ASSUMPTION, FrozenModel, Real, quantity

_PAPER = "Harvey 2020"
_CALIBRATED = "Calibrated on Baseline AL1 and Baseline AL3"
_LATER_MODEL = "A later model by the same centre"

ASYMPTOMATIC = (0.223, 0.201, 0.181, 0.162, 0.144, 0.129, 0.116, 0.104, 0.094)
SEVERE_IF_SYMPTOMATIC = (0.020, 0.032, 0.052, 0.081, 0.125, 0.181, 0.251, 0.335, 0.429)
"""By decade of age: a reconstruction from OpenABM-Covid19, scaled to 16% asymptomatic."""

ISOLATION_DAYS = 14
RESPONSE_DELAY = 1.0
"""Days from the first confirmed case to the change of level."""


class Disease(FrozenModel):
    """Disease settings that the paper omits. Rates are of infection between two close contacts."""

    housemate_risk: Real = quantity(0.3, 0, 0.99, "Risk to each housemate", "share", _CALIBRATED)
    institution_rate: Real = quantity(0.0297, 0, 5, "Rate at school and work", "a day", _CALIBRATED)
    community_rate: Real = quantity(0.0336, 0, 5, "Rate in the community", "a day", _CALIBRATED)
    casual_risk: Real = quantity(
        0.2, 0, 1, "Risk of a casual contact against a close one", "share", ASSUMPTION
    )
    most_contacts: Real = quantity(
        5.44, 1, 10_000, "People met in a group outside the home, at most", "people", _CALIBRATED
    )
    latent_days: Real = quantity(2.55, 0.1, 30, "Mean time exposed", "days", _LATER_MODEL)
    early_days: Real = quantity(
        2.95, 0.1, 30, "Mean time infectious before symptoms", "days", "Makes incubation 5.5 days"
    )
    late_days: Real = quantity(7.0, 0.1, 30, "Mean time infectious after that", "days", _CALIBRATED)
    stage_shape: Real = quantity(
        2.96, 1, 20, "Evenness of those two times, as a gamma shape", source=_CALIBRATED
    )
    hospital_days: Real = quantity(10.0, 1, 60, "Mean hospital stay", "days", "Plank 2020, Table 1")

    @cached_property
    def dwelling_rate(self) -> float:
        """The daily rate r of infection between housemates that gives `housemate_risk`.

        With k as `stage_shape`, r solves (1 + r early / k)(1 + r late / k) = (1 - risk)^(-1/k).
        """
        early, late = self.early_days / self.stage_shape, self.late_days / self.stage_shape
        a, b = early * late, early + late
        odds = (1 - self.housemate_risk) ** (-1 / self.stage_shape) - 1
        return (math.sqrt(b * b + 4 * a * odds) - b) / (2 * a)


class Measures(FrozenModel):
    """Testing, tracing, and the share of spread that the level stops. Defaults are Level 1."""

    mild_seek_test: Real = quantity(
        0.1, 0, 1, "People with mild symptoms who get tested", "share", _PAPER
    )
    severe_seek_test: Real = quantity(
        0.5, 0, 1, "People with severe symptoms who get tested", "share", _PAPER
    )
    test_delay: Real = quantity(5.0, 0.5, 14, "Mean time from symptoms to result", "days", _PAPER)
    sensitivity: Real = quantity(0.8, 0, 1, "Infections that a test finds", "share", _PAPER)
    leak: Real = quantity(
        0.01, 0, 1, "Contact outside the home that isolation leaves", "share", _PAPER
    )

    school_cut: Real = quantity(0.0, 0, 1, "Cut at school", "share", _PAPER)
    work_close_cut: Real = quantity(0.0, 0, 1, "Cut at work, close", "share", _PAPER)
    work_casual_cut: Real = quantity(0.0, 0, 1, "Cut at work, casual", "share", _PAPER)
    community_close_cut: Real = quantity(0.0, 0, 1, "Cut in the community, close", "share", _PAPER)
    community_casual_cut: Real = quantity(
        0.1, 0, 1, "Cut in the community, casual", "share", _PAPER
    )

    institution_known: Real = quantity(
        0.95, 0, 1, "Close contacts known at school and work", "share", _PAPER
    )
    community_known: Real = quantity(
        0.8, 0, 1, "Close contacts known in the community", "share", _PAPER
    )
    tracing_scale: Real = quantity(3.04, 0.5, 14, "Time to trace, Weibull scale", "days", _PAPER)
    tracing_shape: Real = quantity(2.66, 0.5, 10, "Time to trace, Weibull shape", source=_PAPER)
    attempt_failure: Real = quantity(
        0.1, 0, 1, "Attempts to reach a contact that fail", "share", _PAPER
    )
    casual_tested: Real = quantity(
        0.5, 0, 1, "Casual contacts tested at home, school and work", "share", _PAPER
    )
    community_casual_tested: Real = quantity(
        0.1, 0, 1, "Casual contacts tested in the community", "share", _PAPER
    )


def cuts(school: float, work: float, community: float, times: float = 1) -> dict[str, float]:
    school, work, community = (round(min(cut * times, 1), 6) for cut in (school, work, community))
    return {
        "school_cut": school,
        "work_close_cut": work,
        "work_casual_cut": work,
        "community_close_cut": community,
        "community_casual_cut": community,
    }


_FASTER = {"test_delay": 2}
_MEDIUM = {"mild_seek_test": 0.2, "severe_seek_test": 0.7}
_HIGH = {"mild_seek_test": 0.3, "severe_seek_test": 0.8}

PREPARE = MappingProxyType(
    {
        "baseline": Measures(),
        "lower-transmission": Measures(
            work_close_cut=0.2,
            work_casual_cut=0.4,
            community_close_cut=0.2,
            community_casual_cut=0.44,
        ),
        "faster-testing": Measures.parse(_FASTER),
        "medium-testing": Measures.parse(_MEDIUM),
        "high-testing": Measures.parse(_HIGH),
        "medium-faster-testing": Measures.parse(_MEDIUM | _FASTER),
        "high-faster-testing": Measures.parse(_HIGH | _FASTER),
    }
)
"""The measures in each scenario at Alert Level 1, before any case is known."""

_LEVEL_3 = (0.97, 0.55, 0.9)
_SURGE = Measures(mild_seek_test=0.5, severe_seek_test=0.8, test_delay=4).replace(**cuts(*_LEVEL_3))

STAMP = MappingProxyType(
    {
        "baseline": _SURGE,
        "stronger": _SURGE.replace(**cuts(*_LEVEL_3, times=1.1)),
        "weaker": _SURGE.replace(**cuts(*_LEVEL_3, times=0.9)),
        "faster-tracing": _SURGE.replace(tracing_scale=2.6, tracing_shape=1.7),
        "tracer-app": _SURGE.replace(community_casual_tested=0.25),
        "bluetooth": _SURGE.replace(community_known=0.95),
        # An assumption: the paper gives no settings. Schools and work are open, gatherings small.
        "level-2.5": _SURGE.replace(**cuts(0.2, 0.2, 0.5)),
    }
)
"""The measures in each response, from the day after the first case is confirmed."""
