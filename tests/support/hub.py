"""Forecasts for the forecast hubs' origins, scored as the hubs score them."""

import numpy as np
import pandas as pd

from simulator import forecast, read_cases
from simulator.branching.engine import run_block
from simulator.cases import CaseFile
from simulator.cases.options import ReadOptions
from tests.support.scenarios import without_patients

LEVELS = np.array([0.01, 0.025, *np.arange(0.05, 0.951, 0.05), 0.975, 0.99])


def weighted_interval_score(quantiles, outcome):
    errors = outcome - quantiles
    return 2 * np.maximum(LEVELS * errors, (LEVELS - 1) * errors).mean()


def scored(folder, runs):
    """The hub's own scores for each target, with the forecast's and the simulator's beside them."""
    targets = pd.read_csv(folder / "targets.csv")
    rows = []
    for location, origins in targets.groupby("location"):
        cases = read_cases(folder / "daily.csv", location=location).cases
        for origin, weeks in origins.groupby("origin"):
            result = forecast(cases, last=origin)
            scenario = without_patients(result.scenario).replace(days=28, runs=runs)
            daily = run_block(scenario, 0).reported
            simulated = np.quantile(daily.reshape(4, 7, -1).sum(axis=1), LEVELS, axis=1).T
            for target in weeks.to_dict("records"):
                week, outcome = target["horizon"] - 1, target["observed"]
                ours = np.array(list(result.weeks[week].quantiles.values()))
                rows.append(
                    target
                    | _scores("forecast", ours, outcome)
                    | _scores("simulator", simulated[week], outcome)
                )
    return pd.DataFrame(rows)


def _scores(model, quantiles, outcome):
    return {
        f"{model}_wis": weighted_interval_score(quantiles, outcome),
        f"{model}_wis_log": weighted_interval_score(np.log1p(quantiles), np.log1p(outcome)),
        f"{model}_in50": quantiles[6] <= outcome <= quantiles[16],
        f"{model}_in90": quantiles[2] <= outcome <= quantiles[20],
    }


def summary(scores, model):
    means = scores.mean(numeric_only=True)
    return {
        "log WIS": means[f"{model}_wis_log"] / means["baseline_wis_log"],
        "WIS": means[f"{model}_wis"] / means["baseline_wis"],
        "in 50%": means[f"{model}_in50"],
        "in 90%": means[f"{model}_in90"],
        "in 90%, worst week": scores.groupby("horizon")[f"{model}_in90"].mean().min(),
    }


def weekly_scored(folder, diseases=("flu", "covid", "measles")):
    """The same for the weekly set, from files of all its places as published at each origin."""
    series, known, targets = (
        pd.read_csv(folder / f"forecasts-weekly/{name}.csv", parse_dates=[date])
        for name, date in {"series": "date", "known": "origin", "targets": "origin"}.items()
    )
    targets["disease"] = targets.location.str.split("-").str[0]
    targets, rows = targets[targets.disease.isin(diseases)], []
    for (disease, origin), places in targets.groupby(["disease", "origin"]):
        file = _as_published(series[series.location.str.startswith(disease)], known, origin)
        for location, weeks in places.groupby("location"):
            result = forecast(file.read(ReadOptions(location=location)).cases)
            for target in weeks.to_dict("records"):
                ours = np.array(list(result.weeks[target["horizon"] - 1].quantiles.values()))
                rows.append(target | _scores("forecast", ours, target["observed"]))
    return pd.DataFrame(rows)


def _as_published(series, known, origin):
    counts = series.pivot_table(index="date", columns="location", values="value")[:origin]
    latest = known[(known.origin == origin) & known.location.isin(counts.columns)]
    if counts.columns[0].startswith("measles"):
        counts = counts.reindex(pd.date_range(counts.index[0], origin)).fillna(0)
    else:
        dates = pd.date_range(end=origin, periods=4, freq="7D")
        as_known = latest.set_index("location").drop(columns="origin").T.set_axis(dates)
        counts = as_known.combine_first(counts)
    rows = counts.rename_axis("date").melt(value_name="new_cases", ignore_index=False)
    return CaseFile(rows.dropna().to_csv().encode())
