"""From a case file to R, a forecast and a fitted model."""

from collections.abc import Callable
from typing import Self

from dash import Dash, Input, html
from pydantic import Field

from components.pages.data import case_file, estimating, fitting, forecasting, review
from components.pages.data.details import Details, without_blanks
from components.widgets import sections
from components.widgets.answers import Answer, PublishedQuestion
from components.widgets.base import Json
from components.widgets.choices import Choices, Contents, Sharing
from components.widgets.page import Page, Visit
from simulator import Cases, FitOptions, InputError
from simulator.forecasting.forecast import ForecastOptions
from simulator.parallel.tasks import Runner
from simulator.presets import new_zealand
from simulator.reproduction.estimates import Method
from simulator.scenario.parameters import ORIGINAL
from simulator.text import plural, quoted
from simulator.values import FrozenModel, Real, Text
from simulator.wording.context import file_context
from simulator.wording.sharing import cases_contents

_UNNAMED = "Shared counts"
_REVIEW_CHARTS = ("review", "falls", "review-deaths")
_TOO_LARGE = "its file has too many days for a link to hold"


class Recomputed(FrozenModel):
    """A place's early and late R in the international review, recomputed from the user's file."""

    place: Text
    early: Real
    late: Real


class DataChoices(Choices):
    """The counts and settings that the Your data page keeps in its address."""

    parameter = "d"

    cases: Cases | None = Field(None, title="Cases")
    """Null for the built-in figures or, if `name` is set, for a file too large for a link."""
    name: Text = ""
    review: tuple[Recomputed, ...] = Field((), max_length=25, title="The international review")
    details: Details = Field(Details(), title="Details")
    forecast: ForecastOptions = Field(ForecastOptions(), title="The forecast")
    estimate: Method = Field(Method(method="renewal"), title="Estimates")
    fit: FitOptions = Field(FitOptions.parse(new_zealand.FIT_DATES), title="The fit")

    @property
    def holds_a_file(self) -> bool:
        return bool(self.name or self.cases or self.review)

    def for_sharing(self, asked: Sharing, contents: Contents) -> Self:
        is_review = asked.chart in _REVIEW_CHARTS
        if self.review and (is_review or asked.whole_page):
            contents.holds.append(f"R in {plural(len(self.review), 'place')}, from your file")
        if is_review:
            return type(self)(review=self.review)
        chosen = self if asked.whole_page else self.replace(review=())
        if not self.name:
            return chosen
        cases = self.counts
        if not (asked.whole_page or asked.chart == "forecast"):
            cases = cases.replace(all_places=())
        contents.holds += cases_contents(self.details.applied(cases))
        contents.optional["name"] = f"The file's name, {quoted(self.name)}"
        if cases.dated_imports and (asked.whole_page or asked.chart == "fit"):
            people = plural(sum(each.count for each in cases.dated_imports), "imported case")
            contents.optional["dates"] = f"The arrival, onset and report dates of {people}"
        if not asked.dates:
            cases = cases.replace(dated_imports=())
        return chosen.replace(cases=cases, name=self.name if asked.name else _UNNAMED)

    @property
    def counts(self) -> Cases:
        if self.name and not self.cases:
            raise InputError(_TOO_LARGE)
        return self.cases or new_zealand.CASES

    @property
    def forms(self) -> tuple[Json, Json]:
        """The counts and the details, as callbacks get them."""
        return self.counts.to_dict(), self.details.to_dict()

    @property
    def recomputed(self) -> dict[str, tuple[float, float]]:
        return {each.place: (each.early, each.late) for each in self.review}


def _question(
    chart: str, source: str, answer: Callable[[Runner, DataChoices], Answer]
) -> PublishedQuestion:
    def ask(run: Runner, query: str) -> tuple[str, Answer]:
        settings = DataChoices.from_query(query)
        cases = settings.details.applied(settings.counts)
        return file_context(cases, settings.name, settings.details.disease), answer(run, settings)

    return PublishedQuestion([chart], source, ask, ["d"], DataChoices)


def _review(_run: Runner, query: str) -> tuple[str, Answer]:
    return f"{ORIGINAL} in 25 places, 2020", review.answer(DataChoices.from_query(query).recomputed)


_QUESTIONS = [
    _question(
        "cases",
        "the counts as published",
        lambda _, s: case_file.overview(s.details.applied(s.counts), s.name),
    ),
    _question(
        "r",
        "Binny et al. 2020 and Cori et al. 2013",
        lambda _, s: estimating.answer(
            s.estimate, s.details.applied(s.counts), s.details.parameters(s.counts)
        ),
    ),
    _question(
        "forecast",
        "the recent counts and the renewal equation",
        lambda run, s: forecasting.answer(run, s.forecast.to_dict(), *s.forms),
    ),
    _question(
        "fit",
        "Binny et al. 2020",
        lambda run, s: fitting.answer(run, s.fit.to_dict(), *s.forms),
    ),
    PublishedQuestion(_REVIEW_CHARTS, "Binny et al. 2020", _review, ["d"], DataChoices),
]


def layout(visit: Visit) -> html.Div:
    settings, problem = DataChoices.opened(visit.query)
    if settings.name and not settings.cases:
        problem = f"Load “{settings.name}” again: {_TOO_LARGE}. New Zealand is shown instead."
        settings = DataChoices()
    source = {"name": settings.name, "review": settings.recomputed}
    return sections.page(
        "Your data",
        "Load a file of reported cases to estimate R, the number of people that each case infects, "
        "and forecast the next four weeks. Then try a lockdown on it in the simulator.",
        settings.writer(visit.query, problem),
        case_file.layout(settings.counts, source, settings.details),
        estimating.layout(settings.estimate, *settings.forms),
        forecasting.layout(settings.forecast),
        fitting.layout(settings.fit),
        review.layout(settings.recomputed),
    )


def register(app: Dash) -> None:
    for panel in (case_file, estimating, forecasting, fitting, review):
        panel.register(app)
    stores = (Input(store, "data") for store in ("cases", "source"))
    DataChoices.register(app, _choose, *stores, *(Input(form, "value") for form in case_file.FORMS))


def _choose(cases: Json, source: Json, *forms: Json) -> DataChoices:
    try:
        name = source["name"]
        places = [
            dict(zip(Recomputed.model_fields, [k, *v], strict=True))
            for k, v in source["review"].items()
        ]
    except (AttributeError, TypeError, ValueError):
        raise InputError("the file's reading is malformed") from None
    chosen = DataChoices.parse(
        {"name": name, "review": places}
        | dict(zip(case_file.FORMS, map(without_blanks, forms), strict=True))
    )
    whole = chosen.replace(cases=cases) if name else chosen
    return whole if whole.fits_in_a_link else chosen


DATA_PAGE = Page("data", "Your data", layout, register, _QUESTIONS)
