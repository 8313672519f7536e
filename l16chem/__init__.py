"""Predict log L16, the gas-hexadecane partition coefficient, and what follows from it.

The public interface is `__all__` and `l16chem.sklearn`; the modules are private.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from .base.moved import forward_old_modules

__version__ = "1.1.0"

forward_old_modules()

# Each name is imported on first use, so that a program pays only for what it needs.
_HOMES = {
    "chem.names": ("find_structure",),
    "gc.chromatogram": ("predict_chromatogram",),
    "gc.picture": ("draw_chromatogram",),
    "partition.ranking": ("rank_solvents",),
    "partition.picture": ("draw_ranking",),
    "errors": ("L16Error", "NotApplicableError", "StructureError"),
    "predict.api": (
        "find_series",
        "predict_descriptors",
        "predict_mol",
        "predict_smiles",
    ),
    "batch.many": ("predict_many",),
    "batch.compare": ("compare_methods",),
    "results.prediction": ("Contribution", "Prediction"),
    "results.groups": ("Group",),
    "results.descriptors": ("Descriptors",),
    "chem.series": ("Membership", "series_members"),
    "batch.annotate": ("Summary", "annotate_file"),
    "batch.frames": ("annotate_frame",),
    "batch.pipelines": ("annotate_mols", "mol_log_l16", "register_descriptor"),
    "models.extended": ("Model", "load_model"),
    "fitting.extended": ("fit_model",),
    "fitting.regressions": ("Regression", "fit_size_relation", "fit_solute", "fit_system"),
    "properties.catalogue": ("predict_properties",),
    "results.property": ("Property",),
    "partition.solvents": ("list_solvents", "predict_partition", "solvent_system"),
    "gc.retention": ("predict_retention",),
    "partition.system": ("System", "load_system"),
    "properties.water": ("Activity", "predict_activity"),
}
__all__ = [
    "Activity",
    "Contribution",
    "Descriptors",
    "Group",
    "L16Error",
    "Membership",
    "Model",
    "NotApplicableError",
    "Prediction",
    "Property",
    "Regression",
    "StructureError",
    "Summary",
    "System",
    "annotate_file",
    "annotate_frame",
    "annotate_mols",
    "compare_methods",
    "draw_chromatogram",
    "draw_ranking",
    "find_series",
    "find_structure",
    "fit_model",
    "fit_size_relation",
    "fit_solute",
    "fit_system",
    "list_solvents",
    "load_model",
    "load_system",
    "mol_log_l16",
    "predict_activity",
    "predict_chromatogram",
    "predict_descriptors",
    "predict_many",
    "predict_mol",
    "predict_partition",
    "predict_properties",
    "predict_retention",
    "predict_smiles",
    "rank_solvents",
    "register_descriptor",
    "series_members",
    "solvent_system",
]

if TYPE_CHECKING:
    from .batch.annotate import Summary, annotate_file
    from .batch.compare import compare_methods
    from .batch.frames import annotate_frame
    from .batch.many import predict_many
    from .batch.pipelines import annotate_mols, mol_log_l16, register_descriptor
    from .chem.names import find_structure
    from .chem.series import Membership, series_members
    from .errors import L16Error, NotApplicableError, StructureError
    from .fitting.extended import fit_model
    from .fitting.regressions import Regression, fit_size_relation, fit_solute, fit_system
    from .gc.chromatogram import predict_chromatogram
    from .gc.picture import draw_chromatogram
    from .gc.retention import predict_retention
    from .models.extended import Model, load_model
    from .partition.picture import draw_ranking
    from .partition.ranking import rank_solvents
    from .partition.solvents import list_solvents, predict_partition, solvent_system
    from .partition.system import System, load_system
    from .predict.api import (
        find_series,
        predict_descriptors,
        predict_mol,
        predict_smiles,
    )
    from .properties.catalogue import predict_properties
    from .properties.water import Activity, predict_activity
    from .results.descriptors import Descriptors
    from .results.groups import Group
    from .results.prediction import Contribution, Prediction
    from .results.property import Property
else:

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
