"""Case counts, estimates of R and fits as sentences and tables."""

from collections.abc import Sequence

from simulator.cases.data import Cases
from simulator.fitting.fit import Period
from simulator.reproduction.review import ReviewedPlace
from simulator.reproduction.timing import Timing
from simulator.reproduction.windows import TOO_FEW, Estimates, Window
from simulator.text import plural
from simulator.wording.formats import STEADY, Table, long_date, pace, percent, short_date

_UNCLEAR = "unclear"
_NEARLY_ALL = 0.9


def cases_sentence(cases: Cases, name: str) -> str:
    what = "death" if cases.only_deaths else "case"
    total = sum(cases.deaths or ()) if cases.only_deaths else int(cases.total.sum())
    imported = f", {sum(cases.imported):,} of them imported," if any(cases.imported) else ""
    dates = f"from {long_date(cases.start)} to {long_date(cases.end)}"
    sentence = f"{name} has {plural(total, what)}{imported} {dates}."
    if earlier := cases.deaths_before if cases.only_deaths else cases.cases_before:
        sentence += f" Another {earlier:,} came before then, with no dates."
    return sentence


def cases_table(cases: Cases) -> Table:
    frame = cases.frame()
    rows = [
        [short_date(cases.date(day), year=True), *(f"{count:,}" for count in counts)]
        for day, counts in enumerate(frame.to_numpy().tolist())
    ]
    return Table(["Date", *map(str.capitalize, frame.columns)], rows)


def is_vague(low: float | None, high: float | None) -> bool:
    """Whether an interval for R is too wide for the value within it to be worth a headline."""
    return low is not None and high is not None and high - low > 1 and high > 2 * low


def windows_sentence(estimates: Estimates) -> str:
    windows = estimates.windows
    known = [(window, window.trend) for window in windows if window.trend]
    if not known:
        reason = windows[-1].withheld if windows else TOO_FEW
        return (
            "Too few cases to estimate R." if reason == TOO_FEW else f"No estimate of R: {reason}."
        )
    latest, trend = known[-1]
    when, after = f"By {long_date(latest.end)}", ""
    if latest is not windows[-1]:
        after = f" There is no later estimate: {windows[-1].withheld}."
    interval = f"{latest.low:.2f} to {latest.high:.2f}"
    assumed = f"If this is {estimates.generation_time.disease}"
    if is_vague(latest.low, latest.high) and not estimates.generation_time.assumed:
        known_of_r = "R was over 1" if (latest.low or 0) > 1 else "the counts could not pin R down"
        return f"{when}, {known_of_r}: anything from {interval} fits.{after}"
    course = pace(trend)
    if course != STEADY and (latest.low or 0) < 1 < (latest.high or 0):
        course = f"more likely {'rising' if trend.r > 1 else 'falling'} than not"
    if estimates.generation_time.assumed and not estimates.mostly_imported:
        r = f"{latest.r:.2f} ({interval})"
        if is_vague(latest.low, latest.high):
            r = f"anything from {interval}"
        if course.startswith("more likely"):
            course += f" (best guess: {pace(trend)})"
        return f"{when}, counts were {course}. {assumed}, R was {r}.{after}"
    if estimates.mostly_imported:
        course = "most cases are imported, so the count follows arrivals more than R"
    return f"{when}, R was {latest.r:.2f} ({interval}): {course}.{after}"


def another_method(estimates: Estimates, method: str) -> str:
    """Advice for a file whose uneven reports defeat the published methods, or else ""."""
    if method == "smooth" or any(window.trend for window in estimates.windows):
        return ""
    return "The smooth method may do better, since it takes few cases and uneven reports."


def dating_note(days: int) -> str:
    return (
        f"Estimates are dated by report, so they describe infections of about {days} days before."
    )


def timing_sentence(timing: Timing) -> str:
    """The generation time that a result rests on, with a warning if the user chose none."""
    days = f"{timing.mean:g} days from one infection to the next (sd {timing.sd:g})"
    if timing.assumed:
        return f"No disease was chosen, so this assumes {timing.disease}'s {days}."
    return f"{timing.disease or 'Your'} generation time: {days}."


def windows_table(windows: Sequence[Window]) -> Table:
    def row(window: Window) -> list[str]:
        dates = [short_date(date, year=True) for date in (window.start, window.end)]
        if window.trend is None:
            return [*dates, str(window.withheld), "", ""]
        interval = f"{window.low:.2f} to {window.high:.2f}"
        return [*dates, f"{window.r:.2f}", interval, pace(window.trend)]

    return Table(["From", "To", "R", "90% interval", "Counts are"], list(map(row, windows)))


def with_gaps_joined(windows: Sequence[Window]) -> list[Window]:
    """The windows, with each run that is withheld for one reason as a single window."""
    joined: list[Window] = []
    for window in windows:
        if joined and window.withheld and joined[-1].withheld == window.withheld:
            joined[-1] = joined[-1]._replace(end=window.end)
        else:
            joined.append(window)
    return joined


def fitted_r(period: Period) -> str:
    """A period's R as text, or a vaguer word if R is at a limit of the search or very uncertain."""
    if period.at_limit:
        return _UNCLEAR
    if is_vague(period.low, period.high):
        return "over 1" if (period.low or 0) > 1 else _UNCLEAR
    return f"{period.r:.2f}"


def periods_sentence(periods: Sequence[Period]) -> str:
    if all(fitted_r(period) == _UNCLEAR for period in periods):
        return "These counts cannot pin R down."
    first, *later = periods
    steps = [f"{fitted_r(each)} from {long_date(each.start, year=False)}" for each in later]
    r = fitted_r(first)
    when = " at first" if later else ""
    opening = f"R = {r}" if r[0].isdigit() else f"R {r}{when}"
    return ", then ".join([f"The best fit has {opening}", *steps]) + "."


def part_fitted(cases: Cases, periods: Sequence[Period]) -> str:
    """A caveat that the fit covers only part of the file, or "" if it has nearly all the cases."""
    first, last = periods[0].start, periods[-1].end
    share = cases.total[max(cases.day(first), 0) : cases.day(last) + 1].sum() / cases.total.sum()
    if share < _NEARLY_ALL:
        return (
            f"This is for {long_date(first)} to {long_date(last)} only, with {percent(share)} of "
            "the file's cases. Change the first and last days for another part."
        )
    return ""


def periods_table(periods: Sequence[Period]) -> Table:
    def row(period: Period) -> list[str]:
        dates = [short_date(date, year=True) for date in (period.start, period.end)]
        shown = period.low is not None and not period.at_limit
        return [*dates, fitted_r(period), f"{period.low:.2f} to {period.high:.2f}" if shown else ""]

    return Table(["From", "To", "R", "95% interval"], list(map(row, periods)))


def review_sentence(places: Sequence[ReviewedPlace]) -> str:
    fell = sum(place.late_r < place.early_r for place in places)
    below = sum(place.late_r < 1 for place in places)
    return f"R fell in {fell} of {len(places)} places. In {below} of them it ended below 1."
