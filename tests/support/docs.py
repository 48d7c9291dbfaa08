"""The manual's pages, and the examples in them."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
EXAMPLE = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
"""A block's language, then the name of the file that it is, if later examples use it."""


def examples(page):
    return EXAMPLE.findall(page.read_text(encoding="utf-8"))
