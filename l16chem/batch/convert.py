"""A record's structure in the notation that the output needs, and as a picture."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rdkit import Chem

from ..base.threads import quiet_rdkit
from ..chem.structure import standardize
from ..chem.structure.molblock import is_block, parse_block
from ..chem.structure.parse import parse_text
from ..formats.sdf import EMPTY_BLOCK

if TYPE_CHECKING:
    from ..results.depiction import Thumbnail

_LARGEST_DRAWN = 200  # atoms; laying out more takes seconds
_FIELDS = Chem.CXSmilesFields
# What the CX extension must keep, since a monomer, or a methyl for an R, is another substance.
_MEANING = _FIELDS.CX_POLYMER | _FIELDS.CX_LINKNODES | _FIELDS.CX_ATOM_LABELS


def convert(text: str, from_sdf: bool, kind: str, failed: bool) -> tuple[str, Thumbnail | None]:
    """The structure as given, if the output's notation differs, and its picture, if it has any."""
    is_drawn = from_sdf or is_block(text)
    needs_block = kind == "sdf" and not from_sdf
    needs_smiles = kind != "sdf" if from_sdf else is_drawn and kind in ("smi", "msp", "html")
    converted, picture = EMPTY_BLOCK * needs_block, None
    if not text or not (needs_block or needs_smiles or kind == "html"):
        return converted, picture
    try:
        with quiet_rdkit:
            mol = Chem.RemoveHs(parse_block(text)) if is_drawn else parse_text(text)
            is_small = mol.GetNumAtoms() <= _LARGEST_DRAWN
            if needs_smiles:
                converted = Chem.MolToCXSmiles(mol, Chem.SmilesWriteParams(), _MEANING)
            elif needs_block:
                converted = Chem.MolToMolBlock(mol, includeStereo=is_small)
            if kind == "html" and is_small and mol.GetNumAtoms():
                from ..results.depiction import thumbnail  # RDKit's drawing code is slow to load

                picture = thumbnail(mol)
    except (ValueError, RuntimeError):
        pass  # the row already says what is wrong with the structure
    # The new notation may have lost the very label or bracket for which it was refused.
    if failed and converted and _is_accepted(converted) and not _is_accepted(text):
        return EMPTY_BLOCK * needs_block, None
    return converted, picture


def _is_accepted(text: str) -> bool:
    try:
        standardize(text)
    except (ValueError, RuntimeError):
        return False
    return True
