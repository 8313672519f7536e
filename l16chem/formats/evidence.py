"""What a cell, or the name of a column, says about holding structures."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from rdkit import Chem

from ..base.threads import quiet_rdkit
from ..chem.structure import is_block
from .records import as_text

# Names that state a notation and nothing else, best first, without case or punctuation.
NOTATIONS = (
    *("smiles", "isomericsmiles", "smilesisomeric", "canonicalsmiles", "cxsmiles"),
    *("qsarreadysmiles", "smi", "inchi", "standardinchi"),
)
# These may also head a picture, a description or an amount, so their cells must bear them out.
VAGUE_NAMES = ("structure", "molblock", "molfile", "ctab", "romol", "mol")
_HEADINGS = (*NOTATIONS, *VAGUE_NAMES[:-1])
MISSING = ("", "na", "n/a", "nan", "nd", "n.d.", "-", "–", "null", "none", "<na>", "#n/a")

_SMILES_LIKE = re.compile(r"(?:\[[^\]]*\]|Cl|Br|[BCNOPSFIbcnops]|[^A-Za-z_])+")
_NOT_IN_FORMULAS = re.compile(r"[=#]|\[[^\]]*[-+@H]|[cnos]\d|C\d.*C.*\d")
_LONGEST_PARSED = 2000  # characters


def plain(name: Any) -> str:
    return re.sub(r"[\W_]", "", as_text(name).casefold())


def structure_rank(name: Any) -> int | None:
    """How surely a column name means structures: 0 is surest."""
    text = plain(name)
    if text in _HEADINGS:
        return _HEADINGS.index(text)
    is_short = len(as_text(name).split()) <= 3 and not re.search(r"[,;\t=]", as_text(name))
    if is_short and re.search(r"smiles|inchi(?!key)", text):
        return len(_HEADINGS) + ("smiles" not in text)
    return None


def looks_like_structure(cell: Any) -> bool:
    """By its letters alone, so that a mistyped SMILES still counts."""
    if not isinstance(cell, str):
        return isinstance(cell, Chem.Mol)
    if cell.startswith("InChI=") or is_block(cell):
        return True
    token = cell.split(" |")[0]
    return bool(re.search("[A-Za-z]", token) and _SMILES_LIKE.fullmatch(token))


def is_structure(cell: Any) -> bool:
    """It can be read as one, as CO, NO and N can, whatever their writer meant."""
    if not looks_like_structure(cell):
        return False
    return _has_own_notation(cell) or len(cell) > _LONGEST_PARSED or _atoms(cell) > 0


def is_surely_structure(cell: Any, could_be_code: bool = False) -> bool:
    """No formula, flag or word is written so. A code may be: CCC is also a herbicide."""
    if not is_structure(cell):
        return False
    if _has_own_notation(cell):
        return True
    smiles = cell.split(" |")[0]
    if _NOT_IN_FORMULAS.search(smiles):
        return True
    if could_be_code and smiles.isalpha():
        return False
    # A formula would count its repeated atoms, as CHCl3 does.
    repeats = re.search(r"(C(?!l)|Cl|Br|F\)|N\)|O\)).*\1", smiles)
    return bool(repeats) and (len(smiles) > _LONGEST_PARSED or _atoms(smiles) > 2)


def holds_structures(cells: Sequence[Any], could_be_codes: bool = False) -> bool:
    """Some cell is surely a structure, and it is no accident among the others."""
    filled = [cell for cell in cells if not is_missing(cell)]
    alike = [cell for cell in filled if looks_like_structure(cell)]
    sure = (cell for cell in alike if is_surely_structure(cell, could_be_codes))
    return any(sure) if 2 * len(alike) >= len(filled) else len(set(sure)) > 2


def is_missing(cell: Any) -> bool:
    return as_text(cell).strip().casefold() in MISSING


def _has_own_notation(cell: Any) -> bool:
    return isinstance(cell, Chem.Mol) or cell.startswith("InChI=1") or is_block(cell)


@lru_cache(maxsize=1024)
def _atoms(cell: str) -> int:
    """How many the SMILES has, or 0 if it is none."""
    if not cell.isascii() or re.search(r"^[^|]*\s[^|]", cell):
        return 0
    with quiet_rdkit:
        mol = Chem.MolFromSmiles(cell.split(" |")[0], sanitize=False)
        checks = Chem.SANITIZE_CLEANUP | Chem.SANITIZE_PROPERTIES
        if mol is None or Chem.SanitizeMol(mol, checks, catchErrors=True):
            return 0
    # Letters such as "no" or "cos" parse as aromatic atoms, but close no ring.
    is_word = not re.search(r"\d", cell) and any(a.GetIsAromatic() for a in mol.GetAtoms())
    return 0 if is_word else int(mol.GetNumAtoms())
