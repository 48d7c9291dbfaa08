"""The papers' fit, which explains the past by an R for each period."""

from dash import Dash, Input, get_relative_path, html

from components.pages.data.details import prepared, timing_caveat, without_blanks
from components.view import View
from components.widgets import job, sections
from components.widgets.answers import Answer, Link, Plot
from components.widgets.base import Json
from components.widgets.display import drawer
from components.widgets.forms import (
    Choice,
    Dates,
    Form,
    Select,
    entry_for,
    naming_controls,
    options,
)
from simulator import FitOptions, InputError, fit
from simulator.figures import cases as figures
from simulator.fitting.options import MAX_CHANGES
from simulator.parallel.tasks import Runner
from simulator.reproduction.timing import Timing
from simulator.wording.estimates import part_fitted, periods_sentence, periods_table
from simulator.wording.formats import Table, short_date

_MAX_REPLICATES = 10_000


def layout(chosen: FitOptions) -> html.Section:
    seeding = {
        "Decide from the file": "auto",
        "Imported cases alone": "imports",
        "A fitted starting size": "fitted",
    }
    settings = [
        Dates(id="changes", path="changes", label="Dates when R changed", limit=MAX_CHANGES),
        html.P("A new file gets dates suggested by its counts. Put in the real ones if you can."),
        entry_for(FitOptions, "first"),
        entry_for(FitOptions, "last"),
        drawer(
            "More settings",
            entry_for(FitOptions, "quarantine_from"),
            Select(
                path="seeding", label="What starts the outbreak", options=options(seeding.items())
            ),
            Choice(
                id="replicates",
                path="replicates",
                label="Bootstrap replicates",
                options=options((f"{n:,}", n) for n in (1000, _MAX_REPLICATES)),
            ),
            id="fit-settings",
        ),
    ]
    return sections.question(
        "What did each change do to R?",
        Form(settings, id="fit", value=chosen.to_dict(), className="fields"),
        job.layout("fit"),
    )


def register(app: Dash) -> None:
    job.register(app, "fit", answer, Input("cases", "data"), Input("details", "value"))


def answer(run: Runner, settings: Json, counts: Json, details: Json) -> Answer:
    cases, disease = prepared(counts, details)
    with naming_controls(FitOptions):
        chosen = FitOptions.parse(without_blanks(settings))
        if chosen.replicates > _MAX_REPLICATES:
            most = f"must be at most {_MAX_REPLICATES:,} here"
            raise InputError.in_fields({"replicates": most})
        result = fit(cases, chosen, disease, run)
    days = [
        [short_date(date, year=True), f"{seen:,.0f}", f"{expected:,.1f}"]
        for date, seen, expected in result.curve.itertuples()
    ]
    link = get_relative_path("/") + View(result.scenario).to_query()
    numbers = "Reported and fitted cases"
    return Answer(
        periods_sentence(result.periods),
        [Plot("fit", "Reported cases a day, and the fit", figures.fit_over_data(result), numbers)],
        result.notes,
        {
            "R in each period": periods_table(result.periods),
            numbers: Table(["Date", "Reported", "Fitted"], days),
        },
        open_table="R in each period",
        caveat=f"{timing_caveat(Timing.of(disease))} {part_fitted(cases, result.periods)}".strip(),
        links=[Link("replay", "Replay it in the simulator", link)],
    )
