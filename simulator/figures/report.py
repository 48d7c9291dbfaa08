"""What a view says in words and charts, the same on the page, in an embed and in an image."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from simulator.branching.ensemble import Ensemble
from simulator.branching.resurgence import Resurgence
from simulator.figures import timelines
from simulator.figures.context import observed_rates
from simulator.figures.display import Display
from simulator.figures.fan import TITLES, Baseline, FanChart
from simulator.figures.overlay import OverlayChart
from simulator.figures.publication import Card, Publication
from simulator.figures.result import PATHS_DRAWN, Fan, Result
from simulator.figures.style import Figure, about_outbreaks, lead_in, lettered
from simulator.reproduction.behaviour import Behaviour
from simulator.scenario.scenario import Scenario
from simulator.wording.context import (
    borrowed_frame,
    calibration_caveat,
    context,
    model_and_figures,
    really_reported,
)
from simulator.wording.costs import comes_back
from simulator.wording.formats import percent
from simulator.wording.names import described, is_reference, reference_for
from simulator.wording.questions import question_of
from simulator.wording.questions.base import Assessment, Finding
from simulator.wording.results import LOCKS_DOWN_AGAIN, NOBODY_REACTS, finding, outlook
from simulator.wording.settings import settings

SOURCE = "Source: Take Control, after {}. {}"
NOT_ADVICE = "Not official advice."
WHAT_IF = "Not a forecast or official advice."


class Report:
    """The words and charts for one scenario, perhaps against a baseline, or for a comparison."""

    def __init__(
        self,
        scenarios: Sequence[Scenario],
        display: Display,
        assess: Callable[[Scenario], tuple[Result, Resurgence | None]],
        baseline: Scenario | None = None,
        habits: Mapping[int, Behaviour] | None = None,
        *,
        with_alternatives: bool = True,
        axes_of: "Report | None" = None,
    ) -> None:
        """`assess` gives a scenario's result, and its resurgence if its runs lock down again.

        `with_alternatives` lets it be asked for the scenario without its response too. The
        charts take their heights from those of `axes_of`.
        """
        self.scenarios, self.display, self._axes_of = scenarios, display, axes_of
        self.compares = len(scenarios) > 1
        self.question = question_of(*scenarios)
        self._about_outbreaks = about_outbreaks(scenarios)
        self.results: list[Result] = []
        self.plans: list[Assessment] = []
        for scenario in scenarios:
            result, resurgence = assess(scenario)
            own_habits = {} if self.compares else habits or {}
            self.results.append(result)
            self.plans.append(Assessment(scenario, result.summary, resurgence, own_habits))
        self.before: Assessment | None = None
        self._baseline = None
        self._baseline_name, self._dashes = "Before", "before the change"
        if baseline and not self.compares:
            result, resurgence = assess(baseline)
            self._baseline = (baseline, result)
            self.before = Assessment(baseline, result.summary, resurgence)
        if with_alternatives and not self.compares and scenarios[0].response.acts:
            unanswered = scenarios[0].replace(response=None)
            result, _ = assess(unanswered)
            self.plans[0] = replace(self.plans[0], without_response=result.summary)
            self._baseline = (unanswered, result)
            self._baseline_name, self._dashes = "No response", "the median with no response"
            if self._about_outbreaks and self._fan(result, "reported").of_outbreaks:
                chance = percent(result.summary.outbreak.share)
                self._baseline_name = f"Outbreak, no response ({chance} chance)"
                self._dashes = "a typical outbreak with no response"

    @classmethod
    def of_ensemble(cls, ensemble: Ensemble, display: Display) -> "Report":
        """A report on runs that have already been simulated."""
        return cls(
            [ensemble.scenario],
            display,
            lambda _: (Result.of(ensemble), None),
            with_alternatives=False,
        )

    @property
    def chosen(self) -> str:
        return self._or_nearest(self.display.chart)

    @property
    def shown(self) -> list[str]:
        """The charts of the page."""
        usual = [] if self._about_outbreaks else ["infections", "reported", "hospital"]
        wanted = {*usual, self.chosen}
        if self.display.deaths:
            wanted.add("deaths")
        if all(each.intensive_care for each in self.scenarios):
            wanted.add("intensive_care")
        return [name for name in TITLES if name in wanted]

    def _or_nearest(self, series: str) -> str:
        return series if all(series in each.fans for each in self.results) else "hospital"

    def _fan(self, result: Result, series: str) -> Fan:
        return (result.outbreak_fans if self._about_outbreaks else result.fans)[series]

    @cached_property
    def names(self) -> list[str]:
        return lettered(self.scenarios)

    @property
    def context(self) -> str:
        return context(self.scenarios)

    @property
    def name(self) -> str:
        """A single scenario's title, unless the context or the headline says as much."""
        title = self.scenarios[0].title
        said = (
            title in self.context
            or (is_reference(self.scenarios[0]) and title == reference_for(self.scenarios[0]).title)
            or title == described(self.scenarios[0], self.plans[0].habits)
        )
        return "" if self.compares or said else title

    @property
    def source(self) -> str:
        return SOURCE.format(model_and_figures(self.scenarios), WHAT_IF)

    @cached_property
    def findings(self) -> list[Finding]:
        """One for each scenario."""
        if self.compares:
            return [self.question.finding(plan, None) for plan in self.plans]
        return [finding(self.plans[0], self.before)]

    @property
    def headline(self) -> str:
        return self.question.comparison(self.plans) if self.compares else self.findings[0].headline

    @property
    def outlook(self) -> str:
        if not self.compares:
            [plan] = self.plans
            return f"{outlook(plan)} {borrowed_frame(plan.scenario)}".strip()
        sentences = []
        if any(plan.locks_down_again for plan in self.plans):
            sentences.append(LOCKS_DOWN_AGAIN)
        if self._runs_away_unanswered:
            sentences.append(NOBODY_REACTS)
        return " ".join(sentences)

    @property
    def _runs_away_unanswered(self) -> bool:
        return not self._about_outbreaks and any(
            each.summary.runaway.hits and not each.summary.scenario.reacts for each in self.plans
        )

    def key(self, series: str = "reported") -> str:
        """What the marks are, briefly enough for the smallest embed."""
        scenario = self.scenarios[0]
        drawn = min(scenario.runs, PATHS_DRAWN)
        futures = "futures" if drawn > 1 else "future"
        text = f"Faint lines: {drawn} {futures}. Bands: the middle 50% and 90%."
        of_outbreaks = [self._fan(each, "reported").of_outbreaks for each in self.results]
        if of_outbreaks == [True]:
            text = f"{text[:-1]} of those with an outbreak."
        if self.compares:
            text = "Lines: medians. Bands: the middle 50% and 90% of futures."
            if any(of_outbreaks):
                text += " Both count only outbreaks, unless those are rare."
        elif self._baseline:
            text += f" Dashes: {self._dashes}."
        if observed_rates(scenario, series) and lead_in(scenario):
            text += " Dots: recent weeks' real cases."
        elif observed_rates(scenario, series):
            text += f" Dots: the {really_reported(scenario)} real cases."
        if not self.compares and _departs_from_its_plan(self.plans[0]):
            text += " Shading: the most common level."
        if any(each.groups for each in self.scenarios):
            text += " Groups are illustrative."
        return f"{text} {calibration_caveat(self.scenarios)}".strip()

    @property
    def timelines_in_words(self) -> str:
        return " ".join(
            f"{scenario.title}: {settings(scenario).get('Alert-level timeline', 'no levels')}."
            for scenario in self.scenarios
        )

    def chart(self, series: str) -> FanChart | OverlayChart:
        log, mean, series = self.display.log, self.display.mean, self._or_nearest(series)
        fans = [
            FanChart(
                plan.scenario,
                series,
                self._fan(result, series),
                result.spans if _departs_from_its_plan(plan) else plan.scenario.spans(),
                log,
                mean,
                result.first_wave,
            )
            for plan, result in zip(self.plans, self.results, strict=True)
        ]
        if self.compares:
            return OverlayChart(fans)
        if self._axes_of:
            fans[0] = replace(fans[0], fixed_top=self._axes_of.chart(series).top)
        if self.plans[0].locks_down_again and series == self.chosen:
            fans[0] = replace(fans[0], second_wave=comes_back(self.plans[0].summary.chance.share))
        if not self._baseline or series not in self._baseline[1].fans:
            return fans[0]
        start, result = self._baseline
        median = self._fan(result, series).statistics["median"]
        first_day = self.scenarios[0].day(start.start)
        return replace(fans[0], baseline=Baseline(median, first_day, self._baseline_name))

    @property
    def _is_always_level_1(self) -> bool:
        return not self.compares and set(self.scenarios[0].daily_levels) == {1}

    def timelines(self) -> Figure | None:
        has_no_levels = "timeline" not in self.question.controls and self._is_always_level_1
        if has_no_levels or (self._about_outbreaks and not self.compares):
            return None
        spans = [
            result.spans if scenario.reacts else scenario.spans()
            for scenario, result in zip(self.scenarios, self.results, strict=True)
        ]
        return timelines.figure(self.scenarios, spans)

    @property
    def cards(self) -> list[Card]:
        """Each scenario's large numbers and odds, with its name if there are several."""
        names, findings = self.names if self.compares else [""], self.findings
        if findings[0].numbers and (other := self.question.without_response(self.plans[0])):
            names, findings = ["With the response", "Without it"], [findings[0], other]
        return [
            Card(name, each.numbers, each.odds)
            for name, each in zip(names, findings, strict=True)
            if each.numbers
        ]

    def publication(self) -> Publication:
        series = self.chosen
        chart = self.chart(series)
        key = self.key(series)
        if chart.note:
            unanswered = self._runs_away_unanswered and not self.compares
            key += f" {chart.note}, if nobody reacts." if unanswered else f" {chart.note}."
        return Publication(
            context=" · ".join(filter(None, [self.context, self.name])),
            title=chart.title,
            headline=self.headline,
            detail=f"{self.findings[0].change} {self.outlook}".strip(),
            cards=self.cards,
            figure=chart.figure(),
            timelines=self.timelines(),
            timelines_in_words=self.timelines_in_words,
            key=key,
            source=self.source,
            compares=self.compares,
            table=chart.table(),
            file_name=f"{'comparison' if self.compares else self.scenarios[0].title} {series}",
        )


def _departs_from_its_plan(plan: Assessment) -> bool:
    """True if rules set the levels, or if most futures have a second lockdown."""
    return plan.scenario.reacts or plan.likely_locks_down_again
