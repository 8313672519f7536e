"""Put each hydrogen that can move between heteroatoms in one fixed place.

RDKit's tautomer enumeration takes milliseconds and gives up on large molecules. Here every
heteroatom has a claim to hydrogen that is the same in all tautomers, and a hydrogen moves while
a conjugated atom has a stronger one. The possible placements are the bases of a matching matroid,
so this climb ends at the same place from any start. No hydrogen moves to or from carbon.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from rdkit import Chem

from ..patterns import compile_smarts
from .conjugation import Path, adjust, alternating_paths, flip, kekulized, path_bonds
from .parse import sanitize

_MAX_ROUNDS = 24
_DONOR = compile_smarts("[#7,O,S;!H0;+0]")
_IMIDIC_ACID = compile_smarts("[O,S;H1;+0]-C=!@[NX2+0]")
_PHOSPHOROUS_ACID = compile_smarts("[PX3+0;v3]-[O,S;H1]")
_DOUBLE_BOND = compile_smarts("*=*")
_ANY_START = compile_smarts("[#7,O,S;!H0]~[!X4,!#6]")
_OPEN_START = compile_smarts("[N,O,S;!H0]-A=[#6,#7]")
_HYDROXY = compile_smarts("[O,S;!H0]-[a,A&!X4,P,S]")
_HYDROXY_START = compile_smarts("[O,S;!H0]-[a&!$(c1ccccc1),$(A=S)]")
_AZOLE = compile_smarts("[nH]")
_AZOLE_END = compile_smarts("[nX2,$(a=[#6,#7]),$(O=c1ccccc1)]")


def settle_tautomer(mol: Chem.Mol) -> Chem.Mol:
    """The standard tautomer. `mol` is ours, and may be edited or replaced."""
    if not _ANY_START.occurs_in(mol):
        return mol
    if _PHOSPHOROUS_ACID.occurs_in(mol):
        _phosphites_to_phosphonates(mol)
    if _OPEN_START.occurs_in(mol):
        _imidic_acids_to_amides(mol)
    if not _may_move(mol):
        return mol
    ranks = cache(partial(_skeleton_ranks, mol))
    visited = [mol]
    # Restoring a ring and the claims can pull against each other in exotic rings.
    for _ in range(_MAX_ROUNDS):
        kekule = kekulized(visited[-1], keep_flags=True)
        chosen = _improving(kekule, _moves(kekule), ranks)
        if not chosen:
            return visited[-1]
        visited.append(_shifted(kekule, chosen))
    return min(visited[_MAX_ROUNDS // 2 :], key=Chem.MolToSmiles)


def _moves(kekule: Chem.Mol) -> list[Path]:
    moves = []
    for (donor,) in _DONOR.find(kekule):
        # A hydroxypyridine may give up its aromaticity; a phenol, aniline or pyrrole may not.
        is_nitrogen = kekule.GetAtomWithIdx(donor).GetAtomicNum() == 7
        barred = _spoils_ring if is_nitrogen else _spoils_benzene
        paths = alternating_paths(kekule, donor, barred)
        moves += [path for path in paths if _accepts(kekule.GetAtomWithIdx(path[-1]))]
    return moves


def _may_move(mol: Chem.Mol) -> bool:
    """False for amides, acids, phenols and anilines, which are settled as they are."""
    return (
        _OPEN_START.occurs_in(mol)
        or (_HYDROXY.occurs_in(mol) and _HYDROXY_START.occurs_in(mol))
        or (_AZOLE.occurs_in(mol) and _AZOLE_END.occurs_in(mol))
    )


def _imidic_acids_to_amides(mol: Chem.Mol) -> None:
    """The commonest move, done in place since it touches no ring."""
    for path in _IMIDIC_ACID.find(mol):
        if mol.GetBondBetweenAtoms(*path[1:]).GetBondType() == Chem.BondType.DOUBLE:
            _move_hydrogen(mol, path)


def _phosphites_to_phosphonates(mol: Chem.Mol) -> None:
    """P-OH to H-P=O, the one move that changes a valence."""
    while paths := _PHOSPHOROUS_ACID.find(mol):
        phosphorus, donor = min(paths, key=lambda path: mol.GetAtomWithIdx(path[1]).GetAtomicNum())
        _move_hydrogen(mol, (donor, phosphorus))


def _move_hydrogen(kekule: Chem.Mol, path: Path) -> None:
    adjust(kekule.GetAtomWithIdx(path[0]), hydrogens=-1)
    adjust(kekule.GetAtomWithIdx(path[-1]), hydrogens=+1)
    flip(kekule, path)
    kekule.UpdatePropertyCache(strict=False)


def _shifted(kekule: Chem.Mol, paths: list[Path]) -> Chem.Mol:
    mol = Chem.Mol(kekule)
    for atom in mol.GetAromaticAtoms():
        atom.SetIsAromatic(False)
        for bond in atom.GetBonds():
            bond.SetIsAromatic(False)
    for path in paths:
        _move_hydrogen(mol, path)
    sanitize(mol)
    return mol


def _accepts(atom: Chem.Atom) -> bool:
    return (
        atom.GetAtomicNum() in (7, 8, 16)
        and not atom.GetFormalCharge()
        and (atom.GetTotalValence() == (3 if atom.GetAtomicNum() == 7 else 2))
    )


def _improving(
    kekule: Chem.Mol, moves: list[Path], ranks: Callable[[bool], list[int]]
) -> list[Path]:
    """Moves to make now: one that restores a ring, or else all that gain and do not overlap."""
    for path in moves:
        if _restores_ring(kekule, path):
            return [path]
    claims = {i: _claim(kekule, i) for path in moves for i in (path[0], path[-1])}
    gains = [path for path in moves if claims[path[-1]] > claims[path[0]]]
    if not gains and (ties := [path for path in moves if claims[path[-1]] == claims[path[0]]]):
        # A lone hydrogen between two equivalent atoms stays where the caller drew it.
        rank = ranks(len({path[0] for path in ties}) > 1)
        gains = [path for path in ties if rank[path[-1]] > rank[path[0]]]
    chosen: list[Path] = []
    taken: set[int] = set()
    for path in gains:
        if taken.isdisjoint(path):
            chosen.append(path)
            taken.update(path)
    return chosen


def _claim(mol: Chem.Mol, index: int) -> tuple[int, ...]:
    """Amide before imidic acid, amino before imino, lactam and azole NH before other ring NH."""
    atom = mol.GetAtomWithIdx(index)
    neighbours = atom.GetNeighbors()
    if atom.GetAtomicNum() != 7:
        # Of two oxygens, that of an ester or amide is the carbonyl.
        hetero = sum(a.GetAtomicNum() != 6 for n in neighbours for a in n.GetNeighbors())
        return (atom.GetAtomicNum() == 16, -hetero)
    if any(n.GetFormalCharge() for n in neighbours):
        return (2,)  # nitroimines
    if not atom.IsInRing():
        return (4, all(n.GetAtomicNum() not in (7, 8) for n in neighbours))
    ring = {i for ring in mol.GetRingInfo().AtomRings() if index in ring for i in ring}
    return (
        3,
        any(_bears_oxo(mol.GetAtomWithIdx(i)) for i in ring),
        sum(map(_bears_oxo, neighbours)),
        atom.IsInRingSize(5),
        any(map(_in_benzene_ring, neighbours)),
    )


def _bears_oxo(atom: Chem.Atom) -> bool:
    """C=O or C=S, also while it is drawn as C-OH or C-SH."""
    return atom.GetTotalDegree() == 3 and any(
        n.GetAtomicNum() in (8, 16) and n.GetDegree() == 1 for n in atom.GetNeighbors()
    )


def _in_benzene_ring(atom: Chem.Atom) -> bool:
    mol, index = atom.GetOwningMol(), atom.GetIdx()
    return atom.GetIsAromatic() and any(
        len(ring) == 6 and all(mol.GetAtomWithIdx(i).GetAtomicNum() == 6 for i in ring)
        for ring in mol.GetRingInfo().AtomRings()
        if index in ring
    )


def _leaves_ring(bond: Chem.Bond) -> bool:
    begin, end = bond.GetBeginAtom().GetIsAromatic(), bond.GetEndAtom().GetIsAromatic()
    return bool((begin or end) and not (begin and end and bond.IsInRing()))


def _spoils_benzene(bond: Chem.Bond) -> bool:
    """Would this be a double bond out of a benzene ring?"""
    return _leaves_ring(bond) and any(map(_in_benzene_ring, _ends(bond)))


def _spoils_ring(bond: Chem.Bond) -> bool:
    """Would this be a double bond out of an aromatic ring, other than a pyridone's C=O?"""
    return _leaves_ring(bond) and (
        all(atom.GetAtomicNum() not in (8, 16) for atom in _ends(bond)) or _spoils_benzene(bond)
    )


def _ends(bond: Chem.Bond) -> tuple[Chem.Atom, Chem.Atom]:
    return bond.GetBeginAtom(), bond.GetEndAtom()


def _restores_ring(kekule: Chem.Mol, path: Path) -> bool:
    """Does the move turn a pyridone imine, quinone imine or azafulvene into the aromatic form?"""
    bonds = path_bonds(kekule, path)
    if any(map(_spoils_ring, bonds[1::2])):
        return True
    if len(bonds) < 4 or not any(b.IsInRing() and not b.GetIsAromatic() for b in bonds):
        return False
    after = _shifted(kekule, [path])
    if len(after.GetAromaticAtoms()) <= len(kekule.GetAromaticAtoms()):
        return False
    # A hydroxyazole would only turn back into its lactam.
    return after.GetAtomWithIdx(path[-1]).GetAtomicNum() == 7 or _in_benzene_ring(
        after.GetAtomWithIdx(path[-2])
    )


def _skeleton_ranks(mol: Chem.Mol, break_ties: bool) -> list[int]:
    """Canonical ranks that ignore where the double bonds and the mobile hydrogens are."""
    skeleton = kekulized(mol)
    for (index,) in _DONOR.find(skeleton):
        skeleton.GetAtomWithIdx(index).SetNumExplicitHs(0)
        skeleton.GetAtomWithIdx(index).SetNoImplicit(True)
    for atoms in _DOUBLE_BOND.find(skeleton):
        bond = skeleton.GetBondBetweenAtoms(*atoms)
        bond.SetBondType(Chem.BondType.SINGLE)
        bond.SetStereo(Chem.BondStereo.STEREONONE)
    return list(Chem.CanonicalRankAtoms(skeleton, breakTies=break_ties, includeChirality=False))
