"""Tell the parent molecule from its counter-ions and solvents of crystallisation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from rdkit import Chem

from ...base.tables import SMARTS, read_tsv
from ...errors import Notice, StructureError
from ..atoms import has_carbon
from ..patterns import Atoms, compile_smarts
from .charges import neutralize
from .conjugation import adjust
from .resonance import respell_dipoles
from .sanity import sanitize, shorten

_METAL_BOND = compile_smarts(
    "[Li,Na,K,Rb,Cs,Mg,Ca,Sr,Ba,Al,Zn,Ag;!$([Al,Zn,Ag]~[#6,!+0])]~[#7,#8,#16,F,Cl,Br,I]"
)
_CARBANION = compile_smarts("[#6-;!$(*~[+])]")
_BASE = compile_smarts("[#7;+0;!$(*[C,S]=O);!$(*#*)]")
_ACID = compile_smarts("[$([OH,SH]-[a,$(*=*)]),$([#7;!H0]~[#6,S]=O),$([nH]:n)]")
_ROLES = ("", "base", "active acid", "acid", "solvent", "metal", "inorganic")
# A smaller molecule beside an organic solvent is more likely a liquid mixture than a solvate.
_SMALLEST_SOLVATE = 12


@dataclass(frozen=True)
class _Component:
    mol: Chem.Mol
    atoms: Atoms
    smiles: str
    name: str
    role: str
    neutral: Chem.Mol
    ionic: bool


def ionize_metal_bonds(mol: Chem.Mol) -> Chem.Mol:
    """Sodium acetate drawn with a Na-O bond is still a salt."""
    if not (bonds := _METAL_BOND.find(mol)):
        return mol
    edited = Chem.RWMol(mol)
    for metal, ligand in bonds:
        bond = edited.GetBondBetweenAtoms(metal, ligand)
        order = 0 if bond.GetBondType() == Chem.BondType.DATIVE else int(bond.GetBondTypeAsDouble())
        adjust(edited.GetAtomWithIdx(metal), charge=order)
        adjust(edited.GetAtomWithIdx(ligand), charge=-order)
        edited.RemoveBond(metal, ligand)
    sanitize(edited)
    return edited.GetMol()


def take_parent(mol: Chem.Mol) -> tuple[Chem.Mol, Atoms, list[str]]:
    """The parent, its atoms in `mol`, and the names of what was removed."""
    mapping: list[Atoms] = []
    fragments = Chem.GetMolFrags(mol, asMols=True, fragsMolAtomMapping=mapping)
    components = [_component(*pair) for pair in zip(fragments, mapping)]
    distinct = list({c.smiles: c for c in reversed(components)}.values())[::-1]
    organic = [c for c in distinct if has_carbon(c.mol)] or [
        c for c in distinct if len(distinct) == 1
    ]
    if not organic:
        raise StructureError(
            Notice("inorganic", "the structure is an inorganic salt or mixture, not one molecule")
        )
    parent = min(organic, key=lambda c: (_ROLES.index(c.role), -len(c.atoms), c.smiles))
    others = [c for c in distinct if c is not parent]
    if not parent.ionic and not all(_accompanies(other, parent) for other in others):
        if ion := next((c for c in others if c.ionic and not c.role), None):
            raise StructureError(
                Notice(
                    "ion",
                    "the structure is a complex or salt of the ion {ion}",
                    ion=shorten(ion.smiles),
                )
            )
        parts = " and ".join(shorten(c.smiles, 40) for c in distinct[:4])
        raise StructureError(
            Notice(
                "mixture", "the structure is a mixture, of {parts}; give one molecule", parts=parts
            )
        )
    if rival := next((c for c in others if _rivals(c, parent)), None):
        raise StructureError(
            Notice(
                "mixture",
                "the structure is a salt of {first} and {second}, and either may be meant; "
                "give one molecule",
                first=parent.name,
                second=rival.name,
            )
        )
    if any(c.role == "metal" for c in others) and _CARBANION.occurs_in(parent.mol):
        raise StructureError(Notice("ion", "the structure is an ionic organometallic compound"))
    copies = sum(c.smiles == parent.smiles for c in components) - 1
    removed = [c.name for c in others] + ["further copies of the molecule"] * (copies > 0)
    return parent.mol, parent.atoms, removed


def is_listed(fragment: Chem.Mol) -> bool:
    """Is it a counter-ion or a solvent?"""
    mol = Chem.RemoveAllHs(fragment, sanitize=False)
    sanitize(mol)
    respell_dipoles(mol)
    return bool(_component(mol, ()).role)


def _rivals(other: _Component, parent: _Component) -> bool:
    """Has a counter-ion as good a claim to be the parent, as in triethanolamine salicylate?"""
    if parent.ionic or not other.role.endswith("acid"):
        return False
    larger = len(other.atoms) >= len(parent.atoms)
    return parent.role == "base" or (other.role == "active acid" and larger)


def _accompanies(other: _Component, parent: _Component) -> bool:
    if other.role.endswith("acid"):
        return _BASE.occurs_in(parent.neutral)
    if other.role == "base":
        return _ACID.occurs_in(parent.neutral)
    if other.role == "solvent":
        return len(parent.atoms) >= _SMALLEST_SOLVATE
    return bool(other.role)


def _component(mol: Chem.Mol, atoms: Atoms) -> _Component:
    neutral, _, ions = neutralize(Chem.Mol(mol))
    smiles = _key(neutral)
    name, role = _counterions().get(smiles, (smiles, ""))
    return _Component(mol, tuple(atoms), smiles, name, role, neutral, bool(ions))


def _key(mol: Chem.Mol) -> str:
    if mol.GetNumAtoms() == 1:  # a metal, however it is charged
        return str(mol.GetAtomWithIdx(0).GetSymbol())
    return str(Chem.MolToSmiles(mol, isomericSmiles=False))


@cache
def _counterions() -> dict[str, tuple[str, str]]:
    rows = read_tsv(SMARTS / "counterions.tsv", ("smiles", "name", "role")).rows
    return {_key(Chem.MolFromSmiles(row["smiles"])): (row["name"], row["role"]) for row in rows}
