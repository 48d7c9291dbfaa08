import numpy as np
import pandas as pd
import pytest

from simulator.network.results import Stamped
from simulator.wording.network import stamped, summary_table


def outbreaks(days=1.0, size=1.0, capped=0.0, seed=1):
    """The same 300 outbreaks when found, with other luck afterwards."""
    rng = np.random.default_rng(seed)
    runs = pd.DataFrame({name: rng.gamma(2, 30, 300) for name in Stamped.COLUMNS})
    return Stamped(
        runs.assign(
            days_to_detection=np.arange(300.0),
            days_to_isolation=runs["days_to_isolation"] * days,
            total=runs["total"] * size,
            capped=np.arange(300) < 300 * capped,
        )
    )


@pytest.mark.parametrize(
    ("change", "ending"),
    [
        ({}, "Any difference from the baseline could be luck."),
        ({"days": 0.5, "size": 0.5}, "That is clearly sooner and smaller than the baseline."),
        ({"days": 2}, "That is clearly later than the baseline."),
        ({"days": 0.5, "size": 3, "capped": 0.3}, "That is clearly larger than the baseline."),
    ],
)
def test_a_headline_says_whether_a_change_is_more_than_luck(change, ending):
    assert stamped(outbreaks(**change, seed=2), outbreaks()).endswith(ending)


def test_the_baseline_is_compared_with_nothing():
    assert stamped(outbreaks(), None).endswith("infections in all.")


def test_no_shift_has_no_sign():
    assert summary_table(outbreaks(), outbreaks()).rows[0][-1] == "0 (0 to 0)"
