"""Lost output against the real fall in GDP, and the expected cost against full simulation."""

import datetime as dt
from collections.abc import Iterator

from simulator.branching.resurgence import over_a_year
from simulator.branching.summarising import summarise
from simulator.parallel.tasks import Runner
from simulator.presets.scenarios import preset
from simulator.scenario.economy import LOSS_TABLES
from simulator.validation.check import Check, CheckKind, judged

_REAL_FALL = (11.0, 12.2)
"""Stats NZ's figure for the June 2020 quarter: as revised, and as first published."""
_TABLES: dict[str, tuple[str, CheckKind]] = {
    "treasury": ("Treasury's revised table", "informed"),
    "reserve-bank": ("the Reserve Bank's table", "predicted"),
}
_LENGTHS = (0, 14, 19, 26, 33, 39, 56)
_RUNS = 1000
_TOLERANCE = 0.05


def checks(run: Runner) -> Iterator[Check]:
    real = preset("nz-2020")
    quarter = real.daily_levels[real.day(dt.date(2020, 4, 1)) : real.day(dt.date(2020, 7, 1))]
    for name, (table, kind) in _TABLES.items():
        fall = 100 * sum(map(LOSS_TABLES[name].at, quarter)) / len(quarter)
        yield judged(
            "Observed",
            f"Fall in GDP in the June 2020 quarter, from {table}",
            "11.0% (12.2% at first)",
            f"{fall:.1f}%",
            "between the two",
            _REAL_FALL[0] <= fall <= _REAL_FALL[1],
            kind,
        )
    for days in _LENGTHS:
        plan = real.with_lockdown(days)
        shortcut = summarise(plan, run).costs.expected_output_lost_percent or 0
        full = summarise(over_a_year(plan).replace(runs=_RUNS), run).output_lost_percent
        yield judged(
            "Our own full simulation",
            f"Expected share of a year's output lost with {days} days of lockdown",
            f"{full:.2f}%",
            f"{shortcut:.2f}%",
            f"within {_TOLERANCE:.0%}",
            abs(shortcut - full) <= _TOLERANCE * full,
            "internal",
        )
