"""The background in plain words, and every default with its source."""

import json
from collections.abc import Iterator
from pathlib import Path

from dash import dcc, html

from components.widgets.base import Component
from components.widgets.display import drawer, table
from components.widgets.page import Page, Visit
from components.widgets.sections import contents
from simulator import MODEL_VERSION, Scenario
from simulator.network import Disease, Measures
from simulator.validation import report
from simulator.validation.check import Check
from simulator.values import FrozenModel
from simulator.wording.formats import amount

RECORDED_VALIDATION = Path(__file__).with_name("validation.json")

_MAIN_PARTS = (
    "How the model works",
    "What it leaves out",
    "Glossary",
    "Assumptions",
    "Does it match the papers?",
    "Sources",
)
_SOURCES = {
    "Hendy 2021": (
        "Hendy, Steyn, James, Plank, Hannah, Binny and Lustig. Mathematical modelling to inform "
        "New Zealand's COVID-19 response. Journal of the Royal Society of New Zealand.",
        "10.1080/03036758.2021.1876111",
    ),
    "Plank 2020": (
        "Plank, Binny, Hendy, Lustig, James and Steyn. A stochastic model for COVID-19 spread and "
        "the effects of Alert Level 4 in Aotearoa New Zealand. Te Pūnaha Matatini.",
        None,
    ),
    "Binny 2020": (
        "Binny, Hendy, James, Lustig, Plank and Steyn. Effect of Alert Level 4 on effective "
        "reproduction number: review of international COVID-19 cases. Also their companion report "
        "on New Zealand's own R.",
        "10.1101/2020.04.30.20086934",
    ),
    "Harvey 2020": (
        "Harvey, Maclaren, O'Neale, Patten-Elliott, Turnbull and Wu. Network modelling of "
        "elimination strategy pillars: Prepare for it, Stamp it out. Te Pūnaha Matatini.",
        None,
    ),
    "Verity 2020": ("Severity by age.", "10.1016/S1473-3099(20)30243-7"),
    "Plank 2022": ("Contact tracing, in the R calculator.", "10.1093/imammb/dqac002"),
    "Rabie and Curtis 2006": ("Hand washing.", "10.1111/j.1365-3156.2006.01568.x"),
    "Leech 2022": ("Mask wearing.", "10.1073/pnas.2119266119"),
    "Jarvis 2020": ("Contacts under lockdown. BMC Medicine 18:124.", None),
    "New Zealand Ministry of Health": (
        "Confirmed and probable cases, 2020, and doses, 2021 (CC BY-SA 4.0).",
        None,
    ),
    "Steyn 2022": ("Vaccine effectiveness, from the paper's code.", "10.1038/s41598-022-06707-5"),
    "Plank's Delta model": (
        "Delta, and Auckland's outbreak: michaelplanknz/model-inference-covid19-nz2021 on GitHub.",
        None,
    ),
    "Vattiato 2022": ("Omicron, from the paper's code.", "10.1016/j.idm.2022.04.002"),
    "DAEDALUS": (
        "Influenza, SARS and waning, from the Jameel Institute's data for the model of Haw 2022.",
        "10.1038/s43588-022-00233-0",
    ),
    "Lipsitch 2003": ("The spread of SARS.", "10.1126/science.1086616"),
    "Lloyd-Smith 2005": ("Superspreading in SARS.", "10.1038/nature04153"),
    "Lessler 2009": ("Incubation of SARS and measles.", "10.1016/S1473-3099(09)70069-6"),
    "Nishiura 2011": ("Incubation of influenza.", "10.1016/j.jtbi.2010.12.017"),
    "Vink 2014": (
        "Serial intervals of measles, influenza, RSV and whooping cough.",
        "10.1093/aje/kwu209",
    ),
    "Madewell 2023, WHO Ebola Response Team 2015 and Aldstadt 2012": (
        "Serial intervals of mpox, Ebola and dengue.",
        None,
    ),
    "CDC's measles model": ("CDCgov/metapop-model on GitHub.", None),
    "University of Texas": ("Measles in schools: TACC/measles-dashboard on GitHub.", None),
    "epiparameterDB and epireview": ("Collections that gave several of these figures.", None),
}


def layout(_visit: Visit) -> html.Article:
    text = Path(__file__).with_name("about.md").read_text(encoding="utf-8")
    introduction, body = text.split("\n## ", 1)
    return html.Article(
        [
            dcc.Markdown(introduction),
            contents(_MAIN_PARTS),
            dcc.Markdown(f"## {body}"),
            html.H2("Assumptions"),
            html.P(
                f"These are the defaults of model version {MODEL_VERSION}, read from its code. A "
                "preset changes some, such as the seeding and New Zealand's own hospital figures. "
                "The simulator's Assumptions show those in use."
            ),
            drawer(
                "The simulator's defaults",
                table(
                    "Default parameters", ["Parameter", "Default", "Source"], _defaults(Scenario())
                ),
            ),
            drawer(
                "The network model, on the Test and trace page",
                table(
                    "Network parameters",
                    ["Parameter", "Default", "Source"],
                    [*_defaults(Disease()), *_defaults(Measures())],
                ),
            ),
            html.H2("Does it match the papers?"),
            *_validation(),
            html.H2("Sources"),
            html.Ul([_source(name, *details) for name, details in _SOURCES.items()]),
        ],
        className="prose",
    )


def _defaults(value: FrozenModel) -> Iterator[tuple[str, str, str]]:
    """The label, value and source of every field that has a source, however deep it lies."""
    for name, field in type(value).model_fields.items():
        default, notes = getattr(value, name), field.json_schema_extra
        if isinstance(default, FrozenModel):
            yield from _defaults(default)
        elif isinstance(notes, dict) and notes["source"]:
            yield (
                str(field.title),
                amount(default, str(notes["unit"])),
                str(notes["source"]),
            )


def _validation() -> list[Component]:
    recorded = json.loads(RECORDED_VALIDATION.read_text(encoding="utf-8"))
    checks = [Check(**each) for each in recorded["checks"]]
    introduction: list[str | Component] = [
        "We set our figures beside the published ones with ",
        html.Code("take-control validate"),
        f". These are for model version {recorded['model_version']}.",
    ]
    by_source = [
        html.Li([html.Strong(f"{name}. "), str(words)])
        for name, words, *_ in report.summary(checks).rows
    ]
    drawers = [
        drawer(title, html.P(meaning), table(title, *rows))
        for title, meaning, rows in report.parts(checks)
    ]
    return [html.P(introduction), html.Ul(by_source), *drawers]


def _source(name: str, description: str, doi: str | None) -> html.Li:
    link = [html.A(f"doi:{doi}", href=f"https://doi.org/{doi}")] if doi else []
    return html.Li([html.Strong(f"{name}. "), f"{description} ", *link])


ABOUT_PAGE = Page("about", "About", layout)
