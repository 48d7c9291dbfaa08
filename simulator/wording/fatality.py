"""Relative risks of death as a sentence and a table."""

from simulator.fatality.risk import RelativeFatality
from simulator.wording.formats import Table

PUBLISHED_FINDING = (
    "Researchers estimated in 2020 that, once infected, Māori faced about a 50% higher risk of "
    "death than New Zealand Europeans and others."
)
PUBLISHED_CAUSES = (
    "The causes are more unmet need for health care, more existing illness (comorbidity) and "
    "shorter life expectancy. If official records understate the effects of unmet need and life "
    "expectancy, the risk could be up to 300% higher."
)
PUBLISHED_NOTES = (
    "Source: Steyn et al. 2020, as reported in Hendy et al. 2021. We do not have its inputs, so we "
    "quote the finding and do not recompute it.",
    "We show no figure from age alone: it makes a younger group look safer even when its risk is "
    "higher.",
)


def fatality_sentence(result: RelativeFatality) -> str:
    reference = result.options.reference
    others = (risk for risk in result.risks if risk.group != reference)
    top = max(others, key=lambda risk: risk.relative_risk)
    return (
        f"Once infected, the risk of death for {top.group} is {top.relative_risk:.2f} times "
        f"that for {reference} ({top.low:.2f} to {top.high:.2f})."
    )


def fatality_table(result: RelativeFatality) -> Table:
    reference = result.options.reference
    rows = [
        [name, f"{risk:.2f}", "Reference" if name == reference else f"{low:.2f} to {high:.2f}"]
        for name, risk, low, high in result.risks
    ]
    return Table(["Group", "Relative risk", "Range"], rows)
