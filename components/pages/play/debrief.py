"""The debrief: the truth, the odds behind each decision, and the other plans."""

from dash import get_relative_path, html

from components.pages.play.games import address_of, debrief_of, situation_of, yardsticks_of
from components.pages.play.widgets import LinkBox, PageHeading
from components.view import View
from components.widgets import sections
from components.widgets.answers import Answer, Link, Plot
from components.widgets.display import drawer, notice
from simulator import Game
from simulator.figures.play import players_and_yardsticks, reports_so_far, the_truth
from simulator.play.debrief import Toll
from simulator.wording.costs import LEFT_OUT, cost_basis
from simulator.wording.formats import Table, long_date, short_date
from simulator.wording.play import debrief as words
from simulator.wording.play.briefing import briefing, story_title

_DAYS, _PLANS = "Each day", "Each plan"


def layout(game: Game) -> html.Div:
    found, story = debrief_of(game), game.outbreak
    result = answer(game)
    truth, plans = map(sections.chart, result.plots)
    lessons = [
        html.Li([html.P(lesson), html.A("Rewind to here", href=address_of(game.rewind(week)))])
        for week, lesson in words.lessons(found)
    ]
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
            html.P(f"{words.hidden_values(game)} {result.caveat}".strip(), className="lead"),
            html.H2("What really happened"),
            truth,
            html.H2("Wise, or lucky?"),
            html.Ol(lessons, id="lessons", className="lessons"),
            html.H2("How other plans fare"),
            plans,
            html.P(f"{words.YARDSTICK_NOTE} {cost_basis(story.scenario)}", className="hint"),
            sections.buttons(links),
            html.P(words.REPLAY_CAVEAT, className="hint"),
            LinkBox(
                id="finished-link", label="Your link, to share or hand in", href=address_of(game)
            ),
            drawer("Rewind to any week", html.Div(weeks, className="buttons"), id="rewind"),
            *(sections.numbers(*each) for each in result.tables.items()),
        ],
        className="play debrief answer",
    )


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
