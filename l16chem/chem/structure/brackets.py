"""Brackets and attached data (Sgroups): those that only count a salt's parts, and the rest."""

from __future__ import annotations

import re

from rdkit import Chem

from ...errors import Notice, StructureError
from .salts import is_listed
from .sanity import shorten

_POLYMERS = {"MON", "MER", "COP", "CRO", "GRA", "MOD", "ANY"}
_COUNT = re.compile(r"\d+([./]\d+)?")
# Data that stands for a charge, a hydrogen or a bond. RDKit removes whatever it has applied.
_STRUCTURAL_DATA = {"ZBO", "ZCH", "HYD", "MRV_CHARGE", "MRV_COORDINATE_BOND_TYPE"}


def check_brackets(mol: Chem.Mol) -> None:
    """Refuse what makes a polymer, or a molecule other than the one drawn."""
    groups = Chem.GetMolSubstanceGroups(mol)
    if mol.HasProp("_molLinkNodes") or any(_repeats(mol, group) for group in groups):
        raise StructureError(
            Notice("polymer", "the structure is a polymer or has a repeating unit")
        )
    for group in groups:
        name = _field(group, "FIELDNAME")
        if name in _STRUCTURAL_DATA or _field(group, "QUERYTYPE") in ("SMARTSQ", "SQ"):
            raise StructureError(
                Notice(
                    "drawing",
                    "the data {name} changes the molecule, and is not read",
                    name=shorten(name),
                )
            )


def stated_hydrogens(mol: Chem.Mol) -> dict[int, int]:
    """The hydrogen counts that Marvin attaches to atoms as data."""
    return {
        atom: int(count[1])
        for group in Chem.GetMolSubstanceGroups(mol)
        if _field(group, "FIELDNAME") == "MRV_IMPLICIT_H" and group.HasProp("DATAFIELDS")
        for data in group.GetStringVectProp("DATAFIELDS")
        if (count := re.fullmatch(r"IMPL_H(\d)", data))
        for atom in group.GetAtoms()
    }


def _repeats(mol: Chem.Mol, group: Chem.SubstanceGroup) -> bool:
    kind, inside = group.GetProp("TYPE"), set(group.GetAtoms())
    if kind not in ("SRU", "GEN", "MUL"):
        return kind in _POLYMERS
    parts = [part for part in Chem.GetMolFrags(mol) if inside.intersection(part)]
    crossed = not parts or not all(map(inside.issuperset, parts))
    label = _field(group, "MULT") or _field(group, "LABEL")
    if kind == "MUL":  # whose copies must all be in the atom table
        copies = int(label) if label.isdecimal() else 0
        return crossed and len(inside) != copies * len(group.GetParentAtoms())
    if crossed or len(inside) == mol.GetNumAtoms():
        return crossed or kind == "SRU" or bool(label)
    # (HCl)x is a salt of unknown make-up, but (styrene)n beside it is a polymer.
    if _COUNT.fullmatch(label) or (kind == "GEN" and not label):
        return False
    fragments = Chem.GetMolFrags(mol, asMols=True, sanitizeFrags=False)
    return not all(
        is_listed(fragment)
        for fragment, part in zip(fragments, Chem.GetMolFrags(mol))
        if part in parts
    )


def _field(group: Chem.SubstanceGroup, name: str) -> str:
    return str(group.GetProp(name)).strip() if group.HasProp(name) else ""
