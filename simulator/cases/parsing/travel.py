"""Whether a line list's cell marks a case as infected overseas."""

import re

from simulator.tables.cells import folded

_IMPORTED = re.compile(
    r"y|yes|true|t|1|1 0|si|oui|ja|import|imported( cases?)?|abroad|travell?(er|ed)?"
    r"|(acquired )?(overseas|international)( travel| acquired)?|travel (related|associated)"
)
_NOT_IMPORTED = re.compile(
    r"n|no|false|f|0|0 0|non|nein|(local|communit|domestic|not |no |under |contact).*"
    r"|import(ed)? related.*"
)


def travelled(text: str) -> bool | None:
    """Whether a travel flag marks an imported case. None if it does not say."""
    answer = folded(text)
    if _IMPORTED.fullmatch(answer):
        return True
    return False if _NOT_IMPORTED.fullmatch(answer) else None
