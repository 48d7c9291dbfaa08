import numpy as np
import pytest

from simulator import preset, simulate
from simulator.wording.questions.elimination import EliminationQuestion


@pytest.mark.parametrize("days", [28, 29])
def test_the_two_kinds_of_future_are_reported_apart(days):
    scenario = preset("nz-2020").with_lockdown(days)
    ensemble = simulate(scenario)
    gone = ~ensemble.series["infections"][:, -30:].any(axis=1)
    reported = ensemble.series["reported"].sum(axis=1)
    summary = ensemble.summary.to_dict()
    for key, kind in {"if_eliminated": gone, "if_not_eliminated": ~gone}.items():
        assert summary[key]["runs"] == kind.sum()
        assert summary[key]["reported"]["median"] == np.median(reported[kind])
    eliminated, not_eliminated = (
        EliminationQuestion().key_figures(scenario, ensemble.summary, ["reported"]).rows
    )
    assert eliminated[2] == f"{round(np.median(reported[gone]), -1):,.0f}"
    assert " to " in not_eliminated[2]
    assert int(eliminated[1][:-1]) + int(not_eliminated[1][:-1]) == 100
