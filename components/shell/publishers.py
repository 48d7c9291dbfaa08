"""The charts of the pages that are runs of questions, as embeds and images can ask for them."""

from collections.abc import Sequence
from functools import partial
from urllib.parse import urlencode

from components.routes.publishing import Publisher
from components.view import parameters
from components.widgets.answers import PublishedQuestion
from components.widgets.page import Page
from simulator import InputError
from simulator.figures.publication import Publication
from simulator.figures.report import NOT_ADVICE, SOURCE, WHAT_IF
from simulator.parallel.tasks import Runner

_LONGEST_IN_HEADLINE = 150
"""The longest caveat to put in a headline, in characters.

A longer caveat would be cut short in an image, and crowd out a small frame's chart.
"""


def publishers(pages: Sequence[Page]) -> dict[str, Publisher]:
    return {
        chart: partial(_publication, page.path, question)
        for page in pages
        for question in page.questions
        for chart in question.charts
    }


def _publication(
    page: str, question: PublishedQuestion, run: Runner, chart: str, query: str
) -> Publication:
    link = {name: each for name, each in parameters(query).items() if name in question.parameters}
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
