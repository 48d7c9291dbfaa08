"""A submission to the CDC's FluSight hub: a forecast for each of a file's states."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd
from us import states

from simulator.cases.data import Cases
from simulator.errors import InputError
from simulator.forecasting.forecast import forecast
from simulator.forecasting.hubs import model_output
from simulator.scenario.parameters import Parameters

_SATURDAY = 5
_NATION = ("us", "usa", "united states", "national")


class Submission(NamedTuple):
    """FluSight's table as CSV, with a note on each place that was left out."""

    csv: str
    reference_date: dt.date
    places: int
    notes: list[str]


def submission(
    places: Sequence[Cases], weeks: int, last: dt.date | None, disease: Parameters | None
) -> Submission:
    """Forecast from the last Saturday up to `last`. Horizon 0 is the week after it."""
    end = min(max(each.end for each in places), last or dt.date.max)
    saturday = end - dt.timedelta((end.weekday() - _SATURDAY) % 7)
    reference = saturday + dt.timedelta(7)
    task = {"reference_date": reference, "target": "wk inc flu hosp"}
    tables, notes = {}, []
    for cases in places:
        try:
            code = _location_code(cases.location)
            if cases.days_each == 7 and cases.end.weekday() != _SATURDAY:
                raise InputError(f"FluSight's weeks end on a Saturday, not a {cases.end:%A}")
            result = forecast(cases, weeks, min(saturday, cases.end), disease=disease)
            if result.cases.end != saturday:
                raise InputError(f"its counts stop on {result.cases.end}")
        except InputError as error:
            notes.append(f"{cases.location or 'The file'} is left out: {error}.")
        else:
            tables[code] = model_output(task, code, result.weeks, first_horizon=0)
    if not tables:
        raise InputError(f"there is no place to submit. {notes[0].removesuffix('.')}")
    table = pd.concat(tables[code] for code in sorted(tables))
    return Submission(table.to_csv(index=False, lineterminator="\n"), reference, len(tables), notes)


def _location_code(name: str) -> str:
    """FluSight's code for the nation, or for a state's name, abbreviation or FIPS code."""
    key = name.strip().casefold()
    if key in _NATION:
        return "US"
    for state in (*states.STATES, states.DC, states.PR):
        if key.zfill(2) in (state.fips, state.abbr.casefold(), state.name.casefold()):
            return str(state.fips)
    raise InputError("FluSight takes only the US and its states, by name or code")
