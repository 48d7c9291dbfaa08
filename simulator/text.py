"""Plurals, lists and quotations, for any message or sentence."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

MAX_NAMED = 5


def listed(items: Sequence[object] | NDArray[np.generic], most: int = MAX_NAMED) -> str:
    """Join items in words, as in "4, 9 and 12" or "1, 2, 3, 4, 5 and 20 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(text: str) -> str:
    return f'"{text if len(text) <= 40 else text[:37] + "..."}"'


def plural(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
