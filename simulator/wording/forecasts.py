"""A forecast and its track record as sentences and tables."""

import math

from simulator.forecasting.forecast import Forecast
from simulator.forecasting.hubs import Week
from simulator.forecasting.record import Record, Score
from simulator.text import plural
from simulator.wording.formats import Table, count, long_date, short_date

ENTER_A_POPULATION = (
    "No population was given. Enter it above before you continue, or the simulator will never run "
    "short of people to infect."
)
_ALIKE = 1.1
_MIN_TO_JUDGE = 6


def forecast_sentence(forecast: Forecast) -> str:
    first, *later = forecast.weeks
    noun = "case" if forecast.last_week == 1 else "cases"
    before = f"Last week had {count(forecast.last_week)} reported {noun}"
    if forecast.reports.unknown[-7:].any():
        published = int(forecast.cases.total[-7:].sum())
        estimate = f"an estimated {count(forecast.last_week)} {noun}"
        before = f"Last week had {estimate} (the file has {published:,})"
    expected = f"about {_rough(first, 0.5)}" if first.quantiles[0.5] else "few or none"
    sentence = (
        f"{before}. Expect {expected} in the week to {long_date(first.end)} "
        f"(90% range {_between(first, 0.05, 0.95)})."
    )
    if later:
        end, cases = long_date(later[-1].end, year=False), _between(later[-1], 0.05, 0.95)
        sentence += f" By {end} it could be {cases} a week."
    score = forecast.record and forecast.record.overall
    if score and score.forecasts >= _MIN_TO_JUDGE and score.within_90 < score.forecasts / 2:
        sentence += " Lately, such ranges have missed more often than not."
    return sentence


def continuation_notes(forecast: Forecast) -> list[str]:
    """How the simulator carries a forecast on."""
    notes = [
        f"The simulator starts from R = {forecast.r_today:.2f}, its guess for today. Reported "
        "cases show R as it was some days ago, and it is taken to have moved towards 1 since."
    ]
    if forecast.learnt:
        notes.append("The simulator follows the recent trend alone, so it may differ from this.")
    return notes


def forecast_table(forecast: Forecast) -> Table:
    def row(week: Week) -> list[str]:
        days = f"{short_date(week.start)} to {short_date(week.end, year=True)}"
        return [days, _rough(week, 0.5), _between(week, 0.25, 0.75), _between(week, 0.05, 0.95)]

    return Table(["Week", "Median", "50% range", "90% range"], list(map(row, forecast.weeks)))


def record_sentence(record: Record | None) -> str:
    if record is None:
        return "The file has too few past weeks with cases to test the forecast on."
    score = record.overall
    verdict = "about as well as"
    if score.miss * _ALIKE < score.flat_miss:
        verdict = "better than"
    elif score.miss > score.flat_miss * _ALIKE and score.miss > 0.03:
        verdict = "worse than"
    few = " That is too few to judge by." if score.forecasts < _MIN_TO_JUDGE else ""
    return (
        f"On this file's recent weeks it would have done {verdict} a flat line: typically out by "
        f"{_miss(score.miss)}, against {_miss(score.flat_miss)}. Its 90% range held "
        f"{score.within_90} of {plural(score.forecasts, 'outcome')}.{few}"
    )


def record_table(record: Record) -> Table:
    def row(week: int, score: Score) -> list[str]:
        held = f"{score.within_90} of {score.forecasts}"
        return [plural(week, "week"), _miss(score.miss), _miss(score.flat_miss), held]

    return Table(
        ["Looking ahead", "Forecast out by", "Flat line out by", "In the 90% range"],
        [row(*each) for each in record.by_week.items()],
    )


def _miss(log_ratio: float) -> str:
    ratio = math.exp(log_ratio)
    return f"{ratio - 1:.0%}" if ratio < 2 else f"a factor of {ratio:,.{int(ratio < 10)}f}"


def _rough(week: Week, level: float) -> str:
    return count(week.quantiles[level], figures=2)


def _between(week: Week, low: float, high: float) -> str:
    return f"{_rough(week, low)} to {_rough(week, high)}"
