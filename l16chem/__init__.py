"""Predict log L16, the gas-hexadecane partition coefficient, and what follows from it.

The public interface is the names in `__init__.pyi`, and `l16chem.sklearn`. The modules are private.
"""

import lazy_loader

from .base.moved import forward_old_modules
from .errors import IMPORTING

__version__ = "1.2.0"

forward_old_modules()

# Each name is imported on first use, so that a program pays only for what it needs.
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    with IMPORTING:
        globals()[name] = found = _load(name)
    return found
