"""The named steps that a structure goes through, in order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from rdkit import Chem
from rdkit.Chem import rdqueries

from ...base.threads import quiet_rdkit
from ...errors import Notice, StructureError
from ..graph import atoms_matching
from ..patterns import Atoms
from .charges import neutralize, undo_plain_protonation
from .conjugation import dative_bonds
from .drawing import read_drawing
from .molblock import parse_ordinary_block
from .ordinary_smiles import RADICAL, read_ordinary
from .parse import parse_text
from .resonance import respell_dipoles
from .salts import ionize_metal_bonds, take_parent
from .sanity import name_atoms
from .tautomers import settle_tautomer

StructureLike: TypeAlias = str | Chem.Mol

_REFUSALS = {
    "ion": "the structure is a permanent ion, charged at {place}",
    "complex": "the structure is a complex, with dative bonds at {place}",
    "radical": "the structure is a radical, with an unpaired electron at {place}",
}
_WILDCARD, _HEAVY, _BRIDGING = map(Chem.AtomFromSmarts, ("[#0]", "[!#1]", "[#1;!D0;!D1]"))
_OR = Chem.CompositeQueryType.COMPOSITE_OR

# Most molecules are one piece of common atoms, and need at most their protonation undone.
_CHARGED_OR_RADICAL = Chem.AtomFromSmarts("[!+0]")
_CHARGED_OR_RADICAL.ExpandQuery(RADICAL, _OR)
_UNCOMMON = rdqueries.AtomNumGreaterQueryAtom(17)
_UNCOMMON.ExpandQuery(rdqueries.AtomNumEqualsQueryAtom(35, negate=True))
_UNCOMMON.ExpandQuery(rdqueries.AtomNumLessQueryAtom(5), _OR)
_UNCOMMON.ExpandQuery(Chem.AtomFromSmarts("[Na,Mg,Al]"), _OR)
_TAGGED = Chem.AtomFromSmarts("[!0]")
_TAGGED.ExpandQuery(rdqueries.HasPropQueryAtom("molAtomMapNumber"), _OR)
_UNCOMMON.ExpandQuery(_TAGGED, _OR)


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
        with quiet_rdkit:
            return parse_text(self.given) if isinstance(self.given, str) else self.given

    @cached_property
    def smiles(self) -> str:
        # Through a second reading, since an edit can make or unmake a stereocentre.
        with quiet_rdkit:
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


def standardize(given: StructureLike, strict: bool = False, lasting: bool = True) -> Structure:
    """One neutral molecule in one spelling. `strict` refuses what would need a warning.

    A `lasting` structure has its own copy of the caller's Mol, which they may edit later.
    """
    with quiet_rdkit:
        atoms: Sequence[int]
        changed: Sequence[int]
        warnings: list[str] = []
        if isinstance(given, str) and (quick := read_ordinary(given)):
            mol, changed = quick
            atoms = range(mol.GetNumAtoms())
        else:
            mol, atoms, changed = _to_neutral_parent(given, warnings)
            if lasting and not isinstance(given, str):
                given = Chem.Mol(given, True)
        if changed:
            place = name_atoms(mol, changed, atoms)
            warnings.append(Notice("neutralised", "neutralised {place}", place=place))
        if strict and warnings:
            raise StructureError(
                Notice(
                    "strict",
                    "strict mode refuses to change the structure ({change})",
                    change=warnings[0],
                )
            )
        return Structure(settle_tautomer(mol), given, atoms, tuple(warnings))


def _to_neutral_parent(
    given: StructureLike, warnings: list[str]
) -> tuple[Chem.Mol, Sequence[int], Sequence[int]]:
    """The molecule, each atom's index in the caller's, and the atoms that were neutralised."""
    mol, atoms, ordinary = _read(given)
    if ordinary:
        plain = undo_plain_protonation(atoms_matching(mol, _CHARGED_OR_RADICAL))
        if plain is not None:
            return mol, atoms, plain
    mol, atoms = _to_parent(mol, atoms, warnings)
    mol, changed, ions = neutralize(mol)
    _refuse("ion", mol, ions, atoms)
    _refuse_unusual_bonding(mol, atoms)
    return mol, atoms, changed


def _read(given: StructureLike) -> tuple[Chem.Mol, Sequence[int], bool]:
    """Our own molecule, each atom's index in the caller's, and whether it is an ordinary one."""
    atoms: Sequence[int]
    if isinstance(given, str):
        if "\n" in given and (mol := parse_ordinary_block(given)) is not None:
            mol, atoms = _drop_hydrogens(mol, range(mol.GetNumAtoms()))
            return mol, atoms, len(Chem.GetMolFrags(mol)) == 1
        mol = parse_text(given)
        atoms, is_plain = range(mol.GetNumAtoms()), False
    elif isinstance(given, Chem.Mol):
        mol, atoms, is_plain = read_drawing(given)
    elif given is None or str(given) in ("nan", "<NA>"):
        raise StructureError(
            Notice("missing", "there is no structure: it is missing, or RDKit could not read it")
        )
    else:
        kind = type(given).__name__
        raise StructureError(
            Notice(
                "unreadable", "expected a SMILES, an InChI or an RDKit Mol, not {type}", type=kind
            )
        )
    mol, atoms = _drop_hydrogens(mol, atoms)
    uncommon = mol.GetAtomsMatchingQuery(_UNCOMMON) or len(Chem.GetMolFrags(mol)) > 1
    return mol, atoms, not uncommon and (is_plain or not dative_bonds(mol))


def _to_parent(
    mol: Chem.Mol, atoms: Sequence[int], warnings: list[str]
) -> tuple[Chem.Mol, Sequence[int]]:
    for atom in atoms_matching(mol, _TAGGED):
        atom.SetAtomMapNum(0)
        atom.SetIsotope(0)
    mol = ionize_metal_bonds(mol)
    respell_dipoles(mol)
    if len(Chem.GetMolFrags(mol)) > 1:
        mol, kept, removed = take_parent(mol)
        atoms = [atoms[i] for i in kept]
        warnings.append(Notice("removed", "removed {parts}", parts=", ".join(removed)))
    return mol, atoms


def _refuse_unusual_bonding(mol: Chem.Mol, atoms: Sequence[int]) -> None:
    coordinated = sorted({atom.GetIdx() for bond in dative_bonds(mol) for atom in bond})
    _refuse("complex", mol, coordinated, atoms)
    radicals = [atom.GetIdx() for atom in atoms_matching(mol, RADICAL)]
    _refuse("radical", mol, radicals, atoms)


def _refuse(kind: str, mol: Chem.Mol, faulty: Sequence[int], atoms: Sequence[int]) -> None:
    if faulty:
        notice = Notice(kind, _REFUSALS[kind], place=name_atoms(mol, faulty, atoms))
        raise StructureError(notice, (atoms[i] for i in faulty))


def _drop_hydrogens(mol: Chem.Mol, atoms: Sequence[int]) -> tuple[Chem.Mol, Sequence[int]]:
    """The heavy atoms. Hydrogens become counts on them, and wildcards are refused."""
    if mol.GetNumHeavyAtoms() == len(atoms):
        return mol, atoms
    if wildcards := [atom.GetIdx() for atom in atoms_matching(mol, _WILDCARD)]:
        raise StructureError(
            Notice("query", "a wildcard stands at {place}", place=name_atoms(mol, wildcards)),
            wildcards,
        )
    for atom in atoms_matching(mol, _BRIDGING):
        raise StructureError(
            Notice("valence", "hydrogen {index} bridges two atoms", index=atom.GetIdx()),
            (atom.GetIdx(),),
        )
    heavy = [atoms[atom.GetIdx()] for atom in atoms_matching(mol, _HEAVY)]
    if not heavy:
        raise StructureError(Notice("inorganic", "the structure has no atom but hydrogen"))
    mol = Chem.RemoveAllHs(mol, sanitize=False)
    mol.UpdatePropertyCache()
    Chem.GetSymmSSSR(mol)
    return mol, heavy
