"""The named steps that a structure goes through, in order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from rdkit import Chem, rdBase
from rdkit.Chem import rdqueries

from ...errors import StructureError
from ..atoms import CHARGED
from ..patterns import Atoms, compile_smarts
from .charges import neutralize
from .parse import copy_mol, parse_text
from .resonance import respell_dipoles
from .salts import ionize_metal_bonds, take_parent
from .sanity import name_atoms, sanitize
from .tautomers import settle_tautomer

StructureLike: TypeAlias = str | Chem.Mol

_WILDCARD = compile_smarts("[#0]")
_LABELLED = compile_smarts("[#1,!0]")  # hydrogen atoms and isotopes
_DATIVE = compile_smarts("*->*")
_MAPPED = rdqueries.HasPropQueryAtom("molAtomMapNumber")
_RADICAL = rdqueries.NumRadicalElectronsGreaterQueryAtom(0)
# Most molecules have none of these atoms, and need at most their protonation undone.
_UNUSUAL = compile_smarts("[!0,#0,#1,Li,Na,K,Rb,Cs,Mg,Ca,Sr,Ba,Al,Zn,Ag,!+0&!N&!n&!O,NX2+,NX1-]")
_UNUSUAL.query.GetAtomWithIdx(0).ExpandQuery(_RADICAL, Chem.CompositeQueryType.COMPOSITE_OR)


@dataclass(frozen=True, eq=False)
class Structure:
    """A standardised molecule, and the way back to what the caller gave."""

    mol: Chem.Mol
    given: StructureLike
    atoms: Sequence[int]  # for each atom of `mol`, its index in the caller's molecule
    warnings: tuple[str, ...] = ()

    @cached_property
    def source(self) -> Chem.Mol:
        """The caller's molecule."""
        with rdBase.BlockLogs():
            return parse_text(self.given) if isinstance(self.given, str) else self.given

    @cached_property
    def smiles(self) -> str:
        # Through a second reading, since an edit can make or unmake a stereocentre.
        with rdBase.BlockLogs():
            smiles = Chem.MolToSmiles(self.mol)
            return str(Chem.CanonSmiles(smiles) if "@" in smiles or "/" in smiles else smiles)

    @cached_property
    def key(self) -> str:
        """The SMILES without stereochemistry."""
        return str(Chem.MolToSmiles(self.mol, isomericSmiles=False))

    def caller_atoms(self, atoms: Iterable[int]) -> Atoms:
        return tuple([self.atoms[i] for i in atoms])

    def name_atoms(self, atoms: Iterable[int]) -> str:
        """Atoms of `mol`, named for a message by the caller's numbers."""
        return name_atoms(self.mol, tuple(sorted(atoms)), self.atoms)


def standardize(given: StructureLike, strict: bool = False) -> Structure:
    """One neutral molecule in one spelling. `strict` refuses what would need a warning."""
    with rdBase.BlockLogs():
        if isinstance(given, str):
            mol = parse_text(given)
            usual = "." not in given and "<" not in given and ">" not in given
            usual = usual and len(Chem.GetMolFrags(mol)) == 1
            if ":" in given or "\n" in given:
                _clear_maps(mol)
        elif isinstance(given, Chem.Mol):
            mol = copy_mol(given)
            given = Chem.Mol(given, quickCopy=True)  # the caller may edit theirs later
            usual = len(Chem.GetMolFrags(mol)) == 1 and not _DATIVE.occurs_in(mol)
            _clear_maps(mol)
        elif given is None or str(given) in ("nan", "<NA>"):
            raise StructureError("there is no structure: it is missing, or RDKit could not read it")
        else:
            kind = type(given).__name__
            raise StructureError(f"expected a SMILES, an InChI or an RDKit Mol, not {kind}")
        atoms: Sequence[int] = range(mol.GetNumAtoms())
        warnings: list[str] = []
        if not usual or _UNUSUAL.occurs_in(mol):
            mol, atoms = _to_parent(mol, warnings)
            mol = _to_neutral(mol, atoms, warnings)
            _refuse_unusual_bonding(mol, atoms)
        elif CHARGED.occurs_in(mol):
            mol = _to_neutral(mol, atoms, warnings)
        if strict and warnings:
            raise StructureError(f"strict mode refuses to change the structure ({warnings[0]})")
        return Structure(settle_tautomer(mol), given, atoms, tuple(warnings))


def _to_parent(mol: Chem.Mol, warnings: list[str]) -> tuple[Chem.Mol, Sequence[int]]:
    if wildcards := tuple(i for (i,) in _WILDCARD.find(mol)):
        raise StructureError(f"a wildcard stands at {name_atoms(mol, wildcards)}", wildcards)
    mol, atoms = _drop_hydrogens_and_isotopes(mol)
    mol = ionize_metal_bonds(mol)
    respell_dipoles(mol)
    if len(Chem.GetMolFrags(mol)) > 1:
        mol, kept, removed = take_parent(mol)
        atoms = [atoms[i] for i in kept]
        warnings.append(f"removed {', '.join(removed)}")
    return mol, atoms


def _to_neutral(mol: Chem.Mol, atoms: Sequence[int], warnings: list[str]) -> Chem.Mol:
    mol, changed, ions = neutralize(mol)
    _refuse("a permanent ion, charged at", mol, ions, atoms)
    if changed:
        warnings.append(f"neutralised {name_atoms(mol, changed, atoms)}")
    return mol


def _refuse_unusual_bonding(mol: Chem.Mol, atoms: Sequence[int]) -> None:
    coordinated = sorted({i for bond in _DATIVE.find(mol) for i in bond})
    _refuse("a complex, with dative bonds at", mol, coordinated, atoms)
    radicals = [atom.GetIdx() for atom in mol.GetAtomsMatchingQuery(_RADICAL)]
    _refuse("a radical, with an unpaired electron at", mol, radicals, atoms)


def _refuse(fault: str, mol: Chem.Mol, faulty: Sequence[int], atoms: Sequence[int]) -> None:
    if faulty:
        place = name_atoms(mol, faulty, atoms)
        raise StructureError(f"the structure is {fault} {place}", (atoms[i] for i in faulty))


def _clear_maps(mol: Chem.Mol) -> None:
    for atom in mol.GetAtomsMatchingQuery(_MAPPED):
        atom.SetAtomMapNum(0)


def _drop_hydrogens_and_isotopes(mol: Chem.Mol) -> tuple[Chem.Mol, Sequence[int]]:
    if not _LABELLED.occurs_in(mol):
        return mol, range(mol.GetNumAtoms())
    heavy = []
    for index in range(mol.GetNumAtoms()):
        atom = mol.GetAtomWithIdx(index)
        atom.SetIsotope(0)
        if atom.GetAtomicNum() != 1:
            heavy.append(index)
        elif atom.GetDegree() > 1:
            raise StructureError(f"hydrogen {index} bridges two atoms", (index,))
    if not heavy:
        raise StructureError("the structure has no atom but hydrogen")
    mol = Chem.RemoveAllHs(mol, sanitize=False)
    sanitize(mol)
    return mol, heavy
