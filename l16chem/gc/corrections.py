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

# A fragment is an atom with its surroundings, up to two bonds away.
FRAGMENTS = rdFingerprintGenerator.GetMorganGenerator(radius=2)
SHAPE = {
    "aliphatic rings": rdMolDescriptors.CalcNumAliphaticRings,
    "aromatic rings": rdMolDescriptors.CalcNumAromaticRings,
    "bridgeheads": rdMolDescriptors.CalcNumBridgeheadAtoms,
    "rotatable bonds": rdMolDescriptors.CalcNumRotatableBonds,
}
NOVELTY = ("unseen", "rare", "rare here")


class Fragment(NamedTuple):
    each: float  # times its count
    root: float  # times the square root of its count
    solutes: int  # that have it, on any phase
    solutes_here: int


@dataclass(frozen=True, eq=False)
class Corrections:
    whole: Floats  # times 1, the six descriptors, and the counts of SHAPE
    fragments: Mapping[int, Fragment]  # by Morgan identifier

    def apply(self, design: Floats, mol: Chem.Mol, fingerprint: Any) -> tuple[float, ...]:
        """The change in L, and then the sums of NOVELTY, which its error grows with."""
        change = float(self.whole @ np.append(design, shape(mol)))
        unseen = rare = rare_here = 0.0
        for fragment, count in fingerprint.GetNonzeroElements().items():
            each, root, solutes, solutes_here = self.fragments.get(fragment, (0, 0, 0, 0))
            change += each * count + root * count**0.5
            unseen += count * (not solutes)
            rare += count / (1 + solutes)
            rare_here += count / (1 + solutes_here)
        return change, unseen, rare, rare_here


def shape(mol: Chem.Mol) -> list[int]:
    return [count(mol) for count in SHAPE.values()]
