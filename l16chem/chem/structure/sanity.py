"""Is it a molecule at all? Limits, valences, and the words for what is wrong."""

from __future__ import annotations

from collections.abc import Sequence

from rdkit import Chem

from ...errors import Notice, StructureError
from ..patterns import compile_smarts
from .conjugation import adjust

MAX_HEAVY_ATOMS = 2000
MAX_RINGS = 400

_FIVE_BONDS = compile_smarts("[#7+0X5]")
_ANIONS = (8, 9, 16, 17, 35, 53)


def sanitize(mol: Chem.Mol) -> None:
    try:
        Chem.SanitizeMol(mol)
    except (ValueError, RuntimeError) as error:
        raise chemistry_error(mol, error) from None


def sanitize_drawn(mol: Chem.Mol) -> Chem.Mol:
    """Sanitise what the caller drew, where an ammonium salt may have a fifth bond to its anion."""
    mol.UpdatePropertyCache(strict=False)
    for (index,) in _FIVE_BONDS.matches(mol):
        neighbours = mol.GetAtomWithIdx(index).GetNeighbors()
        anions = [atom.GetIdx() for atom in neighbours if atom.GetAtomicNum() in _ANIONS]
        if len(anions) == 1:
            mol = Chem.RWMol(mol)
            adjust(mol.GetAtomWithIdx(index), charge=+1)
            adjust(mol.GetAtomWithIdx(anions[0]), charge=-1)
            mol.RemoveBond(index, anions[0])
    copy = Chem.Mol(mol)  # a failed attempt wipes out its own cause
    if Chem.SanitizeMol(copy, catchErrors=True):
        raise chemistry_error(mol, None)
    return copy


def check_size(heavy_atoms: int, rings: int) -> None:
    """Refuse early what could overflow RDKit's stack or stall its ring search."""
    if heavy_atoms > MAX_HEAVY_ATOMS:
        raise StructureError(
            Notice(
                "too_large",
                "the structure has {count:,} heavy atoms; the limit is {limit:,}",
                count=heavy_atoms,
                limit=MAX_HEAVY_ATOMS,
            )
        )
    if rings > MAX_RINGS:
        raise StructureError(
            Notice(
                "too_large",
                "the structure has {count:,} rings; the limit is {limit}",
                count=rings,
                limit=MAX_RINGS,
            )
        )


def name_atoms(mol: Chem.Mol, atoms: Sequence[int], numbers: Sequence[int] = ()) -> str:
    """Atoms as a message names them, "atoms 1 (C), 2 (N)", renumbered by `numbers` if given."""
    shown = atoms[:12]
    names = [f"{numbers[i] if numbers else i} ({mol.GetAtomWithIdx(i).GetSymbol()})" for i in shown]
    more = f" and {len(atoms) - len(shown)} more" if len(atoms) > len(shown) else ""
    return f"atom{'s' * (len(atoms) != 1)} {', '.join(names)}{more}"


def shorten(text: str, width: int = 60) -> str:
    return repr(text if len(text) <= width else text[:width] + "...")


def chemistry_error(mol: Chem.Mol, error: Exception | None) -> StructureError:
    for problem in Chem.DetectChemistryProblems(mol):
        kind = problem.GetType()
        if kind == "KekulizeException":
            atoms = tuple(problem.GetAtomIndices())
            cause = "no Kekulé form for aromatic {place} (is a hydrogen missing on N, as in [nH]?)"
        else:
            atoms = (problem.GetAtomIdx(),)
            cause = "{place} is aromatic in no ring"
            if "Valence" in kind:
                cause = "impossible valence at {place}"
        return StructureError(Notice("valence", cause, place=name_atoms(mol, atoms)), atoms)
    return StructureError(
        Notice(
            "valence",
            "RDKit rejects the structure: {cause}",
            cause=str(error or "it cannot be sanitised"),
        )
    )
