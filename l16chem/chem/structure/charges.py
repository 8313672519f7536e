"""One spelling for each dipolar group, and protonation undone."""

from __future__ import annotations

from collections.abc import Sequence

from rdkit import Chem

from ..atoms import CHARGED, DONOR
from ..patterns import Pattern, compile_smarts
from .conjugation import Kekule, adjust, flip
from .parse import sanitize

_DATIVE = compile_smarts("[#7,#15,#16:1]->[O,S;D1:2]")

# (pattern, bond orders added along the match, charges added to its atoms)
_RESPELLINGS = (
    (compile_smarts("[#15,#16,#34;+,+2]-[O,S,N,C;-]"), (1,), (-1, 1)),  # S+-O- to S=O
    (compile_smarts("[N,C;-]-[N+]#N"), (1, -1), (1, 0, -1)),  # azides and diazo compounds
    (compile_smarts("[CX1+0]=[NX2,OX1;+0]"), (1,), (-1, 1)),  # isocyanides drawn as carbenes
)
_NITRONATE = (compile_smarts("C=[N+](-[O-])-[O-]"), (-1, 1), (-1, 0, 1))
_ORDERS = (Chem.BondType.SINGLE, Chem.BondType.DOUBLE, Chem.BondType.TRIPLE)
_RESPELLABLE = compile_smarts("[#15+,#16+,#16+2,#34+,NX2+,CX1]")


def respell_dipoles(mol: Chem.Mol) -> None:
    """S=O and P=O rather than separated charges, and one resonance form of each dipole."""
    dative = _DATIVE.find(mol)
    if not dative and not _RESPELLABLE.occurs_in(mol):
        return
    for donor, acceptor in dative:
        adjust(mol.GetAtomWithIdx(donor), charge=+1)
        adjust(mol.GetAtomWithIdx(acceptor), -mol.GetAtomWithIdx(acceptor).GetTotalNumHs(), -1)
        mol.GetBondBetweenAtoms(donor, acceptor).SetBondType(Chem.BondType.SINGLE)
    for respelling in _RESPELLINGS:
        _respell(mol, *respelling)
    sanitize(mol)


def _respell(
    mol: Chem.Mol, pattern: Pattern, orders: Sequence[int], charges: Sequence[int]
) -> None:
    while match := mol.GetSubstructMatch(pattern.query):
        for first, second, order in zip(match, match[1:], orders):
            bond = mol.GetBondBetweenAtoms(first, second)
            bond.SetBondType(_ORDERS[_ORDERS.index(bond.GetBondType()) + order])
        for index, charge in zip(match, charges):
            mol.GetAtomWithIdx(index).SetNumRadicalElectrons(0)
            adjust(mol.GetAtomWithIdx(index), charge=charge)


def neutralize(mol: Chem.Mol) -> tuple[Chem.Mol, tuple[int, ...], tuple[int, ...]]:
    """Undo protonation. Returns the molecule, the atoms changed, and those that stay ionic."""
    found = CHARGED.matches(mol)
    if len(found) > 2 and _NITRONATE[0].occurs_in(mol):  # whose proton belongs on carbon
        _respell(mol, *_NITRONATE)
        found = CHARGED.matches(mol)
    charged = [mol.GetAtomWithIdx(i) for (i,) in found]
    protons: dict[int, int] = {}
    for atom in charged:
        if atom.GetAtomicNum() in (7, 8, 15, 16):
            while atom.GetFormalCharge() > 0 and atom.GetTotalNumHs():
                _add_proton(atom, -1, protons)
    for atom in _unpaired(charged):
        while atom.GetFormalCharge() < 0 and _takes_proton(atom):
            _add_proton(atom, +1, protons)
    # Among amines and carboxylates nothing else changes, and sanitising is the costly part.
    if any(a.GetIsAromatic() or a.GetAtomicNum() == 6 for a in charged if a.GetIdx() in protons):
        sanitize(mol)
    ions = []
    for ion in [atom.GetIdx() for atom in _unpaired(charged)]:
        kekule = Kekule(mol)
        if _quench(kekule, ion, protons):
            mol = kekule.mol
            sanitize(mol)
        else:
            ions.append(ion)
    return mol, tuple(i for i, change in sorted(protons.items()) if change), tuple(ions)


def _add_proton(atom: Chem.Atom, count: int, protons: dict[int, int]) -> None:
    adjust(atom, hydrogens=count, charge=count)
    protons[atom.GetIdx()] = protons.get(atom.GetIdx(), 0) + count


def _takes_proton(anion: Chem.Atom) -> bool:
    usual = {6: 4, 7: 3, 8: 2, 9: 1, 15: 3, 16: 2, 17: 1, 34: 2, 35: 1, 53: 1}
    return bool(anion.GetTotalValence() < usual.get(anion.GetAtomicNum(), 0))


def _unpaired(atoms: list[Chem.Atom]) -> list[Chem.Atom]:
    """The charged atoms that no opposite neighbour balances, as one does in a nitro group."""
    left = {atom.GetIdx(): atom.GetFormalCharge() for atom in atoms}
    for atom in atoms:
        if left[index := atom.GetIdx()] > 0:
            # Oxygen first: the anion of a nitramine is on nitrogen.
            for other in sorted(atom.GetNeighbors(), key=lambda a: a.GetAtomicNum() != 8):
                if left[index] > 0 and left.get(other.GetIdx(), 0) < 0:
                    left[index] -= 1
                    left[other.GetIdx()] += 1
    return [atom for atom in atoms if left[atom.GetIdx()]]


def _quench(kekule: Kekule, ion: int, protons: dict[int, int]) -> bool:
    """Neutralise a cation whose proton is drawn on another atom, as in an imidazolium."""
    mol = kekule.mol
    cation = mol.GetAtomWithIdx(ion)
    if cation.GetFormalCharge() != 1 or cation.GetAtomicNum() not in (7, 8, 16):
        return False
    for neighbour in cation.GetNeighbors():
        if neighbour.GetAtomicNum() == 8 and neighbour.GetTotalNumHs():  # a protonated N-oxide
            _add_proton(neighbour, -1, protons)
            return True
    paths = [
        path for (donor,) in DONOR.find(mol) for path in kekule.paths(donor) if path[-1] == ion
    ]
    if not paths:
        return False
    # Undo a protonation of our own first: then the input was only a resonance form.
    ranks = Chem.CanonicalRankAtoms(mol, includeChirality=False)
    path = min(paths, key=lambda p: (-protons.get(p[0], 0), len(p), ranks[p[0]]))
    _add_proton(mol.GetAtomWithIdx(path[0]), -1, protons)
    adjust(mol.GetAtomWithIdx(path[0]), charge=+1)
    adjust(cation, charge=-1)
    flip(mol, path)
    return True
