"""When is it safe to lift: after so many case-free days, or by a rule?"""

from dash import Dash, Input, get_relative_path, html

from components.server.limits import web_scenario
from components.view import View
from components.widgets import job, policy, sections
from components.widgets.answers import Answer, Link, Plot
from components.widgets.base import Json
from components.widgets.forms import Form
from simulator import RULE_SETS, Scenario, case_free_curve, compare_rules, elimination_scenario
from simulator.branching.resurgence import can_lock_down_again
from simulator.branching.summarising import ENOUGH_RUNS
from simulator.errors import InputError
from simulator.figures import levels, strategy
from simulator.figures.costs import Plan, deaths_against_cost
from simulator.figures.style import INK, MUTED
from simulator.parallel.tasks import Runner
from simulator.presets.rules import RULE_NAMES, under_rules
from simulator.scenario.parameters import ORIGINAL
from simulator.scenario.rules import LOCK_DOWN_AGAIN, Rules
from simulator.strategy.case_free import CONDITIONING
from simulator.strategy.nearest import Nearest, with_a_lockdown_to_vary
from simulator.strategy.outlooks import OUTLOOKS
from simulator.wording.context import calibration_caveat
from simulator.wording.costs import LEFT_OUT, cost_basis
from simulator.wording.settings import rules_sentence
from simulator.wording.strategy import (
    ABOUT_THE_OUTLOOKS,
    DATES_ALONE,
    DATES_AND_A_RETURN,
    arrivals_caveat,
    case_free_sentence,
    case_free_table,
    elimination_caveat,
    rules_against_dates,
    rules_table,
    sampling_caveat,
    what_rules_see,
)

_CASE_FREE_RUNS, _RULE_RUNS = 2000, ENOUGH_RUNS


def case_free_layout() -> html.Section:
    about = html.P(
        "No new cases is not the same as no virus, because many infections are never reported. "
        "The fewer that are found, the longer you must wait."
    )
    return sections.question(
        "When is it safe to lift?",
        Form(about, id="case-free", value={}, className="fields"),
        job.layout("case-free"),
    )


def rules_layout(rules: Rules) -> html.Section:
    value = {"rules": rules.to_dict()}
    form = Form(policy.rules(optional=False), id="rules", value=value, className="fields")
    return sections.question("What if rules decided?", form, job.layout("rules"))


def register(app: Dash) -> None:
    job.register(app, "case-free", when_to_lift, Input("strategy-scenario", "data"))
    job.register(app, "rules", under_each_rule, Input("strategy-scenario", "data"))


def when_to_lift(run: Runner, _settings: Json, fields: Json) -> Answer:
    scenario = web_scenario(fields)
    nearest = with_a_lockdown_to_vary(scenario) if scenario.reacts else Nearest(scenario, [])
    scenarios = {"Your scenario": nearest.scenario}
    if scenario.disease == ORIGINAL:
        scenarios |= {f"NZ 2020, {name}": elimination_scenario(name) for name in OUTLOOKS}
    curves = {
        name: case_free_curve(each.replace(runs=_CASE_FREE_RUNS), run)
        for name, each in scenarios.items()
    }
    numbers, bands = "The futures behind each point", "Bands are 95% sampling intervals"
    return Answer(
        case_free_sentence(curves["Your scenario"]),
        [Plot("case-free", "Chance of elimination", strategy.case_free(curves), numbers, bands)],
        tables={numbers: case_free_table(curves)},
        method=[CONDITIONING, ABOUT_THE_OUTLOOKS] if len(curves) > 1 else [CONDITIONING],
        caveat=f"{arrivals_caveat(scenario)} {elimination_caveat(nearest)}".strip(),
    )


def under_each_rule(run: Runner, settings: Json, fields: Json) -> Answer:
    scenario = web_scenario(fields)
    rules = Scenario.parse({"rules": settings["rules"]}).rules
    if rules is None:
        raise InputError("choose some rules")
    named = {RULE_NAMES[name]: each for name, each in RULE_SETS.items()}
    chosen = next((name for name, each in named.items() if each == rules), "Your rules")
    named |= {chosen: rules}
    if can_lock_down_again(scenario) and rules != LOCK_DOWN_AGAIN:  # As the simulator assumes.
        named[DATES_AND_A_RETURN] = LOCK_DOWN_AGAIN
    summaries = compare_rules(scenario.replace(runs=_RULE_RUNS), named, run)
    summaries[DATES_ALONE] = summaries.pop("fixed dates")
    dated = summaries.get(DATES_AND_A_RETURN, summaries[DATES_ALONE])
    ruled, summary = under_rules(scenario, rules), summaries[chosen]
    costs, means = levels.days_against_deaths(summaries), f"Means of {_RULE_RUNS} futures"
    plans = [
        Plan(name, each.output_lost_percent, each.mean_deaths, INK if name == chosen else MUTED)
        for name, each in summaries.items()
    ]
    trade_off = deaths_against_cost(scenario, plans)
    shares = levels.shares_by_day(ruled, summary)
    stated = f"{chosen}: {rules_sentence(ruled.rules or rules, ruled)}."
    address = get_relative_path("/") + View(ruled).to_query()
    return Answer(
        rules_against_dates(ruled.days, summary, dated),
        [
            Plot("trade-off", "Deaths against cost", trade_off, "Each strategy", means, LEFT_OUT),
            Plot("levels", levels.TITLE, shares, "Levels by day", detail=stated),
            Plot(
                "strategies",
                "Days at each level, and deaths",
                costs,
                "Each strategy",
                means,
                stated,
            ),
        ],
        [stated],
        {
            "Each strategy": rules_table(summaries),
            "Levels by day": levels.shares_table(ruled, summary),
        },
        caveat=f"{sampling_caveat(_RULE_RUNS)} {calibration_caveat([scenario])}".strip(),
        method=[what_rules_see(rules), cost_basis(scenario)],
        links=[Link("open-rules", "Open these rules in the simulator", address)],
    )
