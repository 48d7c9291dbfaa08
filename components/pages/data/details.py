"""What the user knows of their outbreak that its file does not say."""

from collections.abc import Mapping

from pydantic import Field

from components.widgets.base import Json
from components.widgets.display import drawer
from components.widgets.forms import Dates, Entry, Form, Select, Switch, entry_for, naming_controls
from components.widgets.policy import DISEASE_OPTIONS
from simulator import Cases, GenerationTime, InputError, Overrides, with_disease
from simulator.cases.data import MAX_OVERRIDES
from simulator.scenario.parameters import ORIGINAL, Parameters
from simulator.values import Real, Text, Whole, quantity


class Details(Overrides):
    """The user's details of an outbreak. An empty field takes the file's value, or the model's."""

    place: Text = Field("", title="Place")
    population: Whole | None = quantity(None, 10, 2_000_000_000, "Population", "people")
    disease: Text = Field(ORIGINAL, title="Disease")
    mean: Real | None = quantity(None, 1.5, 30, "Generation time, mean", "days")
    sd: Real | None = quantity(None, 0.075, 42, "Generation time, standard deviation", "days")

    def applied(self, cases: Cases) -> Cases:
        cases.check_population(self.population)
        known = {"location": self.place, "population": self.population}
        overrides = Overrides.parse(self.model_dump(include=set(Overrides.model_fields)))
        return cases.overruled(overrides).model_copy(update={k: v for k, v in known.items() if v})

    @property
    def parameters(self) -> Parameters:
        disease = with_disease(Parameters(), self.disease)
        if self.mean is None and self.sd is None:
            return disease
        usual = disease.generation_time
        mean = self.mean or usual.mean
        time = GenerationTime.of(mean, self.sd or mean * usual.sd / usual.mean)
        return disease.replace(generation_time=time)


def layout(details: Details) -> Form:
    settings = [
        Entry(id="place", path="place", label="Place", kind="text", placeholder="From the file"),
        Entry(
            id="population",
            path="population",
            label="Population",
            kind="number",
            placeholder="From the file, if it has one",
            hint="Without it, the simulator never runs short of people to infect.",
        ),
        Select(id="disease", path="disease", label="Disease", options=DISEASE_OPTIONS),
        drawer(
            "Quirks of reporting",
            Switch(id="detect", path="detect", label="Allow for backlogs, gaps and the like"),
            Dates(
                id="as-reported", path="as_reported", label="Take as reported", most=MAX_OVERRIDES
            ),
            Dates(id="leave-out", path="leave_out", label="Leave out", most=MAX_OVERRIDES),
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


def prepared(cases: Json, details: Json) -> tuple[Cases, Parameters]:
    """The counts and the disease that every answer on the page is about."""
    with naming_controls(Details):
        given = Details.parse(without_blanks(details))
        return given.applied(Cases.parse(cases)), given.parameters
