"""What all threads share: loaded tables, modules, RDKit's log and Python's warnings."""

from __future__ import annotations

import importlib
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar, cast

from rdkit import rdBase

if TYPE_CHECKING:
    from functools import _lru_cache_wrapper

T = TypeVar("T")

_WARNINGS = threading.RLock()


def load_once(load: Callable[..., T]) -> _lru_cache_wrapper[T]:
    """`functools.cache` for what is told by its identity, or is slow to load.

    With that alone, threads that ask at the same time each get a copy of their own.
    """
    lock, cached = threading.RLock(), cache(load)

    @wraps(load)
    def waiting(*arguments: Any) -> T:
        with lock:
            return cached(*arguments)

    vars(waiting)["cache_clear"] = cached.cache_clear
    return cast("_lru_cache_wrapper[T]", waiting)


def imported(name: str) -> ModuleType | None:
    """A library if the program uses it. This waits while another thread is still importing it."""
    return importlib.import_module(name) if sys.modules.get(name) else None


@contextmanager
def warnings_ignored() -> Iterator[None]:
    """Two overlapping `catch_warnings` would leave the filters of one in force for good."""
    with _WARNINGS, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


class _QuietRDKit:
    """Keeps RDKit's log off until the last thread is done; `BlockLogs` ends with the first."""

    def __init__(self) -> None:
        self._lock, self._users = threading.Lock(), 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._block = rdBase.BlockLogs()
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                del self._block


quiet_rdkit = _QuietRDKit()
