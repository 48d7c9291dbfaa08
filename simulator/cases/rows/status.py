"""Which rows of a line list are cases: some list suspects, controls or every test."""

import re

import numpy as np

from simulator.cases.log import ReadingLog
from simulator.cases.parsing.headings import is_case_flag
from simulator.cases.parsing.travel import travelled
from simulator.cases.rows.strata import Conditions, which_rows
from simulator.cases.structure.table import CaseTable, Column, Rows
from simulator.tables.cells import folded, is_blank
from simulator.text import quoted

_NOT_A_CASE = re.compile(
    r"\bno[nt]? (a |yet )?(case|confirmed|covid)|^not$|ruled out|\b(discard|exclu|negativ|suspe"
    r"|duplic|investigation|error|omit|delete|remove|invalid|reject|false|cancel|retract|denotif"
    r"|descart|sospech|verdacht)"
)
_POSITIVE = re.compile(r"(lab )?confirm.*|pos(itiv[eoa]?|itief|itif)?|detected|case")
_NEGATIVE = re.compile(
    r"neg(ativ[eoa]?|atief|atif)?|no[nt]? (a )?(detected|case)|control|discarded|descartad[oa]"
)
_DISEASE = re.compile(r"(disease|pathogen|infection|krankheit|erreger|maladie)( name)?")
_MAX_VALUES = 100


def real_cases(table: CaseTable, rows: Rows, where: Conditions, log: ReadingLog) -> Rows:
    """The rows that are cases. Asks the user if a column suggests that other rows remain."""
    rows = _by_status(table, rows, where, log)
    status = [table.columns["status"]] if "status" in table.columns else []
    for column in (*status, *(table.spare[name] for name in table.layout.labels)):
        if column.heading not in where and len(column.texts) <= _MAX_VALUES:
            values = [column.texts[code] for code in np.unique(column.codes[rows])]
            if cause := _reason_to_ask(
                column, [folded(each) for each in values if not is_blank(each)]
            ):
                question = which_rows(column.heading, values)
                raise log.unanswered(question, f"{quoted(column.heading)} {cause}")
    return rows


def _reason_to_ask(column: Column, values: list[str]) -> str:
    """The reason to think that a column mixes cases with other rows, or "" if there is none.

    The user is always asked, since a test could be for something else.
    """
    if _DISEASE.fullmatch(folded(column.heading)) and len(set(values)) > 1:
        return "names several diseases"
    tested = all(any(map(each.fullmatch, values)) for each in (_POSITIVE, _NEGATIVE))
    flagged = is_case_flag(column.heading) and {True, False} <= set(map(travelled, values))
    return "suggests that some rows are not cases" if tested or flagged else ""


def _by_status(table: CaseTable, rows: Rows, where: Conditions, log: ReadingLog) -> Rows:
    if "status" not in table.columns or table.columns["status"].heading in where:
        return rows
    column = table.columns["status"]
    ruled_out = column.parsed(lambda text: bool(_NOT_A_CASE.search(folded(text))), rows)
    if ruled_out.mean() > 0.5:
        raise log.unanswered(
            which_rows(column.heading, column.parsed(str, rows).tolist()),
            f"{quoted(column.heading)} marks most rows as suspected or not a case",
        )
    reason = f"that {quoted(column.heading)} marks as suspected or not a case"
    table.note_left_out(rows[ruled_out], reason, log)
    return rows.compress(~ruled_out)
