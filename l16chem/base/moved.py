"""Keep old pickles loading: they name what they hold by its module in their own release.

A module that is gone is listed here. One that stays but has lost such a name sets
`__getattr__ = find_moved`.
"""

from __future__ import annotations

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PACKAGE = __name__.partition(".")[0]
_GONE_SINCE = {
    "1.0.0": """api descriptors files files.annotate patterns pipelines prediction series structure
        structure.standardize properties.partition properties.property properties.retention
        properties.system models.extended.predict""",
    "1.1.0": """fitting.extended models.extended.file chem.names.search partition.picture
        partition.solvents""",
}
_GONE = {f"{_PACKAGE}.{name}" for names in _GONE_SINCE.values() for name in names.split()}
# The private names that pickles hold, and where each is now. Public ones are found in the package.
_PRIVATE = {
    "Fitted": "results.old_descriptors:Fitted",
    "_Unsplit": "models.extended.model:Fragments",
    "Pattern": "chem.patterns:Pattern",
    "Structure": "chem.structure:Structure",
    "contributions": "models.extended.terms:contributions",
}


def find_moved(name: str) -> Any:
    if name in _PRIVATE:
        module, _, new_name = _PRIVATE[name].partition(":")
        return getattr(importlib.import_module(f"{_PACKAGE}.{module}"), new_name)
    package = sys.modules[_PACKAGE]
    if name not in package.__all__:
        raise AttributeError(name)
    return getattr(package, name)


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
