"""The parts of a page that is a run of questions, so that all such pages look and read alike."""

from collections.abc import Iterable

from dash import html

from components.widgets.answers import Answer, Link, Plot
from components.widgets.base import Component, aria
from components.widgets.cards import Cards, card_json
from components.widgets.display import Chart, drawer, publish, table
from components.widgets.forms import options
from simulator.wording.formats import Table


def page(title: str, introduction: str, *parts: Component) -> html.Div:
    """A page with a link to each of its questions, if it has several."""
    header = [html.H1(title), html.P(introduction)]
    titles = [each.children[0].children for each in parts if isinstance(each, html.Section)]
    if len(titles) > 1:
        header.append(contents(titles))
    return html.Div([html.Header(header), *parts], className="questions")


def contents(titles: Iterable[str]) -> html.Nav:
    """Buttons that each scroll to the heading with their own text."""
    return html.Nav(list(map(html.Button, titles)), className="contents", **aria(label="Contents"))


def question(title: str, settings: Component, answer: Component) -> html.Section:
    return html.Section([html.H2(title), settings, answer], className="question")


def finding(sentence: str) -> html.P:
    return html.P(sentence, className="finding", role="status")


def answer(given: Answer) -> list[Component]:
    charts: list[Component] = [chart(plot) for plot in given.plots]
    parts: list[Component] = [finding(given.finding)]
    if given.numbers:
        parts.append(Cards(cards=[card_json("", given.numbers, None)]))
    if given.caveat:
        parts.append(html.P(given.caveat))
    parts += [html.Div(charts, className="pair")] if given.side_by_side else charts
    if given.open_table:
        parts.append(table(given.open_table, *given.tables[given.open_table]))
    if given.notes:
        parts.append(notes(given.notes))
    if given.links:
        parts.append(buttons(given.links))
    if given.method:
        parts.append(drawer("How this was worked out", *map(html.P, given.method)))
    return parts + [numbers(*each) for each in given.tables.items() if each[0] != given.open_table]


def numbers(name: str, content: Table) -> html.Details:
    """A chart's table, folded away."""
    return drawer(f"Table: {name}", table(name, *content))


def notes(sentences: Iterable[str]) -> html.Ul:
    return html.Ul([html.Li(sentence) for sentence in sentences], className="notes")


def buttons(links: Iterable[Link]) -> html.Div:
    return html.Div(
        [_button(link, first=not n) for n, link in enumerate(links)], className="buttons"
    )


def chart(plot: Plot) -> html.Figure:
    return html.Figure(
        [
            html.Figcaption([html.H3(plot.title), html.Span(plot.note)]),
            Chart(id=f"chart-{plot.name}", figure=plot.figure, label=plot.title),
            html.Div(publish(options([(plot.title, plot.name)])), className="publish"),
        ]
    )


def _button(link: Link, *, first: bool) -> html.A:
    kind = "button primary" if first and not link.download else "button"
    return html.A(link.label, id=link.id, href=link.href, download=link.download, className=kind)
