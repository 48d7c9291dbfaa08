"""The app's own styles and scripts, joined so that a page needs few requests."""

import base64
import hashlib
import re
from functools import cache
from pathlib import Path
from urllib.parse import quote

from components.server.release import ASSETS
from simulator.figures.theme import style_sheet

EMBED_STYLES = ("theme", "base", "form", "cards", "embed")
_HEAD_SCRIPTS = ("storage", "theme")
_EMBED_SCRIPTS = ("embed", "host", "hover")


@cache
def styles(*names: str) -> str:
    """The named style sheets or, with no names, all the pages' sheets, to go in the HTML itself."""
    chosen = names or sorted(_names("styles") - {"embed"})
    text = "\n".join([style_sheet(), *(_read(f"styles/{name}.css") for name in chosen)])
    return re.sub(r"/\*.*?\*/\s*", "", text, flags=re.DOTALL).replace("../icon.svg", icon())


def icon() -> str:
    return "data:image/svg+xml," + quote(_read("icon.svg").strip(), safe=" /=:")


def head_script() -> str:
    """The scripts that must run before the first paint."""
    return _scripts(*_HEAD_SCRIPTS)


def embed_script() -> str:
    return _scripts(*_EMBED_SCRIPTS)


@cache
def page_script() -> str:
    """The pages' scripts in alphabetical order, so `form` comes before the controls that use it."""
    names = _names("scripts")
    return _scripts(*sorted(names - {*_HEAD_SCRIPTS, *_EMBED_SCRIPTS}))


def inline_script_hashes() -> list[str]:
    digests = (hashlib.sha256(each.encode()).digest() for each in (head_script(), embed_script()))
    return [f"'sha256-{base64.b64encode(digest).decode()}'" for digest in digests]


@cache
def _scripts(*names: str) -> str:
    return "".join(_read(f"scripts/{name}.js") for name in names)


@cache
def read_all() -> dict[str, str]:
    files = sorted(file for kind in ("css", "js", "svg") for file in ASSETS.rglob(f"*.{kind}"))
    return {file.relative_to(ASSETS).as_posix(): file.read_text(encoding="utf-8") for file in files}


def _names(folder: str) -> set[str]:
    return {Path(path).stem for path in read_all() if path.startswith(f"{folder}/")}


def _read(path: str) -> str:
    return read_all()[path]
