"""A new outbreak on the network model. Its settings are the `n` of the address."""

from collections.abc import Callable

from dash import Dash, Input, html
from pydantic import Field

from components.pages.outbreak import questions
from components.pages.outbreak.questions import Example
from components.widgets import sections
from components.widgets.answers import Answer, PublishedQuestion
from components.widgets.base import Json
from components.widgets.choices import Choices
from components.widgets.page import Page, Visit
from simulator.network import PREPARE, STAMP, Measures
from simulator.parallel.tasks import Runner
from simulator.scenario.parameters import ORIGINAL


class OutbreakChoices(Choices):
    """The settings that the Test and trace page keeps in its address."""

    parameter = "n"

    before: Measures = Field(PREPARE["baseline"], title="Before detection")
    after: Measures = Field(STAMP["baseline"], title="After detection")
    example: Example = Field(Example(), title="Example")


def _question(charts: list[str], answer: Callable[..., Answer], *needs: str) -> PublishedQuestion:
    def ask(run: Runner, query: str) -> tuple[str, Answer]:
        settings = OutbreakChoices.from_query(query).to_dict()
        context = f"A new {ORIGINAL} outbreak in a model of New Zealand, 2020"
        return context, answer(run, *(settings[name] for name in needs))

    return PublishedQuestion(charts, "Harvey et al. 2020", ask, ["n"])


_QUESTIONS = [
    _question(["days_to_detection", "size_at_detection"], questions.until_noticed, "before"),
    _question(["days_to_isolation", "total"], questions.until_ended, "after", "before"),
    _question(["tree"], questions.one_outbreak, "example", "before", "after"),
]


def layout(visit: Visit) -> html.Div:
    settings, problem = OutbreakChoices.opened(visit.query)
    return sections.page(
        "Test and trace",
        f"One {ORIGINAL} case slips through New Zealand's border. Follow it through the homes, "
        "schools and workplaces of a made-up population, and see what testing and tracing change.",
        settings.writer(visit.query, problem),
        *questions.layout(settings.before, settings.after, settings.example),
        sections.notes(
            [
                f"The model follows {questions.PEOPLE:,} people, after Harvey et al. 2020. "
                "Outbreaks this small behave the same among five million.",
                "Unlike the paper's, our people have no sex or ethnicity, so this cannot show who "
                "is hit hardest.",
            ]
        ),
    )


def register(app: Dash) -> None:
    def choose(before: Json, after: Json, example: Json) -> OutbreakChoices:
        return OutbreakChoices.parse({"before": before, "after": after, "example": example})

    questions.register(app)
    OutbreakChoices.register(
        app, choose, *(Input(form, "value") for form in ("prepare", "stamp", "tree"))
    )


OUTBREAK_PAGE = Page("outbreak", "Test and trace", layout, register, _QUESTIONS)
