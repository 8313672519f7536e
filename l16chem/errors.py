"""The errors that l16chem raises, each with a message fit to show a user."""

from __future__ import annotations

import importlib
import math
from collections.abc import Iterable
from numbers import Real
from types import ModuleType


class L16Error(ValueError):
    """Base of every error of l16chem. `atoms` index the caller's molecule, where it has a place."""

    def __init__(self, message: str, atoms: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.atoms = tuple(atoms)


class StructureError(L16Error):
    """The input is unreadable, or is not one neutral molecule."""


class NotApplicableError(L16Error):
    """The molecule is sound, but this method has no value for it."""


def check_number(name: str, value: object, above: float = -math.inf, unit: str = "") -> float:
    """The value as a float, if it is a finite number above the limit."""
    if isinstance(value, bool) or not isinstance(value, float | Real) or not math.isfinite(value):
        raise L16Error(f"{name} must be a finite number, not {value!r}")
    if float(value) <= above:
        raise L16Error(f"{name} must be above {above:.4g}{unit and ' '}{unit}, not {value}")
    return float(value)


def suggest(name: str, known: Iterable[str], otherwise: str) -> str:
    """The end of a message about an unknown name."""
    import difflib

    close = difflib.get_close_matches(name.casefold(), list(known), n=4)
    return f"did you mean {' or '.join(close)}?" if close else otherwise


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise L16Error(missing_extra(module.partition(".")[0], extra)) from error


def missing_extra(package: str, extra: str) -> str:
    command = f'pip install ".[{extra}]"'
    return f"{package} is not installed; to add l16chem[{extra}], run in its folder: {command}"
