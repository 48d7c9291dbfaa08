"""What the virus goes on to do in the futures where it is not eliminated."""

from simulator.branching.summary import RunGroup
from simulator.reproduction.theory import Trend
from simulator.scenario.scenario import Scenario
from simulator.values import NO_LIMIT
from simulator.wording.formats import pace, percent
from simulator.wording.kinds import typical


def course(scenario: Scenario, left: RunGroup) -> str:
    """A verb phrase for what the virus does in the futures where it is not eliminated."""
    if 2 * left.runaways >= left.runs:
        if scenario.population == NO_LIMIT:
            return "runs away"
        if left.infections.median > scenario.population:
            times = left.infections.median / scenario.population
            return f"runs away, infecting people {times:.1f} times each on average"
        median, low, high = (percent(each / scenario.population) for each in left.infections)
        alike = left.infections.high - left.infections.low <= scenario.population / 10
        share = median if alike else f"{low} to {high}"
        if burns_out(left):
            return f"runs away and burns out, infecting {share} of people"
        verb = "runs away" if left.runaways == left.runs else "mostly runs away"
        return f"{verb}, infecting {share} of people by then"
    cases = typical(left.final_daily_cases)
    amount = {"0": "under one reported case", "1": "1 reported case"}.get(
        cases, f"{cases} reported cases"
    )
    if left.growth_rate is None:
        return f"is still around, with {amount} a day at the end"
    heading = pace(Trend(1, left.growth_rate))
    return f"is still around, with {amount} a day and new infections {heading}"


def burns_out(left: RunGroup | None) -> bool:
    return bool(left and 2 * left.runaways >= left.runs and left.final_daily_infections.median < 1)
