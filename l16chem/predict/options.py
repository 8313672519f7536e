"""Check the arguments that every entry point shares, and load the files that they name."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from ..base.tables import PathLike
from ..chem.structure import StructureLike
from ..errors import L16Error, suggest
from ..measurements.measured import Measured, TableLike
from ..models.extended import Model, load_model
from ..models.havelec import load_rule_set
from .methods import METHODS, Options

ModelLike: TypeAlias = "Model | PathLike | None"
T = TypeVar("T")


def make_options(
    method: str = "auto",
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    inputs: Mapping[str, object] | None = None,
    given: Mapping[str, object] | None = None,
    handbook: bool = False,
) -> Options:
    """An input or pattern file that only one method takes selects that method under `auto`.

    `given` has measurements by their names, of which those that are None are left out.
    """
    if not isinstance(method, str) or method not in METHODS:
        hint = suggest(str(method), METHODS, f"the methods are {', '.join(METHODS)}")
        raise L16Error(f"there is no method {method!r}; {hint}")
    inputs = _with_patterns(inputs, patterns)
    for argument in inputs:
        owner = next(key for key, known in METHODS.items() if argument in known.inputs)
        if method not in ("auto", owner):
            raise L16Error(f"{argument} belongs to the method {owner}, not to {method}")
        method = owner
    return Options(
        method,
        strict,
        model if model is None or isinstance(model, Model) else _load(load_model, model),
        None if measured is None else _load_measured(measured),
        inputs,
        _checked(given) if given else {},
        handbook,
    )


def _checked(given: Mapping[str, object]) -> dict[str, float]:
    if all(value is None for value in given.values()):
        return {}
    from ..measurements.limits import check_measurement

    return {name: check_measurement(name, x) for name, x in given.items() if x is not None}


def options_for_all(
    model: ModelLike,
    measured: TableLike | None,
    patterns: PathLike | None,
    inputs: Mapping[str, object],
) -> Options:
    """For comparing the methods, each of which takes the inputs that are its own."""
    options = make_options(model=model, measured=measured)
    return replace(options, inputs=_with_patterns(inputs, patterns))


def _with_patterns(
    inputs: Mapping[str, object] | None, patterns: PathLike | None
) -> dict[str, object]:
    return {**(inputs or {}), **({"patterns": _load(load_rule_set, patterns)} if patterns else {})}


def method_inputs(
    dhvap: float | None,
    volume: float | None,
    anchor: tuple[StructureLike, float] | None,
    retention_index: float | None,
) -> dict[str, object]:
    """The measurements that single methods take, as far as they are given."""
    given = {"dhvap": dhvap, "volume": volume, "anchor": anchor, "retention_index": retention_index}
    return {name: value for name, value in given.items() if value is not None}


def _load_measured(table: TableLike) -> Measured:
    from ..measurements.reader import read_measured

    if isinstance(table, str | os.PathLike):
        return _load(read_measured, table)
    return read_measured(table)


def _load(read: Callable[[Any], T], path: PathLike) -> T:
    """Read a file once for as long as it is unchanged, so that a loop of single calls is quick."""
    try:
        status = Path(path).stat()
    except OSError as error:
        raise L16Error(f"cannot read {path}: {error.strerror}") from None
    except TypeError:
        raise L16Error(f"expected a path, not {type(path).__name__}") from None
    version = status.st_ino, status.st_mtime_ns, status.st_size
    loaded: T = _read_once(read, os.fspath(path), version)
    return loaded


@lru_cache(maxsize=8)
def _read_once(read: Callable[[Any], Any], path: str, version: object) -> Any:
    return read(path)
