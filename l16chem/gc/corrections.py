"""What Abraham's equation misses on a phase, as a correction to L from the structure.

It makes up both for errors of the predicted descriptors and for the equation's own.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdFingerprintGenerator, rdMolDescriptors

from ..base.arrays import Floats

# A fragment is an atom with its surroundings, up to two bonds away. A group reaches one bond, and
# knows of its atoms only element, hybridisation and aromaticity, so it carries over further.
FRAGMENTS = rdFingerprintGenerator.GetMorganGenerator(radius=2)
GROUPS = rdFingerprintGenerator.GetMorganGenerator(radius=1)
SHAPE = (
    rdMolDescriptors.CalcNumAliphaticRings,
    rdMolDescriptors.CalcNumAromaticRings,
    rdMolDescriptors.CalcNumBridgeheadAtoms,
    rdMolDescriptors.CalcNumRotatableBonds,
)
_UNSATURATION = {Chem.HybridizationType.SP2: 1, Chem.HybridizationType.SP: 2}
KINDS = ("group", "fragment")
NOVELTY = ("unseen", "rare", "rare here")


class Term(NamedTuple):
    value: float = 0
    solutes: int = 0  # that have it, on any phase
    solutes_here: int = 0


_UNSEEN = Term()


@dataclass(frozen=True, eq=False)
class Corrections:
    linear: Floats  # times 1, the six descriptors, and the counts of SHAPE
    terms: Mapping[str, Mapping[int, Term]]  # by kind, and by Morgan identifier

    def apply(self, design: Floats, mol: Chem.Mol, fingerprint: Any) -> tuple[float, ...]:
        """The change in L, and then the measures of NOVELTY, which its error depends on."""
        groups, fragments = (self.terms[kind] for kind in KINDS)
        change = float(self.linear @ np.append(design, shape(mol)))
        change += sum(groups.get(id_, _UNSEEN).value * n for id_, n in count_groups(mol).items())
        unseen = rare = rare_here = 0.0
        for id_, count in fingerprint.GetNonzeroElements().items():
            value, solutes, solutes_here = fragments.get(id_, _UNSEEN)
            change += value * count**0.5
            unseen += count * (not solutes)
            rare += count / (1 + solutes)
            rare_here += count / (1 + solutes_here)
        return change, unseen, rare, rare_here


def shape(mol: Chem.Mol) -> list[int]:
    return [count(mol) for count in SHAPE]


def atom_kinds(mol: Chem.Mol) -> list[int]:
    atoms = map(mol.GetAtomWithIdx, range(mol.GetNumAtoms()))
    return [
        4 * atom.GetAtomicNum()
        + (3 if atom.GetIsAromatic() else _UNSATURATION.get(atom.GetHybridization(), 0))
        for atom in atoms
    ]


def count_groups(mol: Chem.Mol) -> dict[int, int]:
    found = GROUPS.GetSparseCountFingerprint(mol, customAtomInvariants=atom_kinds(mol))
    return dict(found.GetNonzeroElements())
