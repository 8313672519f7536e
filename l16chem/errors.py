"""Warnings and errors, each with a kind for programs and a text for people."""

from __future__ import annotations

import importlib
import math
import threading
from collections.abc import Iterable, Mapping
from functools import partial
from numbers import Real
from types import ModuleType
from typing import Any


class Notice(str):
    """The text of a warning or a refusal, which also has a `kind` and the `data` that it shows.

    Programs go by the kind and the data, since the wording may change. Whatever varies goes into
    `data`, so that `template` is the same for all notices that a report gathers.

    >>> notice = Notice("removed", "removed {parts}", parts="water")
    >>> notice, notice.kind, notice.data
    ('removed water', 'removed', {'parts': 'water'})
    """

    kind: str
    template: str
    data: Mapping[str, Any]

    def __new__(cls, kind: str, template: str, /, **data: Any) -> Notice:
        notice = super().__new__(cls, template.format(**data))
        notice.kind, notice.template, notice.data = kind, template, data
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Notice, **self.data), (self.kind, self.template)


def kind_of(message: str) -> str:
    """A user's own warning on `Descriptors`, or one from an old pickle, is plain text."""
    return message.kind if isinstance(message, Notice) else "other"


class L16Error(ValueError):
    """Base of every error of l16chem. `atoms` index the caller's molecule, where it has a place."""

    def __init__(self, message: str, atoms: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.atoms = tuple(atoms)

    @property
    def message(self) -> str:
        """The same as `str(error)`, but still a `Notice` if it was one."""
        message: str = self.args[0]
        return message

    @property
    def kind(self) -> str:
        return kind_of(self.message)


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


IMPORTING = threading.RLock()  # two threads that import at once can meet a half-made module


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        with IMPORTING:
            return importlib.import_module(module)
    except ImportError as error:
        raise L16Error(missing_extra(module.partition(".")[0], extra)) from error


def missing_extra(package: str, extra: str) -> str:
    command = f'pip install ".[{extra}]"'
    return f"{package} is not installed; to add l16chem[{extra}], run in its folder: {command}"
