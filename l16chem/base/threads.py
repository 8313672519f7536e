"""What all threads of a process share: its imported modules, RDKit's log and Python's warnings."""

from __future__ import annotations

import importlib
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType

from rdkit import rdBase

_WARNINGS = threading.RLock()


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
