"""The models behind Take Control, as a library.

    >>> from simulator import preset, simulate
    >>> simulate(preset("nz-2020").replace(runs=200)).frame("reported").shape
    (159, 200)

The names in `__init__.pyi` are the public interface. Everything else may change. Each is imported
on first use, so that a command such as `take-control --help` need not wait for SciPy and pandas.
"""

import lazy_loader

__version__ = "2.0.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
