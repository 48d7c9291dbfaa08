"""The forecast's speed, and its scores on the hubs' origins."""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from simulator import estimate_r, forecast
from simulator.cases import CaseFile, ReadOptions
from tests.benchmarks.measuring import Row, seconds
from tests.support.hub import scored, summary, weekly_scored
from tests.support.outbreaks import as_cases


def measure():
    counts = np.random.default_rng(1).poisson(5000, 4000)
    short, long = as_cases(counts[:120]), as_cases(counts)
    yield Row(
        "A forecast from 4,000 days, with its track record",
        seconds(lambda _: forecast(long).to_dict(), 9),
        "s",
        0.3,
        baseline=f"from 120 days: {seconds(lambda _: forecast(short).to_dict(), 9):.3f} s",
    )
    content, options = _fifty_places(), ReadOptions(location="Place 7")
    yield Row(
        "Reading five years of 50 places, and forecasting one with its track record",
        seconds(lambda _: forecast(CaseFile(content).read(options).cases).to_dict(), 9),
        "s",
        0.5,
        baseline=f"reading alone: {seconds(lambda _: CaseFile(content).read(options), 9):.3f} s",
    )
    yield Row(
        "`smooth` R for 4,000 days",
        seconds(lambda _: estimate_r(long, "smooth"), 3),
        "s",
        baseline=f"`renewal`: {seconds(lambda _: estimate_r(long, 'renewal'), 3):.2f} s",
    )


def _fifty_places():
    rng, dates = np.random.default_rng(1), pd.date_range("2021-01-02", periods=260, freq="7D")
    frames = (
        pd.DataFrame({"date": dates, "location": f"Place {n}", "cases": rng.poisson(300, 260)})
        for n in range(50)
    )
    return pd.concat(frames).to_csv(index=False).encode()


def _print_scores(name, rows, models):
    for model in models:
        figures = (f"{label} {each:.3f}" for label, each in summary(rows, model).items())
        print(name, model, *figures, sep=" | ")


if __name__ == "__main__":
    folder = Path(os.environ["TAKE_CONTROL_REFERENCE_DATA"])
    for name in ("forecasts", "forecasts-more-countries"):
        _print_scores(name, scored(folder / name, 500), ("forecast", "simulator", "ensemble"))
    for name, rows in weekly_scored(folder).groupby("disease"):
        _print_scores(name, rows, ["forecast"] if name == "measles" else ["forecast", "ensemble"])
