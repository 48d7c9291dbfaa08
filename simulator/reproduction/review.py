"""The international review: R before and after restrictions in 25 places (Binny 2020, Table 1)."""

import datetime as dt
from typing import NamedTuple

from simulator.cases import CaseFile
from simulator.cases.options import ReadOptions
from simulator.errors import InputError
from simulator.reproduction.estimates import growth_window

LAST_WINDOW = dt.date(2020, 4, 8)


class ReviewedPlace(NamedTuple):
    """One place's row in the review, with its published early and late R."""

    name: str
    early_r: float
    late_r: float
    level: int
    """The New Zealand alert level most like its restrictions on 17 April 2020."""
    days_at_level: int
    early_window: dt.date
    late_window: dt.date = LAST_WINDOW
    """The first day of each window. The paper's list of them is missing, so these are inferred."""


def _march(day: int) -> dt.date:
    return dt.date(2020, 3, day)


def _february(day: int) -> dt.date:
    return dt.date(2020, 2, day)


PUBLISHED = (
    ReviewedPlace("New South Wales", 3.00, 0.49, 4, 13, _march(14), dt.date(2020, 4, 2)),
    ReviewedPlace("Austria", 3.55, 0.52, 4, 32, _march(8)),
    ReviewedPlace("Norway", 2.91, 0.67, 4, 24, _march(6)),
    ReviewedPlace("Germany", 2.86, 0.72, 4, 26, _march(1)),
    ReviewedPlace("Denmark", 1.54, 0.82, 4, 29, _march(14)),
    ReviewedPlace("New York", 5.35, 0.84, 4, 28, _march(8)),
    ReviewedPlace("Italy", 2.77, 0.85, 4, 27, _february(23)),
    ReviewedPlace("United Kingdom", 3.28, 0.92, 4, 25, _march(5)),
    ReviewedPlace("France", 2.73, 1.00, 4, 31, _february(29)),
    ReviewedPlace("Spain", 4.68, 1.00, 4, 33, _march(2)),
    ReviewedPlace("Ireland", 2.26, 1.24, 4, 21, _march(16)),
    ReviewedPlace("Ontario", 2.19, 1.31, 4, 18, _march(18)),
    ReviewedPlace("Singapore", 1.46, 2.12, 4, 10, _march(5)),
    ReviewedPlace("Hong Kong", 1.97, 0.31, 3, 13, _march(6)),
    ReviewedPlace("Iceland", 2.23, 0.50, 3, 24, _march(12)),
    ReviewedPlace("Switzerland", 3.14, 0.56, 3, 32, _march(5)),
    ReviewedPlace("South Korea", 2.98, 0.68, 3, 54, _february(20)),
    ReviewedPlace("Iran", 4.27, 0.87, 3, 18, _february(26)),
    ReviewedPlace("Netherlands", 2.28, 0.91, 3, 33, _march(6)),
    ReviewedPlace("Belgium", 2.83, 0.93, 3, 31, _march(10)),
    ReviewedPlace("Turkey", 3.97, 1.01, 3, 20, _march(19)),
    ReviewedPlace("Quebec", 5.37, 1.10, 3, 27, _march(19)),
    ReviewedPlace("Sweden", 2.80, 0.94, 2, 30, _march(6)),
    ReviewedPlace("Japan", 2.16, 1.25, 1, 46, _february(28)),
    ReviewedPlace("Brazil", 2.92, 1.32, 1, 29, _march(16)),
)


FROM_DEATHS = {
    "Austria": (2.93, 0.73),
    "Iran": (2.05, 0.82),
    "Spain": (4.66, 0.91),
    "United Kingdom": (2.02, 0.92),
    "Italy": (3.61, 0.99),
    "France": (3.49, 1.05),
    "Germany": (2.89, 1.05),
    "Belgium": (4.59, 1.09),
    "Netherlands": (3.84, 1.11),
    "Turkey": (3.33, 1.21),
    "New York": (4.45, 1.43),
    "Brazil": (3.8, 1.5),
}
"""Early and late R in the places that had enough deaths (Table 2)."""

BY_EFFECTIVENESS = {
    4: ("2.1 (Britain)", "1.3 to 1.6 (Germany)", "0.9 (Norway)"),
    3: ("1.8 (United States)", "1.3 (Netherlands)", "1.0 to 1.1 (New South Wales)"),
    2: ("", "1.6 to 1.8 (Sweden)", "1.1 (Hong Kong)"),
}
"""By level, R where it worked poorly, moderately and well, as Plank 2020's Table 2 had it."""


def recompute(file: CaseFile, options: ReadOptions) -> dict[str, tuple[float, float]]:
    """Early and late R, for each of the places whose cases the file has in both windows."""
    found = {}
    try:
        locations = file.locations(options)
    except InputError:
        return {}
    for place in (each for each in PUBLISHED if locations.has(each.name)):
        try:
            cases = file.read(options.replace(location=place.name)).cases
        except InputError:
            continue
        early, late = (
            growth_window(cases, "cases", cases.day(start)).r
            for start in (place.early_window, place.late_window)
        )
        if early is not None and late is not None:
            found[place.name] = (early, late)
    return found
