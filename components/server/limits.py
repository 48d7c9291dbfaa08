"""How much the web may ask for."""

from collections.abc import Mapping

from components.server.privacy import mark_if_from_a_file
from simulator import InputError, Scenario
from simulator.errors import TooLargeError

MAX_RUNS = 1000
MAX_UPLOAD_BYTES = 25 * 2**20

_LARGE_RUN_DAYS = 60_000
"""Runs x days above which a scenario is large: just over the usual 50 runs at the most days."""


class BusyError(InputError):
    """The request is good, but must come again later."""

    def __init__(self, reason: str, retry_after: int) -> None:
        super().__init__(f"{reason}; try again in {retry_after} s")
        self.reason, self.retry_after = reason, retry_after


class HelperLostError(InputError):
    """The process that was doing the work ended, through no fault in the request."""


def status_of(error: InputError) -> int:
    """The HTTP status for a refusal."""
    statuses = {BusyError: 429, HelperLostError: 503, TooLargeError: 413}
    return next((status for kind, status in statuses.items() if isinstance(error, kind)), 400)


def check_runs(runs: object) -> None:
    if isinstance(runs, int | float) and not 1 <= runs <= MAX_RUNS:
        limit = f"must be a whole number from 1 to {MAX_RUNS:,} (the command line takes more)"
        raise InputError.in_fields({"runs": limit})


def web_scenario(fields: object) -> Scenario:
    """Validate a scenario that came over the web, by whichever way."""
    if isinstance(fields, Mapping):
        check_runs(fields.get("runs"))
    return mark_if_from_a_file(Scenario.parse(fields))


def is_large(scenario: Scenario) -> bool:
    """Whether the scenario counts against a client's rate limit, however quick it is to run."""
    return scenario.runs * scenario.days > _LARGE_RUN_DAYS
