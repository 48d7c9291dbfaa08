import numpy as np
import pytest

from simulator import Game, debrief
from simulator.figures.play import the_truth

A_PHONES_LABEL = 0.33


@pytest.mark.parametrize(
    "game",
    [
        Game(seed=4).play(4, 5).play(2, 3),
        Game(seed=12).play(3, 14).play(4, 6),
        Game(seed=1).play(4, 6),
        Game(seed=1).play(1),
        Game(story="unknown", seed=110).play(3, 3).play(4).play(2, 7),
    ],
    ids=["second wave", "late lockdown", "eliminated", "nothing done", "two humps"],
)
def test_the_series_labels_are_clear_of_the_curve_and_the_finish_line(game):
    traces = {each["name"]: each for each in the_truth(debrief(game.finish()))["data"]}
    labels, finish = traces["Labels"], traces["Finish"]
    curve = np.maximum(traces["True infections"]["y"], traces["Reported"]["y"])
    width = A_PHONES_LABEL * len(curve)
    for text in ("True infections", "Reported cases"):
        at = labels["text"].index(text)
        left = labels["x"][at] - (width if "left" in labels["textposition"][at] else 0)
        assert 0 <= round(left) <= len(curve) - width
        assert curve[round(left) : round(left + width)].max() < labels["y"][at]
        if left < finish["x"][0] < left + width:
            assert max(finish["y"]) < labels["y"][at]
