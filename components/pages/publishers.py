"""The charts of the pages that are runs of questions, as embeds and images can ask for them."""

from functools import partial
from urllib.parse import urlencode

from components.figures.publication import Publication
from components.pages.data import page as data
from components.pages.outbreak import page as outbreak
from components.pages.strategy import page as strategy
from components.report import NOT_ADVICE, SOURCE, WHAT_IF
from components.routes.publishing import Publisher
from components.view import parameters
from components.widgets.answers import Question
from simulator import InputError
from simulator.parallel.tasks import Runner

QUESTIONS = {"strategy": strategy.QUESTIONS, "data": data.QUESTIONS, "outbreak": outbreak.QUESTIONS}

_LINK = ("s", "t", "preset", "q", "d", "n")
_LONGEST_IN_HEADLINE = 150
"""A longer caveat would be cut short in an image, and crowd out a small frame's chart."""


def charts_of(page: str) -> list[str]:
    return [chart for question in QUESTIONS.get(page, ()) for chart in question.charts]


def publishers() -> dict[str, Publisher]:
    return {
        chart: partial(_publication, page, question)
        for page, questions in QUESTIONS.items()
        for question in questions
        for chart in question.charts
    }


def _publication(page: str, question: Question, run: Runner, chart: str, query: str) -> Publication:
    link = {name: each for name, each in parameters(query).items() if name in _LINK}
    context, answer = question.ask(run, urlencode(link))
    plot = next((each for each in answer.plots if each.name == chart), None)
    if plot is None:
        raise InputError(answer.finding.removesuffix(".").lower())
    table = answer.tables[plot.table]
    rows = [
        [cell["text"] if isinstance(cell, dict) else cell for cell in row] for row in table.rows
    ]
    headline, detail = f"{answer.finding} {answer.caveat}", plot.detail
    if len(answer.caveat) > _LONGEST_IN_HEADLINE:
        headline, detail = answer.finding, f"{answer.caveat} {plot.detail}"
    return Publication(
        context=context,
        title=plot.title,
        headline=headline.strip(),
        detail=detail.strip(),
        figure=plot.figure,
        key=f"{plot.note}." if plot.note else "",
        source=SOURCE.format(question.source, NOT_ADVICE if page == "data" else WHAT_IF),
        table=table._replace(rows=rows),
        file_name=plot.title,
        page=f"{page}?{urlencode(link | {'show': chart})}",
        data=f"chart.csv?{urlencode(link | {'chart': chart})}",
    )
