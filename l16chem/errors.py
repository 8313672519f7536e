"""The errors that l16chem raises, each with a message fit to show a user."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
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


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise L16Error(
            f"{module.partition('.')[0]} is not installed; "
            f'in the l16chem folder run: pip install ".[{extra}]"'
        ) from error
