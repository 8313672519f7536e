"""Solutes as a GC column sees them, and the n-alkanes that make the scale of an index."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.threads import load_once
from ..chem.patterns import compile_smarts
from ..chem.structure import Structure, standardize
from ..results.solutes import Solutes
from .retention_corrections import Corrections, Features, Novelty, count_features

CARBONS = np.arange(1, 61)  # of the n-alkanes
CONSTANTS = "cesabvl"  # of Abraham's equation, in the order of a design's columns
V, L = CONSTANTS.index("v"), CONSTANTS.index("l")
# An n-alkane's V is McGowan's, and its L follows from its index by Eq. 6 of Liu et al. (2020).
_PER_CARBON = np.array([0, 0, 0, 0, 0, 0.1409, 0.506])
_CHAIN_ENDS = np.array([1, 0, 0, 0, 0, 0.1086, -0.381])
_BEYOND_A_CHAIN = compile_smarts("[!C,!X4,D3,D4]")


@dataclass(frozen=True, eq=False)
class Analytes:
    """Every field has one row per solute."""

    design: Floats  # 1, E, S, A, B, V and the corrected L
    covariance: Floats  # of the six descriptors
    is_corrected: Bools
    is_alkane: Bools  # an n-alkane, whose index is exact
    novelty: Floats  # × the fields of `Novelty`
    measured_variance: Floats  # of log k, where an index was measured; otherwise NaN
    structures: Any  # None for bare descriptors

    def __len__(self) -> int:
        return len(self.design)

    def __getitem__(self, rows: Ints | slice) -> Analytes:
        return Analytes(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __add__(self, other: Analytes) -> Analytes:
        names = [field.name for field in fields(self)]
        return Analytes(*(np.concatenate([getattr(self, x), getattr(other, x)]) for x in names))


def make_analytes(solutes: Solutes, corrections: Corrections | None) -> Analytes:
    """Bare descriptors have no structure to be corrected by, and are taken at their word."""
    size, structures = len(solutes), np.array(solutes.structures, dtype=object)
    design = np.column_stack([np.ones(size), solutes.values])
    novelty = np.zeros((size, len(Novelty._fields)))
    if corrections:
        features = solutes.once(_features)
        design[:, L] += corrections.change(features, size)
        novelty = np.column_stack(corrections.novelty(features, size))
    carbons = np.array([_chain_length(structure) for structure in structures], dtype=int)
    is_alkane = carbons > 0
    design[is_alkane] = alkane_design(carbons[is_alkane])
    covariance = solutes.covariance * ~is_alkane[:, None, None]
    is_corrected = structures.astype(bool) & bool(corrections)
    unmeasured = np.full(size, np.nan)
    return Analytes(design, covariance, is_corrected, is_alkane, novelty, unmeasured, structures)


def _features(solutes: Solutes) -> dict[str, Features]:
    return count_features(solutes.structures)


def alkane_design(carbons: Floats | Ints) -> Floats:
    return _CHAIN_ENDS + np.multiply.outer(carbons, _PER_CARBON)


@load_once
def alkanes() -> Analytes:
    size, descriptors = len(CARBONS), len(CONSTANTS) - 1
    return Analytes(
        alkane_design(CARBONS),
        covariance=np.zeros((size, descriptors, descriptors)),
        is_corrected=np.ones(size, dtype=bool),
        is_alkane=np.ones(size, dtype=bool),
        novelty=np.zeros((size, len(Novelty._fields))),
        measured_variance=np.full(size, np.nan),
        structures=np.array([standardize("C" * carbons) for carbons in CARBONS], dtype=object),
    )


def _chain_length(structure: Structure | None) -> int:
    """The carbons of an n-alkane, and 0 for anything else."""
    if structure is None:
        return 0
    atoms, bonds = structure.mol.GetNumAtoms(), structure.mol.GetNumBonds()
    return 0 if bonds >= atoms or _BEYOND_A_CHAIN.occurs_in(structure.mol) else int(atoms)
