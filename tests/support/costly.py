"""Random valid scenarios from the costly corners, with the virus about on every day."""

import numpy as np

from simulator import RULE_SETS, Scenario


def random_scenario(seed, most_days=1095, max_runs=1000):
    rng = np.random.default_rng(seed)

    def size(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    def sometimes(value, chance=0.3, otherwise=None):
        return value if rng.random() < chance else otherwise

    def dated():
        onset = int(rng.integers(-1095, 1095) * sometimes(1, otherwise=0.01))
        return {"report": int(rng.integers(days)), "onset": sometimes(onset, 0.7)}

    days, groups = int(size(20, most_days)), sometimes(int(rng.integers(2, 10)), 0.4, 0)
    imports = {
        "start": "2020-03-01",
        "daily": [int(size(1, 18))] * sometimes(days, 0.6, 0),
        "dated": [dated() for _ in range(sometimes(int(size(1, 290)), 0.6, 0))],
    }
    members = [
        {"name": str(n), "share": 1 / groups, "isolation_delay": sometimes(size(1, 30))}
        for n in range(groups)
    ]
    immunity = {"vaccinated": 0.3, "rollout": {"start": "2020-04-01", "weekly_share": 0.002}}
    scenario = Scenario(
        days=days,
        runs=int(size(1, max_runs)),
        population=2 * 10**9,
        timeline=[{"level": 3, "days": 5}, {"level": 4, "days": 5}, {"level": 3}],
        seeding={"arrivals_per_day": size(10, 10**5), "imports": sometimes(imports, 0.5)},
        isolation_delay=size(1, 30),
        incubation=sometimes({"shape": size(1, 20), "scale": size(0.5, 3)}, otherwise={}),
        generation_time=sometimes({"shape": size(0.7, 3), "scale": size(5, 35)}, otherwise={}),
        groups={"members": members} if groups else None,
        immunity=sometimes(immunity | {"waning": sometimes({})}),
        intensive_care=sometimes({}),
        rules=sometimes(RULE_SETS["containment"], 0.15),
    )
    tracing = {"delay": size(0.5, 14), "capacity": sometimes(50)}
    return scenario.replace(
        tracing=sometimes(tracing, 0.3 * (scenario.quiet_days <= 60)),
        onset_to_spread=sometimes({}, 0.3 * (scenario.incubation.mean < 10)),
        response=sometimes({"exclusion": {"share": 0.1}, "clinic": {"uptake": 0.1}}, 0.15),
    )
