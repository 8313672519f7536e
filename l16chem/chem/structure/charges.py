"""Undo protonation."""

from __future__ import annotations

from collections.abc import Sequence

from rdkit import Chem

from ..atoms import CHARGED, DONOR
from ..patterns import compile_smarts
from .conjugation import Kekule, adjust, flip
from .resonance import may_resonate, respell, settle_charges, unpaired
from .sanity import sanitize

_PLAIN_ANIONS = {(8, -1, 1), (7, -1, 2), (16, -1, 1)}  # element, charge and degree
_NITRO = [(-1, 1), (0, 1)]  # the charge and degree of its oxygens
_NITRONATE = (compile_smarts("C=[N+](-[O-])-[O-]"), (-1, 1), (-1, 0, 1))


def undo_plain_protonation(charged: Sequence[Chem.Atom]) -> list[int] | None:
    """The quick way, for protonated N, O-, N-, S- and nitro groups. None if there is more."""
    steps, oxides = {}, []
    kinds = [(a.GetAtomicNum(), a.GetFormalCharge(), a.GetTotalDegree()) for a in charged]
    for atom, kind in zip(charged, kinds):
        if atom.GetNumRadicalElectrons() or (kind[2] == 4 and _may_turn_aromatic(atom)):
            return None
        if kind in _PLAIN_ANIONS or (kind[:2] == (7, 1) and kind[2] > 2 and atom.GetTotalNumHs()):
            steps[atom.GetIdx()] = atom, -kind[1]
        elif kind == (7, 1, 3):
            oxygens = [n for n in atom.GetNeighbors() if n.GetAtomicNum() == 8]
            if sorted((n.GetFormalCharge(), n.GetTotalDegree()) for n in oxygens) != _NITRO:
                return None
            oxides += [n.GetIdx() for n in oxygens]
        else:
            return None
    changed = [index for index in steps if index not in oxides]
    for atom, step in map(steps.__getitem__, changed):
        adjust(atom, step, step)
    return changed


def neutralize(mol: Chem.Mol) -> tuple[Chem.Mol, tuple[int, ...], tuple[int, ...]]:
    """Undo protonation. Returns the molecule, the atoms changed, and those that stay ionic."""
    charged = _charged(mol)
    nitronate = len(charged) > 2 and _NITRONATE[0].occurs_in(mol)
    if nitronate or may_resonate(charged):
        mol = settle_charges(mol)
        respell(mol, *_NITRONATE)  # whose proton belongs on carbon
        charged = _charged(mol)
    protons: dict[int, int] = {}
    for atom in charged:
        if atom.GetAtomicNum() in (7, 8, 15, 16):
            while atom.GetFormalCharge() > 0 and atom.GetTotalNumHs():
                _add_proton(atom, -1, protons)
    for atom in unpaired(charged):
        while atom.GetFormalCharge() < 0 and _takes_proton(atom):
            _add_proton(atom, +1, protons)
    # Among amines and carboxylates nothing else changes, and sanitising is the costly part.
    if any(
        atom.GetIsAromatic() or atom.GetAtomicNum() == 6 or _may_turn_aromatic(atom)
        for atom in charged
        if atom.GetIdx() in protons
    ):
        sanitize(mol)
    ions = []
    for ion in [atom.GetIdx() for atom in unpaired(charged)]:
        kekule = Kekule(mol)
        if _quench(kekule, ion, protons):
            mol = kekule.mol
            sanitize(mol)
        else:
            ions.append(ion)
    return mol, tuple(i for i, change in sorted(protons.items()) if change), tuple(ions)


def _may_turn_aromatic(atom: Chem.Atom) -> bool:
    """As a pyrrole does that was protonated on nitrogen, which an InChI's reader may do."""
    return atom.IsInRing() and sum(n.GetTotalDegree() < 4 for n in atom.GetNeighbors()) > 1


def _charged(mol: Chem.Mol) -> list[Chem.Atom]:
    return [mol.GetAtomWithIdx(i) for (i,) in CHARGED.matches(mol)]


def _add_proton(atom: Chem.Atom, count: int, protons: dict[int, int]) -> None:
    adjust(atom, hydrogens=count, charge=count)
    protons[atom.GetIdx()] = protons.get(atom.GetIdx(), 0) + count


def _takes_proton(anion: Chem.Atom) -> bool:
    usual = {6: 4, 7: 3, 8: 2, 9: 1, 15: 3, 16: 2, 17: 1, 34: 2, 35: 1, 53: 1}
    return bool(anion.GetTotalValence() < usual.get(anion.GetAtomicNum(), 0))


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
