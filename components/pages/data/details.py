"""What the user knows of their outbreak that its file does not say."""

from collections.abc import Mapping

from pydantic import Field

from components.server import privacy
from components.widgets.base import Json
from components.widgets.display import drawer
from components.widgets.forms import (
    Dates,
    Entry,
    Form,
    Select,
    Switch,
    entry_for,
    naming_controls,
    options,
)
from components.widgets.policy import DISEASE_OPTIONS
from simulator import Cases, GenerationTime, InputError, Overrides
from simulator.cases.data import MAX_OVERRIDES
from simulator.presets import new_zealand
from simulator.presets.generation_times import SERIAL_INTERVALS, disease_for_counts
from simulator.reproduction.timing import Timing
from simulator.scenario.parameters import ORIGINAL, Parameters
from simulator.values import Real, Text, Whole, quantity
from simulator.wording.estimates import timing_sentence


class Details(Overrides):
    """The user's details of an outbreak. An empty field takes the file's value, or the model's."""

    place: Text = Field("", title="Place")
    population: Whole | None = quantity(None, 10, 2_000_000_000, "Population", "people")
    disease: Text = Field("", title="Disease")
    mean: Real | None = quantity(None, 1.5, 30, "Generation time, mean", "days")
    sd: Real | None = quantity(None, 0.075, 42, "Generation time, standard deviation", "days")

    def applied(self, cases: Cases) -> Cases:
        cases.check_population(self.population)
        known = {"location": self.place, "population": self.population}
        overrides = Overrides.parse(self.model_dump(include=set(Overrides.model_fields)))
        return cases.overruled(overrides).model_copy(update={k: v for k, v in known.items() if v})

    def parameters(self, cases: Cases) -> Parameters | None:
        """The disease that these cases are of, or None if that is not known."""
        is_built_in = cases.local == new_zealand.CASES.local
        if not (self.disease or self.mean or self.sd or is_built_in):
            return None
        disease = disease_for_counts(self.disease or ORIGINAL)
        if self.mean is None and self.sd is None:
            return disease
        usual = disease.generation_time
        mean = self.mean or usual.mean
        time = GenerationTime.of(mean, self.sd or mean * usual.sd / usual.mean)
        return disease.replace(generation_time=time)


def layout(details: Details) -> Form:
    timed = options((each.title, each.title) for each in SERIAL_INTERVALS.values())
    settings = [
        Select(
            id="disease",
            path="disease",
            label="Which disease is it?",
            options=[*options([("Not chosen", "")]), *DISEASE_OPTIONS, *timed],
        ),
        Entry(id="place", path="place", label="Place", kind="text", placeholder="From the file"),
        Entry(
            id="population",
            path="population",
            label="Population",
            kind="number",
            placeholder="From the file, if it has one",
            hint="Without it, the simulator never runs short of people to infect.",
        ),
        drawer(
            "Quirks of reporting",
            Switch(id="detect", path="detect", label="Allow for backlogs, gaps and the like"),
            Dates(
                id="as-reported", path="as_reported", label="Take as reported", limit=MAX_OVERRIDES
            ),
            Dates(id="leave-out", path="leave_out", label="Leave out", limit=MAX_OVERRIDES),
            id="quirks",
        ),
        drawer(
            "Generation time",
            entry_for(Details, "mean", "The disease's own"),
            entry_for(Details, "sd", "In the same proportion"),
            id="generation-time",
        ),
    ]
    return Form(settings, id="details", value=details.to_dict(), className="fields")


def without_blanks(form: Json) -> Json:
    """The form's value without blank dates, which were added to a list but not yet filled in."""
    if not isinstance(form, Mapping):
        raise InputError("the settings are malformed")
    return {
        name: [date for date in each if date] if isinstance(each, list) else each
        for name, each in form.items()
    }


def prepared(cases: Json, details: Json) -> tuple[Cases, Parameters | None]:
    """The counts and the disease that every answer on the page is about."""
    with naming_controls(Details):
        given = Details.parse(without_blanks(details))
        counts = Cases.parse(cases)
        if counts != new_zealand.CASES:
            privacy.mark()
        return given.applied(counts), given.parameters(counts)


def timing_caveat(timing: Timing) -> str:
    """The generation time that an answer rests on, and where to choose one if it was assumed."""
    return timing_sentence(timing) + (" Choose the disease above." if timing.assumed else "")
