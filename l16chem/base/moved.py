"""Keep old pickles loading: they name what they hold by its module in their own release."""

from __future__ import annotations

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PACKAGE = __name__.partition(".")[0]
_GONE = {
    f"{_PACKAGE}.{name}"
    for name in (
        *("api", "descriptors", "files", "files.annotate", "patterns", "pipelines", "prediction"),
        *("properties.partition", "properties.property", "properties.retention"),
        *("properties.system", "series"),
    )
}


def find_moved(name: str) -> Any:
    """Any public name, or the compiled pattern that a model's own rows hold."""
    if name.startswith("_"):
        raise AttributeError(name)
    home = f"{_PACKAGE}.chem.patterns" if name == "Pattern" else _PACKAGE
    return getattr(importlib.import_module(home), name)


class _Forwarder:
    """Stands in for each module that is gone, once nothing else has been found under its name."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in _GONE else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = find_moved


def forward_old_modules() -> None:
    sys.meta_path.append(_Forwarder())
