"""The international review, as published and as recomputed from a loaded file."""

from collections.abc import Mapping, Sequence
from functools import cache

from dash import Dash, Input, Output, get_relative_path, html

from components.pages.data.reading import UploadReading
from components.view import View
from components.widgets import sections
from components.widgets.answers import Answer, Plot
from components.widgets.base import Component, Json
from simulator import preset, r_eff
from simulator.figures import review as figures
from simulator.reproduction.review import BY_EFFECTIVENESS, FROM_DEATHS, PUBLISHED, ReviewedPlace
from simulator.wording.estimates import review_sentence
from simulator.wording.formats import Table

_PLACES = sorted(PUBLISHED, key=lambda place: place.late_r)
_DEATHS = "R from deaths"


def layout(recomputed: Mapping[str, Sequence[float]]) -> html.Section:
    about = [
        html.P(
            "Binny and colleagues estimated R in 25 places, early in each outbreak and again in "
            "April 2020. To recompute their figures, load Johns Hopkins University's file of "
            "confirmed cases at the top of this page."
        ),
        html.P("Choose a dot to try that place's R on New Zealand's outbreak."),
    ]
    return sections.question(
        "What did restrictions do elsewhere?",
        html.Div(about, className="fields"),
        html.Div(sections.answer(answer(recomputed)), id="review", className="answer"),
    )


def register(app: Dash) -> None:
    @app.callback(Output("review", "children"), Input("upload", "reading"))
    def recomputed(reading: Json) -> list[Component]:
        return sections.answer(answer(UploadReading.parse(reading).review))


def answer(recomputed: Mapping[str, Sequence[float]]) -> Answer:
    links = [get_relative_path("/") + _query(place) for place in _PLACES]
    notes = ["The dots are the published figures of Binny et al. 2020, Tables 1 and 2."]
    if recomputed:
        notes.append(
            f"The rings are recomputed from your file, which has {len(recomputed)} of these places."
        )
    dumbbells = figures.before_and_after(_PLACES, links, recomputed)
    falls = figures.fall_against_days(_PLACES, links)
    plots = [
        Plot("review", "R early in the outbreak, and later", dumbbells, "The 25 places"),
        Plot("falls", "How far R fell", falls, "The 25 places", "Numbers are alert levels"),
        _from_deaths(),
    ]
    columns = ["Place", "Early R", "Late R", "Level", "Days at it"]
    if recomputed:
        columns.append("From your file")
    rows = [
        [
            {"text": place.name, "href": link},
            *(f"{r:.2f}" for r in (place.early_r, place.late_r)),
            *map(str, (place.level, place.days_at_level)),
            ", ".join(f"{r:.2f}" for r in recomputed.get(place.name, ())),
        ][: len(columns)]
        for place, link in zip(_PLACES, links, strict=True)
    ]
    by_deaths = [[name, *(f"{r:.2f}" for r in both)] for name, both in FROM_DEATHS.items()]
    by_level = [[f"Level {level}", *cells] for level, cells in BY_EFFECTIVENESS.items()]
    tables = {
        "The 25 places": Table(columns, rows),
        _DEATHS: Table(columns[:3], by_deaths),
        "R at each level, as Plank 2020 knew it in early April": Table(
            ["Measures like", "Worked poorly", "Moderately", "Well"], by_level
        ),
    }
    return Answer(review_sentence(_PLACES), plots, notes, tables, side_by_side=True)


def _from_deaths() -> Plot:
    by_name = {place.name: place for place in _PLACES}
    places = [by_name[name]._replace(early_r=a, late_r=b) for name, (a, b) in FROM_DEATHS.items()]
    links = [get_relative_path("/") + _query(place) for place in places]
    figure, note = (
        figures.before_and_after(places, links, {}),
        "Deaths lag cases, so these show earlier weeks",
    )
    return Plot("review-deaths", "R from deaths, early and later", figure, _DEATHS, note)


@cache
def _query(place: ReviewedPlace) -> str:
    """New Zealand's outbreak, with the place's early R until lockdown and its late R after."""
    real = preset("nz-2020")
    early, late = (round(r / r_eff(real), 6) for r in (place.early_r, place.late_r))
    timeline = [
        {"level": 1, "days": real.timeline[0].days, "transmission": early},
        {"level": place.level, "transmission": late},
    ]
    name = f"New Zealand with the R of {place.name}"
    return View(real.replace(title=name, place=name, timeline=timeline)).to_query()
