import pickle

import numpy as np
import plotly.graph_objects as go
import pytest

import simulator
from simulator import FitOptions, InputError, preset, simulate, sweep
from simulator.presets.new_zealand import CASES, FIT_DATES

SMALL = preset().replace(runs=20)
RESULTS = {
    "Ensemble": lambda: simulate(SMALL),
    "Cases": lambda: CASES,
    "Estimates": lambda: simulator.estimate_r(CASES, "renewal"),
    "Forecast": lambda: simulator.forecast(CASES, last="2020-04-12"),
    "Fit": lambda: simulator.fit(CASES, FitOptions.parse(FIT_DATES | {"replicates": 0})),
    "Sweep": lambda: sweep(SMALL, [26, 33]),
    "CaseFreeCurve": lambda: simulator.case_free_curve(SMALL),
    "Debrief": lambda: simulator.debrief(simulator.Game().play(4, 6)),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result_has_a_chart_a_short_repr_and_a_summary(kind):
    result = RESULTS[kind]()
    figure = result.plot()
    assert isinstance(figure, go.Figure)
    assert figure.data
    assert "var(" not in figure.to_json()
    assert repr(result).startswith(f"<{kind}: ")
    assert len(repr(result)) < 300
    assert result._repr_html_().startswith("<div><p><strong>")


def test_an_ensembles_chart_has_its_own_runs():
    ensemble = simulate(SMALL.replace(focus="totals"))
    [median] = ensemble.plot("hospital").select_traces({"name": "Median"})
    assert list(median.y) == np.median(ensemble.series["hospital"], axis=0).tolist()
    assert ensemble.plot(log=True).layout.yaxis.type == "log"
    with pytest.raises(InputError, match="series must be one of"):
        ensemble.plot("beds")


def test_a_sweep_is_plotted_against_whatever_it_varied():
    assert sweep(SMALL, shifts=[-3, 3]).plot("deaths").layout.xaxis.ticktext == ("23 Mar", "29 Mar")
    with pytest.raises(InputError, match="not both"):
        sweep(SMALL, [26, 33], [-3, 3]).plot()


def test_a_users_text_stays_text():
    scenario = SMALL.replace(title="<script>", place="<img src=x>")
    assert "<script>" not in scenario._repr_html_()
    assert "<img" not in simulate(scenario).plot().layout.title.subtitle.text


def test_a_name_stands_for_its_preset_or_disease():
    assert (
        simulate("plank-c").scenario == simulate(scenario="plank-c").scenario == preset("plank-c")
    )
    assert simulator.r_eff("nz-2020") == simulator.r_eff(preset())
    measles = simulator.calculate_r(simulator.Behaviour(), "measles")
    assert measles.r0 == pytest.approx(12)
    assert pickle.loads(pickle.dumps(simulate)) is simulate
    with pytest.raises(InputError, match="no preset 'mars'"):
        simulate("mars")


def test_elimination_chance_means_the_same_everywhere():
    ensemble = simulate("nz-2020")
    chance = ensemble.summary.elimination_chance
    written = ensemble.summary.to_dict()["elimination_chance"]
    assert (chance, chance.method) == (written["probability"], written["method"])
    assert (
        chance == ensemble.elimination_chance == sweep("nz-2020").frame()["elimination_chance"][0]
    )
    assert chance != ensemble.summary.elimination_probability
    assert pickle.loads(pickle.dumps(chance)).method == "exact"


def test_results_without_a_chart_have_short_reprs_too(tmp_path):
    file = tmp_path / "cases.csv"
    file.write_text("date,cases\n2020-03-01,4\n2020-03-02,7\n2020-03-03,2\n")
    assert len(repr(simulator.read_cases(file))) < 150
    assert len(repr(simulator.situation(simulator.Game().play(4, 6)))) < 150
    assert "starts an outbreak" in repr(simulator.summarise("measles-school"))
