"""Solutes as a column sees them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from ..base.arrays import Bools, Floats, Ints
from ..models.retention_index import INTERCEPT, SLOPE
from ..predict.items import describe_many
from ..predict.methods import Options
from ..results.solutes import Solutes
from .corrections import FRAGMENTS, NOVELTY, Corrections

CARBONS = np.arange(1, 61)  # of the n-alkanes that make the scale of an index
# Fuller's diffusion volumes. An element that he lacks counts as sulfur.
_VOLUMES = {"C": 15.9, "H": 2.31, "O": 6.11, "N": 4.54, "F": 14.7, "Cl": 21, "Br": 21.9, "I": 29.8}
_SULFUR, _RING = 22.9, -18.3


@dataclass(frozen=True, eq=False)
class Analytes:
    """Every field has one row per solute."""

    design: Floats  # 1, E, S, A, B, V and the corrected L
    covariance: Floats  # of the descriptors
    corrected: Bools
    novelty: Floats
    fingerprints: Any  # None without a structure
    identity: Any  # the SMILES, or else the descriptors as text
    mass: Floats
    diffusion_volume: Floats

    def __len__(self) -> int:
        return len(self.design)

    def __getitem__(self, rows: Ints) -> Analytes:
        return Analytes(*(field[rows] for field in vars(self).values()))

    def __add__(self, other: Analytes) -> Analytes:
        return Analytes(*map(np.concatenate, zip(vars(self).values(), vars(other).values())))


def make_analytes(solutes: Solutes, corrections: Corrections | None) -> Analytes:
    """Only predicted descriptors are corrected: the user's own are taken at their word."""
    predicted = solutes.is_predicted
    design = np.column_stack([np.ones(len(solutes)), solutes.values])
    covariance = solutes.covariance.copy()
    novelty = np.zeros((len(solutes), len(NOVELTY)))
    fingerprints, identity = np.full((2, len(solutes)), None)
    size = np.outer(solutes["V"], [100, 140])  # mass and diffusion volume, roughly
    for row, structure in enumerate(solutes.structures):
        if structure is None:
            identity[row] = str(solutes.values[row].tolist())
            continue
        fingerprints[row] = FRAGMENTS.GetSparseCountFingerprint(structure.mol)
        identity[row], size[row] = structure.smiles, _mass_and_volume(structure.mol)
        if predicted[row] and re.fullmatch("C{5,}", structure.smiles):
            # An n-alkane's index is exact, and so is the L that follows from it.
            design[row, -1], covariance[row] = SLOPE * 100 * len(structure.smiles) + INTERCEPT, 0
        if predicted[row] and corrections:
            change, *novelty[row] = corrections.apply(design[row], structure.mol, fingerprints[row])
            design[row, -1] += change
    corrected = predicted & bool(corrections)
    return Analytes(design, covariance, corrected, novelty, fingerprints, identity, *size.T)


def describe_analytes(
    items: Sequence[Any], options: Options, corrections: Corrections | None
) -> tuple[Analytes, Solutes, dict[int, Any]]:
    """Those that have descriptors, in order, and the errors of the others by their place."""
    solutes, errors = describe_many(items, options)
    return make_analytes(solutes, corrections), solutes, errors


@cache
def alkanes(corrections: Corrections | None) -> Analytes:
    return describe_analytes(["C" * n for n in CARBONS], Options(), corrections)[0]


def _mass_and_volume(mol: Chem.Mol) -> tuple[float, float]:
    formula = re.findall(r"([A-Z][a-z]?)(\d*)", rdMolDescriptors.CalcMolFormula(mol))
    atoms = sum(_VOLUMES.get(element, _SULFUR) * int(count or 1) for element, count in formula)
    rings = mol.GetNumBonds() - mol.GetNumAtoms() + 1
    return rdMolDescriptors.CalcExactMolWt(mol), max(atoms + _RING * rings, atoms / 3)
