"""Where the app's own files are, and a fingerprint that changes whenever they do."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

import simulator

_PACKAGE = Path(__file__).parents[1]

_LIBRARIES = ("numpy", "pandas", "plotly", "pydantic", "scipy")
"""The libraries that work out cached results, or whose objects are pickled in the results."""

# A wheel carries the assets inside this package; a checkout has them beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"


@cache
def release() -> str:
    """A hash of the code, the assets and the libraries' versions.

    Servers that run the same code have the same hash, so they can share a cache and no others can.
    The app calls this as it is built, before it forks, so the hash is of the code that was loaded.
    """
    sources = [
        *_PACKAGE.rglob("*.py"),
        *_PACKAGE.rglob("*.html"),
        *Path(simulator.__file__).parent.rglob("*.py"),
    ]
    digest = hashlib.sha256(" ".join(map(version, _LIBRARIES)).encode())
    for content in sorted(file.read_bytes() for file in [*sources, *ASSETS.rglob("*.*")]):
        digest.update(content)
    return digest.hexdigest()[:12]
