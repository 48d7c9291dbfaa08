"""The debrief: the truth, the odds behind each decision, and the other plans."""

from dash import get_relative_path, html

from components.pages.play.games import address_of, debrief_of, situation_of, yardsticks_of
from components.pages.play.widgets import LinkBox, PageHeading
from components.view import View
from components.widgets import sections
from components.widgets.answers import Answer, Link, Plot
from components.widgets.cards import Cards, card_json
from components.widgets.display import drawer, notice
from simulator import Game
from simulator.figures.play import players_and_yardsticks, reports_so_far, the_truth
from simulator.play.debrief import Toll
from simulator.wording.costs import LEFT_OUT, cost_basis
from simulator.wording.formats import Table, long_date, short_date
from simulator.wording.play import debrief as words
from simulator.wording.play.briefing import briefing, story_title
from simulator.wording.play.lessons import Lesson, lessons

_DAYS, _PLANS = "Each day", "Each plan"


def layout(game: Game) -> html.Div:
    found, story = debrief_of(game), game.outbreak
    result = answer(game)
    truth, plans = map(sections.chart, result.plots)
    you = Toll("You", found.output_lost_percent, found.deaths)
    comparison = words.against_the_yardsticks(story.scenario, you, yardsticks_of(game))
    weeks = [
        html.A(
            f"{short_date(story.scenario.date(story.day(week)))}: Level {level}",
            href=address_of(game.rewind(week)),
            className="button",
        )
        for week, level in enumerate(game.levels)
    ]
    dates = story.following(game.levels).replace(runs=50)
    links = [
        Link("new-game", "Play another outbreak", get_relative_path("/play")),
        Link("same-game", "Try this one again", address_of(game.rewind())),
        Link("open-game", "Open in the simulator", get_relative_path("/") + View(dates).to_query()),
    ]
    old_model = words.model_notice(game)
    return html.Div(
        [
            notice(old_model) if old_model else None,
            html.P(story_title(game), className="context"),
            PageHeading(result.finding, id="verdict"),
            Cards(cards=[card_json("", words.final_numbers(found), None)]),
            html.P(result.caveat, className="hint"),
            html.H2("What really happened"),
            html.P(hidden, className="lead") if (hidden := words.hidden_values(game)) else None,
            truth,
            html.H2("Wise, or lucky?"),
            html.Ol(
                [_lesson(game, each) for each in lessons(found)], id="lessons", className="lessons"
            ),
            html.H2("How other plans fare"),
            html.P(comparison, id="against-others", className="lead"),
            plans,
            html.P(f"{words.YARDSTICK_NOTE} {LEFT_OUT}", className="hint"),
            sections.buttons(links),
            html.P(words.REPLAY_CAVEAT, className="hint"),
            LinkBox(
                id="finished-link", label="Your link, to share or hand in", href=address_of(game)
            ),
            drawer("Rewind to any week", html.Div(weeks, className="buttons"), id="rewind"),
            drawer("How the cost was worked out", html.P(cost_basis(story.scenario))),
            *(sections.numbers(*each) for each in result.tables.items()),
        ],
        className="play debrief answer",
    )


def _lesson(game: Game, lesson: Lesson) -> html.Li:
    rewind = html.A("Rewind to here", href=address_of(game.rewind(lesson.week)))
    text = html.Div([html.H3(lesson.judgement), html.P(lesson.text), rewind])
    if not lesson.odds:
        return html.Li(text)
    dots = Cards(cards=[card_json("", [], lesson.odds)])
    return html.Li([text, html.Div([dots, html.P(lesson.odds.label, className="hint")])])


def answer(game: Game) -> Answer:
    """For the page and for its preview card. An unfinished game shows only what was reported."""
    scenario = game.outbreak.scenario
    if not game.finished:
        seen = situation_of(game)
        rows = [[long_date(scenario.date(day)), f"{n:,}"] for day, n in enumerate(seen.reported)]
        return Answer(
            f"{briefing(scenario, seen)} What would you do?",
            [Plot("game", "Reported cases a day", reports_so_far(scenario, seen), _DAYS)],
            tables={_DAYS: Table(["Date", "Reported cases"], rows)},
        )
    found, yardsticks = debrief_of(game), yardsticks_of(game)
    you = Toll("You", found.output_lost_percent, found.deaths)
    plans = players_and_yardsticks(scenario, [you], yardsticks)
    return Answer(
        words.verdict(found),
        [
            Plot("game", "Infections and reports a day", the_truth(found), _DAYS),
            Plot(
                "game-plans", "Deaths against cost", plans, _PLANS, "Lower left is better", LEFT_OUT
            ),
        ],
        tables={
            _DAYS: words.days_table(found),
            _PLANS: words.tolls_table(scenario, [you, *yardsticks]),
        },
        caveat=words.how_it_is_counted(found),
    )
